"""What a run found, for people (`summarize`, `summary_markdown`) and for programs (`summary_json`)."""

from flows.summary.documents import summary_json
from flows.summary.runs import summarize, summary_markdown

__all__ = ["summarize", "summary_json", "summary_markdown"]
