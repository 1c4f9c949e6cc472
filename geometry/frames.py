"""Rigid placements, as 4 x 4 matrices. `move(z=5) @ turn("z", angle)` turns first and then moves."""

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

__all__ = ["IDENTITY", "Matrix", "Point", "move", "transformed", "turn"]

Matrix = NDArray[np.float64]
Point = tuple[float, float, float]

IDENTITY: Matrix = np.eye(4)
IDENTITY.flags.writeable = False


def move(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Matrix:
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def turn(axis: Literal["x", "y", "z"], angle: float) -> Matrix:
    """A right-handed turn about an axis through the origin, in radians."""
    first, second = {"x": (1, 2), "y": (2, 0), "z": (0, 1)}[axis]
    matrix = np.eye(4)
    matrix[first, first] = matrix[second, second] = math.cos(angle)
    matrix[second, first], matrix[first, second] = math.sin(angle), -math.sin(angle)
    return matrix


def transformed(points: NDArray[np.float64], matrix: Matrix) -> NDArray[np.float64]:
    """Points of shape (..., 3), placed by the matrix."""
    return points @ matrix[:3, :3].T + matrix[:3, 3]
