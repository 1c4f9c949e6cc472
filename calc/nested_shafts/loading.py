"""A design's loads, masses and torques, in the solver's terms."""

import numpy as np

from ..beams import Load, PointLoad, PointMass, SpreadLoad, weight
from ..beams.elements import Floats
from ..errors import DesignError
from ..units import internal
from .layout import Layout

__all__ = ["Loading"]


class Loading:
    """`loads` has everything but the shafts' own weight, which depends on their sizes."""

    def __init__(self, layout: Layout) -> None:
        self._spec = spec = layout.spec
        self._shafts = layout.shafts
        self.masses = [PointMass(each.shaft, each.at, internal(each.mass, "kg")) for each in spec.masses]
        self.loads: list[Load] = weight(masses=self.masses)
        for each in spec.loads:
            moment = complex(internal(each.moment, "N*m"), internal(each.side_moment, "N*m"))
            self.loads.append(PointLoad(each.shaft, each.at, complex(each.force, each.side_force), moment))
        for index, spread in enumerate(spec.spread_loads):
            shaft = layout.shafts[spread.shaft]
            start = shaft.start if spread.start is None else spread.start
            end = shaft.end if spread.end is None else spread.end
            if end <= start:
                raise DesignError(f"spread_loads.{index}.end: on {shaft.name} it must lie beyond its start, {start:g}")
            self.loads.append(SpreadLoad(shaft.name, start, end, complex(spread.intensity, spread.side_intensity)))
        self.sideways = any(each.side_force or each.side_moment for each in spec.loads) or any(
            each.side_intensity for each in spec.spread_loads
        )
        for name in layout.shafts:
            torques = [each.torque for each in spec.loads if each.shaft == name]
            # Torques written to three digits need not cancel exactly.
            if abs(sum(torques)) > 5e-3 * max(map(abs, torques), default=0):
                raise DesignError(
                    f"loads: the torques on {name} add up to {sum(torques):g} N*m, and a bearing takes none; add the "
                    f"opposite torque where it is driven, or give the shaft a `torque` to carry from end to end"
                )

    def torque(self, shaft: str, z: Floats) -> Floats:
        """The size of the torque at these places; where it steps, the greater."""
        before = np.full(len(z), self._shafts[shaft].torque)
        after = before.copy()
        for each in self._spec.loads:
            if each.shaft == shaft:
                before += each.torque * (z > each.at)
                after += each.torque * (z >= each.at)
        size: Floats = np.maximum(np.abs(before), np.abs(after)) * internal(1, "N*m")
        return size
