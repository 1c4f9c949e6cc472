"""The ball-jointed flexible shaft of a screw conveyor (Pavlova and Vitrovyi, 2003)."""

from .chain import Chain, Pose
from .sizing import SizedJointedShaft, size
from .spec import JointedShaftSpec

__all__ = ["Chain", "JointedShaftSpec", "Pose", "SizedJointedShaft", "size"]
