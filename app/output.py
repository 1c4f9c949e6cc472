"""Puts a command's files in place only once all of them are written."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..calc.errors import DesignError

__all__ = ["staged"]


@contextmanager
def staged(folder: Path, command: str) -> Iterator[Path]:
    """A scratch folder to write into. On success its files replace those that `command` last wrote to `folder`."""
    manifest = folder / f".shaftwright-{command}.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".shaftwright-") as name:
            scratch = Path(name)
            yield scratch
            written = sorted(path.relative_to(scratch).as_posix() for path in scratch.rglob("*") if path.is_file())
            earlier = json.loads(manifest.read_text(encoding="utf-8")) if manifest.exists() else []
            for file in written:
                (folder / file).parent.mkdir(parents=True, exist_ok=True)
                (scratch / file).replace(folder / file)
            for file in set(earlier) - set(written):
                (folder / file).unlink(missing_ok=True)
            manifest.write_text(json.dumps(written), encoding="utf-8")
    except OSError as error:
        raise DesignError(f"{folder}: cannot write there: {error.strerror or error}; choose another folder") from None
