"""One row's work, and what comes of it. Both are plain data, so they travel to another process or machine."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

__all__ = ["Job", "Outcome", "Trouble"]

Trouble = Literal["refused", "timed out", "crashed"]


@dataclass(frozen=True)
class Job:
    """`keys` are the row's whole design. `version` is that of the Shaftwright which must do it."""

    keys: Mapping[str, Any]
    size_only: bool
    tolerance: float
    report: bool
    version: str

    @property
    def stamp(self) -> str:
        """Stands for everything that decides the row's files."""
        decisive = asdict(self) | ({"tolerance": 0, "report": False} if self.size_only else {})
        return hashlib.sha256(json.dumps(decisive, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Outcome:
    """The row's files by their names in its folder; or else what went wrong, in a line and in `detail`."""

    files: Mapping[str, bytes] = field(default_factory=dict)
    trouble: Trouble | None = None
    message: str = ""
    detail: str = ""
