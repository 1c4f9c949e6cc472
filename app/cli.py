"""The command line. Exit status: 0, all holds; 1, a check or a measurement fails; 2, refused; 3, our own fault."""

import sys
import traceback
from collections.abc import Sequence
from typing import NoReturn

import typer

from ..calc.errors import DesignError
from .commands.build import build
from .commands.new import new
from .commands.print import print_
from .commands.section import section
from .commands.size import size
from .commands.view import view

__all__ = ["main"]

_COMMANDS = (
    new,
    size,
    build,
    view,
    section,
    print_,
)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Runs a command, and exits with its status."""
    app = typer.Typer(
        help="From a duty to verified CAD files of drive parts.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for command in _COMMANDS:
        # A trailing underscore keeps a function's name apart from a builtin's.
        app.command(command.__name__.rstrip("_"))(command)
    try:
        app(args=arguments, prog_name="shaftwright")
    except DesignError as error:
        print("Refused:", *(f"  {problem}" for problem in error.problems), sep="\n", file=sys.stderr)
        sys.exit(2)
    except Exception:
        # Python's own status for a crash is 1, which would read as "written, but a check fails".
        traceback.print_exc()
        print("This is a fault in Shaftwright, not in the design. Please report it.", file=sys.stderr)
        sys.exit(3)
    sys.exit(0)
