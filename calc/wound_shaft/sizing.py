"""Sizes a wound shaft: its layers, its fittings and its casing."""

import math
from dataclasses import dataclass
from typing import Any

from ..catalogue import round_up
from ..equation import Equation
from ..errors import DesignError
from ..materials import Material
from ..result import Sized
from ..sheet import Sheet
from .behaviour import check_bend, check_load, describe_characteristic
from .duty import Duty, duty_of
from .fitting import Fitting, size_fitting
from .search import choose_layers
from .spec import Hand, LayerSpec, WoundShaftSpec
from .stack import Stack
from .strength import HELIXING, helixing_torque, shaft_rigidity

__all__ = ["Casing", "Layer", "SizedWoundShaft", "size"]

# On each side, between the casing and the ferrules that turn in it.
_CASING_GAP = 0.25
# A shaft bent further than three quarters of a circle would run its two ends into each other.
_WIDEST_BEND = 1.5 * math.pi

OUTER = Equation(r"D_o = $D + $h", "The outermost layer's mean diameter and its strand")


@dataclass(frozen=True)
class Layer:
    """`gap` is the radial gap under it: infinite under the first layer if there is no core."""

    wire_diameter: float
    mean_diameter: float
    lead: float
    starts: int
    hand: Hand
    wires_per_strand: int
    lay_angle: float
    gap: float
    material: Material

    @property
    def strand_diameter(self) -> float:
        return self.wire_diameter * self.wires_per_strand


@dataclass(frozen=True)
class Casing:
    bore: float
    outer_diameter: float


@dataclass(frozen=True, kw_only=True)
class SizedWoundShaft(Sized):
    """`pose_radius` is the bend that the model takes, and infinite when straight.

    `outer_diameter` is over the coils, and `envelope_diameter` over the fittings and the casing. `yield_torque` is
    where a wire, a fitting, its filler or its key first yields, in the direction of the drive. `coil_volume` is that
    of all wires in the free length.
    """

    layers: tuple[Layer, ...]
    core_diameter: float
    core_material: Material
    length: float
    pose_radius: float
    min_bend_radius: float
    coil_volume: float
    simple: bool
    fitting: Fitting
    casing: Casing | None
    outer_diameter: float
    envelope_diameter: float
    yield_torque: float


def size(spec: WoundShaftSpec) -> SizedWoundShaft:
    """Keeps and checks what the design gives, and sizes the rest to the slimmest shaft of catalogue wire."""
    duty, sheet = duty_of(spec), Sheet(spec)
    pose_radius = spec.bend_radius if spec.bend_radius and spec.pose == "bent" else math.inf
    if spec.length / pose_radius > _WIDEST_BEND:
        raise DesignError(
            f"pose: bent all along, the shaft would turn through {math.degrees(spec.length / pose_radius):.0f} "
            'degrees and meet itself; keep it to 270, or use pose = "straight"'
        )
    stack = choose_layers(duty)
    layers = _layers(duty, stack)
    tables = _describe_layers(sheet, duty, stack, layers)
    wire_yield = describe_characteristic(sheet, duty, stack)
    diameters, pulls = zip(*(check_load(sheet, duty, stack, forward) for forward in duty.directions), strict=True)
    check_bend(sheet, duty, stack)
    fitting = size_fitting(sheet, duty, stack, max(pulls))
    casing = _size_casing(sheet, duty, stack, fitting, max(diameters))

    envelope = max(fitting.body_diameter, casing.outer_diameter if casing else 0.0)
    yield_torque = min(wire_yield, fitting.yield_torque)
    sheet.value("envelope_diameter", envelope, "mm", "over the fittings and the casing")
    sheet.value("overall_length", spec.length + 2 * (fitting.body_length + fitting.end_length), "mm", "when straight")
    sheet.value("yield_torque", yield_torque, "N*m", "at which a wire, a fitting, its filler or its key first yields")
    return SizedWoundShaft(
        result=sheet.close(layers=tables),
        layers=layers,
        core_diameter=float(stack.core),
        core_material=duty.grade.as_material(float(stack.core)),
        length=spec.length,
        pose_radius=pose_radius,
        min_bend_radius=float(stack.touching_bend_radius.max()),
        coil_volume=float(stack.wire_volume),
        simple=spec.detail == "simple",
        fitting=fitting,
        casing=casing,
        outer_diameter=float(stack.outer_diameter),
        envelope_diameter=envelope,
        yield_torque=yield_torque,
    )


def _layers(duty: Duty, stack: Stack) -> tuple[Layer, ...]:
    return tuple(
        Layer(
            wire_diameter=float(stack.wire[place]),
            mean_diameter=float(2 * stack.radius[place]),
            lead=float(stack.lead[place]),
            starts=int(stack.starts[place]),
            hand=hand,
            wires_per_strand=int(stack.wires[place]),
            lay_angle=float(stack.lay[place]),
            gap=max(round(float(stack.gaps[place]), 9), 0.0),
            material=duty.grade.as_material(float(stack.wire[place])),
        )
        for place, hand in enumerate(duty.hands(stack.count))
    )


