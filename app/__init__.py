"""The pipeline, the command line, design files and reports."""

from ..calc.errors import DesignError
from .built import Built
from .design_file import load
from .pipeline import build, size

__all__ = ["Built", "DesignError", "build", "load", "size"]
