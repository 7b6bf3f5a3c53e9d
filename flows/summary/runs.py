"""The summary of any run, put together from those of its parts."""

from flows.pipeline.stored_plans import plan_number
from flows.summary.blocks import Block, Line
from flows.summary.comparisons import describe_comparison
from flows.summary.context import caveats, finding_lines, title
from flows.summary.markdown import to_markdown
from flows.summary.plans import describe_given, describe_plan, pareto_table
from flows.summary.schedules import describe_schedule
from flows.summary.words import Names
from schemas import Run


def summarize(run: Run, plan: int | None = None) -> list[Block]:
    """The summary of a run of any kind or status, or of one of its plans."""
    opening = [title(run), *finding_lines(run.outcome.findings)]
    if run.status == "failed" or run.feeder is None:
        return [*opening, Line("The run failed.", "bad")]
    return [*opening, *_result(run, plan, Names(run.feeder)), *caveats(run)]


def summary_markdown(run: Run) -> str:
    """The same summary as Markdown."""
    return to_markdown(summarize(run))


def _result(run: Run, plan: int | None, names: Names) -> list[Block]:
    outcome = run.outcome
    if plan is not None:
        return describe_plan(run, plan, names)
    if outcome.schedule:
        return describe_schedule(run, outcome.schedule, names)
    if outcome.standings:
        return describe_comparison(run)
    if not outcome.plans:
        return describe_given(run, names)
    number = plan_number(run, None)
    if run.study.kind == "pareto":
        return [
            *pareto_table(run),
            Line(f"Recommended: plan {number}", "heading"),
            *describe_plan(run, number, names),
        ]
    return describe_plan(run, number, names)
