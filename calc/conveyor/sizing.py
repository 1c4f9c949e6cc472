"""Sizes a conveyor: its screw, then the drive, the casing and the frame, and the chain of protection between them."""

import math
from dataclasses import dataclass, replace
from typing import Any

from ..equation import Equation
from ..result import Sized
from ..sheet import Sheet
from ..spec import Spec
from ..units import external, internal
from .casing import Casing, record_casing, size_casing
from .conveying import CAPACITY, LAST_TABULATED_SLOPE, LONGEST_PITCH, widest_gap
from .drive import Drive, record_drive, size_clutch, size_drive
from .duty import Duty
from .frame import Frame, record_frame, size_frame
from .jointed import JointedScrew, record_jointed
from .route import Route
from .screw import Screw
from .search import choose_screw, routed
from .spec import ConveyorSpec
from .wound import WoundScrew, record_wound

__all__ = ["SizedConveyor", "size"]

_STARTING_RESERVE = 1.1
_MOST_PASSES = 4
# A screw that conveys this many times the throughput is worth a warning.
_OVERSIZE = 2.0
# These follow from the rest of the design, so that a filled-in design can still take another route or material.
_DERIVED = ("length", "bend_radius", "pose", "flight_diameter", "flight_pitch", "material", "fitting_material")

_SPEED = Equation(r"$n \le $n_max", "CEMA 350, for the material's loading class")
_PITCH = Equation(r"$S \le 1.2 \cdot $D", "The range of the capacity's formula")
_GAP = Equation(r"c = \frac{$D_c - $D}{2}", "The range of the capacity's formula: a tenth of the screw, or 15 mm")
_START = Equation(
    r"T \le \frac{$k \cdot $T_load + 1.2 \cdot $T_idle}{1.1}",
    "A settled load, and the screw's friction at rest; customary factors",
)
_CARRIES = Equation(r"$T_s \le $T_0", "The clutch must not start to release while the conveyor starts")
_PROTECTS = Equation(r"$T_release \le \frac{$T_limit}{$k}", "The clutch must have released fully first")


@dataclass(frozen=True, kw_only=True)
class SizedConveyor(Sized):
    """The route starts at the origin along +x, with z upward. The drive and the inlet lie behind its start."""

    duty: Duty
    screw: JointedScrew | WoundScrew
    drive: Drive
    casing: Casing
    frame: Frame

    @property
    def route(self) -> Route:
        return self.duty.route


def size(spec: ConveyorSpec) -> SizedConveyor:
    """The smallest conveyor that does the duty, with what the design gives kept and checked."""
    duty = routed(spec)
    screw = choose_screw(duty)
    clutch = size_clutch(duty, screw)
    for _ in range(_MOST_PASSES):
        if (release := max(clutch.release_torque, clutch.peak_torque)) <= duty.release(screw.loads.starting):
            break
        # The design fixes a stronger clutch than the duty asks, and the screw must stand that one.
        duty = replace(duty, least_release=release)
        screw = choose_screw(duty)
        clutch = size_clutch(duty, screw)
    drive, casing = size_drive(duty, screw, clutch), size_casing(duty, screw)
    frame = size_frame(duty, screw, drive, casing)

    sheet = Sheet(spec)
    _record_duty(sheet, duty)
    _record_screw(sheet, duty, screw)
    _check_protection(sheet, duty, screw, drive)
    if isinstance(screw, JointedScrew):
        record_jointed(sheet, duty, screw)
    else:
        record_wound(sheet, duty, screw, drive.release)
    record_drive(sheet, duty, screw, drive)
    record_casing(sheet, casing)
    record_frame(sheet, duty, screw, frame)
    components = {"clutch": clutch, "drive_shaft": drive.shaft, "flexible_shaft": _protected(screw, drive)}
    for name, component in components.items():
        sheet.include(name, component)
    tables = {name: _filled(component, getattr(spec, name)) for name, component in components.items()}
    return SizedConveyor(result=sheet.close(**tables), duty=duty, screw=screw, drive=drive, casing=casing, frame=frame)


def _protected(screw: JointedScrew | WoundScrew, drive: Drive) -> Sized:
    """The flexible shaft, without its warning of what a slip does to a seat if the clutch releases first."""
    result = screw.shaft.result
    kept = tuple(text for text in result.warnings if drive.release > screw.limit or "slipping ball" not in text)
    return Sized(result=replace(result, warnings=kept))


def _filled(component: Sized, table: Spec | None) -> dict[str, Any]:
    given = table.given() if table else {}
    derived = set(_DERIVED) - {"length"} if component.kind == "grooved-shaft" else set(_DERIVED)
    if component.kind == "wound-shaft":
        # There it is the grade of wire, which the conveyor's own key does not set.
        derived.remove("material")
    return {key: value for key, value in component.design.given().items() if key in given or key not in derived}


def _record_duty(sheet: Sheet, duty: Duty) -> None:
    bulk, route = duty.bulk, duty.route
    sheet.value("bulk_density", bulk.density, "kg/m^3", bulk.name)
    sheet.value("fill", bulk.fill, "")
    sheet.value("resistance", bulk.resistance, "")
    sheet.value("route_length", route.length, "mm")
    sheet.value("lift", route.climb, "mm", "the sum of all rises")
    sheet.value("steepest_slope", route.steepest, "deg")
    sheet.value("incline_factor", duty.incline, "", "the share of a level screw's capacity")
    if route.steepest > LAST_TABULATED_SLOPE + 1e-9 and not duty.spec.incline_factor:
        sheet.warn(
            f"route: it climbs at {math.degrees(route.steepest):.3g} deg, and the table of capacities ends at 20; "
            "incline_factor is extrapolated, so give your own if you have one"
        )
    places, points = route.samples
    sheet.curve("route_profile", ("Along the route", places, "mm"), ("Height over the inlet", points[:, 2], "mm"))
    if abs(points[:, 1]).max() > 1:
        sheet.curve("route_plan", ("Ahead", points[:, 0], "mm"), ("To the left", points[:, 1], "mm"))