def _describe_layers(sheet: Sheet, duty: Duty, stack: Stack, layers: tuple[Layer, ...]) -> list[dict[str, Any]]:
    """Puts the layers on the sheet, and returns them as the design's tables."""
    spec = duty.spec
    sheet.dimension("torque", duty.torque, "N*m", "")
    if spec.bend_radius:
        sheet.dimension("bend_radius", spec.bend_radius, "mm", "")
    sheet.dimension("length", spec.length, "mm", "")
    sheet.dimension("layer_count", len(layers), "", "each further layer must take 5% off the diameter")
    sheet.dimension("core_diameter", float(stack.core), "mm", "the thickest wire that fits and lasts in the bend")
    sheet.value("direction", duty.direction, "", "forward tightens the outermost layer")
    sheet.value("rotation", duty.rotation, "", "seen from the driving end")
    reasons = {
        "wire_diameter": ("mm", "the catalogue wire of the slimmest shaft that passes"),
        "mean_diameter": ("mm", "the slimmest shaft that passes, each layer lying on the last"),
        "lead": ("mm", "the turns stay apart on the inside of the bend"),
        "starts": ("", "the slimmest shaft that passes"),
        "hand": ("", "the direction of drive, each layer against its neighbour"),
        "wires_per_strand": ("", "the shaft's wires_per_strand"),
    }
    for place, (layer, given) in enumerate(zip(layers, spec.layers or [LayerSpec()] * len(layers), strict=True)):
        name = f"layer_{place + 1}"
        for key, (unit, reason) in reasons.items():
            sheet.dimension(f"{name}.{key}", getattr(layer, key), unit, reason, given=getattr(given, key) is not None)
        if math.isfinite(layer.gap):
            sheet.value(f"{name}.gap", layer.gap, "mm", "radial, to the " + ("layer below" if place else "core"))
        sheet.value(f"{name}.lead_angle", stack.lead_angle[place], "deg")
        sheet.value(f"{name}.turns", spec.length / layer.lead, "", "in the free length")

    outer = float(stack.outer_diameter)
    sheet.value("outer_diameter", outer, "mm", "over the coils")
    sheet.value("coil_mass", float(stack.wire_volume) * duty.grade.density, "kg", "of the free length")
    if spec.max_outer_diameter:
        equation = OUTER.put(D=layers[-1].mean_diameter, h=layers[-1].strand_diameter)
        sheet.at_most("outer_diameter", outer, spec.max_outer_diameter, "mm", equation, "raise max_outer_diameter")
    if any(layer.wires_per_strand > 1 for layer in layers):
        sheet.dimension("lay_angle", math.radians(spec.lay_angle), "deg", "")
    else:
        sheet.unused("no strand is a twisted pair", "lay_angle")
    if spec.layers and all(layer.mean_diameter for layer in spec.layers):
        sheet.unused("every layer's mean_diameter is given", "layer_gap")
    return [{key: getattr(layer, key) for key in reasons} for layer in layers]


def _size_casing(sheet: Sheet, duty: Duty, stack: Stack, fitting: Fitting, loaded_diameter: float) -> Casing | None:
    """A hose that slides over the ferrules. Held along its route, it keeps the shaft from helixing."""
    spec, critical = duty.spec, float(helixing_torque(stack))
    allowed = critical / spec.safety_factor
    fitted = duty.torque > allowed if spec.casing is None else spec.casing
    sheet.value("helixing_torque", critical, "N*m", "at which the shaft would buckle without a casing")
    sheet.dimension("casing", fitted, "", "fitted if the bare shaft would helix")
    if not fitted:
        equation = HELIXING.put(B=float(shaft_rigidity(stack)), S=spec.safety_factor, L=spec.length)
        sheet.at_most("helixing", duty.torque, allowed, "N*m", equation, "set casing = true, or shorten the length")
        return None
    bore = round_up(max(fitting.body_diameter, loaded_diameter) + 2 * _CASING_GAP, 0.5)
    casing = Casing(bore, bore + 2 * round_up(max(1.5, bore / 12), 0.5))
    sheet.dimension("casing_bore", bore, "mm", "it slides over a fitting, and clears the loaded coils")
    sheet.dimension("casing_diameter", casing.outer_diameter, "mm", "a wall of a twelfth of the bore")
    if spec.bend_radius and spec.pose == "bent" and spec.bend_radius <= casing.outer_diameter:
        raise DesignError(f"bend_radius: the casing cannot bend so tightly; make it over {casing.outer_diameter:g} mm")
    return casing
