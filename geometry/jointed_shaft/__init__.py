"""The model of a jointed shaft, straight, in its own bend, or along any route."""

from .assembly import DRIVEN_COUPLING, DRIVING_COUPLING, model, posed

__all__ = ["DRIVEN_COUPLING", "DRIVING_COUPLING", "model", "posed"]
