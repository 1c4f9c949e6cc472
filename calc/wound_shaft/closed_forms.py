"""The shaft before any gap has closed, where each layer is a torsion spring of its own (Hevko and others)."""

import numpy as np

from .stack import Array, Stack

__all__ = ["closing_angles", "free_stiffness", "published_stiffness"]


def free_stiffness(stack: Stack) -> Array:
    """In N*mm/rad: each strand adds (EI cos^2(lambda) + GJ sin^2(lambda)) / l."""
    rigidity = stack.bending_rigidity * np.cos(stack.lead_angle) ** 2
    rigidity += stack.twist_rigidity * np.sin(stack.lead_angle) ** 2
    return np.asarray((stack.starts * rigidity / stack.strand_length).sum(axis=-1))


def published_stiffness(stack: Stack) -> Array:
    """The paper's (13), EI / (pi D i) for each wire, which leaves out the lead angle."""
    rigidity = stack.elastic_modulus * np.pi * stack.wire**4 / 64
    return np.asarray((stack.starts * stack.wires * rigidity / (stack.radius * stack.wrap)).sum(axis=-1))


def closing_angles(stack: Stack, forward: bool, wrap: Array | None = None) -> Array:
    """The twist at which the gap under each layer would close, and infinity for a gap that opens.

    A twist phi takes a radius to a / (1 +- phi / theta), where theta is the angle that the strand wraps. The paper's
    (12) follows with `wrap` at one turn. Setting the gap to zero gives a quadratic in phi.
    """
    outer = 1 / (stack.wrap if wrap is None else wrap)
    inner = np.concatenate([np.zeros_like(outer[..., :1]), outer[..., :-1]], axis=-1)
    below = np.concatenate([np.zeros_like(outer[..., :1]), stack.radius[..., :-1]], axis=-1)
    closes = (stack.senses(forward) > 0) & np.isfinite(stack.gaps)
    gap = np.where(closes, np.maximum(stack.gaps, 0), 0.0)
    touching = stack.radius - below - gap
    square = touching * outer * inner
    linear = stack.radius * inner + below * outer + touching * (outer - inner)
    return np.where(closes, 2 * gap / (linear + np.sqrt(linear**2 - 4 * square * gap)), np.inf)
