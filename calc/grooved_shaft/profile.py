"""The cross-section of a round shaft with equal, evenly spaced grooves. The first groove lies on +y.

A groove's own frame has u along the radius through its middle, and v across it.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import DesignError
from ..sections import SectionProperties

__all__ = ["GroovedSection", "Profile", "grooved_section", "optimum_depth", "published_modulus"]

Array = NDArray[np.float64]

# The flank of a helical groove is analytic, so this many Gauss points integrate it to rounding.
_GAUSS_POINTS = 48


class GroovedSection(NamedTuple):
    """Each field has the shape of the arguments that gave it. The centroid lies on y, and x and y are principal."""

    area: Array
    centroid_y: Array
    second_moment_x: Array
    second_moment_y: Array
    fibre_x: Array
    fibre_y: Array
    min_section_modulus: Array
    critical_x: Array
    critical_y: Array

    @property
    def section_modulus_x(self) -> Array:
        return self.second_moment_x / self.fibre_x

    @property
    def section_modulus_y(self) -> Array:
        return self.second_moment_y / self.fibre_y


class _Cut(NamedTuple):
    """What one groove removes: the integrals of 1, u, u^2 and v^2, and the half angle of rim that goes with it."""

    area: Array
    first: Array
    radial: Array
    across: Array
    mouth: Array


def grooved_section(
    radius: ArrayLike, groove_radius: ArrayLike, depth: ArrayLike, count: int = 2, lead: float = math.inf
) -> GroovedSection:
    """The exact section, in mm, for single values or arrays that broadcast. Undercut grooves are included.

    A straight groove is an arc, and the moments are in closed form. A groove with a `lead` is round in the plane
    normal to its helix, as a ball needs it, so its flank in the cross-section is no arc and is integrated.

    >>> round(float(grooved_section(12.5, 4, 4).section_modulus_x), 3)
    1161.172
    >>> grooved_section(12.5, 4, [4, 6]).area.round(3)
    array([444.031, 412.527])
    """
    # [()] turns a single value into a numpy scalar, whose arithmetic is many times quicker than an array's.
    rim, groove, deep = (np.asarray(each, dtype=float)[()] for each in (radius, groove_radius, depth))
    if not (1 <= count == int(count) and lead != 0):
        raise DesignError("groove_count: must be a whole number from 1 up, and groove_lead must not be 0")
    if not ((deep >= 0) & (deep < 2 * groove) & (deep < 2 * rim)).all():
        raise DesignError("groove_depth: must be from 0 to less than twice groove_radius, and less than the diameter")
    cut = _straight_cut(rim, groove, deep) if math.isinf(lead) else _helical_cut(rim, groove, deep, lead)
    if count > 1 and (_half_span(rim, groove, deep, lead) >= math.pi / count).any():
        raise DesignError(
            f"groove_count: {count} grooves of this size run into each other; "
            "take fewer, a smaller groove_radius or groove_depth, or a larger diameter"
        )
    area, disc = math.pi * rim**2 - count * cut.area, math.pi * rim**4 / 4
    centroid = -cut.first / area if count == 1 else 0 * area
    if count <= 2:
        about_x, about_y = disc - count * cut.radial - area * centroid**2, disc - count * cut.across
    else:
        about_x = about_y = disc - count * (cut.radial + cut.across) / 2

    def reach(direction: float) -> Array:
        """How far the section extends in a direction measured from +y: to the rim, or to a groove's edge."""
        off_groove = abs(math.remainder(direction, 2 * math.pi / count))
        farthest: Array = rim * np.cos(np.maximum(cut.mouth - off_groove, 0))
        return farthest

    # On the rim, the square of the worst stress is a quadratic in y. Its greatest value on the land between two
    # grooves is at the groove's edge, at the land's middle, or at the parabola's vertex.
    edge, middle = rim * np.cos(cut.mouth), rim * math.cos(math.pi / count)
    heights = [edge, middle + 0 * edge]
    if count == 1:
        concave = np.minimum(1 - (about_x / about_y) ** 2, -1e-300)
        heights.append(np.clip(centroid / concave, middle, edge))
    y = np.array(heights)
    x = np.sqrt(np.maximum(rim**2 - y**2, 0))
    stress = np.hypot(x / about_y, (y - centroid) / about_x)
    worst = stress.argmax(axis=0)
    return GroovedSection(
        area,
        centroid,
        about_x,
        about_y,
        np.maximum(reach(0) - centroid, reach(math.pi) + centroid),
        reach(math.pi / 2),
        1 / stress.max(axis=0),
        worst.choose(x),
        worst.choose(y) - centroid,
    )


