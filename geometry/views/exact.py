"""Views taken from the exact solid, with hidden lines removed. Circles stay circles."""

import math

import cadquery as cq
import numpy as np
import shapely
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.GeomAbs import GeomAbs_CurveType
from OCP.gp import gp_Ax2
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape

from ..frames import Matrix
from ..meshing import tessellate
from ..solids import placed
from .view import Arc, Points, View

__all__ = ["exact_view"]

# In mm, for curves that are neither lines nor circles.
_CHORD = 0.005


def exact_view(solid: cq.Shape, frame: Matrix, cut: bool) -> View:
    """With `cut`, what is in front of the frame's xy plane is taken away."""
    shape, faces = placed(solid, np.linalg.inv(frame).astype(np.float64)), None
    if cut:
        box = shape.BoundingBox()
        behind = cq.Solid.makeBox(box.xlen + 2, box.ylen + 2, 1 - box.zmin, (box.xmin - 1, box.ymin - 1, box.zmin - 1))
        shape = shape.intersect(behind)
        exposed = [face for face in shape.Faces() if face.geomType() == "PLANE" and _in_plane(face)]
        mesh = tessellate(cq.Compound.makeCompound(exposed), 2 * _CHORD)
        faces = shapely.union_all(shapely.polygons(mesh.vertices[mesh.faces][:, :, :2]))

    hidden_lines = HLRBRep_Algo()
    hidden_lines.Add(shape.wrapped)
    hidden_lines.Projector(HLRAlgo_Projector(gp_Ax2()))
    hidden_lines.Update()
    hidden_lines.Hide()
    result = HLRBRep_HLRToShape(hidden_lines)
    lines, arcs = [], []
    for found in (result.VCompound(), result.OutLineVCompound()):
        for edge in [] if found.IsNull() else cq.Shape.cast(found).Edges():
            curve = BRepAdaptor_Curve(edge.wrapped)
            if curve.GetType() == GeomAbs_CurveType.GeomAbs_Circle:
                arcs.append(_arc(curve))
            elif len(points := _sampled(curve)) > 1:
                lines.append(points)
    return View(tuple(lines), tuple(arcs), faces)


def _in_plane(face: cq.Face) -> bool:
    return abs(face.Center().z) < 1e-6 and abs(face.normalAt().z) > 1 - 1e-9


def _arc(curve: BRepAdaptor_Curve) -> Arc:
    circle, first, last = curve.Circle(), curve.FirstParameter(), curve.LastParameter()
    x, y, _ = circle.Location().Coord()
    start = curve.Value(first if circle.Axis().Direction().Z() > 0 else last)
    return Arc(x, y, circle.Radius(), math.atan2(start.Y() - y, start.X() - x), last - first)


def _sampled(curve: BRepAdaptor_Curve) -> Points:
    steps = GCPnts_QuasiUniformDeflection(curve, _CHORD)
    count = steps.NbPoints() if steps.IsDone() else 0
    points = np.array([steps.Value(index).Coord()[:2] for index in range(1, count + 1)])
    return shapely.get_coordinates(shapely.LineString(points).simplify(_CHORD / 10)) if count > 1 else points
