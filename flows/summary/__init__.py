"""What a run found, for people (`summarize`, `summary_markdown`) and for programs (`summary_json`)."""

from typing import Any

from flows.summary.blocks import Block, Line
from flows.summary.markdown import to_markdown
from schemas import Run


def summarize(run: Run) -> list[Block]:
    """The summary of any run, a failed one too."""
    return [Line(f"{run.feeder_name}: {run.status}", "heading")]


def summary_markdown(run: Run) -> str:
    """The same summary as Markdown."""
    return to_markdown(summarize(run))


def summary_json(run: Run) -> dict[str, Any]:
    """What `--json` prints for a run."""
    return {"run_id": run.run_id, "status": run.status}
