"""A whole flexible screw conveyor, from its throughput and its route."""

from .sizing import SizedConveyor, size
from .spec import ConveyorSpec

__all__ = ["ConveyorSpec", "SizedConveyor", "size"]
