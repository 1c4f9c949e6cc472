"""The path of a spring's wire, with its end coils, and the volume of metal along it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .spec import Ends

__all__ = ["Coil"]

Array = NDArray[np.float64]

# Grinding leaves a tip a quarter of the wire thick, and so a flat of three quarters of a closed turn.
_TIP = 0.25
# A closed coil stands this far off its neighbour, as a share of the wire, so that the solid does not touch itself.
_CLOSED_GAP = 0.01
# The pitch opens from closed to active over this many turns.
_TRANSITION = 0.5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


@dataclass(frozen=True)
class Coil:
    """A spring standing on z = 0, `length` tall. Its wire starts on +x, and positions along it are in turns."""

    wire_diameter: float
    mean_diameter: float
    turns: float
    length: float
    ends: Ends
    hand: Literal["right", "left"]

    @property
    def ground(self) -> bool:
        return self.ends.endswith("ground")

    @property
    def transitions(self) -> tuple[float, ...]:
        """Where the law of the pitch changes."""
        if not self.ends.startswith("closed"):
            return ()
        opened = 1 + min(_TRANSITION, (self.turns - 2) / 4)
        return (1.0, opened, self.turns - opened, self.turns - 1)

    @cached_property
    def _layout(self) -> tuple[float, float, float]:
        """The height of the wire's first centre, the end coils' pitch, and the active coils' pitch."""
        circumference = math.pi * self.mean_diameter
        touching = self.wire_diameter / math.sqrt(1 - (self.wire_diameter / circumference) ** 2)
        start, end_pitch = (_TIP - 0.5) * self.wire_diameter, touching
        for _ in range(1 if self.ground else 20):
            if not self.ground:
                start = self.wire_diameter / 2 * circumference / math.hypot(circumference, end_pitch)
            even = (self.length - 2 * start) / self.turns
            end_pitch = min(even, touching * (1 + _CLOSED_GAP)) if self.transitions else even
        if not self.transitions:
            return start, end_pitch, end_pitch
        opening = self.transitions[2] - self.transitions[0]
        return start, end_pitch, end_pitch + (self.length - 2 * start - end_pitch * self.turns) / opening

    def height(self, turn: Array) -> Array:
        """z of the wire's centre."""
        start, end_pitch, active_pitch = self._layout
        height = start + end_pitch * turn
        if self.transitions:
            first, opened, closing, _ = self.transitions
            width = opened - first
            height += (
                (active_pitch - end_pitch) * width * (_ramp((turn - first) / width) - _ramp((turn - closing) / width))
            )
        return height

    def pitch(self, turn: Array) -> Array:
        """The rise for each turn, at a point."""
        _, end_pitch, active_pitch = self._layout
        if not self.transitions:
            return np.full_like(turn, end_pitch)
        first, opened, closing, _ = self.transitions
        width = opened - first
        return end_pitch + (active_pitch - end_pitch) * (
            _step((turn - first) / width) - _step((turn - closing) / width)
        )

    def path(self, turn: Array) -> tuple[Array, Array, Array]:
        """The wire's centres, and the unit tangents and inward normals there; each of shape (n, 3)."""
        sign, radius = (1 if self.hand == "right" else -1), self.mean_diameter / 2
        cos, sin = np.cos(2 * math.pi * turn), sign * np.sin(2 * math.pi * turn)
        tangent = np.stack([-sign * sin * radius, sign * cos * radius, self.pitch(turn) / (2 * math.pi)], axis=-1)
        return (
            np.stack([radius * cos, radius * sin, self.height(turn)], axis=-1),
            tangent / np.linalg.norm(tangent, axis=-1, keepdims=True),
            np.stack([-cos, -sin, np.zeros_like(turn)], axis=-1),
        )

    @cached_property
    def wire_length(self) -> float:
        """The length of the centre line."""
        total = 0.0
        for low, high in pairwise((0.0, *self.transitions, self.turns)):
            turn = low + (high - low) * (_NODES + 1) / 2
            total += (high - low) / 2 * float(_WEIGHTS @ np.hypot(math.pi * self.mean_diameter, self.pitch(turn)))
        return total

    @property
    def volume(self) -> float:
        """Pappus's volume of the wire, less the two wedges that are ground off."""
        radius = self.wire_diameter / 2
        whole = math.pi * radius**2 * self.wire_length
        if not self.ground:
            return whole
        # Each section loses a circular segment. With u = its chord's offset / radius, the integral is closed-form.
        start, end_pitch, _ = self._layout
        slope = end_pitch / (math.pi * self.mean_diameter)
        u = max(-1.0, start / radius * math.hypot(1, slope))
        root = math.sqrt(1 - u * u)
        return whole - 2 * radius**3 / slope * (root - u * math.acos(u) - root**3 / 3)


def _step(x: Array) -> Array:
    """Rises smoothly from 0 to 1 as x does."""
    x = np.clip(x, 0, 1)
    return x * x * (3 - 2 * x)


def _ramp(x: Array) -> Array:
    """The integral of `_step`."""
    within = np.clip(x, 0, 1)
    return within**3 - within**4 / 2 + np.maximum(x - 1, 0)
