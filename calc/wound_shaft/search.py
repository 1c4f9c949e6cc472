"""Chooses the slimmest stack of layers that meets the duty."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..catalogue import round_up
from ..errors import DesignError
from .candidates import candidates
from .duty import Duty, usages
from .spec import MOST_LAYERS
from .stack import Array, Stack
from .strength import helixing_torque

__all__ = ["choose_layers"]

# A further layer is worth winding only if it takes this share off the diameter.
_WORTHWHILE = 0.05
_BATCH = 128
# To explain a refusal, one candidate in this many is enough.
_SAMPLING = 7

_REMEDIES = {
    "wire_stress": "torque: no stack of layers is strong enough; lower it or the safety_factor",
    "crossing_pressure": "torque: the wires of every stack would crush where they cross; lower it",
    "fatigue": "bend_radius: no stack of layers lasts in this bend at this torque; raise it, or lower the torque",
    "strand_gap": "bend_radius: the loaded turns of every stack touch in this bend; raise it, or lower the torque",
    "helixing": "casing: every bare shaft of this length would helix; allow a casing, or shorten the length",
    "max_twist": "max_twist: no stack of layers is stiff enough; raise it to {least}, or shorten the length",
    "max_outer_diameter": "max_outer_diameter: no stack is slim enough; raise it to {least}, or lower the torque",
}


def choose_layers(duty: Duty) -> Stack:
    """Layers whose wires and diameters are all given are kept even if they fail, so that their checks can be read."""
    spec = duty.spec
    fixed = len(spec.layers) if spec.layers else spec.layer_count
    if spec.layers and all(layer.wire_diameter and layer.mean_diameter for layer in spec.layers):
        stacks = candidates(duty, len(spec.layers))
        return stacks[0 if len(stacks.core) == 1 else int(np.argmin(_worst(usages(duty, stacks))))]

    counts = [fixed] if fixed else range(2, MOST_LAYERS + 1)
    if best := _best(duty, _families(duty, counts, wide=False)):
        return best
    families = list(_families(duty, counts, wide=True))
    if best := _best(duty, families):
        return best
    reason = _what_binds(duty, families)
    if reason.startswith("torque") and spec.bend_radius:
        # A tight bend rules out the large coils that would carry the torque, before they are judged.
        straight = replace(duty, spec=spec.with_keys(bend_radius=None, pose=None))
        if _best(straight, _families(straight, counts, wide=True)):
            reason = (
                "bend_radius: a shaft that carries this torque cannot bend so tightly; raise it, or lower the torque"
            )
    raise DesignError(reason)


def _families(duty: Duty, counts: Sequence[int], wide: bool) -> Iterator[Stack]:
    """The candidates of each number of layers, until there are too many layers to wind."""
    for count in counts:
        try:
            yield candidates(duty, count, wide)
        except DesignError:
            if count == counts[0]:
                raise
            return


def _best(duty: Duty, families: Iterable[Stack]) -> Stack | None:
    best = None
    for stacks in families:
        widest = float(best.outer_diameter) * (1 - _WORTHWHILE) ** (stacks.count - best.count) if best else math.inf
        best = _slimmest(duty, stacks, min(widest, duty.spec.max_outer_diameter or math.inf)) or best
        if best and stacks.count >= best.count + 2:
            break
    return best


def _worst(shares: dict[str, Array]) -> Array:
    return np.asarray(np.max(list(shares.values()), axis=0))


def _hopeful(duty: Duty, stacks: Stack) -> Stack:
    """Those that would carry the torque if every wire were stressed evenly to its limit, which none can beat."""
    limit = duty.grade.bending_share * stacks.strength / duty.spec.safety_factor
    pulls = stacks.starts * stacks.wires * np.pi * stacks.wire**2 / 4 * limit
    return stacks[(pulls * stacks.radius).sum(axis=-1) >= duty.torque]


def _slimmest(duty: Duty, stacks: Stack, widest: float) -> Stack | None:
    stacks = _hopeful(duty, stacks[stacks.outer_diameter <= widest])
    if duty.spec.max_twist:
        # No stack is stiffer than its wires would be if their radii could not change.
        stiffest = (stacks.starts * stacks.stretch_rigidity * stacks.radius**2 / stacks.strand_length).sum(axis=-1)
        stacks = stacks[duty.torque <= stiffest * math.radians(duty.spec.max_twist)]
    if duty.spec.casing is False:
        stacks = stacks[duty.torque * duty.spec.safety_factor <= helixing_torque(stacks)]
    order = np.lexsort((stacks.wire_volume, stacks.outer_diameter))
    for start in range(0, len(order), _BATCH):
        batch = stacks[order[start : start + _BATCH]]
        if len(passing := np.flatnonzero(_worst(usages(duty, batch)) <= 1)):
            return batch[int(passing[0])]
    return None


def _what_binds(duty: Duty, tried: list[Stack]) -> str:
    """Names the requirement that alone stands in the way, with a figure that some stack does meet."""
    judged = [usages(duty, hopeful) for stacks in tried if len((hopeful := _hopeful(duty, stacks)[::_SAMPLING]).core)]
    kept = ", or leave more of the layers to be sized" if duty.spec.layers or duty.spec.layer_count else ""
    if not judged:
        return _REMEDIES["wire_stress"] + kept
    shares = {name: np.concatenate([each[name] for each in judged]) for name in judged[0]}
    for name, unit in (("max_outer_diameter", "mm"), ("max_twist", "deg"), ("helixing", ""), ("fatigue", "")):
        others = _worst({other: share for other, share in shares.items() if other != name}) <= 1
        if name in shares and others.any():
            least = round_up(shares[name][others].min() * getattr(duty.spec, name), 0.1) if unit else 0.0
            return _REMEDIES[name].format(least=f"{least:g} {unit}") + kept
    nearest = int(np.argmin(_worst(shares)))
    return _REMEDIES[max(shares, key=lambda name: shares[name][nearest])] + kept
