"""Critical speeds: the natural frequencies of bending, without the gyroscopic effect."""

import math
from collections.abc import Iterable

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from .elements import DEFLECTION, SLOPE, Floats
from .members import PointMass
from .structure import Flexibility, Points, Structure

__all__ = ["critical_speeds"]

# A beam's mass is gathered at three Gauss points in each of this many cells, and a long span has at least a few.
_CELLS_TO_A_BEAM, _CELLS_TO_A_SPAN = 20, 3
# Up to this many masses, the whole matrix is cheaper than iterating.
_DENSE = 100


def critical_speeds(structure: Structure, masses: Iterable[PointMass] = (), count: int = 3) -> tuple[float, ...]:
    """The lowest `count` critical speeds in rad/s; infinity for those that massless beams do not have.

    1 / omega^2 are the eigenvalues of sqrt(m) F sqrt(m), where F is the exact flexibility between the masses.
    Timoshenko beams also have the rotary inertia of their sections.
    """
    points, inertia = _masses(structure, masses)
    speeds = [math.inf] * count
    if size := len(inertia):
        root, flexibility = np.sqrt(inertia)[:, None], Flexibility(structure, points, points)

        def swing(shape: Floats) -> Floats:
            return root * flexibility.under(root * shape.reshape(-1, 1))

        if size <= max(_DENSE, 2 * count):
            values = np.linalg.eigvalsh(root * flexibility.matrix() * root.T)
        else:
            operator = LinearOperator((size, size), matvec=swing, dtype=np.float64)
            start = np.random.default_rng(0).standard_normal(size)
            values = eigsh(operator, k=count, which="LA", v0=start, tol=1e-10, return_eigenvectors=False)
        speeds[:0] = sorted(float(value) ** -0.5 for value in values if value > 1e-14 * max(values.max(), 0))
    return tuple(speeds[:count])


def _masses(structure: Structure, masses: Iterable[PointMass]) -> tuple[Points, Floats]:
    elements = structure.elements
    gauss, weights = np.polynomial.legendre.leggauss(3)
    rows = [(int(elements.locate(each.beam, each.at)[0]), each.at, DEFLECTION, each.mass) for each in masses]
    blocks = [np.array(rows, dtype=float).reshape(-1, 4)]
    for beam in structure.beams:
        for element in elements.nodes[beam.name][:-1]:
            start, span = elements.z[element], elements.z[element + 1] - elements.z[element]
            share = span / (beam.end - beam.start)
            cells = max(math.ceil(_CELLS_TO_A_BEAM * share), _CELLS_TO_A_SPAN if share > 0.01 else 1)
            z = start + span * (np.arange(cells)[:, None] + (gauss + 1) / 2).ravel() / cells
            lengths = np.tile(weights, cells) * span / (2 * cells)
            for motion, inertia in ((DEFLECTION, elements.mass), (SLOPE, elements.rotary_inertia)):
                blocks.append(np.column_stack(np.broadcast_arrays(element, z, motion, lengths * inertia[element])))
    table = np.concatenate(blocks)
    table = table[table[:, 3] > 0]
    return Points(table[:, 0].astype(np.intp), table[:, 1], table[:, 2].astype(np.intp)), table[:, 3]
