"""Prototypes for a 3D printer."""

from .job import print_plates
from .prototype import Prototype

__all__ = ["Prototype", "print_plates"]
