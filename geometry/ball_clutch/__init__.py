"""The model of a ball clutch."""

from .assembly import model

__all__ = ["model"]
