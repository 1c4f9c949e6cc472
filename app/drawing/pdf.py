"""Prints a DXF's model space as a PDF."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from ezdxf.addons.drawing.backend import Backend, BkPath2d, BkPoints2d, ImageData
from ezdxf.addons.drawing.config import Configuration
from ezdxf.addons.drawing.frontend import Frontend
from ezdxf.addons.drawing.properties import BackendProperties, RenderContext
from ezdxf.document import Drawing
from ezdxf.math import Vec2
from ezdxf.npshapes import to_matplotlib_path
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

__all__ = ["write_pdf"]

_MM_PER_INCH, _POINTS_PER_INCH = 25.4, 72


def write_pdf(document: Drawing, paper: tuple[float, float], scale: float, path: Path) -> None:
    """`paper` is in mm, and its corner is the file's origin."""
    ink = _Ink()
    Frontend(RenderContext(document), ink, Configuration(min_hatch_line_distance=1e-6)).draw_layout(
        document.modelspace()
    )
    figure = Figure(figsize=(paper[0] / _MM_PER_INCH, paper[1] / _MM_PER_INCH))
    on_paper = Affine2D().scale(scale / _MM_PER_INCH) + figure.dpi_scale_trans
    for weight in sorted({*ink.lines, *ink.curves}):
        ends = np.reshape(ink.lines[weight], (-1, 2))
        lines = Outline(ends, np.tile([Outline.MOVETO, Outline.LINETO], len(ends) // 2))
        strokes = Outline.make_compound_path(lines, *ink.curves[weight])
        width = weight * _POINTS_PER_INCH / _MM_PER_INCH
        figure.add_artist(PathPatch(strokes, fill=False, linewidth=width, joinstyle="round", transform=on_paper))
    for fill in ink.fills:
        figure.add_artist(PathPatch(fill, facecolor="black", linewidth=0, transform=on_paper))
    figure.savefig(path, format="pdf", metadata={"CreationDate": None, "Creator": "Shaftwright"})


class _Ink(Backend):
    """Gathers strokes by line weight. ezdxf's own backend makes an artist of each, which is several times slower."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: dict[float, list[tuple[float, float, float, float]]] = defaultdict(list)
        self.curves: dict[float, list[Outline]] = defaultdict(list)
        self.fills: list[Outline] = []

    def draw_line(self, start: Vec2, end: Vec2, properties: BackendProperties) -> None:
        self.lines[properties.lineweight].append((start.x, start.y, end.x, end.y))

    def draw_path(self, path: BkPath2d, properties: BackendProperties) -> None:
        self.curves[properties.lineweight].append(to_matplotlib_path([path]))

    def draw_filled_paths(self, paths: Iterable[BkPath2d], properties: BackendProperties) -> None:
        # As they are wound: ezdxf's guess at which are holes fills in the sign for a diameter.
        self.fills.append(to_matplotlib_path(paths, detect_holes=False))

    def draw_filled_polygon(self, points: BkPoints2d, properties: BackendProperties) -> None:
        self.fills.append(Outline(points.np_vertices()))

    def draw_point(self, pos: Vec2, properties: BackendProperties) -> None:
        """A dimension's defining points are not printed."""

    def draw_image(self, image_data: ImageData, properties: BackendProperties) -> None:
        """A sheet has no images."""

    def set_background(self, color: str) -> None:
        """Paper is white."""

    def clear(self) -> None:
        """Each sheet has its own."""
