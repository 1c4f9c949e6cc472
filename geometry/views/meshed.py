"""Views taken from meshes: for coils and flights, on which exact hidden lines take minutes, and for assemblies."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely
from manifold3d import CrossSection, JoinType, OpType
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
    to_view, placed = np.linalg.inv(frame), list(placements)
    halves, cuts, behinds, shadows = [], [], [], []
    for placement in placed:
        solid = solid_of(placement.part).transform((to_view @ placement.matrix)[:3])
        halves.append(half := solid.trim_by_plane((0, 0, -1), _HAIR))
        is_wire = placement.bundle and solid.num_tri() > _BUSY
        cuts.append(solid.slice(-_HAIR).simplify(detail))
        behinds.append(CrossSection() if is_wire else half.project().simplify(detail))
        shadows.append(solid.project().simplify(detail))

    def depth(index: int, point: shapely.Point) -> float:
        hits = halves[index].ray_cast((point.x, point.y, 1), (point.x, point.y, halves[index].bounding_box()[2] - 1))
        return float(-hits[0].position[2]) if hits else math.inf

    def patches(own: int, other: int, shared: Any) -> Iterator[Any]:
        """Where `other` is in front. Parts do not overlap, so one ray settles each patch that their outlines share."""
        for patch in (each for each in shared.decompose() if each.area() > detail**2):
            if (inside := _area(patch).representative_point()) and depth(other, inside) < depth(own, inside):
                yield patch

    # The outlines stay in manifold's own form until the end: its booleans are many times faster than shapely's.
    boxes = shapely.STRtree([shapely.Polygon() if each.is_empty() else shapely.box(*each.bounds()) for each in shadows])
    found = []
    for own, placement in enumerate(placed):
        near = boxes.query(boxes.geometries[own]).tolist()
        hidden = [cuts[other] for other in near]
        for other in (index for index in near if index != own):
            hidden += patches(own, other, (behinds[own] ^ behinds[other]) - cuts[own] - cuts[other])
        showing = _opened(CrossSection.batch_boolean([behinds[own], *hidden], OpType.Subtract), detail)
        found.append(Seen(placement, _area(cuts[own]), _area(showing), _area(shadows[own])))
    return found


def _opened(section: Any, detail: float) -> Any:
    """Without its slivers."""
    slim = section.simplify(detail / 2).offset(-detail, JoinType.Miter)
    return slim.offset(detail, JoinType.Miter).simplify(detail / 2)


def _area(section: Any) -> BaseGeometry:
    return area_of(section.to_polygons())
