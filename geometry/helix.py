"""Round wire along a helical path, as a solid and as a mesh.

A kernel sweep is slow on long coils and fails on twisted pairs. So each stretch of wire is one B-spline face, a
rational circle interpolated along the path, and the mesh is computed from the path, not by the kernel.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from OCP.ShapeFix import ShapeFix_Solid
from OCP.TColgp import TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal, TColStd_Array2OfReal
from scipy.interpolate import make_interp_spline

from .parts import Mesh

__all__ = ["Tube", "sewn"]

Array = NDArray[np.float64]

_DEGREE = 5
# With a quintic, this many samples keep the surface within a millionth of the coil's radius.
_SAMPLES_PER_TURN = 24
# The rational quadratic circle: the corners and mid-sides of its square, and their weights.
_CIRCLE = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)], dtype=float)
_WEIGHTS = (1.0, math.sqrt(0.5)) * 4 + (1.0,)
_FEWEST_SIDES = 12


@dataclass(frozen=True)
class Tube:
    """Wire of `radius`. `path` maps positions, in turns, to centres, unit tangents and unit normals, each (n, 3)."""

    radius: float
    path: Callable[[Array], tuple[Array, Array, Array]]

    def faces(self, stations: Sequence[float]) -> list[cq.Face]:
        """The wire's surface, one face from each station to the next. The path must be smooth within each."""
        return [self._face(start, end) for start, end in pairwise(stations)]

    def cap(self, station: float) -> cq.Face:
        """The flat end of the wire."""
        centre, tangent, normal = (cq.Vector(*each[0]) for each in self.path(np.array([station])))
        circle = cq.Wire.makeCircle(self.radius, (0, 0, 0), (0, 0, 1))
        return cq.Face.makeFromWires(circle).moved(cq.Location(cq.Plane(centre, normal, tangent)))

    def solid(self, stations: Sequence[float]) -> cq.Solid:
        return sewn([self.cap(stations[0]), *self.faces(stations), self.cap(stations[-1])])

    def mesh(self, start: float, end: float, tolerance: float) -> Mesh:
        """A closed mesh with its vertices on the wire. The section takes half of the tolerance, the path the rest."""
        sides = max(_FEWEST_SIDES, math.ceil(math.pi / math.acos(max(0.0, 1 - tolerance / 2 / self.radius))))
        angles = np.linspace(0, 2 * math.pi, sides, endpoint=False)
        section = np.stack([np.cos(angles), np.sin(angles)], axis=1)
        steps = math.ceil(_FEWEST_SIDES * (end - start))
        while True:
            stations = np.linspace(start, end, steps + 1)
            rings = self._rings(stations, section)
            if (sag := self._sag(stations, rings)) <= tolerance:
                break
            # The path's share of the sag falls as the step squared.
            steps = math.ceil(steps * max(1.05, math.sqrt(2 * sag / tolerance - 1)))

        here = np.arange(steps * sides).reshape(steps, sides)
        beside = np.roll(here, -1, axis=1)
        wall = np.stack([here, beside, beside + sides, here, beside + sides, here + sides], axis=-1).reshape(-1, 3)
        fan = np.stack([np.zeros(sides - 2, dtype=np.int64), np.arange(1, sides - 1), np.arange(2, sides)], axis=1)
        return Mesh(rings.reshape(-1, 3), np.concatenate([wall, fan[:, ::-1], fan + steps * sides]))

    def _sag(self, stations: Array, rings: Array) -> float:
        """How far the mesh strays from the wire, at the middle of each edge from one ring to the next."""
        centre, tangent, _ = self.path((stations[:-1] + stations[1:]) / 2)
        ahead = np.concatenate([rings[1:], np.roll(rings[1:], -1, axis=1)], axis=1)
        offset = (np.tile(rings[:-1], (1, 2, 1)) + ahead) / 2 - centre[:, None]
        along = np.einsum("ijk,ik->ij", offset, tangent)
        return float(np.abs(np.sqrt(np.einsum("ijk,ijk->ij", offset, offset) - along**2) - self.radius).max())

    def _rings(self, stations: Array, section: Array) -> Array:
        """The points of a unit section, scaled and set square to the path at each station: (stations, points, 3)."""
        centre, tangent, normal = self.path(stations)
        frame = np.stack([normal, np.cross(tangent, normal)], axis=1)
        return np.asarray(centre[:, None] + self.radius * section @ frame)

    def _face(self, start: float, end: float) -> cq.Face:
        stations = np.linspace(start, end, max(2 * _DEGREE, math.ceil(_SAMPLES_PER_TURN * (end - start))) + 1)
        spline = make_interp_spline(stations - start, self._rings(stations, _CIRCLE), k=_DEGREE)
        poles = TColgp_Array2OfPnt(1, len(_CIRCLE), 1, len(stations))
        weights = TColStd_Array2OfReal(1, len(_CIRCLE), 1, len(stations))
        for along, ring in enumerate(spline.c.tolist(), 1):
            for around, (point, weight) in enumerate(zip(ring, _WEIGHTS, strict=True), 1):
                poles.SetValue(around, along, gp_Pnt(*point))
                weights.SetValue(around, along, weight)
        knots, repeats = np.unique(spline.t, return_counts=True)
        surface = Geom_BSplineSurface(
            poles,
            weights,
            _filled(TColStd_Array1OfReal, [0.0, 0.25, 0.5, 0.75, 1.0]),
            _filled(TColStd_Array1OfReal, knots.tolist()),
            _filled(TColStd_Array1OfInteger, [3, 2, 2, 2, 3]),
            _filled(TColStd_Array1OfInteger, repeats.tolist()),
            2,
            _DEGREE,
        )
        return cq.Face(BRepBuilderAPI_MakeFace(surface, 1e-7).Face())


def sewn(faces: Iterable[cq.Shape]) -> cq.Solid:
    """The solid that these faces enclose."""
    sewing = BRepBuilderAPI_Sewing(1e-5)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    return cq.Solid(ShapeFix_Solid().SolidFromShell(cq.Shape.cast(sewing.SewedShape()).Shells()[0].wrapped))


def _filled(kind: type, values: Sequence[float]) -> object:
    array = kind(1, len(values))
    for index, value in enumerate(values, 1):
        array.SetValue(index, value)
    return array
