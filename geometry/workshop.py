"""What a part tells the workshop: its dimensions, notes, data sheet and flat outline. Drawings are made from these.

Points are in the part's own frame, with its axis on z. A drawing has a section in the plane y = 0, which takes
the dimensions along z and those whose points both have y = 0, and an end view along z, which takes the rest.
"""

import math
from dataclasses import dataclass
from typing import Literal

from .frames import Point

__all__ = ["Callout", "Dimension", "Flat", "Workshop", "diameter", "length"]


@dataclass(frozen=True)
class Dimension:
    """The distance between two points on the part's surface, measured `along` an axis or straight across.

    `fit` is an ISO 286 class such as "H7", `limits` the (upper, lower) deviations in mm where no class applies,
    and `finish` the surface's Ra in micrometres. With `centres`, the points are centres of holes or seats, and so
    lie off the surface. `remark` is written after the figure: "installed", "over 12".
    """

    label: str
    value: float
    start: Point
    end: Point
    along: Literal["x", "y", "z", "across"] = "across"
    is_diameter: bool = False
    fit: str = ""
    limits: tuple[float, float] | None = None
    finish: float | None = None
    centres: bool = False
    remark: str = ""


@dataclass(frozen=True)
class Callout:
    """A leader to a point on the surface, for what no distance says: "6 slots R5.2, 45° right-hand helix"."""

    text: str
    at: Point
    view: Literal["section", "end"] = "section"
    finish: float | None = None


@dataclass(frozen=True)
class Flat:
    """An outline to cut from sheet: circles as (x, y, radius), and closed loops of (x, y, bulge).

    As in DXF, the bulge is the tangent of a quarter of the angle of the arc to the next point, and 0 for a line.
    """

    thickness: float
    circles: tuple[tuple[float, float, float], ...] = ()
    loops: tuple[tuple[tuple[float, float, float], ...], ...] = ()


@dataclass(frozen=True)
class Workshop:
    """`data` is a table of (name, figure with its unit), as for a spring or a gear."""

    dimensions: tuple[Dimension, ...] = ()
    callouts: tuple[Callout, ...] = ()
    notes: tuple[str, ...] = ()
    data: tuple[tuple[str, str], ...] = ()
    flat: Flat | None = None


def diameter(
    label: str, value: float, z: float, *, angle: float = 0.0, fit: str = "", finish: float | None = None
) -> Dimension:
    """A diameter on the axis at height z. Turn it by `angle` from x where a keyway or groove is in the way."""
    x, y = value / 2 * math.cos(angle), value / 2 * math.sin(angle)
    return Dimension(label, value, (-x, -y, z), (x, y, z), is_diameter=True, fit=fit, finish=finish)


def length(label: str, start: tuple[float, float], end: tuple[float, float], *, fit: str = "") -> Dimension:
    """A length along the axis, between two points (x, z) of the section."""
    return Dimension(label, abs(end[1] - start[1]), (start[0], 0, start[1]), (end[0], 0, end[1]), "z", fit=fit)
