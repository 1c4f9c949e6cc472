"""Properties of a plane section, from its boundary."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["SectionProperties", "of_loops", "of_tube"]


@dataclass(frozen=True)
class SectionProperties:
    """Second moments are about the centroid. Each fibre is the farthest distance from that centroidal axis."""

    area: float
    centroid_x: float
    centroid_y: float
    second_moment_x: float
    second_moment_y: float
    product_moment: float
    fibre_x: float
    fibre_y: float

    @property
    def section_modulus_x(self) -> float:
        return self.second_moment_x / self.fibre_x

    @property
    def section_modulus_y(self) -> float:
        return self.second_moment_y / self.fibre_y


def of_tube(outer_diameter: float, inner_diameter: float = 0.0) -> SectionProperties:
    """A round bar or tube on the origin: A = pi (D^2 - d^2) / 4, I = pi (D^4 - d^4) / 64."""
    area = math.pi * (outer_diameter**2 - inner_diameter**2) / 4
    moment = math.pi * (outer_diameter**4 - inner_diameter**4) / 64
    return SectionProperties(area, 0.0, 0.0, moment, moment, 0.0, outer_diameter / 2, outer_diameter / 2)


def of_loops(loops: Iterable[ArrayLike]) -> SectionProperties:
    """A section bounded by polygons of (x, y) points: anticlockwise round material, clockwise round holes.

    >>> of_loops([[(0, 0), (2, 0), (2, 6), (0, 6)]]).section_modulus_x
    12.0
    """
    polygons = [np.asarray(loop, dtype=float) for loop in loops]
    return of_edges(np.concatenate(polygons), np.concatenate([np.roll(each, -1, axis=0) for each in polygons]))


def of_edges(starts: ArrayLike, ends: ArrayLike) -> SectionProperties:
    """A section bounded by straight edges in any order, each with the material on its left (Green's theorem)."""
    # Working about a point of the section keeps the digits of a part that is far from the origin.
    origin = np.mean(np.asarray(starts, dtype=float), axis=0)
    (x0, y0), (x1, y1) = (np.asarray(starts) - origin).T, (np.asarray(ends) - origin).T
    cross = x0 * y1 - x1 * y0
    area = cross.sum() / 2
    x, y = (x0 + x1) @ cross / (6 * area), (y0 + y1) @ cross / (6 * area)
    return SectionProperties(
        area=float(area),
        centroid_x=float(origin[0] + x),
        centroid_y=float(origin[1] + y),
        second_moment_x=float((y0 * y0 + y0 * y1 + y1 * y1) @ cross / 12 - area * y * y),
        second_moment_y=float((x0 * x0 + x0 * x1 + x1 * x1) @ cross / 12 - area * x * x),
        product_moment=float((2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) @ cross / 24 - area * x * y),
        fibre_x=float(np.abs(y0 - y).max()),
        fibre_y=float(np.abs(x0 - x).max()),
    )
