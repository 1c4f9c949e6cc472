"""The list of parts under the pictures. A large machine's is in rows, one to a sub-assembly."""

from collections import defaultdict
from collections.abc import Sequence

from ...geometry.parts import Model

__all__ = ["legend_rows"]

_LONGEST_ROW = 16
_SHORTEST_ROW = 3


def legend_rows(model: Model, names: Sequence[str]) -> dict[str, list[str]]:
    """The parts in `names`' order, by the sub-assembly that holds every instance. The rest come first, under ""."""
    homes: dict[str, set[str]] = defaultdict(set)
    for each in model.placements:
        homes[each.part].add(each.name.partition("/")[0] if "/" in each.name else "")
    groups: dict[str, list[str]] = defaultdict(list)
    for name in names if len(names) > _LONGEST_ROW else ():
        if len(homes[name]) == 1:
            groups[min(homes[name])].append(name)
    rows = {group: members for group, members in groups.items() if group and len(members) >= _SHORTEST_ROW}
    grouped = {name for members in rows.values() for name in members}
    rest = [name for name in names if name not in grouped]
    return ({"": rest} if rest else {}) | rows
