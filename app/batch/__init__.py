"""Families of parts: one variant of a design for each row of a table."""
