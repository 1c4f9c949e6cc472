"""Lays parts out on plates, in rows by their bounding rectangles, deepest first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..frames import Matrix, move, turn

__all__ = ["MARGIN", "Plate", "pack"]

MARGIN = 8.0
"""In mm, kept free at the bed's edge, for the skirt and the supports' feet."""
_SPACING = 6.0

Plate = list[tuple[str, Matrix]]
"""Each part on a plate, and where it goes."""


@dataclass
class _Row:
    y: float
    depth: float
    used: float = 0.0


@dataclass
class _Sheet:
    rows: list[_Row] = field(default_factory=list)
    plate: Plate = field(default_factory=list)


def pack(items: Sequence[tuple[str, float, float]], bed_width: float, bed_depth: float) -> list[Plate]:
    """Places each (name, width, depth), whose box starts at the origin and whose width is the longer side."""
    long, short = (side - 2 * MARGIN for side in sorted((bed_width, bed_depth), reverse=True))
    # Rows run along the bed's longer side.
    to_bed = (
        move(MARGIN, MARGIN) if bed_width >= bed_depth else move(bed_width - MARGIN, MARGIN) @ turn("z", math.pi / 2)
    )
    sheets: list[_Sheet] = []
    for name, width, depth in sorted(items, key=lambda item: (-item[2], -item[1], item[0])):
        for sheet in [*sheets, _Sheet()]:
            row = next((row for row in sheet.rows if row.used + width <= long and depth <= row.depth), None)
            y = sheet.rows[-1].y + sheet.rows[-1].depth + _SPACING if sheet.rows else 0.0
            if row is None and y + depth <= short and width <= long:
                sheet.rows.append(row := _Row(y, depth))
            if row:
                if not sheet.plate:
                    sheets.append(sheet)
                sheet.plate.append((name, to_bed @ move(row.used, row.y)))
                row.used += width + _SPACING
                break
        else:
            raise ValueError(f"{name} does not fit on the bed")
    return [sheet.plate for sheet in sheets]
