"""Saint-Venant torsion of a grooved section, by boundary elements.

Prandtl's function has a Laplacian of -2 and is zero on the boundary, where its slope is the shear stress tau for
G theta = 1. Green's identity then gives, at each boundary point, the integral of tau ln r round the boundary as twice
the integral of ln r over the area. Only half of one groove and half of one land are unknown; the rest are images.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .profile import Profile

__all__ = ["Torsion", "torsion"]

# On half a groove, and on half a land. The error falls as the square of this, and is extrapolated away.
# The finer solution keeps under 100 unknowns: from there OpenBLAS uses threads, which stall on a busy machine.
_PANELS = 24


class Torsion(NamedTuple):
    """`constant` J in mm^4, for T = G J theta. `modulus` in mm^3, for a peak shear stress of T / modulus."""

    constant: float
    modulus: float


@lru_cache(maxsize=256)
def torsion(profile: Profile) -> Torsion:
    """The torsion constant and modulus of a straight bar with this section.

    >>> round(torsion(Profile(12.5, 4, 4, 2)).constant, -2)
    26900.0
    """
    _ = profile.properties
    if profile.depth == 0:
        return Torsion(math.pi * profile.radius**4 / 2, math.pi * profile.radius**3 / 2)
    (rough, rough_peak), (fine, fine_peak) = _solve(profile, _PANELS), _solve(profile, 2 * _PANELS)
    constant, peak = (4 * fine - rough) / 3, (4 * fine_peak - rough_peak) / 3
    return Torsion(constant, constant / peak)


def _solve(profile: Profile, panels: int) -> tuple[float, float]:
    """J and the peak stress for G theta = 1, with a constant stress on each straight panel."""
    # The panels crowd towards the groove's edge, where the stress falls steeply to zero.
    steps = np.linspace(0, 1, panels + 1)
    groove = profile.flank(profile.edge_angle * np.sin(steps * math.pi / 2))
    mouth = np.unwrap(np.angle(groove))[-1]
    land = profile.radius * np.exp(1j * (mouth + (math.pi / profile.count - mouth) * steps[1:] ** 2))
    # The logarithmic kernel is singular for a boundary of unit size, so the shaft is scaled to a radius of a half.
    scale = 2 * profile.radius
    corners = np.concatenate([groove, land]) / scale
    starts, lengths = corners[:-1], np.abs(np.diff(corners))
    tangents = np.diff(corners) / lengths
    middles = starts + tangents * lengths / 2

    influence, load = np.zeros((len(starts), len(starts))), np.zeros(len(starts))
    for turn in np.exp(2j * math.pi * np.arange(profile.count) / profile.count):
        for images in (middles * turn, middles.conj() * turn):
            local = (images[:, None] - starts) * tangents.conj()
            before, inside = -local.real, local.imag
            after = before + lengths
            logarithm = (
                after * np.log(np.hypot(after, inside))
                - before * np.log(np.hypot(before, inside))
                + inside * np.arctan2(inside * lengths, inside**2 + before * after)
                - lengths
            )
            influence += logarithm
            load += (inside * (logarithm - lengths / 2)).sum(axis=1)
    stress = np.linalg.solve(influence, load)

    # J = 2 (integral of Prandtl's function) = (integral of rho^2 tau round the boundary) / 2 - the polar moment.
    squared = np.abs(middles) ** 2 + lengths**2 / 12
    heights = (middles.conj() * tangents).imag
    constant = 2 * profile.count * (squared * lengths) @ (stress / 2 - heights / 4)
    return float(constant * scale**4), float(stress.max() * scale)
