"""The solid of a spur gear, and its data for the gear cutter."""

import math

import cadquery as cq
import numpy as np
from numpy.typing import NDArray

from ..calc.gear import PRESSURE_ANGLE, Gear

__all__ = ["gear_data", "gear_solid"]

# A polynomial through this many points keeps within a ten-thousandth of a module of its curve.
_POINTS = 10


def gear_solid(gear: Gear, bottom: float) -> cq.Solid:
    """The gear without a bore, from z = `bottom` up, its first tooth on +x."""

    def points(radii: NDArray[np.float64], angles: NDArray[np.float64]) -> list[cq.Vector]:
        return [cq.Vector(r * math.cos(a), r * math.sin(a), bottom) for r, a in zip(radii, angles, strict=True)]

    def arc(radius: float, start: float, end: float) -> cq.Edge:
        return cq.Edge.makeThreePointArc(*points(np.full(3, radius), np.linspace(start, end, 3)))

    fillet, flank, pitch = gear.fillet(_POINTS), gear.flank(_POINTS), 2 * math.pi / gear.teeth
    tooth = [_through(points(radii, side * angles)) for side in (-1, 1) for radii, angles in (fillet, flank)]
    tooth.append(arc(gear.tip_diameter / 2, -flank[1][-1], flank[1][-1]))
    tooth.append(arc(gear.root_diameter / 2, fillet[1][0], pitch - fillet[1][0]))
    edges = [edge.rotate((0, 0, 0), (0, 0, 1), math.degrees(pitch * n)) for n in range(gear.teeth) for edge in tooth]
    return cq.Solid.extrudeLinear(cq.Face.makeFromWires(cq.Wire.assembleEdges(edges)), (0, 0, gear.width))


def _through(points: list[cq.Vector]) -> cq.Edge:
    """One Bezier span through evenly spaced points: the kernel integrates a many-span extrusion poorly."""
    degree, steps = len(points) - 1, np.linspace(0, 1, len(points))
    basis = [math.comb(degree, k) * steps**k * (1 - steps) ** (degree - k) for k in range(degree + 1)]
    poles = np.linalg.solve(np.transpose(basis), [point.toTuple() for point in points])
    return cq.Edge.makeBezier([cq.Vector(*pole) for pole in poles])


def gear_data(gear: Gear) -> tuple[tuple[str, str], ...]:
    """Rows for a drawing's data table."""
    teeth, span = gear.span
    return (
        ("Module", f"{gear.module:g} mm"),
        ("Teeth", f"{gear.teeth}"),
        ("Basic rack", f"ISO 53 A, {math.degrees(PRESSURE_ANGLE):g}°"),
        ("Profile shift", f"{gear.shift:+.2f} modules"),
        ("Reference diameter", f"{gear.pitch_diameter:.3f} mm"),
        ("Tip / root diameter", f"{gear.tip_diameter:.2f} / {gear.root_diameter:.2f} mm"),
        (f"Span over {teeth} teeth", f"{span:.3f} mm, less the backlash wanted"),
    )
