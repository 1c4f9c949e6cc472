"""Flat views and sections of parts and assemblies, for drawings."""

__all__: list[str] = []
