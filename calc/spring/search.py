"""Finds the lightest spring of catalogue wire that meets every requirement."""

import numpy as np

from ..errors import DesignError
from ..units import external
from ..wire import wire
from . import formulas
from .assessment import INDEX_RANGE, Candidates, Requirement
from .spec import SpringSpec

__all__ = ["lightest"]

_INDEX_STEP = 0.125
# Where no rate is stated, the fewest coils that still act as a spring make the lightest one.
_COILS_WITHOUT_RATE = 3.0
_MOST_COILS = 500


def lightest(duty: SpringSpec, stated_rate: float | None) -> Candidates:
    """The best of all candidates. Where the duty leaves no choice there is one, and it is returned pass or fail."""
    every = _candidates(duty, stated_rate)
    best = 0
    if every.wire_diameter.size > 1:
        with np.errstate(all="ignore"):
            requirements = every.requirements()
            margins = np.array([np.broadcast_to(each.margin, every.wire_diameter.shape) for each in requirements])
        worst = np.nan_to_num(margins, nan=-np.inf).min(axis=0)
        worst[every.active_coils > _MOST_COILS] = -np.inf
        if worst.max() < -1e-13:
            raise _nothing_fits(requirements, every, int(worst.argmax()))
        volume = every.wire_diameter**2 * every.mean_diameter * every.total_coils
        best = int(np.where(worst >= -1e-13, volume, np.inf).argmin())
    columns = (every.wire_diameter, every.mean_diameter, every.active_coils, every.tensile_strength)
    return Candidates(duty, *(float(column[best]) for column in columns))


def _candidates(duty: SpringSpec, stated_rate: float | None) -> Candidates:
    grade = wire(duty.material)
    shear_modulus = duty.shear_modulus or grade.shear_modulus
    sizes = [duty.wire_diameter] if duty.wire_diameter else grade.diameters
    thickness = np.array(sizes)[:, None]
    if duty.mean_diameter:
        mean = np.full_like(thickness, duty.mean_diameter)
    elif duty.active_coils and stated_rate:
        mean = np.cbrt(formulas.rate(thickness, 1.0, duty.active_coils, shear_modulus) / stated_rate)
    else:
        indices = np.arange(INDEX_RANGE[0], INDEX_RANGE[1] + _INDEX_STEP, _INDEX_STEP)
        # A narrow room may fall between two steps, so try the coils that just clear its walls too.
        snug = [thickness + (duty.min_inner_diameter or 0)]
        snug += [share * (duty.max_outer_diameter or 0) - thickness - 0.1 for share in (1, 0.995, 0.99)]
        mean = np.ceil(10 * np.maximum(np.hstack([thickness * indices, *snug]), 2 * thickness) - 1e-9) / 10
    if duty.active_coils or not stated_rate:
        coils = np.full_like(mean, duty.active_coils or _COILS_WITHOUT_RATE)
    else:
        coils = formulas.rate(thickness, mean, 1.0, shear_modulus) / stated_rate
    strength = np.array([grade.tensile_strength(size) for size in sizes])[:, None]
    return Candidates(duty, *(np.broadcast_to(each, mean.shape).ravel() for each in (thickness, mean, coils, strength)))


def _nothing_fits(requirements: list[Requirement], every: Candidates, nearest: int) -> DesignError:
    def pick(column: object) -> float:
        return float(np.broadcast_to(np.asarray(column), every.wire_diameter.shape)[nearest])

    spring = f"{pick(every.wire_diameter):g} mm wire on a {pick(every.mean_diameter):.4g} mm coil"
    problems = [
        f"{each.name}: no spring fits. The nearest ({spring}) has {external(pick(each.value), each.unit):.4g} "
        f"against a limit of {external(pick(each.limit), each.unit):.4g}{each.unit and ' '}{each.unit}; {each.remedy}"
        for each in sorted(requirements, key=lambda each: pick(each.margin))
        if pick(each.margin) < 0
    ]
    return DesignError(*(problems[:3] or [f"travel: no spring of up to {_MOST_COILS} coils fits; lower travel"]))
