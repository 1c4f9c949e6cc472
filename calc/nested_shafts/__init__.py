"""Coaxial shafts that rest on each other (Mokshyna and Riabchykov)."""

from .sizing import SizedNestedShafts, size
from .spec import NestedShaftsSpec

__all__ = ["NestedShaftsSpec", "SizedNestedShafts", "size"]
