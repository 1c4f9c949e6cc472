"""What plugs in: the table of machine kinds, the `cq.Workplane` methods and the viewer."""

from .kinds import Kind, find_kind, kind_names

__all__ = ["Kind", "find_kind", "kind_names"]
