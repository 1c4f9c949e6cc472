"""The model of a wound flexible shaft."""

from .assembly import end_frames, model

__all__ = ["end_frames", "model"]
