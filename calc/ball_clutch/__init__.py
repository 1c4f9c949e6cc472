"""The ball clutch of Martyntsiv, Malashchenko and Fedyk, as a freewheel or as a torque limiter."""

from .sizing import SizedBallClutch, size
from .spec import BallClutchSpec

__all__ = ["BallClutchSpec", "SizedBallClutch", "size"]
