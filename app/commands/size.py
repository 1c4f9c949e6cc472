"""`shaftwright size`."""

import typer

from .. import pipeline
from .options import AsJson, Design, Settings, loaded

__all__ = ["size"]


def size(design: Design, settings: Settings = None, as_json: AsJson = False) -> None:
    """Size and check a design, without CAD."""
    sized = pipeline.size(loaded(design, settings))
    if as_json:
        print(pipeline.json_text(sized.as_dict()), end="")
    else:
        from ..terminal import show_sized

        show_sized(sized)
    raise typer.Exit(0 if sized.ok else 1)
