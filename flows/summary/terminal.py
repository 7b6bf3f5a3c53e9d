"""Moved to `adapters.summary`."""

from adapters.summary.terminal import write_blocks

__all__ = ["write_blocks"]
