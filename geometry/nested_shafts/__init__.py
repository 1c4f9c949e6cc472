"""The model of nested shafts: tubes, bearings, sleeves, collars and support blocks."""

from .assembly import model

__all__ = ["model"]
