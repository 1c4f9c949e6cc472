"""Straight beams on one axis, resting on each other and on a frame: deflections, reactions and critical speeds.

A beam runs along z. The two planes of bending share one complex number: its real part is upward (y), and its imaginary
part sideways (x). So `abs` gives the resultant, and a problem in one plane needs only real numbers.

>>> shaft = Beam("shaft", (Segment.tube(0, 1000, 20, 0, elastic_modulus=210000),))
>>> held = Structure([shaft], [Link("shaft", 0), Link("shaft", 1000)], theory="euler")
>>> solution = held.solve([PointLoad("shaft", 500, force=-100)])
>>> round(solution.max_deflection(), 4), solution.reactions.real.round(6).tolist()
(1.2631, [50.0, 50.0])
"""

from .members import Beam, Link, Load, PointLoad, PointMass, Segment, SpreadLoad, Theory, weight
from .solution import Diagram, Solution
from .structure import MechanismError, Structure
from .vibration import critical_speeds

__all__ = [
    "Beam",
    "Diagram",
    "Link",
    "Load",
    "MechanismError",
    "PointLoad",
    "PointMass",
    "Segment",
    "Solution",
    "SpreadLoad",
    "Structure",
    "Theory",
    "critical_speeds",
    "weight",
]
