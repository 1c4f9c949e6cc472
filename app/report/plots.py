"""Plots as SVG, to stand in a page or in a file of their own. Importing matplotlib would take too long."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median
from typing import Literal

from markupsafe import Markup, escape

from ...calc.result import Curve
from .labels import axis_label

__all__ = ["Series", "curve_plots", "plot_svg"]

_WIDTH, _HEIGHT = 480, 300
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 22, 28, 42
_LINE = 16
_LONGEST_LEGEND = 12
# The mean width of a letter, for setting the legend without measuring text.
_LETTER = 6.6
# Okabe and Ito's colours, which most colour-blind readers tell apart; the dashes do the same on a black printer.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("none", "7 3", "2 2.5", "9 3 2 3")


@dataclass(frozen=True)
class Series:
    """One line, or one set of markers. A point that is not finite leaves a gap."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dots", "crosses"] = "line"

    @property
    def points(self) -> list[tuple[float, float]]:
        """Those that are drawn."""
        return [point for run in _runs(self) for point in run]


@dataclass(frozen=True)
class _Axis:
    ticks: list[float]
    start: float
    end: float
    scale: Callable[[float], float] = float

    def at(self, value: float) -> float:
        low, high, here = map(self.scale, (self.ticks[0], self.ticks[-1], value))
        return self.start + (self.end - self.start) * (here - low) / (high - low)


def curve_plots(curves: Mapping[str, Curve]) -> list[Markup]:
    """A result's curves. Those that name one plot and share their units are drawn together."""
    plots: dict[tuple[str, str, str], dict[str, Curve]] = defaultdict(dict)
    for name, curve in curves.items():
        plots[curve.plot, curve.x_unit, curve.y_unit][name] = curve
    drawn = []
    for (title, x_unit, y_unit), members in plots.items():
        first, table = next(iter(members.values())), title[: title.rfind(".") + 1]
        series = [Series(name.removeprefix(table), curve.x, curve.y) for name, curve in members.items()]
        if (end := _level_from(series)) is not None:
            title += f" (level from here to {max(x for each in series for x, _ in each.points):.3g})"
            series = [_up_to(each, end) for each in series]
        labels = axis_label(first.x_label, x_unit), axis_label(first.y_label, y_unit)
        steep = _is_steep([y for each in series for _, y in each.points])
        drawn.append(plot_svg(series, *labels, title, logarithmic=steep))
    return drawn


def plot_svg(
    series: Sequence[Series], x_label: str, y_label: str, title: str = "", *, logarithmic: bool = False
) -> Markup:
    """One pair of axes, with a legend if there are several series. All text is escaped. `logarithmic` is for y."""
    points = [point for each in series for point in each.points]
    heights = [point[1] for point in points]
    ticks, scale = (_decades(heights), math.log10) if logarithmic else (_ticks(heights), float)
    y = _Axis(ticks, _HEIGHT - _BOTTOM, _TOP, scale)
    margin = max(_LEFT, 28 + round(_LETTER * max(len(_tick_text(tick)) for tick in ticks)))
    x = _Axis(_ticks([point[0] for point in points]), margin, _WIDTH - _RIGHT)
    shapes = [
        *_frame(x, y),
        _text(title, margin, _TOP - 10, 'font-weight="600" font-size="13"'),
        _text(x_label, (x.start + x.end) / 2, _HEIGHT - 8, 'text-anchor="middle"'),
        _text(y_label, -(y.start + y.end) / 2, 14, 'text-anchor="middle" transform="rotate(-90)"'),
    ]
    for number, each in enumerate(series):
        shapes += [_stroke(each, number, [(x.at(a), y.at(b)) for a, b in run]) for run in _runs(each)]

    left, height = float(_WIDTH), _HEIGHT
    for number, each in enumerate(series if 1 < len(series) <= _LONGEST_LEGEND else ()):
        room = 42 + _LETTER * len(each.label)
        if left + room > _WIDTH:
            left, height = margin, height + _LINE
        sample = [(left, height - 10.0), (left + 24, height - 10.0)]
        shapes += [_stroke(each, number, sample if each.style == "line" else [(left + 16, height - 10.0)])]
        shapes += [_text(each.label, left + 29, height - 6)]
        left += room
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 {_WIDTH} {height}" role="img" '
        f'aria-label="{escape(y_label)} against {escape(x_label)}" font-family="sans-serif" font-size="12" '
        f'fill="#1c2430"><rect width="100%" height="100%" fill="#fff"/>{"".join(shapes)}</svg>'
    )


