"""What the commands show in a terminal: tables of results, and a progress bar."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..calc.result import Check, Sized, Value
from ..calc.units import figure
from .built import Built
from .report.labels import margin_text

if TYPE_CHECKING:
    from ..geometry.parts import Measurement

__all__ = ["figure", "progress_bar", "show_built", "show_sized", "show_table", "show_values", "show_verdict"]

# The width of a file or a pipe.
_WIDEST = 200
# Columns close up before a cell of several words is made narrower than this.
_PHRASE = 20


def show_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A column whose name starts with ">" is set flush right. Cells are never read as markup."""
    cells = [[cell if isinstance(cell, Text) else Text(figure(cell)) for cell in row] for row in rows]
    if not cells:
        return
    texts = [[name.lstrip(">"), *(row[number].plain for row in cells)] for number, name in enumerate(columns)]
    widths, gap = _layout(texts, Console().width if sys.stdout.isatty() else _WIDEST)
    table = Table(box=box.SIMPLE_HEAD, padding=(0, gap // 2), pad_edge=False, show_edge=False)
    for name, width in zip(columns, widths, strict=True):
        table.add_column(name.lstrip(">"), justify="right" if name.startswith(">") else "left", max_width=width)
    for row in cells:
        table.add_row(*row)
    Console(width=sum(widths) + gap * len(widths)).print(table, "")


def _layout(columns: Sequence[Sequence[str]], room: int) -> tuple[list[int], int]:
    """The columns' widths, and the gap between them. Cells break only at spaces, so no name or figure is ever cut."""
    widths = [max((cell_len(word) for text in column for word in text.split()), default=1) for column in columns]
    whole = [max(1, *map(cell_len, column)) for column in columns]
    readable = sum(max(least, min(most, _PHRASE)) for least, most in zip(widths, whole, strict=True))
    gap = 3 if readable + 3 * (len(columns) - 1) <= room else 1
    for number in sorted(range(len(columns)), key=lambda number: whole[number] - widths[number]):
        spare = max(0, room - sum(widths) - gap * (len(columns) - 1))
        widths[number] = min(whole[number], widths[number] + spare)
    return widths, gap


def show_values(values: Mapping[str, Value]) -> None:
    rows = ((name, v.value, v.unit, "" if v.origin == "result" else v.origin) for name, v in values.items())
    show_table(("Name", ">Value", "Unit", "Origin"), rows)


def show_sized(sized: Sized) -> None:
    _show_calculation(sized)
    show_verdict(sized.checks, (), sized.warnings)


def show_built(built: Built) -> None:
    _show_calculation(built.sized)
    show_table(
        ("Part", ">Count", "Source", "Material", ">Mass of one, kg"),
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
    total = _counted(len(checks), "check") + (
        f" and {_counted(len(verification), 'measurement')}" if verification else ""
    )
    if failures:
        console.print(Text(f"FAILED: {len(failures)} failing, with {total} made. Do not make these parts.", "bold red"))
    else:
        verdict = "The check holds." if total == "1 check" else f"{'All ' * (len(checks) > 1)}{total} hold."
        console.print(Text(verdict, "bold green"))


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
            (c.name, c.value, c.relation, c.limit, c.unit, _margin(c), "ok" if c.ok else Text("FAILS", "red"))
            for c in sized.checks
        ),
    )


def _margin(check: Check) -> str:
    """As in the report, but in ASCII."""
    return margin_text(check.margin).replace("−", "-")


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
