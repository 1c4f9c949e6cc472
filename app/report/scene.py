"""The assembly as the page's viewer reads it: each part's mesh once, and a matrix for each instance."""

import base64
import zlib
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from ...geometry.colours import colours_of
from ...geometry.frames import transformed
from ...geometry.parts import Mesh, Model
from .coarsening import page_meshes

__all__ = ["scene_data"]

_STEPS = 65535
# A model that is this many times as long as it is high gets the page's whole width for each picture.
_SLENDER = 2.6


def scene_data(model: Model, meshes: Mapping[str, Mesh]) -> dict[str, Any]:
    """Plain data, for JSON. `level` lays z across the page, and `cut` is the y of the plane that opens the model."""
    light, colours = page_meshes(model, meshes), colours_of(model)
    parts, corners = [], [np.zeros((0, 3))]
    for name, mesh in light.items():
        if not len(mesh.faces):
            continue
        low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
        placements = [each for each in model.placements if each.part == name]
        box = np.array(list(product(*zip(low, high, strict=True))))
        corners += [transformed(box, each.matrix) for each in placements]
        step = np.maximum(high - low, 1e-9) / _STEPS
        parts.append(
            {
                "name": name,
                "colour": colours[name],
                "low": low.tolist(),
                "step": step.tolist(),
                "vertices": _packed(np.rint((mesh.vertices - low) / step).astype("<u2")),
                "faces": _packed(mesh.faces.astype("<u4")),
                "matrices": [each.matrix.T.ravel().round(5).tolist() for each in placements],
            }
        )
    points = np.concatenate(corners) if parts else np.zeros((1, 3))
    low, high = points.min(axis=0), points.max(axis=0)
    width, _, length = high - low
    return {
        "parts": parts,
        "level": bool(1.5 * length > width),
        "slender": bool(max(width, length) > _SLENDER * min(width, length)),
        "cut": 0.0 if low[1] < 0 < high[1] else float(low[1] + high[1]) / 2,
        "coarsened": any(light[name] is not meshes[name] for name in light),
    }


def _packed(rows: np.ndarray[Any, Any]) -> str:
    """Each row less the one before, wrapping round, which deflates far better than the rows do; as base64."""
    steps = np.diff(rows, axis=0, prepend=np.zeros((1, 3), dtype=rows.dtype))
    return base64.b64encode(zlib.compress(steps.tobytes(), 1)).decode("ascii")
