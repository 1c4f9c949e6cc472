"""A test piece that finds a printer's own clearances: a peg, and a ladder of holes marked with their gaps."""

from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from ..meshing import from_manifold
from ..parts import Mesh

__all__ = ["GAPS", "PEG", "coupon"]

GAPS = (0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)
"""In mm, on each side of the peg."""
PEG = 8.0

_COLUMNS, _CELL, _THICKNESS = 4, (14.0, 20.0), 5.0
_SIDES = 96
_LETTERS, _RELIEF = 6.5, 0.6


def coupon() -> dict[str, Mesh]:
    """The ladder and the peg, each standing on z = 0. A hole's mark is its gap in hundredths of a millimetre."""
    ladder = Manifold.cube((_COLUMNS * _CELL[0], len(GAPS) / _COLUMNS * _CELL[1], _THICKNESS))
    for number, gap in enumerate(GAPS):
        x, y = (number % _COLUMNS + 0.5) * _CELL[0], number // _COLUMNS * _CELL[1]
        ladder -= Manifold.cylinder(_THICKNESS, PEG / 2 + gap, quality=_SIDES).translate((x, y + 13, 0))
        ladder -= _mark(f"{round(100 * gap):02}").translate((x, y + 1.8, _THICKNESS - _RELIEF))
    # The head takes the first layer's spread, and leaves the shank true.
    peg = Manifold.cylinder(3, 0.8 * PEG, quality=6) + Manifold.cylinder(13, PEG / 2, quality=_SIDES)
    return {"ladder": from_manifold(ladder), "peg": from_manifold(peg.translate((0.8 * PEG, 0.8 * PEG, 0)))}


def _mark(text: str) -> Any:
    path = TextPath((0, 0), text, size=_LETTERS, prop=FontProperties(family="DejaVu Sans", weight="bold"))
    # TrueType runs clockwise round the ink. The curves are flattened at a large size, where the steps are fine.
    loops = [np.asarray(loop)[:0:-1] / 10 for loop in path.to_polygons(transform=Affine2D().scale(10))]
    letters = CrossSection(loops)
    left, _, right, _ = letters.bounds()
    return letters.translate((-(left + right) / 2, 0)).extrude(2 * _RELIEF)
