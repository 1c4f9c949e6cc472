"""Meshes that are light enough for a page. They are for looking at: nothing is measured on them."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ...geometry.parts import Mesh, Model

__all__ = ["coarsened", "page_meshes"]

# A triangle takes 24 bytes of the page at worst, so these keep it under 15 MB, and quick to turn.
_STORED = 500_000
_DRAWN = 2_000_000
# No part is worth spoiling for fewer triangles than this.
_FEWEST = 300


def page_meshes(model: Model, meshes: Mapping[str, Mesh]) -> dict[str, Mesh]:
    """The build's meshes, by part. Where together they are too heavy, the heaviest are coarsened."""
    names, counts = list(meshes), model.counts()
    triangles = np.array([len(meshes[name].faces) for name in names], dtype=float)
    copies = np.array([counts[name] for name in names], dtype=float)
    allowed = _shared(_shared(triangles * copies, _DRAWN) / copies, _STORED)
    return {name: coarsened(meshes[name], max(_FEWEST, round(most))) for name, most in zip(names, allowed, strict=True)}


def _shared(wants: NDArray[np.float64], total: float) -> NDArray[np.float64]:
    """Each want, cut to one ceiling so that they sum to `total` at most.

    >>> _shared(np.array([10.0, 500.0, 90.0]), 100).tolist()
    [10.0, 45.0, 45.0]
    """
    ordered = np.sort(wants)
    ceilings = (total - (np.cumsum(ordered) - ordered)) / np.arange(len(wants), 0, -1)
    return np.asarray(np.minimum(wants, ceilings.max(initial=0)))


def coarsened(mesh: Mesh, most: int) -> Mesh:
    """The mesh in at most `most` triangles, by merging the vertices in each cell of a grid.

    Only vertices that face the same way merge, so a thin wall keeps both its sides, and a wire stays a tube.
    """
    if len(mesh.faces) <= most:
        return mesh
    vertices = mesh.vertices.astype(np.float32)
    first = vertices[mesh.faces[:, 0]]
    normals = np.cross(vertices[mesh.faces[:, 1]] - first, vertices[mesh.faces[:, 2]] - first)
    area = float(np.linalg.norm(normals, axis=1).sum()) / 2
    facing = np.zeros(len(vertices), dtype=np.int64)
    axis = np.abs(normals).argmax(axis=1)
    facing[mesh.faces] = (2 * axis + (normals[np.arange(len(axis)), axis] > 0))[:, None]

    # A grid leaves about two triangles to a cell that the surface crosses.
    cell = math.sqrt(2 * area / most)
    points, faces = mesh
    while len(faces) > most:
        places = ((points - points.min(axis=0)) / cell).astype(np.int64)
        keys = np.ravel_multi_index((*places.T, facing), (*(places.max(axis=0) + 1), 6))
        merged, cluster, members = np.unique(keys, return_inverse=True, return_counts=True)
        points = np.stack([np.bincount(cluster, points[:, each]) for each in range(3)], axis=1) / members[:, None]
        faces, facing = cluster[faces], merged % 6
        faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
        cell *= max(1.15, math.sqrt(len(faces) / most))
    return Mesh(points, faces)
