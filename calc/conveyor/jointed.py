"""The jointed screw: one flexible shaft with flights, which rides in a hose."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .. import jointed_shaft
from ..catalogue import round_up
from ..equation import Equation
from ..errors import DesignError
from ..jointed_shaft import JointedShaftSpec, SizedJointedShaft
from ..jointed_shaft.strength import AT_SLIP, washer_stress
from ..sheet import Sheet
from ..units import GRAVITY, external, internal
from .duty import PLATE, Duty, Flow, Loads, TooSmall, agreed, newton_metres
from .screw import FLIGHT_CLEARANCE, Screw, face_position, flight_end, outlet_length, require_capacity, under

__all__ = ["JointedScrew", "record_jointed", "size_jointed"]

Array = NDArray[np.float64]

# Of steel on polyethylene of ultra-high molecular weight: the middle of the usual 0.1 to 0.2.
_HOSE_FRICTION = 0.15
# A first guess at the washers, in mm over the cube root of the slip torque in N*m, and the least screw round them.
_WASHER_GUESS, _LEAST_OVER_WASHERS = 19.0, 1.3
# Each trial aims this far over the torque that the last one asked, so that the next is likely to be the last.
_OVERSHOOT = 1.04
_MOST_TRIALS = 25
_WIDEST_MARGIN = 3.0
_MOST_TORQUE = internal(1000, "N*m")
# The sections wander back to where they were in half a turn.
_SPINS = np.linspace(0, math.pi, 60, endpoint=False)

_CLEARANCE = Equation(r"c = \frac{$D_c - $D}{2} - $e", "Each flight's axis against the centre line, through one turn")
_FLIGHT_GAP = Equation(
    r"g = ($L - 2 \cdot $a) \cos\frac{$theta}{2} - $D \cdot \sin\frac{$theta}{2}",
    "Between the cylinders that two neighbouring flights sweep, on the inside of the bend",
)
_PAST_JOINTS = Equation(r"Q_{min} = $Q \cdot $s", "A lower bound: nothing is conveyed where a joint breaks the flight")
_JOINT_ANGLE = Equation(r"$theta \le $theta_max", "The sharpest joint along the route; it keeps its angle as it turns")


@dataclass(frozen=True, kw_only=True)
class JointedScrew(Screw):
    """`axes` are those of the sections along the route. `stray` is how far a flight's axis leaves the centre line."""

    shaft: SizedJointedShaft
    axes: Array
    stray: float


def size_jointed(duty: Duty, diameter: float) -> JointedScrew:
    """A stronger shaft is heavier, drags more and leaves less room, so it is sized again until it carries itself."""
    spec = duty.spec
    table = spec.flexible_shaft.given() if spec.flexible_shaft else {}
    length = round(flight_end(duty, diameter) - face_position(diameter), 1)
    agreed("flexible_shaft.length", table.get("length"), "what the route needs", length)
    if table.get("bend_radius", 0) > duty.route.tightest:
        raise DesignError(f"flexible_shaft.bend_radius: the route bends on {duty.route.tightest:g} mm; leave it out")
    pitch = agreed("flexible_shaft.flight_pitch", table.get("flight_pitch"), "screw_pitch", spec.screw_pitch)

    flow = duty.flow(diameter, 0.0, pitch or diameter)
    require_capacity(duty, flow)
    loads = duty.loads(duty.flow(diameter, 0.4 * diameter, pitch or 0.8 * diameter), length)
    for _ in range(_MOST_TRIALS):
        starting = _OVERSHOOT * loads.starting
        washers = _WASHER_GUESS * math.cbrt(external(duty.protected(starting), "N*m"))
        if not spec.screw_diameter and diameter < _LEAST_OVER_WASHERS * washers:
            raise TooSmall(f"route: the shaft that it takes would fill a {diameter:g} mm screw; shorten it")
        shaft = _shaft(duty, diameter, pitch, length, starting)
        cover = shaft.flight.rise / shaft.chain.section_length
        flow = duty.flow(diameter, shaft.joint.washer_diameter, shaft.flight.pitch, cover)
        loads = _loads(duty, flow, shaft)
        if (shaft.slip_torque >= duty.protected(loads.starting) and loads.starting <= starting) or "torque" in table:
            break
    else:
        raise DesignError("route: too long; a shaft that can drag itself along it is too heavy. Shorten it")
    require_capacity(duty, flow)

    axes, stray = _posed(duty, shaft, diameter)
    return JointedScrew(
        flow=flow,
        loads=loads,
        length=shaft.chain.length,
        mass=shaft.mass,
        bore=spec.casing_bore or round_up(diameter + 2 * (stray + FLIGHT_CLEARANCE), 5),
        key=shaft.coupling.key,
        socket_length=shaft.coupling.length,
        limit=shaft.slip_torque,
        shaft=shaft,
        axes=axes,
        stray=stray,
    )