def _runs(series: Series) -> list[list[tuple[float, float]]]:
    pairs = groupby(zip(series.x, series.y, strict=True), lambda point: all(map(math.isfinite, point)))
    return [list(run) for finite, run in pairs if finite]


def _level_from(series: Sequence[Series]) -> float | None:
    """Where to end the x axis, if all that happens would otherwise be crowded into its first twentieth."""
    lines = [each.points for each in series]
    if not all(lines) or any(a > b for line in lines for (a, _), (b, _) in pairwise(line)):
        return None
    start, end = min(line[0][0] for line in lines), max(line[-1][0] for line in lines)
    noise = 1e-6 * max(abs(y) for line in lines for _, y in line)
    last = max((x for line in lines for (_, y), (x, _) in pairwise(line) if abs(y - line[-1][1]) > noise), default=end)
    return start + 1.5 * (last - start) if 0 < 20 * (last - start) < end - start else None


def _up_to(series: Series, end: float) -> Series:
    """For a series that is level by then."""
    last_x, last_y = series.points[-1]
    kept = [point for point in zip(series.x, series.y, strict=True) if not point[0] >= end]
    xs, ys = zip(*kept, (min(end, last_x), last_y), strict=True)
    return replace(series, x=xs, y=ys)


def _is_steep(values: Sequence[float]) -> bool:
    """Whether, on even axes, a few great values would press most of the rest flat."""
    return bool(values) and min(values) > 0 and max(values) > max(300 * min(values), 10 * median(values))


def _decades(values: Sequence[float]) -> list[float]:
    low, high = math.floor(math.log10(min(values))), math.floor(math.log10(max(values))) + 1
    step = math.ceil((high - low) / 8)
    return [10.0**power for power in range(low, high + step, step)]


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers that span the values, from zero if they come near it.

    >>> _ticks([0.4, 9.3]), _ticks([1161, 1535])
    ([0.0, 2.0, 4.0, 6.0, 8.0, 10.0], [1100.0, 1200.0, 1300.0, 1400.0, 1500.0, 1600.0])
    """
    low, high = min(values, default=0.0), max(values, default=0.0)
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        low, high = (min(0.0, 1.1 * low), max(0.0, 1.1 * high)) if high else (0.0, 1.0)
    if 0 < low < 0.3 * high:
        low = 0.0
    decade = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(size * decade for size in (1, 2, 5, 10, 20) if (high - low) / (size * decade) <= 7)
    # The slack keeps rounding noise about a tick from adding an empty division.
    return [step * count for count in range(math.floor(low / step + 1e-3), math.ceil(high / step - 1e-3) + 1)]


def _frame(x: _Axis, y: _Axis) -> Iterator[str]:
    for tick in x.ticks:
        yield _rule(f"M{x.at(tick):.1f} {y.start}V{y.end}", tick)
        yield _text(_tick_text(tick), x.at(tick), y.start + 15, 'text-anchor="middle" font-size="11"')
    for tick in y.ticks:
        yield _rule(f"M{x.start} {y.at(tick):.1f}H{x.end}", tick)
        yield _text(_tick_text(tick), x.start - 6, y.at(tick) + 4, 'text-anchor="end" font-size="11"')
    yield _rule(f"M{x.start} {y.end}V{y.start}H{x.end}", 0)


def _tick_text(tick: float) -> str:
    return f"{tick:.10g}".replace("-", "−")


def _rule(path: str, tick: float) -> str:
    return f'<path d="{path}" fill="none" stroke="{"#e1e5ea" if tick else "#69737f"}"/>'


def _text(words: str, x: float, y: float, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(words)}</text>'


def _stroke(series: Series, number: int, points: Iterable[tuple[float, float]]) -> str:
    places = [f"{x:.1f} {y:.1f}" for x, y in points]
    if series.style == "crosses":
        path, look = "".join(f"M{place}m-3 -3l6 6m0 -6l-6 6" for place in places), 'stroke-width="1.5"'
    elif series.style == "dots" or len(places) == 1:
        path, look = "".join(f"M{place}h0" for place in places), 'stroke-width="6" stroke-linecap="round"'
    else:
        path = "M" + "L".join(place for place, _ in groupby(places))
        look = f'stroke-width="1.8" stroke-linejoin="round" stroke-dasharray="{_DASHES[number % len(_DASHES)]}"'
    return f'<path class="series" d="{path}" fill="none" stroke="{_COLOURS[number % len(_COLOURS)]}" {look}/>'
