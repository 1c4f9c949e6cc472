"""The helical compression spring."""

from .sizing import SizedSpring, size, size_within
from .spec import SpringSpec

__all__ = ["SizedSpring", "SpringSpec", "size", "size_within"]
