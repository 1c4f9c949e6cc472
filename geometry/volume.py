"""The volume of a solid, by the divergence theorem over its faces."""

from functools import lru_cache
from typing import Any

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve2d
from OCP.BRepGProp import BRepGProp_Domain, BRepGProp_Face, BRepGProp_Vinert
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_Orientation
from scipy.interpolate import BSpline

__all__ = ["solid_volume"]

Array = NDArray[np.float64]

# OCCT's default integration can be more than 1% off on spline faces.
_INTEGRATION = 1e-7
# Gauss points in each knot span: exact for a polynomial quintic, and good to 1e-9 on a rational third of a circle.
_GAUSS_POINTS = 9
# As a share of a surface's range of parameters.
_ON_BORDER = 1e-9


def solid_volume(solid: cq.Shape) -> float:
    """The kernel's adaptive quadrature is slow on long spline faces, so those that are not trimmed are done here."""
    faces = solid.Faces()
    patches = [_whole_patch(face) for face in faces]
    if all(patch is None for patch in patches):
        return solid.Volume(_INTEGRATION)
    apex, volume = solid.Vertices()[0].toTuple(), 0.0
    for face, patch in zip(faces, patches, strict=True):
        if patch is None:
            cone = BRepGProp_Vinert()
            cone.SetLocation(gp_Pnt(*apex))
            cone.Perform(BRepGProp_Face(face.wrapped), BRepGProp_Domain(face.wrapped), _INTEGRATION)
            volume += cone.Mass()
        else:
            reverse = face.wrapped.Orientation() == TopAbs_Orientation.TopAbs_REVERSED
            volume += _cone_volume(patch, np.array(apex)) * (-1 if reverse else 1)
    return volume


def _whole_patch(face: cq.Face) -> Any:
    """The face's B-spline surface, if its one boundary runs round the border of that surface; otherwise None."""
    surface = BRep_Tool.Surface_s(face.wrapped)
    if not isinstance(surface, Geom_BSplineSurface) or len(face.Wires()) != 1:
        return None
    low, high = np.reshape(surface.Bounds(), (2, 2)).T
    traced = []
    for edge in face.Edges():
        curve = BRepAdaptor_Curve2d(edge.wrapped, face.wrapped)
        first, last = curve.FirstParameter(), curve.LastParameter()
        traced += [curve.Value(first + share * (last - first)).Coord() for share in (0.07, 0.31, 0.53, 0.79, 0.97)]
    shares = (np.array(traced) - low) / (high - low)
    if np.minimum(np.abs(shares), np.abs(1 - shares)).min(axis=1).max() > _ON_BORDER:
        return None
    surface = surface.Copy()
    surface.SetUNotPeriodic()
    surface.SetVNotPeriodic()
    return surface


def _cone_volume(surface: Any, apex: Array) -> float:
    """The signed volume between the apex and the surface."""
    places = [(i, j) for i in range(1, surface.NbUPoles() + 1) for j in range(1, surface.NbVPoles() + 1)]
    pole, weight = surface.Pole, surface.Weight
    net = np.array([(*pole(i, j).Coord(), weight(i, j)) for i, j in places]).T.reshape(4, surface.NbUPoles(), -1)
    net[:3] = (net[:3] - apex[:, None, None]) * net[3]
    u, u_slope, u_weights = _basis(_knots(surface.UKnotSequence()), surface.UDegree())
    v, v_slope, v_weights = _basis(_knots(surface.VKnotSequence()), surface.VDegree())
    along = net @ v.T
    point, one, two = u @ along, u_slope @ along, u @ (net @ v_slope.T)
    # With S = P / w, the triple product of S and its two slopes is that of P and its slopes, over w^3.
    triple = sum(
        point[i] * (one[(i + 1) % 3] * two[(i + 2) % 3] - one[(i + 2) % 3] * two[(i + 1) % 3]) for i in range(3)
    )
    return float(u_weights @ (triple / (point[3] * point[3] * point[3])) @ v_weights) / 3


def _knots(sequence: Any) -> tuple[float, ...]:
    return tuple(map(sequence.Value, range(sequence.Lower(), sequence.Upper() + 1)))


@lru_cache(maxsize=32)
def _basis(knots: tuple[float, ...], degree: int) -> tuple[Array, Array, Array]:
    """Each basis function and its slope at the Gauss points, and those points' weights."""
    breaks = np.unique(knots[degree:-degree])
    nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    half = np.diff(breaks)[:, None] / 2
    points = (breaks[:-1, None] + half * (1 + nodes)).ravel()
    spline = BSpline(np.array(knots), np.eye(len(knots) - degree - 1), degree)
    return spline(points), spline(points, 1), (half * weights).ravel()
