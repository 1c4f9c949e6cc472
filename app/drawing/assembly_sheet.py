"""The assembly in section, with numbered balloons and its parts list."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ...geometry.frames import IDENTITY, Matrix, transformed, turn
from ...geometry.parts import Mesh, Model, Placement
from ...geometry.views.meshed import Seen, seen_in_section
from ...geometry.views.view import LENGTHWISE, Arc, Points, outlines
from ..built import PartRecord
from .block import Block, Hatch, Label, Round, Stroke
from .lettering import width_of
from .sheet import Sheet, Title, compose, table_block

__all__ = ["assembly_sheets"]

# With more kinds of part than this, each large sub-assembly gets a sheet of its own.
_CROWDED, _WORTH_A_SHEET = 30, 4
_BALLOON = 4.5
_ROWS = 30
# By convention these are drawn whole, even where the plane cuts them.
_UNHATCHED = ("ball", "key", "fastener", "wire")
# The finest detail drawn, as a share of the view's length.
_DETAIL = 1e-4


def assembly_sheets(
    model: Model, meshes: Mapping[str, Mesh], records: Sequence[PartRecord], title: Title
) -> Iterator[tuple[str, Sheet]]:
    """The sheets, by file name. Item numbers are those of bom.csv."""
    items = {record.name: (number, record) for number, record in enumerate(records, 1)}
    groups: dict[str, list[Placement]] = {}
    for each in model.placements:
        if "/" in each.name and len(model.parts) > _CROWDED and not each.bundle:
            groups.setdefault(each.name.partition("/")[0], []).append(each)
    groups = {name: own for name, own in groups.items() if len({each.part for each in own}) >= _WORTH_A_SHEET}
    unhatched = {part.name for part in model.parts if part.category in _UNHATCHED}

    def sheet(placements: Sequence[Placement], listed: Sequence[Placement], frame: Matrix, name: str) -> Sheet:
        corners = np.concatenate([transformed(_box(meshes[each.part]), each.matrix) for each in placements])
        seen = seen_in_section(placements, meshes, frame, _DETAIL * float(np.ptp(corners, axis=0).max()))
        left, bottom, right, top = shapely.total_bounds([each.shadow for each in seen])
        counts = Counter(each.part for each in listed)
        numbers = {part: items[part][0] for part in sorted(counts, key=lambda part: items[part][0])}

        def views(scale: float) -> list[Block]:
            block = _section(seen, unhatched, {part: number for part, (number, _) in items.items()}, scale)
            _balloons(
                block,
                {
                    number: _anchor(block, [s for s in seen if s.placement.part == part])
                    for part, number in numbers.items()
                },
            )
            return [block]

        header = ("Item", "Part", "Qty", "Material, or what to order")
        rows = [(str(number), part, str(counts[part]), _source(items[part][1])) for part, number in numbers.items()]
        lists = [table_block([header, *rows[i : i + _ROWS]], (12, 62, 11, 95)) for i in range(0, len(rows), _ROWS)]
        thinnest = min(right - left, top - bottom)
        return compose(replace(title, name=name), views, (right - left, top - bottom), lists, min(1.0, 35 / thinnest))

    apart = {each.name for own in groups.values() for each in own}
    listed = [each for each in model.placements if each.name not in apart]
    name = "Assembly" + (f"; {', '.join(groups)} have sheets of their own" if groups else "")
    yield "assembly", sheet(model.placements, listed, _frame(model.placements, meshes, IDENTITY), name)
    for group, own in groups.items():
        yield f"assembly-{group}", sheet(own, own, _frame(own, meshes, own[0].matrix), f"Sub-assembly {group}")


def _box(mesh: Mesh) -> Points:
    return np.array([mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)])


def _frame(placements: Sequence[Placement], meshes: Mapping[str, Mesh], base: Matrix) -> Matrix:
    """The plane y = 0 of `base`. Its z runs across the sheet, unless the machine lies along x."""
    back = np.linalg.inv(base)
    corners = np.concatenate([transformed(_box(meshes[each.part]), back @ each.matrix) for each in placements])
    along_x, _, along_z = np.ptp(corners, axis=0)
    return base @ (turn("x", math.pi / 2) if along_x > max(2 * along_z, 500) else LENGTHWISE)


def _source(record: PartRecord) -> str:
    return record.material if record.made else record.designation


def _section(seen: Sequence[Seen], unhatched: set[str], numbers: Mapping[str, int], scale: float) -> Block:
    shadows = np.concatenate([shapely.get_coordinates(each.shadow) for each in seen])
    block = Block(scale, body=shapely.convex_hull(shapely.linestrings(scale * shadows)))
    for each in seen:
        block.marks += [Stroke(scale * points, "thin") for points in outlines(each.behind)]
        block.marks += [Stroke(scale * points, "outline") for points in outlines(each.cut)]
        if each.placement.part not in unhatched:
            block.marks.append(Hatch(_scaled(each.cut, scale), numbers[each.placement.part]))
    return block


def _scaled(area: BaseGeometry, scale: float) -> BaseGeometry:
    return affinity.scale(area, scale, scale, origin=(0, 0))


def _anchor(block: Block, instances: Sequence[Seen]) -> Points:
    """A point well inside what shows of a part. One that is wholly hidden is drawn dashed, so that it has some."""
    pieces = [piece for each in instances for piece in shapely.get_parts(each.cut) if piece.area]
    pieces = pieces or [piece for each in instances for piece in shapely.get_parts(each.behind) if piece.area]
    if not pieces:
        pieces = list(shapely.get_parts(instances[0].shadow))
        block.marks += [Stroke(block.scale * points, "hidden") for points in outlines(instances[0].shadow)]
    largest = max(piece.area for piece in pieces)
    # Of pieces that are alike, take the one farthest from the anchors so far, which spreads the balloons.
    points = [_scaled(piece, block.scale).representative_point() for piece in pieces if piece.area > 0.7 * largest]
    point = max(points, key=lambda each: min((each.distance(dot) for dot in block.lines), default=each.y))
    block.ring(point.x, point.y, 0.45, "frame")
    return np.array([point.x, point.y])


def _balloons(block: Block, anchors: Mapping[int, Points]) -> None:
    for number, point in anchors.items():
        best: tuple[float, Points, BaseGeometry] | None = None
        for reach in (6.0 * step for step in count(2)):
            if best and reach > min(best[0], 400):
                break
            for angle in np.radians([75, 105, 60, 120, 45, 135, 30, 150, 10, 170]):
                for direction in np.array([[math.cos(angle), up * math.sin(angle)] for up in (1, -1)]):
                    centre = point + reach * direction
                    if block.is_free(shapely.Point(centre).buffer(_BALLOON + 2)):
                        line = shapely.LineString([point + 0.5 * direction, centre - _BALLOON * direction])
                        through, crossed = block.crossings(line)
                        cost = reach + 1000 * through + 25 * crossed
                        best = (cost, centre, line) if not best or cost < best[0] else best
        assert best
        _, (x, y), leader = best
        block.stroke(shapely.get_coordinates(leader))
        block.marks.append(Round(Arc(x, y, _BALLOON), "thin"))
        block.write(Label(str(number), x - width_of(str(number), 3.2) / 2, y - 1.6, 3.2))
        block.texts.append(shapely.Point(x, y).buffer(_BALLOON))
