"""The drawing of one part: its section, the end views and cross-sections that its dimensions need, and its notes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from string import ascii_uppercase

import numpy as np
import shapely
from ezdxf.math import bulge_to_arc
from shapely import affinity

from ...geometry.frames import Matrix, Point, transformed
from ...geometry.parts import Mesh, Part
from ...geometry.views.exact import exact_view
from ...geometry.views.meshed import meshed_view
from ...geometry.views.view import LENGTHWISE, Arc, Points, View, endwise
from ...geometry.workshop import Callout, Dimension, Flat
from .annotation import Span, add_callout, add_dimensions, dimension_text
from .block import Block, Label, Leader, Round
from .lettering import figure
from .sheet import Sheet, Title, compose, notes_block, table_block

__all__ = ["part_sheet"]

_GENERAL_NOTES = ("Tolerances not stated: ISO 2768-m. Finish not stated: Ra 6.3. Break sharp edges.",)
# In mm. A cut is made this far off its level, so that it never lies in a shoulder's face.
_HAIR = 1e-3


@dataclass
class _Aspect:
    """One view of the part, and what is to be written on it. `level` is the z of a cross-section."""

    caption: str
    frame: Matrix
    view: View
    level: float | None = None
    dimensions: list[Dimension] = field(default_factory=list)
    callouts: list[Callout] = field(default_factory=list)

    def on_paper(self, point: Point, scale: float) -> Points:
        return scale * transformed(np.array(point, dtype=float), np.linalg.inv(self.frame).astype(np.float64))[:2]


def part_sheet(part: Part, mesh: Mesh, title: Title) -> Sheet:
    workshop, aspects = part.workshop, _aspects(part, mesh)

    def views(scale: float) -> list[Block]:
        blocks = [_annotated(aspect, scale) for aspect in aspects]
        for aspect in aspects:
            if aspect.level is not None:
                _mark_plane(blocks[0], scale * aspect.level, aspect.caption[0])
        for block, aspect in zip(blocks, aspects, strict=True):
            block.caption(aspect.caption)
        if workshop.flat and workshop.flat.loops and part.mesher:
            blocks.append(_blank(workshop.flat, scale))
        return blocks

    notes = [*workshop.notes, *(_GENERAL_NOTES if part.made else ())]
    extras = [table_block(workshop.data, (62, 108))] if workshop.data else []
    extras += [notes_block(notes)] if notes else []
    width, height = np.ptp(aspects[0].view.points, axis=0).tolist()
    # A long shaft is not shrunk until its diameter is a line.
    least = min(1.0, max(60 / max(width, height), 6 / height))
    # A ring's groove must have room for a dimension line, if an A2 sheet can give it that.
    if finest := min((each.value for each in workshop.dimensions if each.fit and each.along == "z"), default=0):
        least = max(least, min(2.0, 2.2 / finest, 400 / width, 200 / height))
    return compose(title, views, (width, height), extras, least)


def _blank(flat: Flat, scale: float) -> Block:
    view = _flat_view(flat)
    block = Block.of(view, scale)
    for arc in {round(arc.radius, 3): arc for arc in view.arcs}.values():
        sweep = sum(each.sweep for each in view.arcs if math.isclose(each.radius, arc.radius))
        add_callout(block, scale * arc.points[16], f"R{arc.radius:.2f} through {math.degrees(sweep):.1f}°")
    block.caption(f"Flat blank, {flat.thickness:g} thick")
    return block


def _flat_view(flat: Flat) -> View:
    lines, arcs = [], [Arc(*circle) for circle in flat.circles]
    for loop in flat.loops:
        for (x0, y0, bulge), (x1, y1, _) in zip(loop, [*loop[1:], loop[0]], strict=True):
            if bulge:
                centre, start, end, radius = bulge_to_arc((x0, y0), (x1, y1), bulge)
                arcs.append(Arc(centre.x, centre.y, radius, start, (end - start) % math.tau))
            else:
                lines.append(np.array([(x0, y0), (x1, y1)], dtype=float))
    return View(tuple(lines), tuple(arcs))


def _aspects(part: Part, mesh: Mesh) -> list[_Aspect]:
    def look(frame: Matrix, cut: bool) -> View:
        return meshed_view(mesh, frame, cut) if part.mesher else exact_view(part.solid, frame, cut)

    bottom, top = mesh.vertices[:, 2].min(), mesh.vertices[:, 2].max()
    main = _Aspect("Section on the axis", LENGTHWISE, look(LENGTHWISE, True))
    ends: dict[float, _Aspect] = {}

    def at(z: float) -> _Aspect:
        key = -math.inf if z < bottom + _HAIR else math.inf if z > top - _HAIR else round(z, 3)
        if key not in ends and math.isinf(key):
            frame = endwise(z, from_top=key > 0)
            ends[key] = _Aspect(f"From the {'right' if key > 0 else 'left'}", frame, look(frame, False))
        elif key not in ends:
            letter = ascii_uppercase[sum(map(math.isfinite, ends))]
            frame = endwise(z - _HAIR, from_top=False)
            ends[key] = _Aspect(f"{letter}-{letter}", frame, look(frame, True), z)
        return ends[key]

    def level(each: Dimension) -> float:
        return (each.start[2] + each.end[2]) / 2

    def endways(each: Dimension) -> bool:
        return each.along != "z" and max(abs(each.start[1]), abs(each.end[1])) > 1e-6

    workshop = part.workshop
    for z in sorted(
        {
            *(level(d) for d in workshop.dimensions if endways(d)),
            *(c.at[2] for c in workshop.callouts if c.view == "end"),
        }
    ):
        at(z)
    levels = {round(level(each), 3) for each in workshop.dimensions if endways(each)}
    for each in workshop.dimensions:
        # A keyway's depth reads best beside its width, and a circle of centres where its holes show.
        flat = each.along != "z" and each.start[2] == each.end[2] and round(level(each), 3) in levels
        across = endways(each) or (flat and (each.centres or not each.is_diameter))
        (at(level(each)) if across else main).dimensions.append(each)
    for callout in workshop.callouts:
        (at(callout.at[2]) if callout.view == "end" else main).callouts.append(callout)
    if not any(map(math.isinf, ends)):
        at(float(bottom))
    return [main, *(ends[key] for key in sorted(ends, key=lambda key: (key != -math.inf, key)))]


def _annotated(aspect: _Aspect, scale: float) -> Block:
    block = Block.of(aspect.view, scale)
    left, bottom, right, top = block.body.bounds
    block.centre_line([(left - 2, 0), (right + 2, 0)])
    if aspect.frame is not LENGTHWISE:
        block.centre_line([(0, bottom - 2), (0, top + 2)])
        for radius in {scale * each.value / 2 for each in aspect.dimensions if each.centres and each.is_diameter}:
            block.marks.append(Round(Arc(0, 0, radius), "centre"))
    add_dimensions(block, list(_spans(aspect, scale)))
    for callout in aspect.callouts:
        finish = f"; Ra {callout.finish:g}" if callout.finish else ""
        add_callout(block, aspect.on_paper(callout.at, scale), callout.text + finish)
    return block


def _spans(aspect: _Aspect, scale: float) -> Iterator[Span]:
    for each in aspect.dimensions:
        start, end = aspect.on_paper(each.start, scale), aspect.on_paper(each.end, scale)
        direction = end - start if each.along == "across" else aspect.frame["xyz".index(each.along), :2]
        # Text reads from the bottom or from the right.
        angle = round(math.pi / 2 - (math.pi / 2 - math.atan2(direction[1], direction[0]) + 1e-9) % math.pi + 1e-9, 12)
        span = Span(start, end, 0.0 if abs(angle) < 1e-8 else angle, dimension_text(each))
        if abs(span.length / scale - each.value) > 5e-4:
            raise ValueError(f"{each.label} would be drawn as {figure(span.length / scale)}, not {each.value}")
        yield replace(span, slides=_slides(aspect, span, scale, each.centres)) if each.is_diameter else span


def _slides(aspect: _Aspect, span: Span, scale: float, centres: bool) -> tuple[float, ...]:
    """How far a diameter may shift along its cylinder, and be clear of the faces that it would be taken for."""
    if aspect.frame is not LENGTHWISE or aspect.view.cut is None:
        return (0.0,) if span.angle % (math.pi / 2) > 1e-6 else ()
    if centres:
        return ()
    edges = affinity.scale(aspect.view.cut, scale, scale, origin=(0, 0)).boundary
    walls = edges.buffer(1e-2)
    x, steps = span.start[0], np.array([0, *(sign * 2.5 * n for n in range(1, 12) for sign in (1, -1))])

    def clear(step: float) -> bool:
        stretch = min(x, x + step - 1), max(x, x + step + 1)
        on_cylinder = any(
            walls.contains(shapely.LineString([(at, p[1]) for at in stretch])) for p in (span.start, span.end)
        )
        across = shapely.box(x + step - 1, -1e5, x + step + 1, 1e5)
        return on_cylinder and all(
            np.ptp(shapely.get_coordinates(e)[:, 1]) < 3 for e in shapely.get_parts(edges & across)
        )

    # The dimension's own side is to the left, against x.
    return tuple(-float(step) for step in steps if clear(step))[:8] or (0.0,)


def _mark_plane(block: Block, x: float, letter: str) -> None:
    """Above and below the view: a thick stroke on the plane, an arrow the way that it is seen, and its letter."""
    _, bottom, _, top = block.body.bounds
    for y, step in ((top + 3, 2.0), (bottom - 10, -2.0)):
        while not block.is_free(room := shapely.box(x - 13, y, x + 1, y + 7)):
            y += step
        block.stroke([(x, y), (x, y + 7)], "frame")
        block.marks.append(Leader(np.array([(x, y + 3.5), (x - 7, y + 3.5)])))
        block.write(Label(letter, x - 12, y + 1.75, 3.5))
        block.texts.append(room)
