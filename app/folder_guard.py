"""Holds an output folder for one command at a time, and clears up in it however that command ends."""

import logging
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from . import journal

__all__ = ["guarded"]

_log = logging.getLogger(__name__)


@contextmanager
def guarded(folder: Path) -> Iterator[None]:
    """Makes the folder and locks it. On the way out no scratch or half a commit is left, nor a new empty folder."""
    folder = folder.absolute()
    made = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    try:
        with _locked(folder) as lock, _watched(folder, made, lock) as dismiss:
            try:
                journal.recover(folder)
                yield
            finally:
                journal.recover(folder)
                # Still under the lock, lest a command that is waiting lose its folder.
                journal.remove_empty(made)
                dismiss()
    except OSError:
        journal.remove_empty(made)
        raise


@contextmanager
def _locked(folder: Path) -> Iterator[Sequence[int]]:
    """Yields the descriptors that hold the lock: none on Windows."""
    if sys.platform == "win32":
        folder.mkdir(parents=True, exist_ok=True)
        yield ()
        return
    import fcntl

    while True:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            # Some network disks have no locks.
            with suppress(OSError):
                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    _log.warning("waiting for another command that is writing to %s", folder)
                    fcntl.flock(descriptor, fcntl.LOCK_EX)
            # The command that we waited for may have been refused, and removed the folder.
            if folder.exists() and os.path.samestat(os.fstat(descriptor), folder.stat()):
                yield (descriptor,)
                return
        finally:
            os.close(descriptor)


@contextmanager
def _watched(folder: Path, made: Sequence[Path], lock: Sequence[int]) -> Iterator[Callable[[], None]]:
    """Leaves a shell waiting, with the lock, that runs the recovery unless what this yields is called first.

    No handler can answer SIGKILL, or any signal while the CAD kernel is busy. Without a shell, as on Windows, the
    next command in the folder does the recovery.
    """
    recovery = [sys.executable, "-I", "-S", journal.__file__, folder, *made]
    try:
        watcher = subprocess.Popen(
            ["/bin/sh", "-c", 'read -r line || exec "$@"', "sh", *map(str, recovery)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=lock,
            start_new_session=True,
        )
    except OSError:
        watcher = None
    with watcher or nullcontext():
        yield watcher.kill if watcher else lambda: None
