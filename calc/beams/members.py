"""Beams, what holds them and what loads them, in mm, N and tonnes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ..sections import of_tube
from ..units import GRAVITY

__all__ = [
    "Beam",
    "Link",
    "Load",
    "PointLoad",
    "PointMass",
    "Segment",
    "SpreadLoad",
    "Theory",
    "shear_coefficient",
    "weight",
]

Theory = Literal["timoshenko", "euler"]


def shear_coefficient(bore_ratio: float, poisson: float) -> float:
    """Cowper's coefficient of a round tube, whose bore is m times its outer diameter.

    k = 6 (1 + nu) (1 + m^2)^2 / ((7 + 6 nu) (1 + m^2)^2 + (20 + 12 nu) m^2)

    >>> round(shear_coefficient(0, 0.3), 3), round(shear_coefficient(1, 0.3), 3)
    (0.886, 0.531)
    """
    spread = (1 + bore_ratio**2) ** 2
    return 6 * (1 + poisson) * spread / ((7 + 6 * poisson) * spread + (20 + 12 * poisson) * bore_ratio**2)


@dataclass(frozen=True)
class Segment:
    """A stretch of one section. `shear_stiffness` is k G A; `mass` and `rotary_inertia` are for each mm of length."""

    start: float
    end: float
    elastic_modulus: float
    second_moment: float
    shear_stiffness: float = math.inf
    mass: float = 0.0
    rotary_inertia: float = 0.0

    @staticmethod
    def tube(
        start: float,
        end: float,
        outer_diameter: float,
        inner_diameter: float,
        *,
        elastic_modulus: float,
        poisson: float = 0.3,
        density: float = 0.0,
        added_mass: float = 0.0,
    ) -> "Segment":
        """A round bar or tube. `added_mass`, for each mm, rides on it and adds no stiffness, as a flight does."""
        section = of_tube(outer_diameter, inner_diameter)
        shear_modulus = elastic_modulus / (2 * (1 + poisson))
        return Segment(
            start,
            end,
            elastic_modulus,
            section.second_moment_x,
            shear_coefficient(inner_diameter / outer_diameter, poisson) * shear_modulus * section.area,
            density * section.area + added_mass,
            density * section.second_moment_x,
        )


@dataclass(frozen=True)
class Beam:
    """Its segments follow each other along z, without gaps."""

    name: str
    segments: tuple[Segment, ...]

    def __post_init__(self) -> None:
        joined = all(left.end == right.start for left, right in zip(self.segments, self.segments[1:], strict=False))
        if not self.segments or not joined or any(each.end <= each.start for each in self.segments):
            raise ValueError(f"the segments of {self.name} must follow each other, each with a length")

    @property
    def start(self) -> float:
        return self.segments[0].start

    @property
    def end(self) -> float:
        return self.segments[-1].end


@dataclass(frozen=True)
class Link:
    """A bearing that holds `beam` radially and lets it tilt. It rests `on` another beam, or with None on the frame.

    `offset` is how far it stands off the common axis. Its reaction is the force that it puts on `beam`.
    """

    beam: str
    at: float
    on: str | None = None
    stiffness: float = math.inf
    offset: complex = 0.0


@dataclass(frozen=True)
class PointLoad:
    """A positive `moment` lifts the beam beyond it: anticlockwise, with z to the right."""

    beam: str
    at: float
    force: complex = 0.0
    moment: complex = 0.0


@dataclass(frozen=True)
class SpreadLoad:
    """An even load of `intensity` N/mm."""

    beam: str
    start: float
    end: float
    intensity: complex


Load = PointLoad | SpreadLoad


@dataclass(frozen=True)
class PointMass:
    beam: str
    at: float
    mass: float


def weight(beams: Iterable[Beam] = (), masses: Iterable[PointMass] = (), gravity: float = GRAVITY) -> list[Load]:
    """The weight of beams and masses as loads. On a slope, pass the part of gravity that acts across the axis."""
    return [
        *(SpreadLoad(b.name, each.start, each.end, -gravity * each.mass) for b in beams for each in b.segments),
        *(PointLoad(each.beam, each.at, -gravity * each.mass) for each in masses),
    ]
