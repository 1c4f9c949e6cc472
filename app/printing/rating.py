"""Redoes a design's checks in plastic, and finds the load that the prototype can carry."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from ...calc.errors import DesignError
from ...calc.result import Check, Sized
from ...calc.spec import Spec
from ...plugins.kinds import find_kind
from .variants import in_plastic, lightened

__all__ = ["Rating", "rate"]

# Shares of the design's load at which the checks are tried, before the first to fail is narrowed down.
_SHARES = (1.0, 0.3, 0.1, 0.03, 1e-2, 3e-3, 1.3e-3, 3e-4, 1e-4)
_HALVINGS = 8


@dataclass(frozen=True)
class Rating:
    """`sized` is the machine in plastic at `share` of its loads and spring rates, the most at which its checks hold.

    `binding` names the check that gives out first. `limits` has, for each check that fails under the full load,
    the share near which it starts to. `regardless` are the checks that fail however light the load is.
    """

    sized: Sized
    share: float
    binding: str | None
    limits: dict[str, float]
    regardless: tuple[Check, ...]


def rate(design: Spec, plastic: str, replaced: Collection[str]) -> Rating:
    """`design` has its dimensions filled in. Wherever it names a material in `replaced`, the plastic takes over."""
    kind = find_kind(design.kind)
    swapped = in_plastic(design, plastic, replaced)

    @cache
    def sized(share: float) -> Sized:
        return kind.size(lightened(swapped, kind.duty, share))

    def checks(share: float) -> dict[str, Check]:
        return {check.name: check for check in sized(share).checks}

    tried = [share for share in _SHARES if _sizes(sized, share)]
    if not tried:
        sized(1.0)
    regardless = [name for name in checks(tried[-1]) if all(_fails(checks(share), name) for share in tried)]
    # A check that fails only under a light load, such as a clutch's drag, sets no upper limit.
    limits = {
        name: _crossing([(share, checks(share).get(name)) for share in tried])
        for name, check in checks(tried[0]).items()
        if not check.ok and name not in regardless
    }

    def holds(share: float) -> bool:
        return _sizes(sized, share) and not any(_fails(checks(share), name) for name in limits)

    low = next((share for share in tried if holds(share)), tried[-1])
    high = min((share for share in tried if share > low), default=low)
    for _ in range(_HALVINGS if high > low else 0):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if holds(middle) else (low, middle)
    binding = min(limits, key=lambda name: checks(low)[name].margin if name in checks(low) else math.inf, default=None)
    if binding:
        limits = {name: low if name == binding else max(share, low) for name, share in limits.items()}
    ordered = dict(sorted(limits.items(), key=lambda item: item[1]))
    return Rating(
        sized(low), low, binding, ordered, tuple(checks(low).get(n) or checks(tried[-1])[n] for n in regardless)
    )


def _fails(checks: dict[str, Check], name: str) -> bool:
    return name in checks and not checks[name].ok


def _sizes(sized: Callable[[float], Sized], share: float) -> bool:
    """Whether the load is within the range that the kind takes."""
    try:
        sized(share)
    except DesignError:
        return False
    return True


def _crossing(trials: list[tuple[float, Check | None]]) -> float:
    """Where a check starts to fail. Stresses follow powers of the load, so it interpolates in logarithms."""
    for (high, failing), (low, passing) in pairwise(trials):
        if failing and not failing.ok and (passing is None or passing.ok):
            if not passing or not all(0 < x < math.inf for c in (failing, passing) for x in (c.value, c.limit)):
                return low
            under, over = (math.log(check.value / check.limit) for check in (passing, failing))
            return low * math.pow(high / low, under / (under - over))
    return trials[-1][0]
