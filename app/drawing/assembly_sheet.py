"""The assembly and its sub-assemblies in section, each with its overall size, its balloons and its parts list."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import affinity

from ...geometry.frames import IDENTITY, Matrix, move, turn
from ...geometry.parts import Mesh, Model, Placement
from ...geometry.views.meshed import Seen, seen_in_section
from ...geometry.views.view import LENGTHWISE, outlines
from ..built import PartRecord
from .annotation import Span, add_dimensions
from .balloons import add_balloons
from .block import Block, Hatch, Stroke, hull_of
from .grouping import Group, corners_of, grouped
from .sheet import Sheet, Title, compose, table_block

__all__ = ["assembly_sheets"]

_ROWS = 30
# By convention these are drawn whole, even where the plane cuts them.
_UNHATCHED = ("ball", "key", "fastener", "wire")
# The finest detail drawn, as a share of the view's length; but never so many mm that a small part is lost.
_DETAIL, _COARSEST = 2e-4, 0.4
_ELEVATION = turn("x", math.pi / 2)
_END = turn("z", -math.pi / 2) @ _ELEVATION


@dataclass(frozen=True)
class _Row:
    """One line of a parts list, with the placements that its balloon may point to."""

    item: str
    name: str
    count: int
    source: str
    placements: frozenset[str]


def assembly_sheets(
    model: Model, meshes: Mapping[str, Mesh], records: Sequence[PartRecord], title: Title
) -> Iterator[tuple[str, Sheet]]:
    """The sheets, by file name. Parts are numbered as in bom.csv, and sub-assemblies S1, S2 and so on."""
    machine = grouped(model.placements, meshes)
    items = {record.name: (number, record) for number, record in enumerate(records, 1)}
    marks = {group: f"S{number}" for number, group in enumerate(machine.walk())}
    hatches = {part.name: items[part.name][0] for part in model.parts if part.category not in _UNHATCHED}

    balls = {part.name for part in model.parts if part.category == "ball"}

    def rows_of(group: Group) -> Iterator[_Row]:
        for child in group.children:
            names = frozenset(each.name for copy in child.copies for each in copy)
            yield _Row(marks[child], child.name.split("/")[-1], len(child.copies), f"See {_stem(child)}", names)
        counts = Counter(each.part for each in group.loose)
        for number, record in sorted(items[part] for part in counts):
            names = frozenset(each.name for each in group.loose if each.part == record.name)
            source = record.material if record.made else record.designation
            yield _Row(str(number), record.name, counts[record.name], source, names)

    for group in machine.walk():
        own = group.copies[0]
        mass = sum(items[each.part][1].mass for each in own)
        name = f"{marks[group]}: {group.name}" if group.name else "Assembly"
        heading = replace(title, name=name, rows=(("Mass", f"{mass:.3g} kg"),))
        # A mechanism is cut through its balls, however it is turned in the machine.
        is_mechanism = any(each.part in balls for each in group.loose)
        views = _views(group, meshes, upright=model.on_floor and not is_mechanism)
        yield _stem(group), _sheet(views, list(rows_of(group)), hatches, heading)


def _stem(group: Group) -> str:
    return "-".join(["assembly", *filter(None, group.name.split("/"))])


def _views(group: Group, meshes: Mapping[str, Mesh], upright: bool) -> dict[str, list[Seen]]:
    """By caption. A section along the axis; or, of what stands `upright` on a floor, two views."""
    own = group.copies[0]
    corners = corners_of(own, meshes)
    size = np.ptp(corners.reshape(-1, 3), axis=0)

    detail = min(_DETAIL * float(size.max()), _COARSEST)

    def look(frame: Matrix, cut: bool) -> list[Seen]:
        clear = corners_of(own, meshes, np.linalg.inv(frame).astype(np.float64))[:, 1, 2].max() + 1
        return seen_in_section(own, meshes, frame if cut else frame @ move(z=clear), detail)

    if not upright:
        return {"Section": look((own[0].matrix if group.name else IDENTITY) @ LENGTHWISE, True)}
    cut = _halves(own, meshes, _ELEVATION)
    caption, second = ("From above", IDENTITY) if size[0] > 2 * size[2] else ("From the left", _END)
    return {"Section" if cut else "From the side": look(_ELEVATION, cut), caption: look(second, False)}


def _halves(placements: Sequence[Placement], meshes: Mapping[str, Mesh], frame: Matrix) -> bool:
    """Whether the plane runs through the whole machine. It does not where a route turns sideways."""
    far, near = corners_of(placements, meshes, np.linalg.inv(frame).astype(np.float64))[:, :, 2].T
    reach = np.concatenate([far[far < 0], near[near > 0]])
    return bool(abs(far.min() + near.max()) < 0.25 * np.ptp(reach) or ((far < 0) & (near > 0)).all())


def _sheet(views: Mapping[str, list[Seen]], rows: Sequence[_Row], hatches: Mapping[str, int], title: Title) -> Sheet:
    main = next(iter(views.values()))

    def blocks(scale: float) -> list[Block]:
        drawn = [_block(seen, hatches, scale) for seen in views.values()]
        add_balloons(drawn[0], {row.item: [s for s in main if s.placement.name in row.placements] for row in rows})
        for block, caption in zip(drawn, views, strict=True):
            block.caption(caption)
        return drawn

    header = ("Item", "Part", "Qty", "Material, or what to order")
    cells = [(row.item, row.name, str(row.count), row.source) for row in rows]
    lists = [table_block([header, *cells[i : i + _ROWS]], (12, 66, 11, 91)) for i in range(0, len(cells), _ROWS)]
    left, bottom, right, top = shapely.total_bounds([each.shadow for each in main])
    width, height = right - left, top - bottom
    # At least 35 mm thick on paper, and at 1:10 or more until that is longer than an A1 sheet.
    return compose(title, blocks, (width, height), lists, min(1.0, max(35 / min(width, height), min(0.1, 600 / width))))


def _block(seen: Sequence[Seen], hatches: Mapping[str, int], scale: float) -> Block:
    points = scale * np.concatenate([shapely.get_coordinates(each.shadow) for each in seen])
    block = Block(scale, body=hull_of(points))
    for each in seen:
        block.marks += [Stroke(scale * loop, "thin") for loop in outlines(each.behind)]
        block.marks += [Stroke(scale * loop, "outline") for loop in outlines(each.cut)]
        if each.placement.part in hatches:
            area = affinity.scale(each.cut, scale, scale, origin=(0, 0))
            block.marks.append(Hatch(area, hatches[each.placement.part]))
    # The overall size is read from meshes, so it is given in brackets, for reference, and to a millimetre.
    ends = [(points[points[:, axis].argmin()], points[points[:, axis].argmax()]) for axis in (0, 1)]
    texts = [f"({size / scale:.0f})" for size in np.ptp(points, axis=0)]
    add_dimensions(block, [Span(*ends[axis], axis * math.pi / 2, texts[axis]) for axis in (0, 1)])
    return block
