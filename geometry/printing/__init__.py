"""Meshes made ready for a 3D printer: turned, split, packed on plates and written as 3MF."""

__all__: list[str] = []