def _straight_cut(radius: Array, groove: Array, depth: Array) -> _Cut:
    """Two circular segments on one chord: the rim's, and the groove's."""
    centre = radius + groove - depth
    sag = depth * (2 * groove - depth) / (2 * centre)
    chord_at, half_chord = radius - sag, np.sqrt(sag * (2 * radius - sag))
    mouth, outer = _segment(radius, chord_at, half_chord)
    _, (area, first, radial, across) = _segment(groove, centre - chord_at, half_chord)
    return _Cut(
        outer[0] + area,
        outer[1] + centre * area - first,
        outer[2] + centre**2 * area - 2 * centre * first + radial,
        outer[3] + across,
        mouth,
    )


def _segment(radius: Array, chord_at: Array, half_chord: Array) -> tuple[Array, tuple[Array, Array, Array, Array]]:
    """Of the segment beyond a chord: its half angle, and its integrals of 1, u, u^2 and v^2 from the centre."""
    angle = np.arctan2(half_chord, chord_at)
    area, cubed = radius**2 * angle - chord_at * half_chord, half_chord**3
    quarter = radius**2 * area / 4
    return angle, (area, 2 * cubed / 3, quarter + chord_at * cubed / 2, quarter - chord_at * cubed / 6)


def _edge_angle(radius: Array, groove: Array, depth: Array, lead: float) -> Array:
    """Round the groove's own circle, from its bottom to where it meets the rim."""
    centre = radius + groove - depth
    tilt = 1 / (1 + (lead / (2 * math.pi * centre)) ** 2)
    # The flank is (a - r cos g)^2 + r^2 (1 - tilt) sin^2 g = R^2 there: a quadratic in 1 - cos g.
    linear, constant = groove * (centre - groove * tilt), depth * (2 * radius - depth)
    versine = constant / (linear + np.sqrt(linear**2 + tilt * groove**2 * constant))
    return 2 * np.arcsin(np.sqrt(np.minimum(versine / 2, 1)))


def _flank(centre: Array, groove: Array, lead: float, angle: Array) -> tuple[Array, Array, Array]:
    """A point of the groove's normal circle, screwed back into the cross-section: radius, polar angle, and its rate."""
    helix = np.arctan(2 * math.pi * centre / abs(lead))
    slip = groove * np.sin(helix) * 2 * math.pi / abs(lead)
    u, v = centre - groove * np.cos(angle), groove * np.cos(helix) * np.sin(angle)
    squared = u**2 + v**2
    rate = groove * (u * np.cos(helix) * np.cos(angle) - v * np.sin(angle)) / squared + slip * np.cos(angle)
    return np.sqrt(squared), np.arctan2(v, u) + slip * np.sin(angle), rate


@cache
def _gauss() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(_GAUSS_POINTS)


def _helical_cut(radius: Array, groove: Array, depth: Array, lead: float) -> _Cut:
    """Green's theorem in polar form, along the flank."""
    nodes, weights = _gauss()
    edge = _edge_angle(radius, groove, depth, lead)
    centre, rim = radius + groove - depth, radius[..., None]
    distance, polar, rate = _flank(centre[..., None], groove[..., None], lead, edge[..., None] * (nodes + 1) / 2)
    step, fourth = rate * weights * edge[..., None], (rim**4 - distance**4) / 4
    return _Cut(
        ((rim**2 - distance**2) / 2 * step).sum(axis=-1),
        ((rim**3 - distance**3) / 3 * np.cos(polar) * step).sum(axis=-1),
        (fourth * np.cos(polar) ** 2 * step).sum(axis=-1),
        (fourth * np.sin(polar) ** 2 * step).sum(axis=-1),
        _flank(centre, groove, lead, edge)[1],
    )


def _half_span(radius: Array, groove: Array, depth: Array, lead: float) -> Array:
    """Half the angle that a groove takes up, seen from the axis. A deep one is widest below its mouth."""
    centre = radius + groove - depth
    if math.isinf(lead):
        sag = depth * (2 * groove - depth) / (2 * centre)
        widest = np.sqrt(np.maximum(centre**2 - groove**2, 0)) / centre
        return np.arccos(np.where(centre**2 >= radius**2 + groove**2, 1 - sag / radius, widest))
    angles = _edge_angle(radius, groove, depth, lead)[..., None] * np.linspace(0, 1, 200)
    span: Array = np.abs(_flank(centre[..., None], groove[..., None], lead, angles)[1]).max(axis=-1)
    return span


