"""Keeps a viewer showing a design, as its file changes and as pages open."""

from __future__ import annotations

import sys
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from ..calc.errors import DesignError
from ..calc.result import Sized
from ..plugins.kinds import find_kind
from .terminal import show_verdict

if TYPE_CHECKING:
    from ..geometry.parts import Model
    from ..plugins.viewer import Viewer

__all__ = ["Viewing"]

_PAUSE = 0.2


@dataclass
class Viewing:
    """`size` reads the design afresh. `status` is the exit status that the design has earned, as last read."""

    viewer: Viewer
    size: Callable[[], Sized]
    animate: bool
    status: int = 2
    _shown: tuple[Model, str] | None = None

    def refresh(self) -> None:
        """Sizes, models and shows the design."""
        self.status = 2
        sized = self.size()
        model = find_kind(sized.kind).model(sized)
        show_verdict(sized.checks, (), sized.warnings)
        if self.animate and model.motion is None:
            print(f"Nothing moves in this {sized.kind}, so it is shown still.")
        self._shown = model, sized.kind if sized.ok else f"FAILED_{sized.kind}"
        self._show()
        self.status = 0 if sized.ok else 1

    def follow(self, watched: Path | None) -> NoReturn:
        """Until interrupted, gives the model to each page that opens, and refreshes when `watched` is saved."""
        built = before = None
        while True:
            # An editor may save in several steps, so a change counts once it has stood for one pause.
            now = _stamp(watched) if watched else None
            if now != built and now == before:
                built = now
                _survive(self.refresh)
            before = now
            if self.viewer.page_opened():
                _survive(self._show)
            time.sleep(_PAUSE)

    def _show(self) -> None:
        if self._shown is None:
            return
        if self.viewer.show(*self._shown, animate=self.animate):
            hint = " Press its play button." if self.animate and self._shown[0].motion else ""
            print(f"Shown in the viewer on port {self.viewer.port}.{hint}", flush=True)
        elif self.viewer.served_here:
            print(f"Waiting for a browser at {self.viewer.url}", flush=True)
        else:
            raise DesignError(f"view: the viewer has no page open; open {self.viewer.url} and try again")


def _stamp(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


def _survive(step: Callable[[], None]) -> None:
    try:
        step()
    except DesignError as error:
        print("Refused:", *error.problems, sep="\n  ", file=sys.stderr)
    except Exception:
        traceback.print_exc()
    else:
        return
    print("The viewer keeps what it showed.", file=sys.stderr, flush=True)
