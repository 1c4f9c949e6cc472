"""Plane sections of anyone's model: a mesh by its triangles, and a STEP file on its exact solids.

Import from the modules. Only `exact` loads CadQuery.
"""

__all__: list[str] = []
