"""The equations of beams and their links, factored once and solved for any loads."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from .elements import DEFLECTION, INTENSITY, MOMENT, SHEAR, Complexes, Elements, Floats, Indices
from .members import Beam, Link, Load, PointLoad, Theory
from .solution import Solution

__all__ = ["Flexibility", "MechanismError", "Points", "Structure", "free_motions"]

# A rigid motion that strains the links by less than this share of itself is free.
_FREE = 1e-11
# Rigid links that duplicate each other get this share of the structure's compliance, so that they share the load.
_SHARING = 1e-13


class MechanismError(ValueError):
    """Beams that can move without bending. `loose` names them."""

    def __init__(self, loose: Sequence[str]) -> None:
        super().__init__(f"free to move: {', '.join(loose)}")
        self.loose = tuple(loose)

    @staticmethod
    def of(beams: Sequence[Beam], motions: Floats) -> "MechanismError":
        travel = np.abs(motions).max(axis=(0, 2))
        return MechanismError([beam.name for beam, far in zip(beams, travel, strict=True) if far > 1e-6])


def free_motions(beams: Sequence[Beam], links: Sequence[Link]) -> Floats:
    """The rigid motions that no link resists, as the travel of each beam's two ends: shape (motions, beams, 2)."""
    index = {beam.name: number for number, beam in enumerate(beams)}
    strain = np.zeros((max(len(links), 2 * len(beams)), len(beams), 2))
    for row, link in enumerate(links):
        for name, sign in ((link.beam, 1), (link.on, -1)):
            if name is not None:
                beam = beams[index[name]]
                share = (link.at - beam.start) / (beam.end - beam.start)
                if not -1e-9 <= share <= 1 + 1e-9:
                    raise ValueError(f"the link at {link.at} lies beyond the ends of {name}")
                strain[row, index[name]] += sign * (1 - share), sign * share
    _, resistance, motions = np.linalg.svd(strain.reshape(len(strain), -1), full_matrices=False)
    free: Floats = motions[resistance < _FREE].reshape(-1, len(beams), 2)
    return free


class Points(NamedTuple):
    """Places in elements, each with its `motion`: DEFLECTION, worked on by a force, or SLOPE, by a moment."""

    element: Indices
    z: Floats
    motion: Indices


class Structure:
    """Beams on links. The unknowns are the state just past each node, and each link's reaction.

    Raises MechanismError if any beam is loose.
    """

    def __init__(self, beams: Sequence[Beam], links: Sequence[Link], theory: Theory = "timoshenko") -> None:
        self.beams, self.links = tuple(beams), tuple(links)
        if len(motions := free_motions(beams, links)):
            raise MechanismError.of(beams, motions)
        self.elements = elements = Elements(beams, links, theory)
        self._first_link = 4 * len(elements.z)
        self.size = self._first_link + len(links)

        # Pivoting needs unknowns of one size, so each is measured against the whole length and a typical stiffness.
        length = elements.length
        force = 1 / (length**2 * float(np.exp(np.log(elements.bending).mean())))
        state = np.tile([length, 1.0, force * length, force], len(elements.z))
        self._unknown_scale = np.concatenate([state, np.full(len(links), force)])
        self._equation_scale = np.concatenate([state, np.full(len(links), length)])
        for nodes in elements.nodes.values():
            self._equation_scale[4 * nodes.start : 4 * nodes.start + 2] = force * length, force
        rows, columns, entries = self._equations(_SHARING * length / force)
        entries *= self._unknown_scale[columns] / self._equation_scale[rows]
        self._matrix = sparse.csc_array((entries, (rows, columns)), shape=(self.size, self.size))
        self._factors = splu(self._matrix)

    def solve(self, loads: Iterable[Load], offsets: Sequence[complex] | None = None) -> Solution:
        """The beams under these loads. `offsets` stands in for the links' own."""
        elements = self.elements
        element, z, jump = self._jumps(loads)
        carried = np.einsum("nij,nj->ni", elements.transfer(element, elements.z[element + 1] - z), jump)
        known = np.zeros(self.size, dtype=complex)
        np.add.at(known, 4 * (element[:, None] + 1) + np.arange(4), carried[:, :4])
        known[self._first_link :] = [link.offset for link in self.links] if offsets is None else offsets
        planes = self.unknowns(np.column_stack([known.real, known.imag]), refine=True)
        found = planes[:, 0] + 1j * planes[:, 1]
        return Solution(elements, found[: self._first_link].reshape(-1, 4), found[self._first_link :], element, z, jump)

    def unknowns(self, known: Floats, *, refine: bool = False) -> Floats:
        """Back-substitution, for each column of right-hand sides."""
        scaled = known / self._equation_scale[:, None]
        found = self._factors.solve(scaled)
        for _ in range(2 * refine):
            found += self._factors.solve(scaled - self._matrix @ found)
        result: Floats = found * self._unknown_scale[:, None]
        return result

    def points(self, places: Iterable[tuple[str, Floats]]) -> Points:
        """The deflections at these places on these beams."""
        located = [(self.elements.locate(beam, z), z) for beam, z in places]
        element, z = (np.concatenate(column) for column in zip(*located, strict=True))
        return Points(element, z, np.full(len(z), DEFLECTION))

    def _equations(self, sharing: float) -> tuple[Indices, Indices, Floats]:
        """Four equations to a node: its state is the last node's, carried over, plus the reactions there.

        A beam's first node has no last one. Its first two equations say instead that the far end is free.
        """
        elements, each = self.elements, self.elements.all
        carry = elements.transfer(each, elements.z[each + 1] - elements.z[each])[:, :4, :4]
        number, row, column = np.nonzero(carry)
        own = (4 * (each[:, None] + 1) + np.arange(4)).ravel()
        terms: list[tuple[int, int, float]] = []
        for nodes in elements.nodes.values():
            first, last = 4 * nodes[0], 4 * nodes[-1]
            terms += [(first, last + MOMENT, 1), (first + 1, last + SHEAR, 1)]
            terms += [(first + MOMENT, first + MOMENT, 1), (first + SHEAR, first + SHEAR, 1)]
        frame = len(elements.z)
        ends = [
            (elements.node(link.beam, link.at), frame if link.on is None else elements.node(link.on, link.at))
            for link in self.links
        ]
        redundant = _redundant(ends, [link.stiffness == np.inf for link in self.links], frame)
        for index, link in enumerate(self.links):
            reaction = self._first_link + index
            terms.append((reaction, reaction, sharing if redundant[index] else 1 / link.stiffness))
            for node, sign in zip(ends[index], (1, -1), strict=True):
                if node != frame:
                    terms += [(4 * node + SHEAR, reaction, -sign), (reaction, 4 * node + DEFLECTION, sign)]
        rows, columns, entries = np.array(terms, dtype=float).T
        return (
            np.concatenate([4 * (each[number] + 1) + row, own, rows]).astype(np.intp),
            np.concatenate([4 * each[number] + column, own, columns]).astype(np.intp),
            np.concatenate([-carry[number, row, column], np.ones(len(own)), entries]),
        )

    def _jumps(self, loads: Iterable[Load]) -> tuple[Indices, Floats, Complexes]:
        """Each load as steps in the state: their elements, places and sizes."""
        elements = self.elements
        steps: list[tuple[int, float, int, complex]] = []
        for load in loads:
            if isinstance(load, PointLoad):
                element = int(elements.locate(load.beam, load.at)[0])
                steps += [(element, load.at, SHEAR, load.force), (element, load.at, MOMENT, -load.moment)]
            else:
                first, last = elements.locate(load.beam, sorted([load.start, load.end]))
                start, end = sorted([load.start, load.end])
                steps += [(n, max(start, elements.z[n]), INTENSITY, load.intensity) for n in range(first, last + 1)]
                steps.append((last, end, INTENSITY, -load.intensity))
        jump = np.zeros((len(steps), 5), dtype=complex)
        for row, (_, _, quantity, size) in enumerate(steps):
            jump[row, quantity] = size
        where = np.array([step[0] for step in steps], dtype=np.intp)
        return where, np.clip([step[1] for step in steps], elements.z[where], elements.z[where + 1]), jump


