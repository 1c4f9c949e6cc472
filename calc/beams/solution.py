"""Loaded beams, as exact polynomials between one node or load and the next."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .elements import MOMENT, Complexes, Elements, Floats, Indices, deflection_at

__all__ = ["Diagram", "Solution"]

# Each round of the hunt for a peak narrows it eightfold, and the peak's height gains twice as many digits.
_PEAK_SAMPLES, _PEAK_ROUNDS = 17, 6
# |w| has a kink where w changes sign, which limits the mean to about 1 / this^2 of that piece's share.
_MEAN_SAMPLES = 256


class Diagram(NamedTuple):
    """A beam's state at the places `z`. `slope` is the section's turn, which is what a bearing or a gear feels."""

    z: Floats
    deflection: Complexes
    slope: Complexes
    moment: Complexes
    shear: Complexes


class Solution:
    """`reactions` has the force that each link puts on its beam, in the links' order."""

    def __init__(
        self, elements: Elements, states: Complexes, reactions: Complexes, loaded: Indices, at: Floats, jump: Complexes
    ) -> None:
        self.reactions = reactions
        self._elements = elements
        steps: dict[int, list[int]] = {}
        for index in np.argsort(at, kind="stable"):
            steps.setdefault(int(loaded[index]), []).append(int(index))
        pieces: list[tuple[int, float, float, Complexes]] = []
        for element in elements.all.tolist():
            z, state = elements.z[element], np.append(states[element], 0)
            for step in steps.get(element, []):
                if at[step] > z:
                    pieces.append((element, z, at[step], state))
                    z, state = at[step], elements.transfer(element, at[step] - z) @ state
                state = state + jump[step]
            if elements.z[element + 1] > z:
                pieces.append((element, z, elements.z[element + 1], state))
        self._element, self._start, self._end, self._state = (np.array(column) for column in zip(*pieces, strict=True))

    def at(self, beam: str, z: ArrayLike) -> Diagram:
        """The state at these places; where it steps, just past the step."""
        places, pieces = np.atleast_1d(np.asarray(z, dtype=float)), self._pieces(beam)
        self._elements.locate(beam, places)
        return self._diagram(pieces[np.searchsorted(self._start[pieces[1:]], places, side="right")], places)

    def along(self, beam: str, samples: int = 100) -> Diagram:
        """The state at about this many places, with both sides of every node and load."""
        pieces = self._pieces(beam)
        lengths = (self._end - self._start)[pieces]
        counts = np.ceil(samples * lengths / lengths.sum()).astype(int) + 1
        piece = pieces.repeat(counts)
        share = (np.arange(len(piece)) - (counts.cumsum() - counts).repeat(counts)) / (counts - 1).repeat(counts)
        return self._diagram(piece, self._start[piece] * (1 - share) + self._end[piece] * share)

    def max_deflection(self, beam: str | None = None) -> float:
        """The greatest resultant deflection of one beam, or of all."""
        pieces = self._pieces(beam)
        rows, low, high = np.arange(len(pieces)), np.zeros(len(pieces)), np.ones(len(pieces))
        for _ in range(_PEAK_ROUNDS):
            share = np.linspace(low, high, _PEAK_SAMPLES, axis=1)
            size = self._sizes(pieces, share)
            peak = size.argmax(axis=1)
            low, high = share[rows, np.maximum(peak - 1, 0)], share[rows, np.minimum(peak + 1, _PEAK_SAMPLES - 1)]
        return float(size.max())

    def mean_deflection(self, beam: str | None = None) -> float:
        """The resultant deflection, averaged over the length of one beam, or of all."""
        pieces = self._pieces(beam)
        cells = _MEAN_SAMPLES // 2
        gauss = (np.arange(cells)[:, None] + 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)).ravel() / cells
        means = self._sizes(pieces, gauss[None, :]).mean(axis=1)
        return float(np.average(means, weights=(self._end - self._start)[pieces]))

    def bending_energy(self, beam: str) -> float:
        """The integral of M^2 / (2 E I), in N*mm."""
        pieces = self._pieces(beam)
        lengths, element = (self._end - self._start)[pieces], self._element[pieces]
        points, weights = np.polynomial.legendre.leggauss(3)
        carry = self._elements.transfer(element[:, None], lengths[:, None] * (points + 1) / 2)
        moment = np.einsum("ngj,nj->ng", carry[:, :, MOMENT], self._state[pieces])
        return float((np.abs(moment) ** 2 @ weights) @ (lengths * self._elements.bending[element]) / 4)

    def _pieces(self, beam: str | None) -> Indices:
        if beam is None:
            return np.arange(len(self._element))
        nodes = self._elements.nodes[beam]
        return np.arange(np.searchsorted(self._element, nodes.start), np.searchsorted(self._element, nodes.stop))

    def _diagram(self, piece: Indices, z: Floats) -> Diagram:
        carry = self._elements.transfer(self._element[piece], z - self._start[piece])
        return Diagram(z, *np.einsum("nij,nj->in", carry[:, :4], self._state[piece]))

    def _sizes(self, pieces: Indices, share: Floats) -> Floats:
        element = self._element[pieces, None]
        reach = (self._end - self._start)[pieces, None] * share
        state = self._state[pieces].T[:, :, None]
        return np.abs(deflection_at(state, reach, self._elements.bending[element], self._elements.shear[element]))
