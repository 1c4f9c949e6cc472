"""The keys of a conveyor."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Self

from pydantic import ValidationInfo, ValidatorFunctionWrapHandler, field_validator, model_validator

from ..materials import MaterialName
from ..spec import Spec, choice, number
from .bulk import bulk_material
from .components import ClutchTable, DriveShaftTable, JointedTable, WoundTable

__all__ = ["SHORTEST_LEG", "ConveyorSpec", "LegSpec"]

SHORTEST_LEG = 30.0
"""In mm: a flange and a stand's yoke must fit on each piece of the casing."""


def _size(description: str, least: float, most: float) -> Any:
    return number("mm", description, default=None, ge=least, le=most)


class LegSpec(Spec):
    """One leg of the route: a `straight`, or a bend of a `radius` and an `angle`."""

    straight: float | None = _size("Length of a straight leg", SHORTEST_LEG, 90000)
    radius: float | None = _size("Of a bend's centre line", 50, 100000)
    angle: float | None = number("deg", "Through which a bend turns", default=None, ge=0.5, le=180)
    towards: Literal["up", "down", "left", "right"] = choice("The way a bend turns, looking downstream", default="up")

    @model_validator(mode="after")
    def _is_one_shape(self) -> Self:
        if self.straight is not None and self.model_fields_set != {"straight"}:
            raise ValueError("is both a straight and a bend; make it two legs")
        if self.straight is None and (self.radius is None or self.angle is None):
            raise ValueError("needs straight = LENGTH, or both a radius and an angle")
        return self


class ConveyorSpec(Spec):
    """A screw conveyor with its drive, casing and stands. State the bulk material, the throughput and the route."""

    kind: ClassVar[str] = "conveyor"
    example: ClassVar[Mapping[str, Any]] = {
        "shaft": "jointed",
        "bulk_material": "wheat",
        "throughput": 2,
        "route": [{"straight": 400}, {"radius": 1500, "angle": 15}, {"straight": 500}],
    }

    shaft: Literal["jointed", "wound"] = choice(
        "A jointed screw in a hose, or two rigid augers joined by a wound shaft", default="jointed"
    )
    throughput: float = number("t/h", "Mass to convey", ge=0.01, le=200)
    route: tuple[LegSpec, ...] = choice("From the inlet to the outlet; it starts level", min_length=1, max_length=24)

    bulk_material: str | None = choice("By name; or give the next three keys", default=None)
    bulk_density: float | None = number("kg/m^3", "Loose, in place of the material's", default=None, ge=30, le=5000)
    fill: float | None = number("", "Share of the screw's volume that is filled", default=None, ge=0.05, le=1)
    resistance: float | None = number("", "1.2 for grain, 2.5 for salt, 4 for sand", default=None, ge=0.2, le=10)
    max_speed: float | None = number("rpm", "In place of CEMA's for the material", default=None, ge=5, le=1000)
    incline_factor: float | None = number(
        "", "Share of the capacity left on the steepest slope, in place of the table's", default=None, ge=0.05, le=1
    )
    starting_factor: float = number("", "How much harder a settled load is to start", default=2, ge=1, le=5)
    protection_margin: float = number(
        "", "Least slip or yield torque behind the clutch, over its release", default=1.1, ge=1, le=3
    )
    hose_friction: float | None = number(
        "", "Jointed: of the flights on the hose; 0.15 if left out", default=None, ge=0, le=0.6
    )
    material: MaterialName | None = choice("Of all made parts that carry torque; else each its own", default=None)

    screw_diameter: float | None = _size("Over the flights", 50, 630)
    screw_pitch: float | None = _size("Advance of the flight in one turn", 20, 1000)
    speed: float | None = number("rpm", "Of the screw", default=None, ge=1, le=1000)
    motor_power: float | None = number("kW", "Rating of the gear motor", default=None, ge=0.01, le=30)
    thrust_bearing: str | None = choice("Deep-groove ball bearing, such as 6204", default=None, max_length=12)
    casing_bore: float | None = _size("Of the hose or the tubes", 52, 700)
    casing_wall: float | None = _size("Of the hose or the tubes", 1, 40)
    stand_spacing: float | None = _size("Longest stretch of casing between two stands", 500, 8000)
    inlet_height: float | None = _size("From the floor to the screw's axis at the inlet", 100, 10000)
    auger_shaft_diameter: float | None = _size("Wound: of the augers' shafts", 12, 200)
    support_spacing: float | None = _size("Wound: longest span of an auger between two supports", 400, 6000)

    clutch: ClutchTable = choice("The overload clutch", default=ClutchTable())
    drive_shaft: DriveShaftTable = choice("The drive shaft", default=DriveShaftTable())
    flexible_shaft: JointedTable | WoundTable | None = choice(
        'The wound shaft if shaft = "wound", and otherwise the jointed one', default=None
    )

    @field_validator("bulk_material")
    @classmethod
    def _is_known(cls, name: str | None) -> str | None:
        return name if name is None else bulk_material(name).name

    @field_validator("flexible_shaft", mode="wrap")
    @classmethod
    def _suits_the_shaft(cls, keys: Any, _: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        if keys is None or "shaft" not in info.data:
            return None
        return (JointedTable if info.data["shaft"] == "jointed" else WoundTable).model_validate(keys)

    @model_validator(mode="after")
    def _has_a_material(self) -> Self:
        missing = [key for key in ("bulk_density", "fill", "resistance") if getattr(self, key) is None]
        if self.bulk_material is None and missing:
            raise ValueError(f'name a bulk_material, such as "wheat", or else give {", ".join(missing)}')
        return self
