"""Sections of a closed mesh, many at a time. Bodies may touch, overlap, or be inside out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ...calc.errors import DesignError
from ...calc.sections import of_loops
from ..frames import Matrix
from ..parts import Mesh
from .cuts import Cut

__all__ = ["MeshBody", "MeshSlicer", "closed_body", "outline_cut"]

Array = NDArray[np.float64]
Indices = NDArray[np.int64]

# Corners nearer than this share of the part's size are one corner that was written twice, with rounding.
_CRACK = 1e-6
# The area along the axis is estimated in this many steps, to find what is too narrow for a scan's stations.
_AREA_STEPS = 1 << 15


@dataclass(frozen=True, eq=False)
class MeshBody:
    """With `oriented`, neighbouring triangles face the same way."""

    mesh: Mesh
    oriented: bool = True
    resolution: float = 0.0
    warnings: tuple[str, ...] = ()
    exact: bool = field(default=False, init=False)

    def spread(self) -> Array:
        if not self.oriented:
            raise DesignError("--axis: a mesh whose triangles face both ways has no axis of inertia; give x, y or z")
        corners = (self.mesh.vertices - self.mesh.vertices.mean(axis=0))[self.mesh.faces]
        volumes, sums = np.linalg.det(corners), corners.sum(axis=1)
        if volumes.sum() == 0:
            raise DesignError("--axis: the mesh encloses no volume, so it has no axis of inertia; give x, y or z")
        volumes /= volumes.sum()
        second = np.einsum("n,nki,nkj->ij", volumes, corners, corners) + (volumes * sums.T) @ sums
        return np.asarray(second / 20 - np.outer(volumes @ sums, volumes @ sums) / 16)

    def along(self, frame: Matrix) -> "MeshSlicer":
        points = (self.mesh.vertices - frame[:3, 3]) @ frame[:3, :3]
        return MeshSlicer(points, self.mesh.faces, self.oriented)


def closed_body(mesh: Mesh, name: str, resolution: float = 0.0) -> MeshBody:
    """The body that a welded mesh encloses. An open one is refused, under the file's `name`."""
    faces = _uncollapsed(mesh.faces)
    loose, oriented = _loose_edges(faces, len(mesh.vertices))
    if len(loose):
        reach = max(_CRACK * float(np.ptp(mesh.vertices, axis=0).max()), 2 * resolution)
        faces = _uncollapsed(_joined(mesh.vertices, np.unique(loose), reach)[faces])
        loose, oriented = _loose_edges(faces, len(mesh.vertices))
    if len(loose):
        x, y, z = mesh.vertices[loose[0]].mean(axis=0)
        raise DesignError(
            f"{name}: the mesh is open, so it has no inside: {len(loose)} edges lack a triangle on one side, one of "
            f"them at ({x:.6g}, {y:.6g}, {z:.6g}) mm. Repair it, or export it again as a closed solid"
        )
    if not len(faces):
        raise DesignError(f"{name}: none of its triangles has any area; export it again")
    used = np.zeros(len(mesh.vertices), dtype=bool)
    used[faces] = True
    mixed = f"{name}: its triangles face both ways, so where bodies overlap, the overlap is taken for a hole"
    compact = Mesh(mesh.vertices[used], (np.cumsum(used) - 1)[faces])
    return MeshBody(compact, oriented, resolution, () if oriented else (mixed,))


