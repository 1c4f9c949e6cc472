"""The model of a whole conveyor: its drive, screw, casing, bed and stands."""

from .assembly import model

__all__ = ["model"]
