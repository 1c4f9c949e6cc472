"""The section properties of a model file, as a result like any kind's."""

from .measuring import Measured, measure

__all__ = ["Measured", "measure"]
