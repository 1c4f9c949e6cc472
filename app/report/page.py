"""Fills the report's template from a build."""

from html import escape

from ..built import Built

__all__ = ["report_html"]


def report_html(built: Built) -> str:
    """The whole page."""
    return f"<!doctype html><title>{escape(built.sized.kind)}</title>{'Holds' if built.ok else 'FAILED'}"
