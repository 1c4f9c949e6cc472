"""Finds the smallest screw that does the duty. If there is none, it finds the radius or the slope that would work."""

import math
from bisect import bisect_left
from dataclasses import replace

from ..catalogue import round_up
from ..errors import DesignError
from .conveying import incline_factor
from .duty import Duty, TooSmall, TooTight, agreed
from .jointed import JointedScrew, size_jointed
from .route import lay_route
from .wound import WoundScrew, size_wound

__all__ = ["BEND_BORES", "choose_screw"]

BEND_BORES = 3.0
"""The tightest bend of a hose or a tube, in bores. Any tighter, and it flattens as it is formed."""

_DIAMETERS = (80, 90, 100, 110, 125, 140, 150, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500)
_RADIUS_STEP, _MOST_RADII = 1.25, 14


def choose_screw(duty: Duty) -> JointedScrew | WoundScrew:
    try:
        return _smallest(duty)
    except TooTight:
        raise _too_tight(duty) from None
    except TooSmall as error:
        if error.problems[0].startswith("throughput:"):
            raise _too_much(duty, error) from None
        raise DesignError(*error.problems) from None


def _smallest(duty: Duty) -> JointedScrew | WoundScrew:
    spec = duty.spec
    table = spec.flexible_shaft.given() if spec.flexible_shaft else {}
    given = agreed(
        "flexible_shaft.flight_diameter", table.get("flight_diameter"), "screw_diameter", spec.screw_diameter
    )
    if given:
        duty = replace(duty, spec=spec.with_keys(screw_diameter=given))
    fitting = [float(each) for each in _DIAMETERS if each <= (spec.casing_bore or math.inf) - 10]
    refusal = TooSmall(
        f"casing_bore: takes no usual screw; raise it to {_DIAMETERS[0] + 10} mm, or give screw_diameter"
    )
    for diameter in [given] if given else fitting:
        if duty.route.tightest < BEND_BORES * diameter and not given:
            raise TooTight
        try:
            screw = (size_jointed if spec.shaft == "jointed" else size_wound)(duty, diameter)
        except TooSmall as error:
            refusal = error
            continue
        if screw.bore <= diameter:
            raise DesignError(f"casing_bore: {screw.bore:g} mm does not take a {diameter:g} mm screw; raise it")
        if duty.route.tightest < BEND_BORES * screw.bore:
            raise TooTight
        return screw
    raise refusal


def _works(duty: Duty) -> bool:
    try:
        _smallest(duty)
    except DesignError:
        return False
    return True


def _too_tight(duty: Duty) -> DesignError:
    """The radius that it names has been sized, with every tighter bend opened to it."""
    tightest = min(duty.route.bends, key=lambda bend: bend.radius)
    problem = f"route.{tightest.number}.radius: {tightest.radius:g} mm is too tight for this duty"
    radius = tightest.radius
    for _ in range(_MOST_RADII):
        radius = round_up(max(_RADIUS_STEP * radius, BEND_BORES * _DIAMETERS[0]), 50)
        try:
            _smallest(replace(duty, route=lay_route(duty.spec.route, radius)))
        except TooTight:
            continue
        except DesignError:
            break
        others = sum(bend.radius < radius for bend in duty.route.bends) > 1
        return DesignError(f"{problem}; raise it{', and every tighter one,' * others} to {radius:g} mm")
    return DesignError(f"{problem}, and no wider bend serves; lower throughput, shorten the route, or change shaft")


def _too_much(duty: Duty, error: DesignError) -> DesignError:
    """Blames the slope if the same conveyor would do on a gentler one."""
    steepest = math.degrees(duty.route.steepest)

    def fails(slope: int) -> bool:
        return not _works(replace(duty, spec=duty.spec.with_keys(incline_factor=incline_factor(math.radians(slope)))))

    slope = bisect_left(range(math.ceil(steepest)), True, key=fails) - 1
    if slope < 0 or duty.spec.incline_factor:
        return DesignError(f"{error.problems[0]}, and there is none larger; lower it")
    return DesignError(
        f"route: {steepest:.3g} deg is too steep for {duty.spec.throughput:g} t/h: "
        f"{error.problems[0].removeprefix('throughput: ')}. Lower the slope to {slope} deg, or lower throughput"
    )
