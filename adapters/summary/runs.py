"""The summary of any run, put together from that of its kind of result."""

from typing import Any

from adapters.summary.blocks import Block, Line, Verdict
from adapters.summary.capacity import CAPACITY
from adapters.summary.caveats import FINDINGS_IN_VERDICT, assumptions, finding_lines
from adapters.summary.comparisons import COMPARISON
from adapters.summary.fronts import FRONT
from adapters.summary.given import GIVEN
from adapters.summary.markdown import to_markdown
from adapters.summary.outages import OUTAGES
from adapters.summary.plans import PLAN, fault_levels_document
from adapters.summary.schedules import SCHEDULE
from adapters.summary.states import BULK
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import Names, count
from schemas import Feeder, Run

# A run is of the first kind that finds its answer in it. Nearly every run has GIVEN's, so that stands last.
KINDS: tuple[Kind[Any], ...] = (
    CAPACITY,
    OUTAGES,
    COMPARISON,
    SCHEDULE,
    FRONT,
    PLAN,
    GIVEN,
)
FAILURE: Kind[Any] = Kind(
    name="failure",
    title="Failed run",
    answer=lambda run: run,
    verdict=lambda _: Verdict(warnings=[Line("The run failed.", "bad")]),
    details=lambda _: [],
    document=lambda _: {},
)
_EQUIPMENT = {
    "buses": "bus",
    "branches": "branch",
    "transformers": "transformer",
    "switches": "switch",
    "sources": "source",
    "loads": "load",
    "generators": "generator",
}


def subject_of(run: Run, plan: int | None = None) -> Subject[Any]:
    """A run's answer, or the plan of that number."""
    names = Names(run.feeder)
    if plan is not None:
        return Subject(run, PLAN, run.outcome.plans[plan], names)
    for each in KINDS if run.feeder and run.status != "failed" else ():
        if (answer := each.answer(run)) is not None:
            return Subject(run, each, answer, names)
    return Subject(run, FAILURE, run, names)


def summarize(run: Run, plan: int | None = None) -> list[Block]:
    """The summary of a run, or of one of its plans. The verdict is last, so that it stays on the screen."""
    subject, findings = subject_of(run, plan), run.outcome.findings
    title = Line(f"{run.feeder_name}: {equipment(run.feeder)}" if run.feeder else run.feeder_name, "heading")
    if subject.kind is FAILURE:
        return [title, *finding_lines(findings), *subject.verdict.lines]
    return [
        title,
        *finding_lines([each for each in findings if each.code not in FINDINGS_IN_VERDICT]),
        *subject.kind.details(subject),
        Line("Result", "heading"),
        *subject.verdict.lines,
    ]


def summary_markdown(run: Run) -> str:
    """The same summary as Markdown."""
    return to_markdown(summarize(run))


def summary_json(run: Run, plan: int | None = None) -> Document:
    """A run as one JSON object. At its top are the fields of its answer, or of the plan of that number."""
    subject, outcome = subject_of(run, plan), run.outcome
    document = {
        "run_id": run.run_id,
        "kind": run.study.kind,
        "seed": run.study.seed,
        **_context(subject),
        "stopped_early": outcome.stopped_early,
        "evaluations": outcome.evaluations,
        "search_seconds": outcome.search_seconds,
        "given": outcome.given and outcome.given.model_dump(mode="json", exclude=BULK),
    }
    of_run = subject_of(run)
    of_plan = {} if plan is None else PLAN.document(subject)
    return document | of_run.kind.document(of_run) | of_plan


def check_json(run: Run) -> Document:
    """A feeder as it stands, as one JSON object."""
    given = run.outcome.given
    assert given is not None
    of_plans_only = {"switch_ops", "steps", "safe", "economics", "recommended", "reason", "verification"}
    of_plans_only |= {"reliability"}
    fields = given.model_dump(mode="json", exclude=BULK | dict.fromkeys(of_plans_only, True))
    return {**_context(subject_of(run)), **fields, "fault_levels": fault_levels_document(run, given)}


def equipment(feeder: Feeder) -> str:
    """How many of each kind of equipment a feeder has."""
    sizes = {noun: len(getattr(feeder, table)) for table, noun in _EQUIPMENT.items()}
    return ", ".join(count(size, noun) for noun, size in sizes.items() if size)


def _context(subject: Subject[Any]) -> Document:
    run = subject.run
    return {
        "status": run.status,
        "feeder": run.feeder_name,
        "input_format": run.input_format,
        **assumptions(run),
        "converter_loss": run.study.loss_share,
        "findings": [finding.model_dump(mode="json") for finding in run.outcome.findings],
        "verdict": [line.text for line in subject.verdict.lines],
    }