@dataclass(frozen=True, eq=False)
class MeshSlicer:
    """A vertex on a plane counts as below it, so every loop closes, and the section is the one just above."""

    points: Array
    faces: Indices
    oriented: bool

    @property
    def extent(self) -> tuple[float, float]:
        return float(self.points[:, 2].min()), float(self.points[:, 2].max())

    def cuts(self, levels: Sequence[float]) -> list[Cut | None]:
        """Each triangle is sorted among the levels once, so a level costs only the triangles that it crosses."""
        ordered, place = np.unique(np.asarray(levels, dtype=float), return_inverse=True)
        slots = np.searchsorted(ordered, self.points[:, 2]).astype(np.min_scalar_type(len(ordered)))[self.faces.T]
        first, last = slots.min(axis=0), slots.max(axis=0)
        crossed = np.flatnonzero(first < last)
        first, last = first[crossed], last[crossed]
        found = [
            self._cut(self.faces[crossed[(first <= index) & (last > index)]], level)
            for index, level in enumerate(ordered.tolist())
        ]
        return [found[index] for index in place]

    def narrowings(self, levels: Sequence[float]) -> list[float]:
        """Between each two levels, where the area is least, if it is less than at both.

        The area at a height is the sum of the projected areas of the triangles below it.
        """
        low, high = self.extent
        x, y, z = (self.points[:, axis][self.faces.T] for axis in range(3))
        shadows = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
        step = (high - low) / _AREA_STEPS
        start = ((z.min(axis=0) - low) / step).astype(np.int64)
        stop = ((z.max(axis=0) - low) / step).astype(np.int64) + 1
        rates = shadows / (stop - start)
        changes = np.bincount(start, rates, _AREA_STEPS + 2) - np.bincount(stop, rates, _AREA_STEPS + 2)
        areas = np.abs(changes.cumsum().cumsum())
        # Where the triangles face both ways the sum means nothing, and the flat faces are the only sign.
        if not self.oriented:
            flats = np.unique(start[stop - start == 1])
            return [low + step * (a + b + 1) / 2 for a, b in pairwise(flats[:: len(flats) // 200 + 1].tolist())]
        found, noise = [], 1e-6 * areas.max()
        for below, above in pairwise(int((level - low) / step) for level in levels):
            between = areas[below : above + 1]
            if between.min() < min(between[0], between[-1]) - noise:
                lowest = np.flatnonzero(between <= between.min() + noise)
                found.append(low + step * (below + int(lowest[len(lowest) // 2]) + 1))
        return found

    def _cut(self, faces: Indices, level: float) -> Cut | None:
        if not len(faces):
            return None
        # With the material on its left, an edge runs from its triangle's falling side to the rising one.
        above = self.points[faces, 2] > level
        next_above, following = above[:, (1, 2, 0)], faces[:, (1, 2, 0)]
        falls, rises = above & ~next_above, ~above & next_above
        lower = np.concatenate([following[falls], faces[rises]])
        upper = np.concatenate([faces[falls], following[rises]])
        bottom, top = self.points[lower], self.points[upper]
        share = (level - bottom[:, 2:]) / (top[:, 2:] - bottom[:, 2:])
        ends = bottom[:, :2] + share * (top[:, :2] - bottom[:, :2])
        loops = [ends[each] for each in _loops(lower * len(self.points) + upper, self.oriented) if len(each) > 2]
        return outline_cut(_material(loops, self.oriented)) if loops else None


def outline_cut(outline: BaseGeometry) -> Cut | None:
    """The cut with this outline, or None if it is a mere line or point."""
    if outline.area <= 1e-12 * outline.length**2:
        return None
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline)))
    return Cut(of_loops(shapely.get_coordinates(ring)[:-1] for ring in rings), outline)


def _loops(sides: Indices, oriented: bool) -> list[list[int]]:
    """Chains the edges by the triangles' sides that they end on: all the starts are given, and then all the ends."""
    count = len(sides) // 2
    if oriented:
        first, second = np.argsort(sides[:count]), count + np.argsort(sides[count:])
    else:
        first, second = np.argsort(sides).reshape(-1, 2).T
    meets = np.empty(2 * count, dtype=np.int64)
    meets[first], meets[second] = second, first
    onward, seen, loops = np.roll(meets, count).tolist(), bytearray(count), []
    start = 0
    while start >= 0:
        loop, here = [], start
        while not seen[here % count]:
            seen[here % count] = 1
            loop.append(here)
            here = onward[here]
        loops.append(loop)
        start = seen.find(0, start)
    return loops


def _material(loops: list[Array], oriented: bool) -> BaseGeometry:
    """What the loops wind round; or, where their directions mean nothing, what an odd number of them enclose."""
    rings = [shapely.LinearRing(loop) for loop in loops]
    lines = shapely.multilinestrings(rings)
    simple = lines.is_simple
    if simple and len(loops) == 1:
        return shapely.Polygon(rings[0])
    patches = shapely.get_parts(shapely.polygonize([lines if simple else shapely.union_all(rings)]))
    inner = shapely.point_on_surface(patches)
    tree, points, turns = shapely.STRtree(inner), shapely.get_coordinates(inner), np.zeros(len(patches), dtype=np.int64)
    for loop, ring in zip(loops, rings, strict=True):
        (x0, y0), (x1, y1) = loop.T, np.roll(loop, -1, axis=0).T
        for index in tree.query(ring):
            x, y = points[index]
            rising = (y1 > y).astype(np.int8) - (y0 > y)
            turns[index] += rising[rising * ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) > 0].sum()
    return shapely.union_all(patches[turns != 0 if oriented else turns % 2 == 1])


def _uncollapsed(faces: Indices) -> Indices:
    first, second, third = faces.T
    return np.compress((first != second) & (second != third) & (third != first), faces, axis=0)


def _loose_edges(faces: Indices, count: int) -> tuple[Indices, bool]:
    """The edges that an odd number of triangles share, and whether every edge is run as often each way."""
    starts, ends = faces.ravel(), faces[:, (1, 2, 0)].ravel()
    keys, forward = np.minimum(starts, ends) * count + np.maximum(starts, ends), starts < ends
    if np.array_equal(np.sort(keys[forward]), np.sort(keys[~forward])):
        return np.zeros((0, 2), dtype=np.int64), True
    edges, uses = np.unique(keys, return_counts=True)
    return np.column_stack(np.divmod(edges[uses % 2 == 1], count)), False


def _joined(vertices: Array, loose: Indices, reach: float) -> Indices:
    """For each vertex, the one that stands for it once the loose ones within `reach` of each other are joined."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    pairs = KDTree(vertices[loose]).query_pairs(reach, output_type="ndarray")
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), (len(loose), len(loose)))
    groups = connected_components(graph, directed=False)[1]
    stands_for = np.arange(len(vertices))
    stands_for[loose] = loose[np.unique(groups, return_index=True)[1]][groups]
    return stands_for