def _redundant(ends: Sequence[tuple[int, int]], rigid: Sequence[bool], frame: int) -> list[bool]:
    """Which links belong to a group of rigid ones that closes a loop at one place, so that statics cannot part them."""
    pairs = np.array([pair for pair, stiff in zip(ends, rigid, strict=True) if stiff], dtype=np.intp).reshape(-1, 2)
    between = pairs[pairs[:, 1] != frame]
    graph = sparse.coo_array((np.ones(len(between)), (between[:, 0], between[:, 1])), shape=(frame, frame))
    group = connected_components(graph, directed=False)[1]
    nodes, links, grounded = Counter(group), Counter(group[pairs[:, 0]]), set(group[pairs[pairs[:, 1] == frame, 0]])
    return [
        stiff and links[group[node]] >= nodes[group[node]] + (group[node] in grounded)
        for (node, _), stiff in zip(ends, rigid, strict=True)
    ]


class Flexibility:
    """The motion at `seen` points under loads at `loaded` points, from a structure's one factorisation."""

    def __init__(self, structure: Structure, seen: Points, loaded: Points) -> None:
        self._structure = structure
        elements, four = structure.elements, np.arange(4)
        outputs, inputs = np.arange(len(seen.z)), np.arange(len(loaded.z))
        stepped = np.where(loaded.motion == DEFLECTION, SHEAR, MOMENT)
        sign = np.where(loaded.motion == DEFLECTION, 1.0, -1.0)

        onward = elements.transfer(loaded.element, elements.z[loaded.element + 1] - loaded.z)[inputs, :4, stepped]
        rows = (4 * (loaded.element[:, None] + 1) + four).ravel()
        self._loading = sparse.csr_array(
            ((onward * sign[:, None]).ravel(), (rows, inputs.repeat(4))), shape=(structure.size, len(inputs))
        )
        reading = elements.transfer(seen.element, seen.z - elements.z[seen.element])[outputs, seen.motion, :4]
        columns = (4 * seen.element[:, None] + four).ravel()
        self._reading = sparse.csr_array(
            (reading.ravel(), (outputs.repeat(4), columns)), shape=(len(outputs), structure.size)
        )

        # A load also acts directly on the points that follow it in its own element.
        watched, pushed = (
            sparse.csr_array((np.ones(len(n)), (n, points.element)), shape=(len(n), len(elements.z)))
            for n, points in ((outputs, seen), (inputs, loaded))
        )
        out, into = (watched @ pushed.T).nonzero()
        beyond = seen.z[out] > loaded.z[into]
        out, into = out[beyond], into[beyond]
        direct = elements.transfer(seen.element[out], seen.z[out] - loaded.z[into])
        self._direct = sparse.csr_array(
            (direct[np.arange(len(out)), seen.motion[out], stepped[into]] * sign[into], (out, into)),
            shape=(len(outputs), len(inputs)),
        )

    def under(self, loads: Floats) -> Floats:
        """The motions, for each column of loads."""
        motions: Floats = self._reading @ self._structure.unknowns(self._loading @ loads) + self._direct @ loads
        return motions

    def matrix(self) -> Floats:
        """The motions under a unit load at each loaded point in turn: shape (seen, loaded)."""
        motions: Floats = self._reading @ self._structure.unknowns(self._loading.toarray()) + self._direct.toarray()
        return motions
