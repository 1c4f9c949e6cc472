"""A file's section against the calculation's, by the figures that moving or turning the part does not change."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ...calc.equation import Equation
from ...calc.errors import DesignError
from ...calc.result import Sized
from ...calc.sections import SectionProperties
from ...calc.sheet import Sheet
from ...geometry.frames import Matrix
from ...geometry.sectioning.cuts import Body, Cut
from ...geometry.sectioning.meshes import outline_cut
from ...plugins.kinds import find_kind

__all__ = ["compare_part", "compare_values", "faceting", "states_section"]

Points = NDArray[Any]

_STATED = ("area", "second_moment_x", "second_moment_y", "min_section_modulus")
_UNITS = {"area": "mm^2", "principal_moment_max": "mm^4", "principal_moment_min": "mm^4", "min_section_modulus": "mm^3"}

# In radians: a little over the 30 degrees of the coarsest usual export.
_CORNER = 0.55

DIFFERENCE = Equation(
    r"\left| $x_file - $x_design \right|", "Allowed: what moving the whole outline by the tolerance would change"
)


def states_section(design: Sized) -> bool:
    """Whether its values give a section about its principal axes, so that no model is needed."""
    return all(name in design.values for name in _STATED)


def faceting(cut: Cut) -> float:
    """How far a mesh's section lies from the curves that it stands for, in mm, averaged as a second moment is.

    A chord of length L that turns by theta cuts off theta L^2 / 12. A sharper turn is taken for a true corner.
    """
    section, lost, whole = cut.properties, np.zeros(3), np.zeros(3)
    for ring in shapely.get_rings(shapely.get_parts(cut.outline.simplify(1e-6 * cut.outline.length))):
        corners = _principal(shapely.get_coordinates(ring) @ (1, 1j), section)
        chords = np.diff(corners)
        before = np.roll(chords, 1)
        turns = np.abs(np.angle(chords * before.conj()))
        areas = turns * (turns < _CORNER) * np.minimum(np.abs(chords), np.abs(before)) ** 2 / 12
        lost += _levers(corners[:-1]) @ areas
        whole += _levers(corners[:-1] + chords / 2) @ np.abs(chords)
    return float((lost / whole).max())


def _principal(points: Points, section: SectionProperties) -> Points:
    """Complex points, from the centroid, with the axis of the greater moment as the real one."""
    return np.asarray(
        (points - complex(section.centroid_x, section.centroid_y)) * np.exp(-1j * section.principal_angle)
    )


def _levers(points: Points) -> NDArray[np.float64]:
    """What a unit of area at each point adds to the area, and to the greatest and the least second moment."""
    return np.array([np.ones(len(points)), points.imag**2, points.real**2])


def compare_values(sheet: Sheet, cut: Cut, design: Sized, tolerance: float) -> None:
    area, about_x, about_y, modulus = (float(design.values[name].value) for name in _STATED)
    expected = dict(zip(_UNITS, (area, max(about_x, about_y), min(about_x, about_y), modulus), strict=True))
    _compare(
        sheet, "", cut, expected, tolerance, "; give --at if the section lies elsewhere, or --part for another part"
    )


def compare_part(
    sheet: Sheet, body: Body, frame: Matrix, design: Sized, part: str | None, stem: str, tolerance: float
) -> None:
    """Every load-bearing section of one part of the design's model, in the part's own coordinates."""
    parts = {each.name: each for each in find_kind(design.kind).model(design).parts if each.sections}
    name = part or (stem if stem in parts or len(parts) != 1 else next(iter(parts)))
    if name not in parts:
        raise DesignError(f"--part: name the part of the design that this file is: one of {', '.join(parts)}")
    for section in parts[name].sections:
        cut = body.along(frame @ section.frame).cuts([0.0])[0]
        if cut and section.window:
            pieces = shapely.get_parts(cut.outline)
            cut = outline_cut(shapely.union_all(pieces[shapely.contains(section.window, pieces)]))
        drawn = outline_cut(section.outline) if section.outline else None
        stated = section.properties if section.properties and section.properties.critical_point else None
        predicted = stated or (drawn.properties if drawn else section.properties)
        if predicted is None:
            raise ValueError(f"section {section.name} of {name} predicts nothing")
        if cut:
            _compare(sheet, f"{section.name}.", cut, _invariants(predicted), tolerance, "")
        else:
            remedy = "the file has no material at this section; it must lie as the built part's file does"
            equation = DIFFERENCE.put(x_file=0, x_design=predicted.area)
            sheet.at_most(f"{section.name}.area_difference", predicted.area, 0, "mm^2", equation, remedy)


def _invariants(section: SectionProperties) -> dict[str, float]:
    modulus = [section.min_section_modulus] if section.critical_point else []
    return dict(zip(_UNITS, (section.area, *section.principal_moments, *modulus), strict=False))


def _compare(sheet: Sheet, prefix: str, cut: Cut, expected: Mapping[str, float], tolerance: float, hint: str) -> None:
    measured, allowed = _invariants(cut.properties), _allowances(cut, tolerance)
    for name, value in expected.items():
        sheet.value(f"{prefix}design_{name}", value, _UNITS[name])
        difference = measured[name] - value
        remedy = (
            f"the file has {measured[name]:.6g} and the design {value:.6g} {_UNITS[name]} ({difference / value:+.2%})"
        )
        equation = DIFFERENCE.put(x_file=measured[name], x_design=value)
        if name == "area":
            remedy += f"{hint}; for a coarse mesh, raise --tolerance"
        sheet.at_most(f"{prefix}{name}_difference", abs(difference), allowed[name], _UNITS[name], equation, remedy)


def _allowances(cut: Cut, tolerance: float) -> dict[str, float]:
    """What each figure changes by when a strip `tolerance` wide is added all round the outline."""
    section = cut.properties
    outline = shapely.segmentize(cut.outline, cut.outline.length / 500)
    rings = [shapely.get_coordinates(ring) @ (1, 1j) for ring in shapely.get_rings(shapely.get_parts(outline))]
    strips = tolerance * np.concatenate([np.abs(np.diff(ring)) for ring in rings])
    middles = np.concatenate([(ring[1:] + ring[:-1]) / 2 for ring in rings])
    principal = _principal(middles, section)
    area, greatest, least = (_levers(principal) @ strips).tolist()
    share = least / section.principal_moments[1] + tolerance / float(np.abs(principal.real).max())
    return dict(zip(_UNITS, (area, greatest, least, share * section.min_section_modulus), strict=True))
