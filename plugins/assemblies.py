"""A model as a `cq.Assembly`."""

from collections import defaultdict

import cadquery as cq

from ..geometry.colours import colours_of
from ..geometry.parts import Model, Placement
from ..geometry.solids import location

__all__ = ["assembly_of"]


def assembly_of(model: Model, name: str) -> cq.Assembly:
    """Named and coloured, with the instances of a part sharing one solid. Slashes in names make sub-assemblies."""
    solids, colours = {part.name: part.solid for part in model.parts}, colours_of(model)

    def filled(group: cq.Assembly, members: list[tuple[str, Placement]]) -> cq.Assembly:
        inner: dict[str, list[tuple[str, Placement]]] = defaultdict(list)
        for path, each in members:
            own, _, rest = path.partition("/")
            if rest:
                inner[own].append((rest, each))
            else:
                group.add(solids[each.part], loc=location(each.matrix), name=own, color=cq.Color(*colours[each.part]))
        for own, within in inner.items():
            # Named only once it is full, since CadQuery refuses a child with its parent's name.
            group.add(filled(cq.Assembly(), within), name=own)
        return group

    members = [(each.name, each) for each in model.placements]
    taken = any(path.partition("/")[0] == name for path, _ in members)
    return filled(cq.Assembly(name=f"{name}_assembly" if taken else name), members)
