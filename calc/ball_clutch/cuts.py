"""What the slots and the grooves take out of the two halves, and what the fingers add to the thrust ring."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .race import Race

__all__ = ["Slot", "finger_volume", "groove_area"]

Array = NDArray[np.float64]

# The integrands have kinks where a face cuts them, so the midpoint rule serves as well as any.
_STEPS = (np.arange(600) + 0.5) / 600


@dataclass(frozen=True)
class Slot:
    """The first slot: all that a ball cutter sweeps on its way up a helix. `gap` widens it and the flange's bore."""

    race: Race
    gap: float = 0.0

    @property
    def radius(self) -> float:
        return self.race.track_radius + self.gap

    @property
    def bore(self) -> float:
        return self.race.sleeve_diameter + 2 * self.gap

    @property
    def wall_at_bore(self) -> float:
        """Between two slots, where it is thinnest."""
        slant = math.hypot(1, self.race.twist_rate * self.bore / 2)
        return math.pi * self.bore / (self.race.ball_count * slant) - 2 * self.radius

    def path(self, heights: Array) -> tuple[Array, Array, Array]:
        """The cutter's centres at these z, and the unit tangents and inward normals there; each (n, 3)."""
        x, y, bottom = self.race.slot_end
        angle = math.atan2(y, x) + self.race.twist_rate * (heights - bottom)
        cos, sin, (across, up) = np.cos(angle), np.sin(angle), self._slant
        return (
            np.stack([self.race.slot_radius * cos, self.race.slot_radius * sin, heights], axis=-1),
            np.stack([-across * sin, across * cos, np.full_like(cos, up)], axis=-1),
            np.stack([-cos, -sin, np.zeros_like(cos)], axis=-1),
        )

    @property
    def volume(self) -> float:
        """What it takes from the flange: outside the bore, and below the face."""
        return self._helical_volume() + self._end_volume()

    def boundary(self, height: float, points: int = 400) -> Array:
        """(x, y) round the helical part's section at this z. The blind end adds a circle of its sphere."""
        across, bottom = abs(self._slant[0]), self.race.slot_end[2]
        lowest = max(-1.0, (bottom - height) / (self.radius * across))
        if lowest >= 1:
            return np.zeros((0, 2))
        # Each point lies on the rim of one disc square to the path; those below the blind end do not exist.
        angle = np.linspace(math.asin(lowest), math.pi - math.asin(lowest), points, endpoint=lowest > -1)
        centre, tangent, inward = self.path(height + self.radius * across * np.sin(angle))
        downward = self.race.helix * np.cross(inward, tangent)
        rim = centre + self.radius * (np.cos(angle)[:, None] * inward + np.sin(angle)[:, None] * downward)
        return np.asarray(rim[:, :2])

    @property
    def _slant(self) -> tuple[float, float]:
        """The path's unit tangent: round the axis, and along it."""
        slope = self.race.twist_rate * self.race.slot_radius
        return slope / math.hypot(1, slope), 1 / math.hypot(1, slope)

    def _helical_volume(self) -> float:
        """Discs square to the path, in strips: u is outwards from the path, and v across it and downwards."""
        path, across, up = self.race.slot_radius, abs(self._slant[0]), self._slant[1]
        angle = math.pi * (_STEPS - 0.5)
        v, outer = self.radius * np.sin(angle), self.radius * np.cos(angle)
        inner = np.clip(np.sqrt(self.bore**2 / 4 - (v * up) ** 2) - path, -outer, outer)
        # Outside the path's own radius, the discs are further apart by its curvature.
        strip = outer - inner + across**2 / path * (outer**2 - inner**2) / 2
        run = np.maximum(0, v * across - self.race.slot_end[2]) / up
        return float(math.pi * np.mean(strip * run * outer))

    def _end_volume(self) -> float:
        """The half ball behind the first disc, in radial columns: w is back along the path."""
        path, across, up = self.race.slot_radius, abs(self._slant[0]), self._slant[1]
        tilt, bearing = math.pi / 2 * _STEPS[:, None], math.pi * _STEPS
        reach, half = self.radius * np.sin(tilt), self.radius * np.cos(tilt)
        v, w = reach * np.cos(bearing), reach * np.sin(bearing)
        inner = np.clip(np.sqrt(self.bore**2 / 4 - (v * up - w * across) ** 2) - path, -half, half)
        # Where the face crosses a cell, the share of it that lies below.
        cell = np.abs(v * up - w * across) * math.pi / len(_STEPS) + 1e-12
        below = np.clip(0.5 + (v * across + w * up - self.race.slot_end[2]) / cell, 0, 1)
        return float(math.pi**2 / 2 * np.mean((half - inner) * below * reach * half))


def groove_area(race: Race, gap: float = 0.0) -> float:
    """The lens that one groove takes from the sleeve's section."""
    sleeve, track, apart = race.sleeve_diameter / 2, race.track_radius + gap, math.hypot(*race.groove_centre)
    area = 0.0
    for own, other in ((sleeve, track), (track, sleeve)):
        half = math.acos((apart**2 + own**2 - other**2) / (2 * apart * own))
        area += own**2 * (half - math.sin(2 * half) / 2)
    return area


def finger_volume(race: Race, root: float) -> float:
    """One finger from its tip up to z = `root`. Simpson's rule is exact for a conical tip."""
    inner, outer = race.finger_radii
    ends = [radius * (root - race.finger_tip(radius)) for radius in (inner, (inner + outer) / 2, outer)]
    return race.finger_angle * (outer - inner) * (ends[0] + 4 * ends[1] + ends[2]) / 6
