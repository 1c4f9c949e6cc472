"""Lists a design's keys, for templates and manuals."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from ..calc.spec import Spec, unit_of

__all__ = ["Key", "keys_of"]

_BOUNDS = {"gt": "over", "ge": "from", "lt": "below", "le": "to"}


@dataclass(frozen=True)
class Key:
    """`allowed` is the range or the choices, in words. `table` is set for a table, or if `repeats`, a list of them."""

    name: str
    description: str
    unit: str
    allowed: str
    required: bool
    default: Any
    table: type[Spec] | None
    repeats: bool


def keys_of(spec: type[Spec]) -> Iterator[Key]:
    for name, field in spec.model_fields.items():
        types = list(_members(field.annotation))
        tables = [each for each in types if isinstance(each, type) and issubclass(each, Spec)]
        yield Key(
            name=name,
            description=field.description or "",
            unit=unit_of(field) or "",
            allowed=_allowed(field, types),
            required=field.is_required(),
            default=None if field.is_required() or field.default_factory or tables else field.default,
            table=tables[0] if tables else None,
            repeats=any(get_origin(each) in (list, tuple) for each in types),
        )


def _members(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _members(argument)


def _allowed(field: FieldInfo, types: list[Any]) -> str:
    limits = {bound: getattr(rule, bound) for rule in field.metadata for bound in _BOUNDS if hasattr(rule, bound)}
    span = " ".join(f"{word} {limits[bound]:g}" for bound, word in _BOUNDS.items() if bound in limits)
    choices = [str(option) for each in types if get_origin(each) is Literal for option in get_args(each)]
    return ", ".join(filter(None, [span.removeprefix("from "), *choices, *(["true, false"] * (bool in types))]))
