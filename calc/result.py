"""What sizing finds: values, checks and curves, in the user's units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from .equation import Equation
from .notebook import sized_html
from .spec import Spec

__all__ = ["FORMAT", "Check", "Curve", "Departure", "Result", "Sized", "Value"]

FORMAT = 1
"""The version of design files and result files."""

# A dimension sized exactly to its limit must not fail on the last bit of a float.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Value:
    """A dimension (given, a default, or sized) or a computed result. `note` says what decided it, or what it is."""

    value: float | int | str | bool
    unit: str
    origin: Literal["given", "default", "sized", "result"]
    note: str = ""


@dataclass(frozen=True)
class Check:
    """One requirement: `value` must stand in `relation` to `limit`."""

    name: str
    value: float
    limit: float
    unit: str
    relation: Literal["<=", ">="]
    equation: Equation
    remedy: str

    @property
    def margin(self) -> float:
        """What is to spare, as a share of the limit (of the value, where the limit is zero). Below zero, it fails."""
        spare = self.limit - self.value if self.relation == "<=" else self.value - self.limit
        if math.isinf(spare):
            return spare
        return spare / (abs(self.limit) or abs(self.value) or 1.0)

    @property
    def ok(self) -> bool:
        return self.margin >= -_ROUNDING


@dataclass(frozen=True)
class Curve:
    """Curves with the same `plot` belong on one pair of axes."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    x_unit: str
    y_unit: str
    x_label: str
    y_label: str
    plot: str


@dataclass(frozen=True)
class Departure:
    """Where the product differs from a paper: the names of the two values, and why."""

    ours: str
    published: str
    reason: str


@dataclass(frozen=True)
class Result:
    """`design` has every sized dimension filled in, and sizes to the same parts."""

    design: Spec
    values: Mapping[str, Value]
    checks: tuple[Check, ...]
    curves: Mapping[str, Curve]
    departures: tuple[Departure, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Sized:
    """A sized machine. Each kind adds its dimensions as typed fields, in internal units, for its model to read."""

    result: Result

    @property
    def kind(self) -> str:
        return self.result.design.kind

    @property
    def design(self) -> Spec:
        return self.result.design

    @property
    def values(self) -> Mapping[str, Value]:
        return self.result.values

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.result.checks

    @property
    def curves(self) -> Mapping[str, Curve]:
        return self.result.curves

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.result.warnings

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks)

    def _repr_html_(self) -> str:
        return sized_html(self)

    def as_dict(self) -> dict[str, Any]:
        """The result file's content. JSON has no infinity, so an unbounded number is None."""
        return {
            "format": FORMAT,
            "kind": self.kind,
            "ok": self.ok,
            "values": {
                name: {"value": finite(value.value), "unit": value.unit, "origin": value.origin}
                for name, value in self.values.items()
            },
            "checks": [
                {
                    "name": check.name,
                    "value": finite(check.value),
                    "limit": finite(check.limit),
                    "unit": check.unit,
                    "relation": check.relation,
                    "ok": check.ok,
                }
                for check in self.checks
            ],
            "curves": {
                name: {
                    "x": [finite(x) for x in curve.x],
                    "y": [finite(y) for y in curve.y],
                    "x_unit": curve.x_unit,
                    "y_unit": curve.y_unit,
                }
                for name, curve in self.curves.items()
            },
            "warnings": list(self.warnings),
        }


def finite(value: Any) -> Any:
    """The value, or None if JSON cannot hold it."""
    return None if isinstance(value, float) and not math.isfinite(value) else value
