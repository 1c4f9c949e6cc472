"""Reads and writes design files."""

import copy
import json
import os
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from ..calc.errors import DesignError
from ..calc.result import FORMAT
from ..calc.spec import Spec
from ..plugins.kinds import find_kind, kind_names

__all__ = ["Source", "design_text", "load", "read_settings"]

Source = Spec | Mapping[str, Any] | str | os.PathLike[str]
"""A design: loaded already, as its keys with `kind` among them, or as the path of its file."""


def load(design: Source, overrides: Mapping[str, Any] | None = None) -> Spec:
    """The design, validated. `overrides` replaces keys, named with dots: `{"spring.preload": 3}`."""
    if isinstance(design, Spec):
        if not overrides:
            return design
        keys = {"kind": design.kind, **design.given()}
    else:
        keys = copy.deepcopy(dict(design)) if isinstance(design, Mapping) else _read(Path(design))
    for name, value in (overrides or {}).items():
        _override(keys, name, value)

    if (version := keys.pop("format", FORMAT)) != FORMAT:
        raise DesignError(f"format: this release reads format {FORMAT}, not {version!r}; upgrade Shaftwright")
    if "kind" not in keys:
        raise DesignError(f"kind: missing; add one of {', '.join(kind_names())}")
    return find_kind(str(keys.pop("kind"))).spec.of(keys)


def read_settings(settings: Iterable[str]) -> dict[str, Any]:
    """The overrides that `--set key=value` options state. A value is TOML if it reads as such, and otherwise text."""
    overrides = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals or not name.strip():
            raise DesignError(f"--set {setting}: write it as key=value")
        try:
            overrides[name.strip()] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            overrides[name.strip()] = text.strip()
    return overrides


def design_text(design: Spec) -> str:
    """The design as TOML."""
    return tomli_w.dumps({"format": FORMAT, "kind": design.kind, **design.given()})


def _read(path: Path) -> dict[str, Any]:
    try:
        text = path.read_text(encoding="utf-8-sig")
        keys = json.loads(text) if text.lstrip().startswith("{") else tomllib.loads(text)
    except OSError as error:
        raise DesignError(f"{path}: {error.strerror}; check the path") from None
    except ValueError as error:
        raise DesignError(f"{path}: not readable as TOML or JSON: {error}") from None
    return dict(keys)


def _override(keys: dict[str, Any], name: str, value: Any) -> None:
    """Sets a dotted key. A number picks an item of a list, counting from 0."""
    *tables, last = name.split(".")
    holder: Any = keys
    try:
        for step in tables:
            holder = holder[int(step)] if isinstance(holder, list) else holder.setdefault(step, {})
        holder[int(last) if isinstance(holder, list) else last] = value
    except (AttributeError, IndexError, TypeError, ValueError):
        raise DesignError(f"{name}: the design has no such table or item; check the name") from None