def _record_screw(sheet: Sheet, duty: Duty, screw: Screw) -> None:
    flow, loads, bulk = screw.flow, screw.loads, duty.bulk
    sheet.dimension("screw_diameter", flow.diameter, "mm", "the smallest that conveys the throughput, and has room")
    sheet.dimension("screw_pitch", flow.pitch, "mm", "about 0.8 of the diameter")
    sheet.dimension("speed", flow.speed, "rpm", "the throughput")
    sheet.value("rotation", "clockwise" if duty.sense > 0 else "anticlockwise", "", "seen from the motor")
    sheet.value("screw_length", screw.length, "mm", "the route, and what lies in the inlet and the outlet")
    sheet.value("screw_mass", screw.mass, "kg")
    sheet.value("capacity", flow.capacity, "t/h")
    sheet.value("power", loads.running * flow.speed, "kW", "at the screw, running at its capacity")
    sheet.value("conveying_torque", loads.conveying, "N*m", "to move the material")
    sheet.value("idle_torque", loads.idle, "N*m", "to turn the screw itself")
    sheet.value("torque", loads.running, "N*m", "running")
    sheet.value("starting_torque", loads.starting, "N*m", "full, from rest")
    sheet.value("thrust", loads.thrust, "N", "running, towards the inlet")

    equation = CAPACITY.put(
        D=(flow.diameter, "m"),
        d=(flow.core, "m"),
        S=(flow.pitch, "m"),
        n=(flow.speed, "rpm"),
        phi=bulk.fill,
        rho=(bulk.density, "kg/m^3"),
        c=duty.incline,
    )
    remedy = "raise screw_diameter, screw_pitch or speed, or lower the slope"
    sheet.at_least("capacity", flow.capacity, duty.throughput, "t/h", equation, remedy)
    equation = _SPEED.put(n=(flow.speed, "rpm"), n_max=(flow.max_speed, "rpm"))
    sheet.at_most("speed", flow.speed, flow.max_speed, "rpm", equation, "lower speed, and raise screw_diameter")
    equation, longest = _PITCH.put(S=flow.pitch, D=flow.diameter), LONGEST_PITCH * flow.diameter
    sheet.at_most("pitch", flow.pitch, longest, "mm", equation, "lower screw_pitch, or raise screw_diameter")
    equation, gap = _GAP.put(D_c=screw.bore, D=flow.diameter), (screw.bore - flow.diameter) / 2
    remedy = "lower casing_bore, or raise the route's radius"
    sheet.at_most("casing_gap", gap, widest_gap(flow.diameter), "mm", equation, remedy)
    if flow.least_capacity > _OVERSIZE * duty.throughput:
        sheet.warn(
            f"throughput: with its hopper full, this screw conveys {external(flow.capacity, 't/h'):.3g} t/h, and its "
            "drive is sized for that; meter the feed if you want less"
        )


def _check_protection(sheet: Sheet, duty: Duty, screw: Screw, drive: Drive) -> None:
    """Running < starting < the clutch's release < the slip or yield of each thing behind it."""
    loads, margin, begins = screw.loads, duty.spec.protection_margin, drive.clutch.release_start_torque
    sheet.value("release_torque", drive.release, "N*m", "the most that the clutch passes")
    equation = _START.put(k=duty.spec.starting_factor, T_load=(loads.conveying, "N*m"), T_idle=(loads.idle, "N*m"))
    limit = loads.starting / _STARTING_RESERVE
    sheet.at_most("running_below_starting", loads.running, limit, "N*m", equation, "raise starting_factor")
    equation = _CARRIES.put(T_s=(loads.starting, "N*m"), T_0=(begins, "N*m"))
    remedy = "raise clutch.torque, or the preload of a given clutch.spring"
    sheet.at_most("starting_below_release", loads.starting, begins, "N*m", equation, remedy)

    limits = {
        "flexible_shaft": screw.limit,
        "drive_shaft": internal(drive.shaft.design.given()["torque"], "N*m"),
        "spindle": _yield_torque(duty, screw, drive),
    }
    for name, limit in limits.items():
        equation = _PROTECTS.put(k=margin, T_release=(drive.release, "N*m"), T_limit=(limit, "N*m"))
        remedy = "raise the screw's keyed bore" if name == "spindle" else f"raise {name}.torque and let it be sized"
        check = f"release_below_{name}"
        sheet.at_most(check, drive.release, limit / margin, "N*m", equation, f"{remedy}, or take a weaker clutch")
    weakest = min(limits, key=limits.__getitem__)
    sheet.value("weakest_part", weakest, "", "behind the clutch; the drive shaft counts at its rating, short of yield")
    sheet.value("weakest_torque", limits[weakest], "N*m")


def _yield_torque(duty: Duty, screw: Screw, drive: Drive) -> float:
    """Of the spindle's keyed end, and so of an auger's: its core in shear, or its key's flank."""
    key, strength = screw.key, duty.steel.yield_strength(screw.key.shaft_diameter)
    flank = duty.steel.allowed_bearing_pressure(key.shaft_diameter) / key.pressure(1.0, drive.key_length)
    return min(strength / math.sqrt(3) / key.shaft_stress(1.0), flank)
