"""Chooses where to cut: at one level, minding flat faces there, or all along the axis for the weakest section."""

import math
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from ...calc.errors import DesignError
from .cuts import Cut, Slicer

__all__ = ["Scan", "cut_at", "scan"]

# A level this share of the part's length from a flat face is taken to be on it.
_ON_FACE = 1e-6
# An area that changes faster than a surface 1 in 50 off the plane would change it has met a flat face.
_STEEPEST = 50
# A taper at an end that is no longer than this share of the part is a chamfer or a dome, which carries no load.
_LONGEST_CHAMFER = 0.1
# A taper gains more than this share of its modulus over this share of the part's length.
_PROBE = 1e-4
# Moduli within this share of each other are equal, as along a plain length.
_SAME = 1e-6
_DIPS = 3
# A dip is closed in on to this share of the inset from the ends: at a sharp waist, a millionth of the modulus.
_CLOSEST = 0.01
_HALVINGS = 24


@dataclass(frozen=True, eq=False)
class Scan:
    """The cuts by ascending level, and the level of the weakest."""

    cuts: dict[float, Cut]
    weakest: float
    warnings: tuple[str, ...]


def cut_at(slicer: Slicer, level: float, resolution: float = 0.0) -> tuple[Cut, tuple[str, ...]]:
    """The section at a level, and its warnings. On a shoulder there are two, and the weaker is taken."""
    low, high = slicer.extent
    slack = _slack(slicer, resolution)
    if not low - slack < level < high + slack:
        raise DesignError(
            f"--at: the plane at {level:g} mm misses the part, which lies from {low:.7g} to {high:.7g} mm along "
            "this axis; check --at, --axis and --units"
        )
    below, on, above = slicer.cuts([level - slack, level, level + slack])
    if below and above:
        change = below.outline.symmetric_difference(above.outline).area
        # An exact section's outline is a polygon, and two such differ by their chords' errors.
        allowance = _STEEPEST * 2 * slack * below.outline.length + 1e-4 * below.outline.area
        if on and change <= allowance:
            return on, ()
        side, cut = min(("below", below), ("above", above), key=lambda each: each[1].properties.min_section_modulus)
        return cut, (f"--at: the plane lies along a flat face; this is the weaker section, just {side} it",)
    if (cut_ := below or above) and cut_.properties.area > _STEEPEST * slack * cut_.outline.length:
        return cut_, ()
    if below or above or not low + slack < level < high - slack:
        raise DesignError(f"--at: the plane at {level:g} mm only touches the part, and cuts no area; move it inward")
    raise DesignError(f"--at: the plane at {level:g} mm misses the part: it passes through a gap between its bodies")


def scan(slicer: Slicer, stations: int, start: float | None, end: float | None, resolution: float = 0.0) -> Scan:
    """Cuts at even stations and at each narrowing between them, and closes in on the deepest dips."""
    low, high = slicer.extent
    first, last = max(low, low if start is None else start), min(high, high if end is None else end)
    inset = 10 * _slack(slicer, resolution)
    if not first + inset < last - inset:
        raise DesignError(
            f"--from, --to: the range misses the part, which lies from {low:.7g} to {high:.7g} mm along this axis"
        )
    levels = np.linspace(first + inset, last - inset, stations).tolist()
    levels = sorted({*levels, *slicer.narrowings(levels)})
    found = dict(zip(levels, slicer.cuts(levels), strict=True))
    cuts = {level: cut for level, cut in found.items() if cut}
    if not cuts:
        raise DesignError("--scan: no plane in the range cuts any material; check --from, --to and --axis")
    warnings = []
    if gaps := [level for level in levels if level not in cuts and min(cuts) < level < max(cuts)]:
        warnings.append(f"--scan: there is no material at {gaps[0]:.6g} mm, so the file's bodies are not joined")
    for bound, option, edge, inward in ((start, "--from", low, list(cuts)), (end, "--to", high, list(cuts)[::-1])):
        taper = _end_taper(slicer, [level for level in inward if level in cuts], cuts) if bound is None else []
        if taper:
            for level in taper:
                del cuts[level]
            warnings.append(f"--scan: the taper at the end is left out; give {option} {edge:.7g} to include it")

    for dip in _dips(cuts):
        for _ in range(_HALVINGS):
            known = sorted(cuts)
            beside = known[max(known.index(dip) - 1, 0) : known.index(dip) + 2]
            halves = [(dip + level) / 2 for level in beside if abs(level - dip) > _CLOSEST * inset]
            cuts |= {level: cut for level, cut in zip(halves, slicer.cuts(halves), strict=True) if cut}
            if all(abs(_modulus(cuts[each]) / _modulus(cuts[dip]) - 1) < _SAME for each in halves if each in cuts):
                break
            dip = min((each for each in (dip, *halves) if each in cuts), key=lambda each: _modulus(cuts[each]))
    cuts = dict(sorted(cuts.items()))
    return Scan(cuts, _middle_of_weakest(cuts), tuple(warnings))


def _slack(slicer: Slicer, resolution: float) -> float:
    low, high = slicer.extent
    return max(_ON_FACE * (high - low) + 2 * resolution, 1e-5)


def _modulus(cut: Cut) -> float:
    return cut.properties.min_section_modulus


def _end_taper(slicer: Slicer, inward: list[float], cuts: dict[float, Cut]) -> list[float]:
    """The levels from an end at which the section is growing, if it soon stops. A short stub is no taper."""
    low, high = slicer.extent
    taper: list[float] = []
    for level, following in pairwise(inward):
        ahead = slicer.cuts([level + math.copysign(_PROBE * (high - low), following - level)])[0]
        if ahead is None or min(_modulus(ahead), _modulus(cuts[following])) <= (1 + _PROBE) * _modulus(cuts[level]):
            return taper
        if abs(following - inward[0]) > _LONGEST_CHAMFER * (high - low):
            break
        taper.append(level)
    return []


def _dips(cuts: dict[float, Cut]) -> list[float]:
    """The lowest local minima of the modulus, one for each flat bottom."""
    levels, moduli = list(cuts), np.array([_modulus(cut) for cut in cuts.values()])
    rises = np.diff(moduli, prepend=np.inf, append=np.inf)
    found = np.flatnonzero((rises[:-1] < -_SAME * moduli) & (rises[1:] >= -_SAME * moduli))
    return [levels[index] for index in sorted(found, key=lambda index: moduli[index])[:_DIPS]]


def _middle_of_weakest(cuts: dict[float, Cut]) -> float:
    """Of the first stretch that is as weak as the weakest, the level nearest to its middle."""
    limit = min(map(_modulus, cuts.values())) * (1 + _SAME)
    levels = list(cuts)
    first = next(index for index, level in enumerate(levels) if _modulus(cuts[level]) <= limit)
    stretch = list(takewhile(lambda level: _modulus(cuts[level]) <= limit, levels[first:]))
    return min(stretch, key=lambda level: abs(2 * level - stretch[0] - stretch[-1]))
