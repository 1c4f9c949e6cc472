"""Sections of exact solids: the kernel cuts the faces, and the moments are integrals over those faces."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import cadquery as cq
import numpy as np
import shapely
from numpy.typing import NDArray
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.GProp import GProp_GProps
from OCP.ShapeFix import ShapeFix_Solid
from OCP.TopAbs import TopAbs_Orientation

from ...calc.errors import DesignError
from ...calc.sections import SectionProperties, stress_gradients
from ..frames import IDENTITY, Matrix, move
from ..solids import placed
from .cuts import Cut

__all__ = ["ExactBody", "ExactSlicer", "shape_section", "solid_body"]

Array = NDArray[np.float64]

# An outline's chords stray by this share of the part's width, and turn by this many radians, at most.
_DEFLECTION = 1e-5
_TURN = 0.05
_QUADRATURE = 1e-10


@dataclass(frozen=True, eq=False)
class ExactBody:
    solids: tuple[cq.Solid, ...]
    warnings: tuple[str, ...] = ()
    exact: bool = field(default=True, init=False)
    resolution: float = field(default=1e-6, init=False)

    def spread(self) -> Array:
        integrals = GProp_GProps()
        BRepGProp.VolumeProperties_s(cq.Compound.makeCompound(self.solids).wrapped, integrals, 1e-7)
        inertia = _inertia(integrals)
        return np.asarray(np.trace(inertia) / 2 * np.eye(3) - inertia)

    def along(self, frame: Matrix) -> "ExactSlicer":
        into = np.linalg.inv(frame).astype(np.float64)
        middle = _box(placed(cq.Compound.makeCompound(self.solids), into)).mean(axis=0)
        # Working on the axis keeps the digits of a part that is far from the origin.
        centred = move(-middle[0], -middle[1]) @ into
        return ExactSlicer(tuple(placed(solid, centred) for solid in self.solids), middle[:2])


def solid_body(shape: cq.Shape, name: str) -> ExactBody:
    """The solids of a shape, its closed shells among them. Open ones are refused, under `name`."""
    solids = shape.Solids()
    owned = {shell for solid in solids for shell in solid.Shells()}
    if not all(BRep_Tool.IsClosed_s(shell.wrapped) for shell in owned):
        raise DesignError(f"{name}: a solid is open, with a face missing or not joined; repair it, or export it again")
    shells = [shell for shell in shape.Shells() if shell not in owned and BRep_Tool.IsClosed_s(shell.wrapped)]
    solids += [cq.Solid(ShapeFix_Solid().SolidFromShell(shell.wrapped)) for shell in shells]
    if not solids:
        held = "only open surfaces, which have no inside" if shape.Faces() else "no solid"
        raise DesignError(f"{name}: it holds {held}; export the part as a solid")
    if loose := set(shape.Faces()) - set(cq.Compound.makeCompound(solids).Faces()):
        raise DesignError(
            f"{name}: beside its solids it has {len(loose)} open surfaces, which may be a broken part; "
            "export the solids alone"
        )
    if not all(solid.isValid() for solid in solids):
        return ExactBody(tuple(solids), (f"{name}: the CAD kernel finds faults in a solid, so view the --plot",))
    return ExactBody(tuple(solids))


def shape_section(shape: cq.Shape, frame: Matrix = IDENTITY) -> SectionProperties:
    """The exact section of a shape's solids in the xy plane of `frame`. Along a flat face, the face counts in.

    >>> round(shape_section(cq.Solid.makeBox(2, 6, 10), move(z=5)).section_modulus_x, 9)
    12.0
    """
    slicer = solid_body(shape, "shape").along(frame)
    if cut := slicer.cuts([0.0])[0]:
        return cut.properties
    low, high = slicer.extent
    raise DesignError(f"plane: it meets no material; the shape lies from {low:.6g} to {high:.6g} mm along its normal")


@dataclass(frozen=True, eq=False)
class ExactSlicer:
    """The solids lie round the z axis, having been moved there from `origin`."""

    solids: tuple[cq.Shape, ...]
    origin: Array

    @cached_property
    def _boxes(self) -> Array:
        return np.array([_box(solid) for solid in self.solids])

    @property
    def extent(self) -> tuple[float, float]:
        return float(self._boxes[:, 0, 2].min()), float(self._boxes[:, 1, 2].max())

    def cuts(self, levels: Sequence[float]) -> list[Cut | None]:
        return [self._cut(level) for level in levels]

    def narrowings(self, levels: Sequence[float]) -> list[float]:
        """The middle of each face that lies wholly between two of the levels, and of each gap between flat faces."""
        spans = np.array([_box(face)[:, 2] for solid in self.solids for face in solid.Faces()]).round(5)
        flats = np.unique(spans[spans[:, 0] == spans[:, 1], 0])
        spans = np.array([*spans[spans[:, 0] < spans[:, 1]], *pairwise(flats)]).reshape(-1, 2)
        slots = np.searchsorted(levels, spans)
        missed = (slots[:, 1] - slots[:, 0] <= 1) & (slots[:, 1] > 0) & (slots[:, 0] < len(levels))
        middles = np.unique(spans[missed].mean(axis=1).clip(levels[0], levels[-1]))
        return [float(each) for each in middles[:: len(middles) // (4 * len(levels)) + 1]]

    def _cut(self, level: float) -> Cut | None:
        width = 2 * float(np.abs(self._boxes[:, :, :2]).max())
        plane = cq.Face.makePlane(2 * width, 2 * width, (0, 0, level))
        met = (self._boxes[:, 0, 2] <= level) & (level <= self._boxes[:, 1, 2])
        pieces = [plane.intersect(solid) for solid, near in zip(self.solids, met, strict=True) if near]
        faces = [face for piece in pieces for face in piece.Faces()]
        if not faces:
            return None
        if len(pieces) > 1 and len(faces) > 1:
            # Solids may overlap, and their common part must count once.
            faces = faces[0].fuse(*faces[1:]).Faces()
        integrals = GProp_GProps()
        BRepGProp.SurfaceProperties_s(cq.Compound.makeCompound(faces).wrapped, integrals, _QUADRATURE)
        if integrals.Mass() <= 1e-12 * width**2:
            return None
        inertia, centroid = _inertia(integrals), np.array(integrals.CentreOfMass().Coord()[:2])
        x, y = (centroid + self.origin).tolist()
        about_x, about_y, product = float(inertia[0, 0]), float(inertia[1, 1]), -float(inertia[0, 1])
        moments = SectionProperties(integrals.Mass(), x, y, about_x, about_y, product, 0.0, 0.0)

        wires = [
            [list(_traced(wire, _DEFLECTION * width)) for wire in (face.outerWire(), *face.innerWires())]
            for face in faces
        ]
        outer = [edge for face in wires for edge in face[0]]

        def farthest(measure: Callable[[Array], Array]) -> Array:
            return np.asarray(_farthest(outer, lambda points: measure(points - centroid)) - centroid)

        critical = farthest(lambda points: np.linalg.norm(stress_gradients(moments, points), axis=1))
        properties = replace(
            moments,
            fibre_x=abs(float(farthest(lambda points: np.abs(points[:, 1]))[1])),
            fibre_y=abs(float(farthest(lambda points: np.abs(points[:, 0]))[0])),
            critical_point=(float(critical[0]), float(critical[1])),
        )
        loops = [[np.concatenate([e.points[:-1] for e in wire]) + self.origin for wire in face] for face in wires]
        polygons = [shapely.make_valid(shapely.Polygon(face[0], face[1:]), method="structure") for face in loops]
        return Cut(properties, shapely.union_all(polygons))


@dataclass(frozen=True, eq=False)
class _Edge:
    curve: Any
    parameters: Array
    points: Array


def _traced(wire: cq.Wire, deflection: float) -> Iterator[_Edge]:
    """The wire's edges in order, each sampled in the wire's direction."""
    explorer = BRepTools_WireExplorer(wire.wrapped)
    while explorer.More():
        curve = BRepAdaptor_Curve(explorer.Current())
        samples = GCPnts_TangentialDeflection(curve, _TURN, deflection, 3)
        parameters = np.array([samples.Parameter(index + 1) for index in range(samples.NbPoints())])
        if explorer.Current().Orientation() == TopAbs_Orientation.TopAbs_REVERSED:
            parameters = parameters[::-1]
        yield _Edge(curve, parameters, _points(curve, parameters))
        explorer.Next()


def _points(curve: Any, parameters: Array) -> Array:
    return np.array([curve.Value(each).Coord()[:2] for each in parameters.tolist()])


def _farthest(edges: list[_Edge], measure: Callable[[Array], Array]) -> Array:
    """The point of the edges that measures most: the best samples, closed in on along their curves."""
    values = [measure(edge.points) for edge in edges]
    # A peak between two samples rises above them by less than this share.
    rival = max(each.max() for each in values) * (1 - _TURN**2)
    peaks = []
    for edge, value in zip(edges, values, strict=True):
        rises = np.diff(value, prepend=-np.inf, append=-np.inf)
        found = np.flatnonzero((rises[:-1] > 0) & (rises[1:] <= 0) & (value >= rival))
        peaks += [(value[index], edge, int(index)) for index in found]
    best = []
    for _, edge, index in sorted(peaks, key=lambda peak: -peak[0])[:8]:
        parameters, points = edge.parameters, edge.points
        for _ in range(5):
            parameters = np.linspace(parameters[max(index - 1, 0)], parameters[min(index + 1, len(parameters) - 1)], 9)
            points = _points(edge.curve, parameters)
            index = int(measure(points).argmax())
        best.append(points[index])
    return np.asarray(best[int(measure(np.array(best)).argmax())])


def _inertia(integrals: Any) -> Array:
    matrix = integrals.MatrixOfInertia()
    return np.array([[matrix.Value(row, column) for column in (1, 2, 3)] for row in (1, 2, 3)])


def _box(shape: cq.Shape) -> Array:
    """The least and the greatest corner, of the surfaces themselves and not of a mesh or of their tolerances."""
    box = Bnd_Box()
    BRepBndLib.AddOptimal_s(shape.wrapped, box, False, False)
    return np.array(box.Get()).reshape(2, 3)
