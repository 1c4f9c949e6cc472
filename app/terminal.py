"""What the commands show in a terminal: tables of results, and a progress bar."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..calc.result import Check, Sized, Value
from ..calc.units import figure
from .built import Built

if TYPE_CHECKING:
    from ..geometry.parts import Measurement

__all__ = ["figure", "progress_bar", "show_built", "show_sized", "show_table", "show_values", "show_verdict"]

_WIDEST = 200


def show_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A column whose name starts with ">" is set flush right. Cells are never read as markup."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in columns:
        table.add_column(name.lstrip(">"), justify="right" if name.startswith(">") else "left", overflow="fold")
    for row in rows:
        table.add_row(*(cell if isinstance(cell, Text) else Text(figure(cell)) for cell in row))
    if table.row_count:
        # In a file or a pipe, no name is broken across lines.
        Console(width=None if sys.stdout.isatty() else _WIDEST).print(table, "")


def show_values(values: Mapping[str, Value]) -> None:
    rows = ((name, v.value, v.unit, "" if v.origin == "result" else v.origin) for name, v in values.items())
    show_table(("Name", ">Value", "Unit", "Origin"), rows)


def show_sized(sized: Sized) -> None:
    _show_calculation(sized)
    show_verdict(sized.checks, (), sized.warnings)


def show_built(built: Built) -> None:
    _show_calculation(built.sized)
    show_table(
        ("Part", ">Count", "Source", "Material", ">Mass, kg"),
        ((p.name, p.count, "made" if p.made else "bought", p.material, float(f"{p.mass:.3g}")) for p in built.parts),
    )
    show_verdict(built.sized.checks, built.verification, built.sized.warnings)
    Console(soft_wrap=True).print(Text(f"Files are in {built.folder}"))


def show_verdict(
    checks: Sequence[Check],
    verification: Sequence[Measurement],
    warnings: Iterable[str] = (),
    faults: Iterable[str] = (),
) -> None:
    """The warnings, each failure with its remedy, and one closing line."""
    console = Console(soft_wrap=True)
    for warning in warnings:
        console.print(Text.assemble(("Warning: ", "yellow"), warning))
    failures = [*faults, *(f"{check.name}: {check.remedy}" for check in checks if not check.ok)]
    failures += [
        f"{each.part}, {each.name}{each.where and ' at '}{each.where}: measured {figure(each.measured)}, "
        f"expected {figure(each.expected)} within {figure(each.tolerance)} {each.unit}".rstrip()
        for each in verification
        if not each.ok
    ]
    for failure in failures:
        console.print(Text.assemble(("FAILS ", "bold red"), failure))
    total = f"{len(checks)} checks" + (f" and {len(verification)} measurements" if verification else "")
    if failures:
        console.print(Text(f"FAILED: {len(failures)} failing, with {total} made. Do not make these parts.", "bold red"))
    else:
        console.print(Text(f"All {total} hold.", "bold green"))


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A bar on standard error, if that is a terminal. Call what it yields with (step, done, total)."""
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    console = Console(stderr=True)
    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Sizing", total=None)
        yield lambda step, done, total: bar.update(task, description=step, completed=done, total=total)


def _show_calculation(sized: Sized) -> None:
    show_values(sized.values)
    show_table(
        ("Check", ">Value", "", ">Limit", "Unit", ">Margin", ""),
        (
            (c.name, c.value, c.relation, c.limit, c.unit, f"{c.margin:.0%}", "ok" if c.ok else Text("FAILS", "red"))
            for c in sized.checks
        ),
    )
