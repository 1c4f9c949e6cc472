"""Beam elements in mixed form: each carries the state at its start exactly to any point along it.

The state is deflection w, the section's slope t, moment M (sagging positive), shear V and spread load q, with
w' = t - V / (k G A), t' = M / (E I), M' = V and V' = q. An element's matrix tends to the identity as it shortens,
where a stiffness matrix would grow as 1 / length^3 and drown its neighbours' digits.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .members import Beam, Link, Theory

__all__ = [
    "DEFLECTION",
    "INTENSITY",
    "MOMENT",
    "SHEAR",
    "SLOPE",
    "Complexes",
    "Elements",
    "Floats",
    "Indices",
    "deflection_at",
]

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]

DEFLECTION, SLOPE, MOMENT, SHEAR, INTENSITY = range(5)

# Places closer than this share of the whole length differ only by rounding, and are one place.
_SAME_PLACE = 1e-12


def deflection_at(state: Complexes, reach: Floats, bending: Floats, shear: Floats) -> Complexes:
    """The first row of `Elements.transfer`, times the state (whose first axis is the five quantities)."""
    w, t, m, v, q = state
    square = (m * bending - q * shear) / 2
    result: Complexes = w + reach * (t - v * shear + reach * (square + reach * bending * (v / 6 + reach * q / 24)))
    return result


class Elements:
    """Nodes at each beam's ends, steps and links, numbered beam after beam. Element n runs from node n to n + 1."""

    def __init__(self, beams: Sequence[Beam], links: Sequence[Link], theory: Theory) -> None:
        self.length = max(beam.end for beam in beams) - min(beam.start for beam in beams)
        self.tolerance = _SAME_PLACE * max(self.length, *(abs(beam.end) for beam in beams))
        self.nodes: dict[str, range] = {}
        rows: list[tuple[float, ...]] = []
        for beam in beams:
            places = [each.start for each in beam.segments] + [beam.end]
            for link in links:
                if beam.name in (link.beam, link.on) and min(abs(link.at - z) for z in places) > self.tolerance:
                    places.append(link.at)
            self.nodes[beam.name] = range(len(rows), len(rows) + len(places))
            for z in sorted(places):
                each = next((each for each in beam.segments if z < each.end), beam.segments[-1])
                thick = theory == "timoshenko"
                bending = 1 / (each.elastic_modulus * each.second_moment)
                rows.append((z, bending, thick / each.shear_stiffness, each.mass, thick * each.rotary_inertia))
        self.z, self.bending, self.shear, self.mass, self.rotary_inertia = np.array(rows).T
        self.all: Indices = np.concatenate([np.array(nodes[:-1]) for nodes in self.nodes.values()])

    def places(self, beam: str) -> Floats:
        """Where a beam's nodes are."""
        nodes = self.nodes[beam]
        places: Floats = self.z[nodes.start : nodes.stop]
        return places

    def node(self, beam: str, at: float) -> int:
        return self.nodes[beam].start + int(np.abs(self.places(beam) - at).argmin())

    def locate(self, beam: str, at: ArrayLike) -> Indices:
        """The elements that hold these places. A node belongs to the element that it starts."""
        places, z = self.places(beam), np.atleast_1d(np.asarray(at, dtype=float))
        if z.size and (z.min() < places[0] - self.tolerance or z.max() > places[-1] + self.tolerance):
            raise ValueError(f"a place lies beyond the ends of {beam}")
        found: Indices = self.nodes[beam].start + np.searchsorted(places[1:-1], z, side="right")
        return found

    def transfer(self, element: Indices | int, reach: ArrayLike) -> NDArray[Any]:
        """Matrices of shape (..., 5, 5) that carry a state forward by `reach` within these elements."""
        d = np.asarray(reach, dtype=float)
        bending, shear = self.bending[element], self.shear[element]
        matrix = np.zeros((*d.shape, 5, 5))
        matrix[..., range(5), range(5)] = 1.0
        matrix[..., DEFLECTION, SLOPE] = matrix[..., MOMENT, SHEAR] = matrix[..., SHEAR, INTENSITY] = d
        matrix[..., MOMENT, INTENSITY] = d**2 / 2
        matrix[..., SLOPE, MOMENT] = bending * d
        matrix[..., SLOPE, SHEAR] = matrix[..., DEFLECTION, MOMENT] = bending * d**2 / 2
        matrix[..., SLOPE, INTENSITY] = bending * d**3 / 6
        matrix[..., DEFLECTION, SHEAR] = bending * d**3 / 6 - shear * d
        matrix[..., DEFLECTION, INTENSITY] = bending * d**4 / 24 - shear * d**2 / 2
        return matrix
