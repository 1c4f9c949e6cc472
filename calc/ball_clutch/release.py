"""The torque of a laid-out clutch as its balls leave their slots."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..units import internal
from .forces import release_torque, washer_torque
from .layout import Layout
from .spec import BallClutchSpec

__all__ = ["Release"]

_STEPS = 20


@dataclass(frozen=True)
class Release:
    """Forces in N and torques in N*mm, at a lift of the balls in mm."""

    spec: BallClutchSpec
    layout: Layout

    def spring_force(self, lift: float) -> float:
        return self.layout.spring.rate * (self.layout.spring.preload + lift)

    def flank_torque(self, lift: float) -> float:
        """What the slots' flanks need to hold the balls at this lift, as if they ran on to the top."""
        race = self.layout.race
        return release_torque(self.spring_force(lift), race.pitch_diameter, race.slot_angle, self.spec.friction)

    def washer_torque(self, lift: float) -> float:
        layout = self.layout
        return washer_torque(self.spring_force(lift), layout.flange_diameter, layout.washer_bore, self.spec.friction)

    def torque(self, lift: float) -> float:
        """All that passes between the halves: the balls, on the flank or over its edge, and the thrust washer."""
        race = self.layout.race
        balls = release_torque(self.spring_force(lift), race.pitch_diameter, race.cam_angle(lift), self.spec.friction)
        return balls + self.washer_torque(lift)

    @property
    def lifts(self) -> list[float]:
        """Steps along the flank, and as many over the edge."""
        knee, top = self.layout.race.flank_lift, self.layout.race.slot_depth
        shares = [step / _STEPS for step in range(_STEPS + 1)]
        return sorted({*(knee * share for share in shares), *(top - (top - knee) * share for share in shares[:-1])})

    @cached_property
    def peak_torque(self) -> float:
        return max(map(self.torque, self.lifts))

    @property
    def design_torque(self) -> float:
        """What the parts must stand: the duty, or the most that a limiter lets through."""
        duty = internal(self.spec.torque, "N*m")
        if self.spec.mode == "overrunning":
            return duty
        peak = max(self.peak_torque, self.flank_torque(self.layout.race.slot_depth))
        return max(duty, peak) if math.isfinite(peak) else duty
