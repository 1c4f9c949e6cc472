"""Measures what a build wrote against what the calculation predicts."""

from .assembly import verify_assembly
from .part import verify_part
from .section import verify_section

__all__ = ["verify_assembly", "verify_part", "verify_section"]
