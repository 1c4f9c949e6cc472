"""A sheet of paper: its frame, title block and tables, and where each block goes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

import shapely
from shapely import affinity

from .block import Block, Label
from .lettering import HEIGHT, LINE, figure, wrapped

__all__ = ["Sheet", "Title", "compose", "notes_block", "table_block"]

_PAPERS = {"A3": (420.0, 297.0), "A2": (594.0, 420.0), "A1": (841.0, 594.0), "A0": (1189.0, 841.0)}
# ISO 5455, with the steps of 2.5 and 4 that GOST 2.302 adds.
_SCALES = (10, 5, 4, 2.5, 2, 1, *(1 / n for n in (2, 2.5, 4, 5, 10, 20, 25, 50, 100, 200, 500, 1000)))
_BORDER, _BINDING, _GUTTER = 10.0, 20.0, 7.0
_TITLE_WIDTH = 180.0


@dataclass(frozen=True)
class Title:
    """`alarm` is written large across the title block of a design that fails."""

    name: str
    machine: str
    rows: tuple[tuple[str, str], ...]
    alarm: str = ""


@dataclass(frozen=True, eq=False)
class Sheet:
    """Each block with the paper position of its origin."""

    paper: str
    size: tuple[float, float]
    scale: float
    blocks: tuple[tuple[Block, float, float], ...]

    @property
    def scale_text(self) -> str:
        return _ratio(self.scale)


def table_block(rows: Sequence[Sequence[str]], widths: Sequence[float]) -> Block:
    """A ruled table that hangs from the origin. Cells wrap."""
    block, edges, y = Block(), list(accumulate(widths, initial=0.0)), 0.0
    block.stroke([(0, 0), (edges[-1], 0)])
    for row in rows:
        cells = [wrapped(cell, width - 3) for cell, width in zip(row, widths, strict=True)]
        for lines, left in zip(cells, edges, strict=False):
            for number, line in enumerate(filter(None, lines)):
                block.write(Label(line, left + 1.5, y - 1.4 - HEIGHT - LINE * number))
        y -= LINE * max(map(len, cells)) + 1.2
        block.stroke([(0, y), (edges[-1], y)])
    for edge in edges:
        block.stroke([(edge, 0), (edge, y)])
    return block


def notes_block(notes: Sequence[str]) -> Block:
    block, y = Block(), 0.0
    for number, note in enumerate(notes, 1):
        block.write(Label(f"{number}.", 0, y))
        for line in wrapped(note, _TITLE_WIDTH - 10):
            block.write(Label(line, 8, y))
            y -= LINE
    return block


def compose(
    title: Title,
    views: Callable[[float], list[Block]],
    extent: tuple[float, float],
    extras: Sequence[Block],
    least: float,
) -> Sheet:
    """The largest scale on the smallest paper that holds everything at a scale of `least` or more; or else A0.

    `views` draws the views at a scale, and `extent` is the true size of the first.
    """
    drawn: dict[float, list[Block]] = {}
    for paper, (width, height) in _PAPERS.items():
        for scale in _SCALES:
            # A view that fills the paper leaves no room for its dimensions.
            if scale * extent[0] > 0.85 * width or scale * extent[1] > 0.7 * height:
                continue
            if scale < least and paper != "A0":
                break
            drawn[scale] = drawn.get(scale) or views(scale)
            if placed := _arranged(_title_block(title, paper, scale), drawn[scale], extras, width, height):
                return Sheet(paper, (width, height), scale, placed)
    raise ValueError(f"{title.name} does not fit on any sheet")


def _arranged(
    title: Block, views: list[Block], extras: Sequence[Block], width: float, height: float
) -> tuple[tuple[Block, float, float], ...] | None:
    frame = Block()
    frame.stroke(shapely.box(_BINDING, _BORDER, width - _BORDER, height - _BORDER).exterior.coords, "frame")
    room = shapely.box(_BINDING + 3, _BORDER + 3, width - _BORDER - 3, height - _BORDER - 3)
    placed = [(title, width - _BORDER - title.bounds[2], _BORDER - title.bounds[1])]

    def box(block: Block, x: float, y: float) -> shapely.Polygon:
        left, bottom, right, top = block.bounds
        return shapely.box(left + x, bottom + y, right + x, top + y)

    def put(block: Block, spots: Iterator[tuple[float, float]]) -> bool:
        taken = [box(*each).buffer(_GUTTER - 0.01, join_style="mitre") for each in placed]
        for x, y in spots:
            if room.contains(own := box(block, x, y)) and not any(map(own.intersects, taken)):
                placed.append((block, x, y))
                return True
        return False

    def corners(block: Block, level: float | None) -> Iterator[tuple[float, float]]:
        """Against the frame and the blocks so far: on the first view's axis if it can be, and otherwise highest."""
        left, _, _, top = block.bounds
        boxes = [box(*each).bounds for each in placed]
        xs = sorted({_BINDING + _GUTTER - left, *(each[2] + 2 * _GUTTER - left for each in boxes)})
        ys = sorted({height - _BORDER - _GUTTER - top, *(each[1] - _GUTTER - top for each in boxes)}, reverse=True)
        return ((x, y) for y in ([] if level is None else [level]) + ys for x in xs)

    def foot(block: Block) -> Iterator[tuple[float, float]]:
        """Along the bottom of the sheet, or stacked on what is there."""
        left, bottom, _, _ = block.bounds
        boxes = [box(*each).bounds for each in placed]
        xs = sorted(
            {_BINDING + 4 - left, width - _BORDER - 4 - block.bounds[2], *(b[2] + _GUTTER - left for b in boxes)}
        )
        return ((x, y) for y in sorted({_BORDER + 4 - bottom, *(b[3] + _GUTTER - bottom for b in boxes)}) for x in xs)

    if not all(put(block, foot(block)) for block in extras):
        return None
    level = height - _BORDER - _GUTTER - max(block.bounds[3] for block in views[:2])
    if not all(put(block, corners(block, level)) for block in views):
        return None
    # The views were packed into the top left corner. Move them towards the middle, as far as there is room.
    fixed, group = placed[: -len(views)], placed[-len(views) :]
    taken, drawn = (shapely.union_all([box(*each) for each in blocks]) for blocks in (fixed, group))
    right = (width - _BORDER - _GUTTER - drawn.bounds[2]) / 2
    right *= affinity.translate(drawn, right).distance(taken) > _GUTTER - 1
    down = 0.0
    while (moved := affinity.translate(drawn, right, -2 * down - 4)).distance(taken) > _GUTTER and room.contains(moved):
        down += 2
    return ((frame, 0.0, 0.0), *fixed, *((block, x + right, y - down) for block, x, y in group))


def _title_block(title: Title, paper: str, scale: float) -> Block:
    rows = [*title.rows, ("Scale", f"{_ratio(scale)} on {paper}; millimetres; views as captioned")]
    block = table_block([*rows, ("Machine", f"{title.machine}, drawn by Shaftwright")], (28, _TITLE_WIDTH - 28))
    y = 0.0
    for text in filter(None, (title.name, title.alarm)):
        for line in reversed(wrapped(text, _TITLE_WIDTH - 4, 4.5)):
            block.write(Label(line, 2, y + 2.5, 4.5))
            y += 8.5
    block.stroke(shapely.box(0, block.bounds[1], _TITLE_WIDTH, y + 1).exterior.coords, "frame")
    return block


def _ratio(scale: float) -> str:
    return f"{figure(scale)}:1" if scale >= 1 else f"1:{figure(1 / scale)}"
