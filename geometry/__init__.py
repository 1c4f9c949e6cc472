"""Solids, assemblies, meshes, measurement and CAD file formats.

Import from the modules: this package loads nothing itself, so that measuring a mesh never pays for CadQuery.
"""

__all__: list[str] = []
