"""Moved to `adapters.summary`."""

from adapters.summary.words import count, figure

__all__ = ["count", "figure"]
