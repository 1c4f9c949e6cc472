"""The pipeline, the command line, design files and reports."""

from ..calc.errors import DesignError
from .built import Built
from .design_file import load
from .drawing import Drawings, draw
from .pipeline import build, size
from .printing import Prototype, print_plates

__all__ = ["Built", "DesignError", "Drawings", "Prototype", "build", "draw", "load", "print_plates", "size"]
