"""Workshop drawings, as DXF and PDF."""

from .job import Drawings, draw

__all__ = ["Drawings", "draw"]
