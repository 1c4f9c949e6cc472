"""The summary's plots: what changes from row to row, against the key that changes most."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from ...calc.units import figure
from ..report.labels import axis_label
from ..report.plots import Series, plot_svg
from .variants import Verdict

__all__ = ["charted", "charts"]

_MOST_OF_EACH_ORIGIN = 8
_MOST_GROUPS = 6


def charted(names: Sequence[str], verdicts: Sequence[Verdict]) -> list[str]:
    """The first sized dimensions, and then the first results, that differ between rows."""
    chosen: dict[bool, list[str]] = {False: [], True: []}
    # A component's values come after the machine's own.
    for name in sorted(names, key=lambda name: "." in name):
        found = [each.values[name] for each in verdicts if name in each.values]
        if len({f"{value:.9g}" for value, _, _ in found if _is_number(value)}) > 1:
            chosen[found[0][2] == "result"].append(name)
    return [name for group in chosen.values() for name in group[:_MOST_OF_EACH_ORIGIN]]


def charts(inputs: Mapping[str, str], values: Mapping[str, str], verdicts: Sequence[Verdict]) -> list[Markup]:
    """Both mappings are from a name to its unit. Rows are points, not a line: sizes go in catalogue steps."""
    rows = [each for each in verdicts if each.values]
    spread = {key: len({repr(each.figure(key)) for each in rows}) for key in inputs}
    numeric = [key for key in inputs if spread[key] > 1 and all(_is_number(each.figure(key)) for each in rows)]
    across = max(numeric, key=spread.__getitem__, default=None)
    xs = [float(each.figure(across) if across else each.variant.number) for each in rows]
    x_label = axis_label(across.replace("_", " "), inputs[across]) if across else "Row"

    groups = _groups(rows, [key for key in inputs if key != across and spread[key] > 1])
    quantities: list[tuple[str, str, list[Any]]] = [
        ("total mass", "kg", [each.mass for each in rows]),
        *((name, unit, [each.figure(name) for each in rows]) for name, unit in values.items()),
        ("least margin", "%", [None if each.margin is None else 100 * each.margin for each in rows]),
    ]
    plots = []
    for name, unit, figures in quantities:
        ys = [float(each) if _is_number(each) else math.nan for each in figures]
        if any(map(math.isfinite, ys)):
            series = [
                Series(label, [xs[at] for at in members], [ys[at] for at in members], "dots" if holds else "crosses")
                for (label, holds), members in groups.items()
            ]
            plots.append(plot_svg(series, x_label, axis_label(name.replace("_", " "), unit), name))
    return plots


def _groups(rows: Sequence[Verdict], others: Sequence[str]) -> dict[tuple[str, bool], list[int]]:
    """The rows that share the other keys' values, if there are few enough such groups. Failing rows stand apart."""
    labels = [", ".join(f"{key} {figure(each.figure(key))[:20]}" for key in others) for each in rows]
    if not others or len(set(labels)) > _MOST_GROUPS:
        labels = ["holds"] * len(rows)
    groups = defaultdict(list)
    for at in sorted(range(len(rows)), key=lambda at: rows[at].status != "ok"):
        groups[(labels[at], True) if rows[at].status == "ok" else ("fails a check", False)].append(at)
    return groups


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