def record_jointed(sheet: Sheet, duty: Duty, screw: JointedScrew) -> None:
    shaft, flow, diameter = screw.shaft, screw.flow, screw.flow.diameter
    sheet.unused("the shaft is jointed", "auger_shaft_diameter", "support_spacing")
    sheet.value("flight_cover", flow.cover, "", "the share of the screw's length that has a flight")
    equation, remedy = _PAST_JOINTS.put(Q=(flow.capacity, "t/h"), s=flow.cover), "raise screw_diameter or speed"
    sheet.at_least("capacity_past_joints", flow.least_capacity, duty.throughput, "t/h", equation, remedy)

    angle = float(shaft.chain.pose(screw.axes, 0.0, duty.route.frame(0.0)).joint_angles.max())
    sheet.value("joint_angle", angle, "deg", "the sharpest along the route")
    sheet.value("speed_ripple", shaft.chain.speed_ripple(screw.axes), "%", "of the worst section, slowest to fastest")
    remedy = "raise the route's radius, or lower flexible_shaft.section_length"
    equation = _JOINT_ANGLE.put(theta=(angle, "deg"), theta_max=(shaft.max_joint_angle, "deg"))
    sheet.at_most("joint_angle", angle, shaft.max_joint_angle, "deg", equation, remedy)

    section, reach = shaft.chain.section_length, shaft.flight_reach
    gap = (section - 2 * reach) * math.cos(angle / 2) - diameter * math.sin(angle / 2)
    equation = _FLIGHT_GAP.put(L=section, a=reach, theta=(angle, "deg"), D=diameter)
    sheet.at_least("flight_gap", gap, 0.5, "mm", equation, remedy)

    clearance, equation = (
        (screw.bore - diameter) / 2 - screw.stray,
        _CLEARANCE.put(D_c=screw.bore, D=diameter, e=screw.stray),
    )
    sheet.at_least("flight_clearance", clearance, FLIGHT_CLEARANCE, "mm", equation, "raise casing_bore")

    # The thrust presses each joint together on top of its spring, and the first joint has all of it.
    spring = shaft.clamp.spring
    stress, equation = washer_stress(shaft.joint, spring.rate * spring.preload + screw.loads.thrust)
    allowed = shaft.material.yield_strength(shaft.joint.thickness) / AT_SLIP
    remedy = "raise flexible_shaft.washer_thickness"
    sheet.at_most("washer_stress_under_thrust", stress, allowed, "MPa", equation, remedy)


def _shaft(duty: Duty, diameter: float, pitch: float | None, length: float, starting: float) -> SizedJointedShaft:
    spec, tightest = duty.spec, duty.route.tightest
    # A clutch that the design fixes may ask for more than the widest margin over the starting torque.
    slip = duty.protected(starting)
    torque = max(starting, slip / _WIDEST_MARGIN)
    too_much = DesignError(
        f"throughput: takes {external(torque, 'N*m'):.0f} N*m, and no jointed shaft carries that; "
        'lower it, shorten the route, or use shaft = "wound"'
    )
    if torque > _MOST_TORQUE:
        raise too_much
    keys = duty.keys(
        spec.flexible_shaft,
        torque=newton_metres(torque),
        slip_margin=max(round_up(slip / torque, 0.01), 1.0),
        # A ball may roll out of its seats, and the clutch must release before even that.
        friction=0.0,
        bend_radius=tightest if math.isfinite(tightest) else None,
        flight_hand=duty.flight_hand,
        flight_pitch=pitch,
        material=spec.material,
    )
    with under("flexible_shaft", lambda problem: problem.startswith("bend_radius:")):
        try:
            return jointed_shaft.size(JointedShaftSpec.of(keys | {"length": length, "flight_diameter": diameter}))
        except DesignError as error:
            if not error.problems[0].startswith("spring.") or (spec.flexible_shaft and spec.flexible_shaft.given()):
                raise
    # The user gave the shaft no keys, so it is the duty that asks for a spring which does not exist.
    raise too_much


def _loads(duty: Duty, flow: Flow, shaft: SizedJointedShaft) -> Loads:
    """The shaft lies on the hose by its weight, and in each bend its thrust presses it outward as well."""
    route, length = duty.route, shaft.chain.length
    weight = shaft.mass * GRAVITY
    loads = duty.loads(flow, length, pull=weight / length * route.climb)
    pressing = weight + loads.thrust * sum(bend.angle for bend in route.bends)
    friction = _HOSE_FRICTION if duty.spec.hose_friction is None else duty.spec.hose_friction
    return replace(duty.loads(flow, length, drag=friction * pressing * flow.diameter / 2), thrust=loads.thrust)


def _posed(duty: Duty, shaft: SizedJointedShaft, diameter: float) -> tuple[Array, float]:
    route, face = duty.route, face_position(diameter)
    beyond = face + shaft.chain.length - route.length - PLATE
    if not -diameter <= beyond <= outlet_length(diameter) - 10:
        raise DesignError(
            f"flexible_shaft.section_length: whole sections end {beyond:.0f} mm past the outlet's mouth; leave it out"
        )
    start = route.frame(face)
    axes = shaft.chain.follow(lambda along: route.point(face + along))
    # The first section is keyed to the spindle, whatever the route does ahead of it.
    axes[0] = start[:3, 2]
    offsets = np.linspace(-1, 1, 9)[:, None, None] * shaft.flight_reach
    sections = np.concatenate([shaft.chain.pose(axes, spin, start).sections for spin in _SPINS])
    points = sections[:, :3, 3] + offsets * sections[:, :3, 2]
    return axes, round_up(float(route.distance(points.reshape(-1, 3)).max()), 0.01)
