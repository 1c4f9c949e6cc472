"""The assembly as the page shows it: posed for the reader, each part's mesh once, and a matrix for each instance."""

import base64
import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray

from ...geometry.colours import Colour, colours_of
from ...geometry.frames import IDENTITY, Matrix, move, transformed, turn
from ...geometry.parts import Mesh, Model
from ...geometry.slicing import slice_mesh
from .coarsening import page_meshes
from .sections import edges_path

__all__ = ["Scene", "hex_colour", "scene_of"]

Array = NDArray[np.float64]

_STEPS = 65535
# A model that is this many times as long as it is high gets the page's whole width for each picture.
_SLENDER = 2.6
_FLAT_WIDTH = 1000
# The model's z across the page, and its x up.
_LEVEL = turn("y", math.pi / 2) @ turn("z", math.pi)
# The plane y = 0, with x to the right and z down, as SVG has it.
_CUT = turn("x", -math.pi / 2)


@dataclass(frozen=True, eq=False)
class _Body:
    name: str
    colour: Colour
    mesh: Mesh
    matrices: list[Matrix]


@dataclass(frozen=True, eq=False)
class Scene:
    """x runs across the page and z up it, and the plane y = 0 cuts the model open."""

    bodies: list[_Body]
    low: Array
    high: Array
    coarsened: bool

    @property
    def slender(self) -> bool:
        width, _, height = self.high - self.low
        return bool(width > _SLENDER * height)

    def as_data(self) -> dict[str, Any]:
        """What the page's script reads, for JSON."""
        return {"parts": [_part_data(body) for body in self.bodies], "slender": self.slender}

    def flat_section(self) -> Markup:
        """The cut alone, as SVG, for a reader without scripts or WebGL."""
        scale = _FLAT_WIDTH / max(float((self.high - self.low).max()), 1e-9)
        shapes = []
        for body in self.bodies:
            box = _box(body.mesh)
            crossing = (each for each in body.matrices if np.ptp(np.sign(transformed(box, each)[:, 1])))
            cuts = (slice_mesh(body.mesh, np.linalg.solve(each, _CUT).astype(np.float64)) for each in crossing)
            if edges := [np.stack([cut.starts, cut.ends], axis=1) for cut in cuts]:
                path = edges_path(np.concatenate(edges) * scale)
                shapes.append(f'<path d="{path}" fill="{hex_colour(body.colour)}"/>')
        width, _, height = (self.high - self.low) * scale + 4
        return Markup(
            f'<svg viewBox="{self.low[0] * scale - 2:.0f} {-self.high[2] * scale - 2:.0f} {width:.0f} {height:.0f}" '
            f'role="img" aria-label="The assembly, cut open" fill-rule="evenodd" stroke="#1c2430" stroke-width=".4">'
            f"{''.join(shapes)}</svg>"
        )


def scene_of(model: Model, meshes: Mapping[str, Mesh]) -> Scene:
    light, colours = page_meshes(model, meshes), colours_of(model)
    boxes = {name: _box(mesh) for name, mesh in light.items() if len(mesh.faces)}
    placed = [each for each in model.placements if each.part in boxes]

    def bounds(pose: Matrix) -> tuple[Array, Array]:
        corners = [transformed(boxes[each.part], pose @ each.matrix) for each in placed] or [np.zeros((1, 3))]
        return np.min(corners, axis=(0, 1)), np.max(corners, axis=(0, 1))

    pose = _pose(model, *bounds(IDENTITY))
    bodies = [
        _Body(name, colours[name], light[name], [pose @ each.matrix for each in placed if each.part == name])
        for name in boxes
    ]
    return Scene(bodies, *bounds(pose), coarsened=any(light[name] is not meshes[name] for name in light))


def hex_colour(colour: Colour) -> str:
    return "#" + bytes(round(255 * channel) for channel in colour).hex()


def _pose(model: Model, low: Array, high: Array) -> Matrix:
    """A shaft lies level, and a machine that spreads along x stands as it is. The cut runs through a ball if it can."""
    centre, (width, depth, length) = (low + high) / 2, high - low
    pose = _LEVEL if 1.5 * length > width else IDENTITY
    if not low[1] < 0 < high[1]:
        return pose @ move(y=-centre[1])
    balls = {part.name for part in model.parts if part.category == "ball"}
    ball = next((each.matrix[:2, 3] for each in model.placements if each.part in balls), None)
    round_the_axis = math.hypot(*centre[:2]) < 0.1 * depth and width < 1.3 * depth
    return pose @ turn("z", -math.atan2(ball[1], ball[0])) if ball is not None and round_the_axis else pose


def _box(mesh: Mesh) -> Array:
    return np.array(list(product(*zip(mesh.vertices.min(axis=0), mesh.vertices.max(axis=0), strict=True))))


def _part_data(body: _Body) -> dict[str, Any]:
    vertices, faces = body.mesh
    low, step = vertices.min(axis=0), np.maximum(np.ptp(vertices, axis=0), 1e-9) / _STEPS
    return {
        "name": body.name,
        "colour": body.colour,
        "low": low.tolist(),
        "step": step.tolist(),
        "vertices": _packed(np.rint((vertices - low) / step).astype("<u2")),
        "faces": _packed(faces.astype("<u4")),
        "matrices": [each.T.ravel().round(6).tolist() for each in body.matrices],
    }


def _packed(rows: NDArray[Any]) -> str:
    """Each row less the one before, wrapping round, which deflates far better than the rows do; as base64."""
    steps = np.diff(rows, axis=0, prepend=np.zeros((1, 3), dtype=rows.dtype))
    return base64.b64encode(zlib.compress(steps.tobytes(), 1)).decode("ascii")
