"""Finds walls that are too thin to print."""

from dataclasses import dataclass

import numpy as np
import trimesh

from ..meshing import to_manifold
from ..parts import Mesh

__all__ = ["ThinWalls", "thin_walls"]

_SAMPLES = 3000
# Two faces within 30 degrees of parallel make a wall. Any blunter, and they are just an edge.
_PARALLEL = 0.866
# In mm: the ray starts this far under the surface, so that it does not hit its own triangle.
_SKIN = 1e-4


@dataclass(frozen=True)
class ThinWalls:
    """The surface, in mm^2, that has too little material behind it, and the least thickness found, if any."""

    area: float
    thinnest: float | None


def thin_walls(mesh: Mesh, min_wall: float) -> ThinWalls:
    """Casts rays inwards from points spread over the surface, so it can miss a patch under 0.1% of the area."""
    surface, solid = trimesh.Trimesh(*mesh, process=False), to_manifold(mesh)
    points, faces = trimesh.sample.sample_surface(surface, _SAMPLES, seed=0)[:2]
    found = []
    for point, normal in zip(points, surface.face_normals[faces], strict=True):
        hits = solid.ray_cast(tuple(point - _SKIN * normal), tuple(point - (min_wall - _SKIN) * normal))
        if hits and np.dot(hits[0].normal, normal) < -_PARALLEL:
            found.append(float(np.linalg.norm(point - hits[0].position)))
    return ThinWalls(float(surface.area) * len(found) / _SAMPLES, min(found, default=None))
