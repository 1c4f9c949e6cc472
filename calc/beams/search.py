"""The best place for one more support, from one factorisation.

A support at p is an unknown force R there, so the deflection is w = w0 + R g_p, where g_p is the response to a unit
force: one back-substitution. R follows from w(p) = -R / k. Beams that are a mechanism without the support are factored
with a prop. Their free motion f is then added, w = w0 + R g_p + c f, with R such that the prop carries nothing.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from .elements import Floats
from .members import Beam, Link, Load, Theory
from .structure import Flexibility, MechanismError, Points, Structure, free_motions

__all__ = ["Objective", "Stretch", "SupportSearch", "Survey"]

Objective = Literal["max", "mean"]

# Deflections are compared at this many places on each beam, besides its nodes and loads.
_SAMPLES = 100
# Places are tried in batches of about this many numbers, which bounds the memory.
_BATCH = 250_000
# The lowest few dips of the survey are each narrowed down to this step, in mm.
_DIPS, _STEP = 4, 0.01
# Where the free motion is below this share of its greatest, a support cannot stop it.
_STILL = 1e-9


class Stretch(NamedTuple):
    """Where a support may go."""

    beam: str
    start: float
    end: float


@dataclass(frozen=True)
class Survey:
    """The best place, and the objective along each stretch as (stretch, places, objective)."""

    beam: str
    at: float
    objective: float
    curves: tuple[tuple[Stretch, Floats, Floats], ...]


class SupportSearch:
    """Raises MechanismError if one more support cannot hold the beams."""

    def __init__(
        self,
        beams: Sequence[Beam],
        links: Sequence[Link],
        loads: Sequence[Load],
        theory: Theory = "timoshenko",
        stiffness: float = math.inf,
    ) -> None:
        motions = free_motions(beams, links)
        self._mechanism = MechanismError.of(beams, motions) if len(motions) else None
        if self._mechanism and len(motions) > 1:
            raise self._mechanism
        props = []
        if self._mechanism:
            index, end = divmod(int(np.abs(motions).argmax()), 2)
            props = [Link(beams[index].name, beams[index].end if end else beams[index].start)]
        self._structure = structure = Structure(beams, [*links, *props], theory)
        self._compliance = 1 / stiffness
        self._loaded = structure.solve(loads)
        self._free = structure.solve([], [0.0] * len(links) + [1.0]) if props else None

        places = [(beam.name, np.unique(self._loaded.along(beam.name, _SAMPLES).z)) for beam in beams]
        self._samples = structure.points(places)
        self._base = np.concatenate([self._loaded.at(*each).deflection for each in places])
        if self._free:
            self._motion = np.concatenate([self._free.at(*each).deflection.real for each in places])
        widths = np.concatenate([np.convolve(np.diff(z), [0.5, 0.5]) for _, z in places])
        self._weights = widths / widths.sum()

    def objective(self, beam: str, places: Floats, objective: Objective) -> Floats:
        """The greatest or mean deflection with the support at each place; infinity where it leaves a mechanism."""
        batches = math.ceil(len(places) * max(len(self._base), self._structure.size) / _BATCH)
        found = []
        for batch in np.array_split(places, min(batches, len(places))):
            sizes = self._deflections(beam, batch)
            found.append(sizes.max(axis=0) if objective == "max" else self._weights @ sizes)
        values = np.concatenate(found)
        return np.where(np.isnan(values), np.inf, values)

    def survey(self, stretches: Sequence[Stretch], objective: Objective, places: int = 500) -> Survey:
        """Tries about this many places, spread over the stretches, and then narrows down the best."""
        total = sum(each.end - each.start for each in stretches) or 1.0
        curves, dips = [], []
        for stretch in stretches:
            count = max(5, round(places * (stretch.end - stretch.start) / total))
            z = np.unique(np.linspace(stretch.start, stretch.end, count))
            values = self.objective(stretch.beam, z, objective)
            curves.append((stretch, z, values))
            walled = np.pad(values, 1, constant_values=np.inf)
            for low in np.flatnonzero((values < walled[:-2]) & (values <= walled[2:])).tolist():
                dips.append((values[low], stretch.beam, z[max(low - 1, 0)], z[min(low + 1, len(z) - 1)]))
        if not dips:
            raise self._mechanism or ValueError("there is no place to try")
        value, beam, at = min(self._narrow(*dip[1:], objective) for dip in sorted(dips)[:_DIPS])
        return Survey(beam, at, value, tuple(curves))

    def _narrow(self, beam: str, low: float, high: float, objective: Objective) -> tuple[float, str, float]:
        while True:
            z = np.unique(np.clip(np.round(np.linspace(low, high, 21) / _STEP) * _STEP, low, high).round(9))
            values = self.objective(beam, z, objective)
            best = int(values.argmin())
            if high - low <= 20 * _STEP:
                return float(values[best]), beam, float(z[best])
            low, high = z[max(best - 1, 0)], z[min(best + 1, len(z) - 1)]

    def _deflections(self, beam: str, places: Floats) -> Floats:
        """The size of the deflection at every sample, with the support at each place: shape (samples, places)."""
        tried = self._structure.points([(beam, places)])
        seen = Points(*(np.concatenate(pair) for pair in zip(self._samples, tried, strict=True)))
        response = Flexibility(self._structure, seen, tried).matrix()
        influence, own = response[: len(self._base)], response[len(self._base) :].diagonal() + self._compliance
        sag = self._loaded.at(beam, places).deflection
        if self._free is None:
            # On top of a rigid support, a second one changes nothing.
            reaction = np.divide(-sag, own, out=np.zeros_like(sag), where=own > 0)
            change = influence * reaction
        else:
            travel = self._free.at(beam, places).deflection.real
            lever = np.divide(1, travel, out=np.full(len(places), np.nan), where=np.abs(travel) > _STILL)
            reaction = self._loaded.reactions[-1] * lever
            change = influence * reaction - self._motion[:, None] * ((sag + own * reaction) * lever)
        sizes: Floats = np.abs(self._base[:, None] + change)
        return sizes
