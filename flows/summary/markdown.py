"""Moved to `adapters.summary`."""

from adapters.summary.markdown import to_markdown

__all__ = ["to_markdown"]
