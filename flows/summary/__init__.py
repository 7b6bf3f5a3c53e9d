"""Moved to `adapters.summary`."""

from adapters.summary import summarize, summary_json, summary_markdown

__all__ = ["summarize", "summary_json", "summary_markdown"]
