"""The gaps that a process needs between mating parts."""

from dataclasses import dataclass

__all__ = ["MACHINED", "Clearances"]


@dataclass(frozen=True)
class Clearances:
    """Gaps in mm, on each side: a bore grows by twice as much.

    `running` is for faces that slide or turn on each other, and `press` for faces that are pushed together and stay.
    A model adds them to the made part's mating dimension: to the bore, slot or pocket where both parts are made.
    """

    running: float = 0.0
    press: float = 0.0


MACHINED = Clearances()
"""Machined parts are modelled at nominal size. Their fits are on the drawings."""
