"""Binary STL, and what a mesh is once it has been through it: single-precision corners, welded where equal."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .parts import Mesh

__all__ = ["read_stl", "weld", "write_stl"]

_HEADER = b"Shaftwright, millimetres".ljust(80)
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def write_stl(mesh: Mesh, path: Path) -> None:
    facets = np.zeros(len(mesh.faces), _FACET)
    facets["corners"] = corners = mesh.vertices.astype(np.float32)[mesh.faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    with path.open("wb") as file:
        file.write(_HEADER + len(facets).to_bytes(4, "little"))
        file.write(facets.data)


def read_stl(path: Path) -> Mesh:
    """A binary STL just as it is. Corners join only where their bits are equal, and nothing is repaired."""
    data = path.read_bytes()
    facets = np.frombuffer(data, _FACET, count=int.from_bytes(data[80:84], "little"), offset=84)
    return weld(facets["corners"])


def weld(corners: NDArray[np.float32]) -> Mesh:
    """The mesh of triangles given by their corners, of shape (n, 3, 3)."""
    # Adding zero turns -0.0 into 0.0, so that equal numbers have equal bits.
    points = corners.reshape(-1, 3) + np.float32(0)
    bits = points.view(np.uint32)
    plane = bits[:, 0].astype(np.uint64) << np.uint64(32) | bits[:, 1]
    order = np.lexsort((bits[:, 2], plane))
    fresh = np.ones(len(order), dtype=bool)
    fresh[1:] = (np.diff(plane[order]) != 0) | (np.diff(bits[order, 2]) != 0)
    index = np.empty(len(order), dtype=np.int64)
    index[order] = np.cumsum(fresh) - 1
    return Mesh(points[order[fresh]].astype(np.float64), index.reshape(-1, 3))
