"""Views taken from meshes: for coils and flights, on which exact hidden lines take minutes, and for assemblies."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..frames import Matrix
from ..meshing import to_manifold
from ..parts import Mesh, Placement
from .view import View, area_of, outlines

__all__ = ["Seen", "meshed_view", "seen_in_section"]

# In mm. The plane lies this far behind its nominal place, clear of the vertices that lie on a plane of symmetry.
_HAIR = 1e-4
# A member of a bundle with more triangles than this is a wire, and not the fitting or casing round it.
_BUSY = 5000


@dataclass(frozen=True, eq=False)
class Seen:
    """One placement in a sectioned assembly. `shadow` is its whole outline, seen or not."""

    placement: Placement
    cut: BaseGeometry
    behind: BaseGeometry
    shadow: BaseGeometry


def meshed_view(mesh: Mesh, frame: Matrix, cut: bool) -> View:
    """The part's outline; with `cut`, that of what lies behind the plane, and the faces in it."""
    (seen,) = seen_in_section([Placement("", "")], {"": mesh}, frame, 0.005)
    if not cut:
        return View(outlines(seen.shadow))
    return View((*outlines(seen.behind), *outlines(seen.cut)), cut=seen.cut)


def seen_in_section(
    placements: Iterable[Placement], meshes: Mapping[str, Mesh], frame: Matrix, detail: float
) -> list[Seen]:
    """What shows of each placement once all in front of the plane is gone. Features under `detail` mm are dropped.

    A bundle of wires shows only where it is cut.
    """
    solid_of = cache(lambda part: to_manifold(meshes[part]).simplify(detail))
    to_view, whole, halves = np.linalg.inv(frame), [], []

    def area(section: Any) -> BaseGeometry:
        return area_of(section.simplify(detail).to_polygons())

    for placement in placements:
        solid = solid_of(placement.part).transform((to_view @ placement.matrix)[:3])
        halves.append(half := solid.trim_by_plane((0, 0, -1), _HAIR))
        behind = shapely.Polygon() if placement.bundle and solid.num_tri() > _BUSY else area(half.project())
        whole.append(Seen(placement, area(solid.slice(-_HAIR)), behind, area(solid.project())))

    def depth(index: int, point: shapely.Point) -> float:
        hits = halves[index].ray_cast((point.x, point.y, 1), (point.x, point.y, halves[index].bounding_box()[2] - 1))
        return float(-hits[0].position[2]) if hits else math.inf

    cuts, tree, found = shapely.union_all([seen.cut for seen in whole]), shapely.STRtree([s.behind for s in whole]), []
    for own, seen in enumerate(whole):
        showing = seen.behind - cuts
        for other in (index for index in tree.query(showing) if index != own):
            # Parts do not overlap, so one ray settles each patch that their outlines share.
            for patch in (each for each in shapely.get_parts(showing & whole[other].behind) if each.area > detail**2):
                if depth(other, inside := patch.representative_point()) < depth(own, inside):
                    showing -= patch
        found.append(replace(seen, behind=showing.buffer(-detail).buffer(detail, join_style="mitre")))
    return found
