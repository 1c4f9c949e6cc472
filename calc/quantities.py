"""Reads a number with its unit written out, such as "0.5 in"."""

import re
from functools import cache
from typing import Any

__all__ = ["read_quantity"]

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(.*?)\s*")
_UNIT = re.compile(r"[A-Za-z%]{1,20}(\^\d)?([*/][A-Za-z]{1,20}(\^\d)?){0,4}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def read_quantity(text: str, unit: str) -> float:
    """The number that `text` states, in `unit`. A bare number is in `unit` already.

    >>> read_quantity("0.5 in", "mm")
    12.7
    """
    match = _QUANTITY.fullmatch(text)
    if not match or (match[2] and not _UNIT.fullmatch(match[2])):
        raise ValueError(f'{text!r} is not a number with a unit; write it like "12.5 {unit}"')
    if match[2] in ("", unit):
        return float(match[1])
    import pint

    try:
        return float(f"{_registry().Quantity(float(match[1]), match[2]).to(unit).magnitude:.15g}")
    except pint.PintError:
        raise ValueError(f"{match[2]!r} does not convert to {unit or 'a plain number'}") from None
