"""Writes sheets as DXF.

The views are at true size in model space, and the frame and lettering are scaled round them, so that a CAD or CAM
program measures the part itself.
"""

import math
from pathlib import Path

import ezdxf
import numpy as np
import shapely
from ezdxf.document import Drawing
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.math import Vec2

from ...geometry.views.view import Arc, Points, outlines
from ...geometry.workshop import Flat
from .annotation import OVERSHOOT, TEXT_GAP
from .block import Hatch, Label, Leader, Measure, Round, Stroke
from .lettering import FONT, HEIGHT
from .pdf import write_pdf
from .sheet import Sheet

__all__ = ["write_flat", "write_sheet"]

# Line weight in hundredths of a millimetre, and dash pattern in mm on paper.
_LAYERS = {
    "outline": (35, None),
    "frame": (60, None),
    "thin": (18, None),
    "hatch": (13, None),
    "dimensions": (18, None),
    "text": (25, None),
    "centre": (13, [9.0, -1.5, 1.0, -1.5]),
    "hidden": (18, [2.0, -1.0]),
}
_STYLE = "Shaftwright"
_HATCH_SPACINGS = (2.0, 1.3, 2.8)


def write_sheet(sheet: Sheet, dxf: Path, pdf: Path) -> None:
    unit = 1 / sheet.scale
    document = _document(unit)
    space = document.modelspace()
    for block, x, y in sheet.blocks:
        for mark in block.marks:
            _add(space, mark, np.array([x, y]), unit)
    width, height = (unit * side for side in sheet.size)
    document.set_modelspace_vport(height, (width / 2, height / 2))
    document.saveas(dxf)
    write_pdf(document, sheet.size, sheet.scale, pdf)


def write_flat(flat: Flat, path: Path) -> None:
    """Nothing but the closed outlines, at true size, for a cutting machine."""
    document = new("R2010", units=ezdxf.units.MM)
    for x, y, radius in flat.circles:
        document.modelspace().add_circle((x, y), radius)
    for loop in flat.loops:
        document.modelspace().add_lwpolyline(loop, format="xyb", close=True)
    document.saveas(path)


def _document(unit: float) -> Drawing:
    """`unit` is the length in the file of a millimetre on paper."""
    document = new("R2010", units=ezdxf.units.MM)
    document.header["$LWDISPLAY"] = 1
    document.styles.add(_STYLE, font=FONT)
    for name, (weight, dashes) in _LAYERS.items():
        if dashes:
            document.linetypes.add(name, [unit * length for length in (sum(map(abs, dashes)), *dashes)])
        document.layers.add(name, lineweight=weight, linetype=name if dashes else "Continuous")
    # ISO 129: text above an unbroken line and turned with it, filled arrows, a point for the decimal mark.
    sizes = {"dimtxt": HEIGHT, "dimasz": 2.5, "dimgap": TEXT_GAP, "dimexe": OVERSHOOT, "dimexo": 0.5}
    document.dimstyles.add(
        _STYLE,
        dxfattribs={name: unit * size for name, size in sizes.items()}
        | {"dimtxsty": _STYLE, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtofl": 1, "dimtmove": 0}
        | {"dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimlfac": 1, "dimscale": 1},
    )
    return document


def _add(
    space: Modelspace, mark: Stroke | Round | Hatch | Label | Leader | Measure, origin: Points, unit: float
) -> None:
    def at(points: object) -> list[tuple[float, float]]:
        return [(x, y) for x, y in (unit * (np.reshape(np.asarray(points), (-1, 2)) + origin)).tolist()]

    match mark:
        case Stroke(points, layer) if len(points) == 2:
            start, end = at(points)
            space.add_line(start, end, dxfattribs={"layer": layer})
        case Stroke(points, layer):
            space.add_lwpolyline(at(points), dxfattribs={"layer": layer})
        case Round(Arc(x, y, radius, _, sweep), layer) if sweep > math.tau - 1e-9:
            space.add_circle(at((x, y))[0], unit * radius, dxfattribs={"layer": layer})
        case Round(Arc(x, y, radius, first, sweep), layer):
            angles = math.degrees(first), math.degrees(first + sweep)
            space.add_arc(at((x, y))[0], unit * radius, angles[0], angles[1], dxfattribs={"layer": layer})
        case Hatch(area, style):
            for piece in (each for each in shapely.get_parts(area) if each.area):
                hatch = space.add_hatch(dxfattribs={"layer": "hatch"})
                # A section too thin to hatch is filled.
                if 2 * piece.area / piece.length > 0.5:
                    spacing = _HATCH_SPACINGS[style // 2 % len(_HATCH_SPACINGS)]
                    hatch.set_pattern_fill("ANSI31", angle=90 * (style % 2), scale=unit * spacing / 3.175)
                for number, loop in enumerate(outlines(shapely.orient_polygons(piece.simplify(1e-3)))):
                    hatch.paths.add_polyline_path(at(loop[:-1]), flags=16 if number else 1)
        case Label(text, x, y, height, angle):
            # To a CAD program "%%" starts a code, and "\U+" an escape.
            plain = text.replace("%%", "% %").replace("\\", "/")
            attributes = {"layer": "text", "style": _STYLE, "insert": at((x, y))[0]}
            space.add_text(plain, height=unit * height, rotation=math.degrees(angle), dxfattribs=attributes)
        case Leader(points):
            space.add_leader(at(points), dimstyle=_STYLE, dxfattribs={"layer": "dimensions"})
        case Measure():
            _add_dimension(space, mark, origin, unit)


def _add_dimension(space: Modelspace, mark: Measure, origin: Points, unit: float) -> None:
    base, start, end = (Vec2(unit * (point + origin)) for point in (mark.at, mark.start, mark.end))
    along = Vec2.from_angle(mark.angle)
    style = space.add_linear_dim(
        base,
        start,
        end,
        text=mark.text.replace("Ø", "%%c"),
        angle=math.degrees(mark.angle),
        dimstyle=_STYLE,
        dxfattribs={"layer": "dimensions"},
    )
    style.set_location(base + along.orthogonal() * unit * (1.1 * TEXT_GAP + HEIGHT / 2))
    style.render()
    # ezdxf ends the line at its arrows, even where the text stands beyond them.
    low, high = sorted((point - base).dot(along) for point in (start, end))
    half, block = unit * mark.text_width / 2, style.dimension.get_geometry_block()
    if block is not None and (low > half or high < -half):
        ends = (-half, low) if low > half else (high, half)
        block.add_line(base + along * ends[0], base + along * ends[1], dxfattribs={"layer": "dimensions"})
