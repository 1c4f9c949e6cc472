"""The shaft's axis: straight in each fitting, and straight or an arc along the free length between them."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakePipe

from ..frames import Matrix, move, turn
from ..solids import placed, turned

__all__ = ["Axis"]

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Axis:
    """Its own frame is at the middle of the free length, along z. It bends towards +x, to `radius`.

    A station is a distance along the axis from that middle. A half turn about x takes the axis on to itself.
    """

    length: float
    radius: float = math.inf

    @property
    def bent(self) -> bool:
        return math.isfinite(self.radius)

    def frame(self, station: float) -> Matrix:
        if not self.bent:
            return move(z=station)
        on_arc = min(max(station, -self.length / 2), self.length / 2)
        return move(x=self.radius) @ turn("y", on_arc / self.radius) @ move(x=-self.radius, z=station - on_arc)

    def carried(self, x: NDArray[Any], y: NDArray[Any], station: NDArray[Any], easing: float) -> NDArray[Any]:
        """Where points of the straight shaft go. Complex numbers pass through, for differentiation.

        The bend sets in smoothly within `easing` of each fitting's mouth, since a wire cannot kink there.
        """
        if not self.bent:
            return np.stack([x, y, station], axis=-1)
        half = self.length / 2
        on_arc = _ramp(station + half, easing) - _ramp(station - half, easing) - half
        angle, beyond = on_arc / self.radius, station - on_arc
        sine, cosine = np.sin(angle), np.cos(angle)
        across = 2 * self.radius * np.sin(angle / 2) ** 2 + x * cosine + beyond * sine
        return np.stack([across, y, (self.radius - x) * sine + beyond * cosine], axis=-1)

    def locate(self, points: Array) -> tuple[Array, Array]:
        """Each point's distance from the axis, and its station."""
        x, y, z = points.T
        if not self.bent:
            return np.hypot(x, y), z
        widest = self.length / 2 / self.radius
        angle = np.clip(np.arctan2(z, self.radius - x), -widest, widest)
        sine, cosine = np.sin(angle), np.cos(angle)
        across = (self.radius - x) * cosine + z * sine - self.radius
        return np.hypot(across, y), angle * self.radius + z * cosine - (self.radius - x) * sine

    def bar(self, outer: float, inner: float, overhang: float) -> cq.Shape:
        """A round bar or tube of these diameters along the free length, and `overhang` past each end of it."""
        half = self.length / 2
        if not self.bent:
            low, high = -half - overhang, half + overhang
            return turned([(inner / 2, low), (outer / 2, low), (outer / 2, high), (inner / 2, high)])
        start, *corners = (cq.Vector(*self.frame(each)[:3, 3]) for each in (-half - overhang, -half, 0, half))
        end = cq.Vector(*self.frame(half + overhang)[:3, 3])
        # Arcs of under half a circle each keep the kernel's tori simple.
        arcs = [
            cq.Edge.makeThreePointArc(*(cq.Vector(*self.frame(each)[:3, 3]) for each in (low, (low + high) / 2, high)))
            for low, high in pairwise((-half, 0, half))
        ]
        path = cq.Wire.assembleEdges([cq.Edge.makeLine(start, corners[0]), *arcs, cq.Edge.makeLine(corners[-1], end)])
        circles = [cq.Wire.makeCircle(each / 2, (0, 0, 0), (0, 0, 1)) for each in (outer, inner) if each]
        section = placed(cq.Face.makeFromWires(circles[0], circles[1:]), self.frame(-half - overhang))
        return cq.Shape.cast(BRepOffsetAPI_MakePipe(path.wrapped, section.wrapped).Shape())


def _ramp(value: NDArray[Any], easing: float) -> NDArray[Any]:
    """max(value, 0), with its corner rounded off so that the slope rises as a quintic smoothstep."""
    share = (value + easing) / (2 * easing)
    rounded = 2 * easing * share**4 * (2.5 - 3 * share + share**2)
    return np.where(value.real <= -easing, 0, np.where(value.real >= easing, value, rounded))
