"""A piece of a sheet, in mm on paper: its marks, and the room that they take, so that later marks keep clear."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ...geometry.views.view import Arc, Points, View
from .lettering import HEIGHT, width_of

__all__ = ["Block", "Hatch", "Label", "Layer", "Leader", "Measure", "Round", "Stroke", "hull_of"]

Layer = Literal["outline", "thin", "centre", "hidden", "frame"]

# Kept clear round text, which also covers its descenders.
_HALO = 0.75


@dataclass(frozen=True, eq=False)
class Stroke:
    points: Points
    layer: Layer


@dataclass(frozen=True)
class Round:
    arc: Arc
    layer: Layer


@dataclass(frozen=True, eq=False)
class Hatch:
    """Neighbours take different `style` numbers, and so a different slope or spacing."""

    area: BaseGeometry
    style: int = 0


@dataclass(frozen=True)
class Label:
    """One line of text, with the left end of its baseline at (x, y)."""

    text: str
    x: float
    y: float
    height: float = HEIGHT
    angle: float = 0.0

    @property
    def box(self) -> BaseGeometry:
        flat = shapely.box(-_HALO, -_HALO, width_of(self.text, self.height) + _HALO, self.height + _HALO)
        return affinity.translate(affinity.rotate(flat, self.angle, (0, 0), use_radians=True), self.x, self.y)


@dataclass(frozen=True, eq=False)
class Leader:
    """From an arrowhead at its first point."""

    points: Points


@dataclass(frozen=True, eq=False)
class Measure:
    """A dimension between two points, along `angle`. `at` is on its line, under the middle of its text.

    "<>" in `text` stands for the distance, which the CAD program measures for itself.
    """

    start: Points
    end: Points
    angle: float
    at: Points
    text: str
    text_width: float


def hull_of(points: Points) -> BaseGeometry:
    return shapely.LineString(points).convex_hull


@dataclass
class Block:
    """`body` is the room that the view itself takes; text stays out of it. `scale` is paper over true size."""

    scale: float = 1.0
    marks: list[Stroke | Round | Hatch | Label | Leader | Measure] = field(default_factory=list)
    body: BaseGeometry = field(default_factory=shapely.Polygon)
    texts: list[BaseGeometry] = field(default_factory=list)
    lines: list[BaseGeometry] = field(default_factory=list)

    @classmethod
    def of(cls, view: View, scale: float) -> Block:
        block = cls(scale, body=hull_of(scale * view.points))
        if view.cut is not None:
            block.marks.append(Hatch(affinity.scale(view.cut, scale, scale, origin=(0, 0))))
        block.marks += [Stroke(scale * points, "outline") for points in view.lines]
        block.marks += [
            Round(Arc(scale * arc.x, scale * arc.y, scale * arc.radius, arc.start, arc.sweep), "outline")
            for arc in view.arcs
        ]
        return block

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        left, bottom, right, top = shapely.total_bounds([self.body, *self.texts, *self.lines]).tolist()
        return left, bottom, right, top

    def stroke(self, points: ArrayLike, layer: Layer = "thin") -> None:
        self.marks.append(Stroke(np.asarray(points, dtype=float), layer))
        self.lines.append(shapely.LineString(np.asarray(points, dtype=float)))

    def centre_line(self, points: ArrayLike) -> None:
        """Other lines may cross it freely, but text keeps off its ends."""
        self.marks.append(Stroke(ends := np.asarray(points, dtype=float), "centre"))
        self.body |= shapely.LineString(ends).buffer(0.01)

    def ring(self, x: float, y: float, radius: float, layer: Layer) -> None:
        self.marks.append(Round(arc := Arc(x, y, radius, 0, math.tau), layer))
        self.lines.append(shapely.LineString(arc.points))

    def write(self, label: Label) -> None:
        self.marks.append(label)
        self.texts.append(label.box)

    def is_free(self, room: BaseGeometry) -> bool:
        """Whether text could go there."""
        return not shapely.intersects(room, [self.body, *self.texts, *self.lines]).any()

    def crossings(self, line: BaseGeometry) -> tuple[int, int]:
        """How many texts, and how many other lines, a line would run through."""
        return sum(map(line.intersects, self.texts)), sum(map(line.crosses, self.lines))

    def caption(self, text: str) -> None:
        """Over everything else."""
        left, _, right, _ = self.body.bounds
        self.write(Label(text, (left + right - width_of(text, 3.5)) / 2, self.bounds[3] + 5, 3.5))
