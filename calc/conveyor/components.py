"""The components' tables in a conveyor's design: each has its own kind's keys, but the conveyor states the duty."""

from typing import Any, Literal

from ..ball_clutch import BallClutchSpec
from ..grooved_shaft import GroovedShaftSpec
from ..jointed_shaft import JointedShaftSpec
from ..spec import choice, number
from ..wound_shaft import WoundShaftSpec

__all__ = ["ClutchTable", "DriveShaftTable", "JointedTable", "WoundTable"]


def _torque(description: str) -> Any:
    return number("N*m", description, default=None, ge=0.001, le=10000)


def _length() -> Any:
    return number("mm", "The route sets it", default=None, ge=5, le=100000)


class ClutchTable(BallClutchSpec):
    """The overload clutch. Its margins are close, since all that it protects must be sized for its release."""

    torque: float | None = _torque("Torque to drive; the starting torque if left out")  # type: ignore[assignment]
    mode: Literal["overload"] = choice("A conveyor's clutch is a torque limiter", default="overload")
    output: Literal["hub"] = choice("The drive shaft goes into a keyed hub", default="hub")
    release_margin: float = number("", "Least release_start_torque / torque", default=1.15, ge=1, le=5)
    release_ratio: float = number("", "Greatest release_torque / release_start_torque", default=1.2, ge=1.05, le=10)


class DriveShaftTable(GroovedShaftSpec):
    """The grooved shaft between the clutch and the screw."""

    torque: float | None = _torque("Torque to carry; over the clutch's release if left out")  # type: ignore[assignment]


class JointedTable(JointedShaftSpec):
    """The flexible shaft of a jointed conveyor."""

    torque: float | None = _torque("Torque to carry; the starting torque if left out")  # type: ignore[assignment]
    length: float | None = _length()  # type: ignore[assignment]


class WoundTable(WoundShaftSpec):
    """The flexible shaft of a wound conveyor."""

    torque: float | None = _torque("Torque to carry; over the clutch's release if left out")  # type: ignore[assignment]
    length: float | None = _length()  # type: ignore[assignment]
    end: Literal["keyed"] = choice("The augers' sleeves are keyed", default="keyed")
