"""The section's figures on the sheet, and the paper's question: how they change with the groove's depth."""

import math
from dataclasses import replace

import numpy as np

from ..errors import DesignError
from ..sheet import Sheet
from .ball_keys import BallKeys
from .profile import Profile, grooved_section, optimum_depth, published_modulus
from .torsion import torsion

__all__ = ["add_section"]

_POINTS = 120


def add_section(sheet: Sheet, keys: BallKeys) -> None:
    profile = keys.profile
    section, twist = profile.properties, torsion(profile)
    sheet.value("area", section.area, "mm^2")
    sheet.value("centroid_x", section.centroid_x, "mm")
    sheet.value("centroid_y", section.centroid_y, "mm")
    sheet.value("second_moment_x", section.second_moment_x, "mm^4")
    sheet.value("second_moment_y", section.second_moment_y, "mm^4")
    sheet.value("section_modulus_x", section.section_modulus_x, "mm^3")
    sheet.value("section_modulus_y", section.section_modulus_y, "mm^3")
    sheet.value("min_section_modulus", section.min_section_modulus, "mm^3", "over all directions of bending")
    sheet.value("weakest_axis_angle", abs(section.weakest_angle), "deg", "of the bending moment, either way from x")
    sheet.value("torsion_constant", twist.constant, "mm^4")
    sheet.value("torsion_modulus", twist.modulus, "mm^3", "torque over peak shear stress")
    sheet.value("torsional_stress_per_torque", 1 / twist.modulus, "MPa/(N*m)")
    if profile.count == 2 and math.isinf(profile.lead) and profile.depth < profile.radius:
        if profile.edge_angle > math.pi / 2:
            published = published_modulus(profile.radius, profile.groove_radius, profile.depth)
            sheet.value("published_section_modulus_x", published, "mm^3", "by the paper's (5)")
            reason = "The paper's (4) does not hold for an undercut groove."
            sheet.departure("section_modulus_x", "published_section_modulus_x", reason)
        reason = "The paper takes x for the weakest axis; a moment turned towards a groove's edge stresses it more."
        sheet.departure("min_section_modulus", "section_modulus_x", reason)

    optimum = optimum_depth(profile.radius, profile.groove_radius, profile.count, profile.lead)
    sheet.value("optimum_groove_depth", optimum, "mm", "the paper's: the greatest modulus about x")
    sheet.value("optimum_section_modulus_x", replace(profile, depth=optimum).properties.section_modulus_x, "mm^3")
    if optimum:
        sheet.departure("groove_depth", "optimum_groove_depth", "A groove as shallow as the optimum holds no ball.")
    _add_gain(sheet, profile, keys.ball_diameter / 2)
    _add_curves(sheet, profile, optimum)


def _add_gain(sheet: Sheet, profile: Profile, customary_depth: float) -> None:
    try:
        customary = replace(profile, depth=customary_depth).properties
    except DesignError:
        sheet.warn("groove_depth: grooves one ball radius deep cannot exist on this shaft, so no gain is reported")
        return
    section = profile.properties
    sheet.value("customary_section_modulus", customary.min_section_modulus, "mm^3", "the least, one ball radius deep")
    gain = section.min_section_modulus / customary.min_section_modulus - 1
    sheet.value("modulus_gain", gain, "%", "of the least modulus, over a groove one ball radius deep")
    sheet.value("modulus_gain_x", section.section_modulus_x / customary.section_modulus_x - 1, "%", "likewise, about x")


def _add_curves(sheet: Sheet, profile: Profile, optimum: float) -> None:
    """Over every depth that can exist, and closely round the optimum as in the paper's figures."""
    deepest = _deepest(profile)
    depths = np.array(sorted({*np.linspace(0, deepest, _POINTS).tolist(), optimum, profile.depth}))
    curves = grooved_section(profile.radius, profile.groove_radius, depths, profile.count, profile.lead)
    for name in ("section_modulus_x", "section_modulus_y", "min_section_modulus"):
        moduli = ("section modulus", getattr(curves, name), "mm^3")
        sheet.curve(f"{name}_vs_depth", ("groove depth", depths, "mm"), moduli, "modulus_vs_depth")
    if optimum:
        depths = np.linspace(0, min(4 * optimum, deepest), 41)
        near = grooved_section(profile.radius, profile.groove_radius, depths, profile.count, profile.lead)
        moduli = ("section modulus about x", near.section_modulus_x, "mm^3")
        sheet.curve("modulus_near_optimum", ("groove depth", depths, "mm"), moduli)


def _deepest(profile: Profile) -> float:
    """Just short of where the groove closes over, reaches the axis, or meets its neighbour."""
    holds, fails = profile.depth, min(2 * profile.groove_radius, profile.radius)
    for _ in range(8):
        middle = (holds + fails) / 2
        if profile.count == 1 or replace(profile, depth=middle).half_span < math.pi / profile.count:
            holds = middle
        else:
            fails = middle
    return holds
