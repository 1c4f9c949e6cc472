"""A file's cells as text, whether it was CSV or a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["Fault", "Grid", "Line", "Merge", "Stored"]


class Fault(str):
    """In place of a workbook's cell that cannot be taken as it is: what it shows, and `why`."""

    why: str


class Stored(str):
    """A workbook's numeric cell. Its point is a decimal point, whatever the text around it uses."""


@dataclass(frozen=True)
class Line:
    """A row that is not empty. `number` counts from 1, as a spreadsheet or an editor shows it."""

    number: int
    cells: list[str]


class Merge(NamedTuple):
    """Merged cells of a workbook: their lines by number, and their columns from 0."""

    lines: range
    columns: range


@dataclass(frozen=True)
class Grid:
    """One way to read the file: a sheet of a workbook, or its text split at one delimiter.

    `error` says why reading stopped short, which matters only if this is the grid that holds the table.
    """

    lines: list[Line]
    sheet: str = ""
    delimiter: str = ""
    code_page: str = ""
    error: str = ""
    merges: Sequence[Merge] = ()

    def unmerged(self, lines: Sequence[Line]) -> list[Line]:
        """These lines, with a merged cell's value wherever the user sees it. The file has it in the first alone.

        Text is not carried sideways, since there it is a caption.
        """
        cells = {line.number: list(line.cells) for line in lines}
        for down, across in self.merges:
            value = next(iter(cells.get(down[0], [])[across[0] :]), "")
            for row in (cells[number] for number in down if value and number in cells):
                for at in across if isinstance(value, Stored) else across[:1]:
                    row += [""] * (at + 1 - len(row))
                    row[at] = value
        return [Line(*each) for each in cells.items()]