@dataclass(frozen=True)
class Profile:
    """One grooved circle, in mm. A positive `lead` is a right-hand helix, and an infinite one a straight groove."""

    radius: float
    groove_radius: float
    depth: float
    count: int
    lead: float = math.inf

    @property
    def centre(self) -> float:
        """From the axis to the groove's centre line."""
        return self.radius + self.groove_radius - self.depth

    @property
    def helix_angle(self) -> float:
        """Of the centre line, from the axis, with the sign of the lead."""
        return math.atan(2 * math.pi * self.centre / self.lead)

    @cached_property
    def edge_angle(self) -> float:
        """Round the groove's own circle, from its bottom to its edge. Past a right angle, the groove is undercut."""
        return float(_edge_angle(*self._arrays(), self.lead))

    @property
    def half_span(self) -> float:
        return float(_half_span(*self._arrays(), self.lead))

    @cached_property
    def properties(self) -> SectionProperties:
        """Refuses a section that cannot exist."""
        each = grooved_section(self.radius, self.groove_radius, self.depth, self.count, self.lead)
        area, centroid, about_x, about_y, fibre_x, fibre_y, _, x, y = map(float, each)
        return SectionProperties(area, 0.0, centroid, about_x, about_y, 0.0, fibre_x, fibre_y, (x, y))

    def flank(self, angles: ArrayLike) -> NDArray[np.complex128]:
        """Points u + iv of the groove's outline, at these angles round its own circle from its bottom."""
        centre, groove = np.asarray(self.centre), np.asarray(self.groove_radius)
        distance, polar, _ = _flank(centre, groove, self.lead, np.asarray(angles, dtype=float))
        return np.asarray(distance * np.exp(1j * polar))

    def outline(self, points: int = 200) -> Array:
        """The boundary as (x, y), anticlockwise, with this many points on each groove and on each land."""
        groove = self.flank(np.linspace(-self.edge_angle, self.edge_angle, points))
        mouth, pitch = np.unwrap(np.angle(groove[points // 2 :]))[-1], 2 * math.pi / self.count
        land = self.radius * np.exp(1j * np.linspace(mouth, pitch - mouth, points + 2)[1:-1])
        whole = np.outer(1j * np.exp(1j * pitch * np.arange(self.count)), np.concatenate([groove, land])).ravel()
        return np.column_stack([whole.real, whole.imag])

    def _arrays(self) -> tuple[Array, Array, Array]:
        return np.asarray(self.radius)[()], np.asarray(self.groove_radius)[()], np.asarray(self.depth)[()]


def optimum_depth(radius: float, groove_radius: float, count: int = 2, lead: float = math.inf) -> float:
    """The paper's optimum: the depth with the greatest modulus about x, or 0 where any groove lowers it.

    A shallow groove takes away the extreme fibre sooner than it takes away second moment.

    >>> round(optimum_depth(12.5, 4), 6)
    0.058644
    """
    deepest = min(radius, groove_radius) / 2
    while count > 1 and Profile(radius, groove_radius, deepest, count, lead).half_span >= math.pi / count:
        deepest /= 2
    depths = np.append(0, np.geomspace(1e-5, 1, 40) * deepest)
    for _ in range(7):
        moduli = grooved_section(radius, groove_radius, depths, count, lead).section_modulus_x
        best = int(moduli.argmax())
        if depths[best] == 0:
            return 0.0
        found, depths = depths[best], np.linspace(depths[max(best - 1, 0)], depths[min(best + 1, 40)], 41)
    return float(found)


def published_modulus(radius: float, groove_radius: float, depth: float) -> float:
    """The modulus about x of two straight grooves, by the paper's (4) and (5).

    They take each groove for the lesser arc on its mouth, which it is only until it is undercut.

    >>> round(published_modulus(12.5, 4, 6), 2)
    988.41
    """
    centre = radius + groove_radius - depth
    edge = (radius**2 + centre**2 - groove_radius**2) / (2 * centre)
    half_chord = math.sqrt(radius**2 - edge**2)
    nodes, weights = _gauss()

    def under(height: Array, circle: float, angles: Array, span: float) -> float:
        return float(height**3 / 3 * circle * np.cos(angles) @ weights * span / 2)

    mouth, arc = math.asin(half_chord / radius), math.asin(min(half_chord / groove_radius, 1))
    rim, flank = mouth + (math.pi / 2 - mouth) * (nodes + 1) / 2, arc * (nodes + 1) / 2
    land = under(radius * np.cos(rim), radius, rim, math.pi / 2 - mouth)
    return 4 * (land + under(centre - groove_radius * np.cos(flank), groove_radius, flank, arc)) / edge
