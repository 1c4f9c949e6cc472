"""The base of every design: a frozen model of what the user wrote, in the user's units."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, field_validator
from pydantic.fields import FieldInfo

from .errors import DesignError
from .quantities import read_quantity
from .units import FACTORS

__all__ = ["Spec", "choice", "number", "unit_of"]


def number(unit: str, description: str, *, default: Any = ..., **limits: float) -> Any:
    """A numeric key: its unit ("" for none), what it means, and its range as `gt`, `ge`, `lt` and `le`.

    Without a default the key is required. With `default=None` it is sized when the user leaves it out.
    """
    if unit not in FACTORS:
        raise KeyError(f"{unit!r} is not in units.FACTORS")
    bounds: dict[str, Any] = limits
    return Field(default, description=description, json_schema_extra={"unit": unit}, **bounds)


def choice(description: str, *, default: Any = ..., **limits: int) -> Any:
    """A key that is a word, a switch, a table or a list. `max_length` bounds a word or a list."""
    bounds: dict[str, Any] = limits
    return Field(default, description=description, **bounds)


def unit_of(field: FieldInfo) -> str | None:
    """The unit of a numeric key, or None for a key that is no number."""
    extra = field.json_schema_extra
    return str(extra["unit"]) if isinstance(extra, dict) and "unit" in extra else None


class Spec(BaseModel):
    """A design, or one table of a design. A numeric key also takes a string with a unit, such as "0.5 in"."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    kind: ClassVar[str] = ""
    """The design file's `kind`; empty for a table within a design."""

    example: ClassVar[Mapping[str, Any]] = {}
    """The keys of a small design that builds, for `shaftwright new`."""

    @field_validator("*", mode="before")
    @classmethod
    def _read_number(cls, value: Any, info: ValidationInfo) -> Any:
        field = cls.model_fields[info.field_name or ""]
        unit = unit_of(field)
        if unit is None:
            return value
        if isinstance(value, bool):
            raise ValueError("must be a number, not true or false")
        # A numeric key may also admit a word, such as "rigid".
        if isinstance(value, str) and repr(value) not in str(field.annotation):
            return read_quantity(value, unit)
        return value

    @classmethod
    def of(cls, keys: Mapping[str, Any]) -> Self:
        """The design with these keys, or a DesignError with all of their faults."""
        try:
            return cls.model_validate(dict(keys))
        except ValidationError as error:
            raise DesignError(
                *(
                    f"{'.'.join(map(str, fault['loc'])) or cls.kind}: {fault['msg'].removeprefix('Value error, ')}"
                    for fault in error.errors()
                )
            ) from None

    def given(self) -> dict[str, Any]:
        """The keys that were written, as plain data."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def with_keys(self, **keys: Any) -> Self:
        """A validated copy with these keys changed. None removes a key."""
        return self.of({name: value for name, value in {**self.given(), **keys}.items() if value is not None})
