"""Moved to `adapters.summary`."""

from adapters.summary.blocks import Block, Line, Table, Tone, plain

__all__ = ["Block", "Line", "Table", "Tone", "plain"]
