"""What a run found, put into words once: for the terminal, Markdown, sheets, the HTML page and JSON.

Each kind of result has a module that ends in a `Kind`, and a line in `runs.KINDS`.
"""

from adapters.summary.runs import check_json, subject_of, summarize, summary_json, summary_markdown

__all__ = ["check_json", "subject_of", "summarize", "summary_json", "summary_markdown"]
