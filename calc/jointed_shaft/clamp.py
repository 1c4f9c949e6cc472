"""What presses a joint together: the axle, and on it a collar, the spring, a cap and a lock nut.

Positions are along the axle. The collar's and those after it count from the centre of the collar's half ball.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..catalogue import round_up, table
from ..errors import DesignError
from ..spring import SizedSpring
from .joint import Joint

__all__ = ["SPIGOT_WALL", "Clamp", "Thread", "thread", "threads"]

SPIGOT_WALL = 1.0
"""The least wall of the spigots that centre the spring."""

_SPIGOT_PLAY = 0.2
_FLANGE_CLEARANCE = 0.5


@dataclass(frozen=True)
class Thread:
    """A coarse metric thread, and its lock nut."""

    diameter: float
    pitch: float
    across_flats: float
    nut_height: float

    @property
    def stress_area(self) -> float:
        """pi (d - 0.9382 P)^2 / 4, as in ISO 898-1."""
        return math.pi * (self.diameter - 0.9382 * self.pitch) ** 2 / 4


def threads() -> list[Thread]:
    """Smallest first."""
    return [Thread(row["thread"], row["pitch"], row["across_flats"], row["height"]) for row in table("lock_nuts")]


def thread(diameter: float) -> Thread:
    for each in threads():
        if math.isclose(each.diameter, diameter):
            return each
    sizes = ", ".join(f"{each.diameter:g}" for each in threads())
    raise DesignError(f"axle_diameter: there is no lock nut for {diameter:g} mm; choose one of {sizes}")


@dataclass(frozen=True)
class Clamp:
    """`neck` lifts the collar's flange clear of the washer and its balls."""

    joint: Joint
    spring: SizedSpring
    thread: Thread
    flange_diameter: float
    neck: float

    @classmethod
    def for_spring(cls, joint: Joint, spring: SizedSpring) -> "Clamp":
        """The clamp for this spring, clear of the washer at every angle that the joint allows."""
        if spring.inner_diameter < (least := joint.axle_diameter + 2 * _SPIGOT_PLAY + SPIGOT_WALL):
            raise DesignError(
                f"spring.mean_diameter: a bore of {spring.inner_diameter:.3g} mm leaves no room for the axle and a "
                f"spigot; raise it by {least - spring.inner_diameter:.2g} mm or more"
            )
        nut = thread(joint.axle_diameter)
        flange = round_up(max(spring.outer_diameter, 2 * joint.rocker_radius + 1, 1.2 * nut.across_flats), 0.5)
        tilt = float(joint.axle_tilt(np.array([joint.limit.angle]))[0])
        dip = max(joint.proud, 0) + flange / 2 * math.sin(tilt) + _FLANGE_CLEARANCE - joint.rocker_height
        return cls(joint, spring, nut, flange, round_up(max(dip, 0), 0.5))

    @property
    def flange_thickness(self) -> float:
        """A disc of these proportions is stronger than the spring that it carries."""
        return round_up(max(2.0, self.spring.wire_diameter, self.flange_diameter / 10), 0.5)

    @property
    def spigot_diameter(self) -> float:
        return math.floor(10 * (self.spring.inner_diameter - 2 * _SPIGOT_PLAY) + 1e-9) / 10

    @property
    def spigot_length(self) -> float:
        """Past the closed coil, and short enough that the two never meet."""
        return math.floor(10 * min(1.5 * self.spring.wire_diameter, 0.45 * self.spring.solid_length)) / 10

    @property
    def head_across_flats(self) -> float:
        """The nut's spanner fits it, unless its corners would overhang the half ball."""
        return min(self.thread.across_flats, math.floor(1.7 * self.joint.rocker_radius))

    @property
    def head_height(self) -> float:
        return round_up(0.65 * self.thread.diameter, 0.5)

    @property
    def spring_start(self) -> float:
        return self.neck + self.flange_thickness

    @property
    def spring_length(self) -> float:
        """As installed."""
        return self.spring.free_length - self.spring.preload

    @property
    def nut_start(self) -> float:
        return self.spring_start + self.spring_length + self.flange_thickness

    @property
    def tip(self) -> float:
        """The axle is long enough for the nut to start on it with the spring still free."""
        least = self.nut_start + max(self.thread.nut_height, self.spring.preload + self.thread.pitch)
        return round_up(self.joint.span + least + 2 * self.thread.pitch, 1) - self.joint.span

    @property
    def thread_length(self) -> float:
        """From the tip to a little under the cap, so that the preload can be set."""
        return round_up(self.tip - self.nut_start + self.flange_thickness + 2 * self.thread.pitch, 1)

    @property
    def axle_length(self) -> float:
        """Overall."""
        return self.head_height + self.joint.span + self.tip

    def sweep(self, angles: NDArray[np.float64]) -> NDArray[np.float64]:
        """How far from its section's axis the cap, the nut or the tip swings, at these joint angles."""
        tilt = self.joint.axle_tilt(angles)
        corners = (
            (self.flange_diameter / 2, self.nut_start),
            (self.thread.across_flats / math.sqrt(3), self.nut_start + self.thread.nut_height),
            (self.thread.diameter / 2, self.tip),
        )
        reach: NDArray[np.float64] = np.max([r * np.cos(tilt) + z * np.sin(tilt) for r, z in corners], axis=0)
        return reach
