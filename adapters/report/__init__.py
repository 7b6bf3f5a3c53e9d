"""One self-contained HTML page for any run."""

from adapters.report.page import render_report

__all__ = ["render_report"]
