"""The model of the grooved shaft, and the cutters that put its grooves in any other shaft."""

from .assembly import hub_frame, model
from .cutters import groove_cutters, grooves_volume

__all__ = ["groove_cutters", "grooves_volume", "hub_frame", "model"]
