"""The summary of a capacity study."""

from adapters.summary.blocks import Block, Line
from adapters.summary.capacity_tables import (
    bus_table,
    figures_table,
    options_table,
    reinforcement_table,
    risk_table,
)
from adapters.summary.capacity_verdict import capacity_verdict
from adapters.summary.plans import PLAN, plan_document, plan_sheet
from adapters.summary.states import sop_table
from adapters.summary.steps import is_safe
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import section, short, shortened
from schemas.capacity import Capacity

_MOST_STEPS, _MOST_BUSES = 60, 40


def capacity_details(subject: Subject[Capacity]) -> list[Block]:
    """What the answer takes, and then the tables that it was chosen from."""
    capacity, answer, names = subject.answer, subject.answer.answer, subject.names
    blocks = section(
        "Hosting capacity of each bus alone, the least first", bus_table(subject), _MOST_BUSES, "bus"
    )
    if answer and answer.plan is not None and subject.run.outcome.plans[answer.plan].steps:
        plan = Subject(subject.run, PLAN, subject.run.outcome.plans[answer.plan], names)
        see = f"For the whole sheet: {plan.export_command} --format steps"
        blocks += [Line(f"Switching sheet of plan {answer.plan}, at today's load", "heading")]
        blocks += shortened(plan_sheet(plan), _MOST_STEPS, "step", see)
    if answer:
        title = "SOPs after growth, with power into the grid as positive"
        blocks += section(title, sop_table(answer.sops, names), len(answer.sops))
        blocks += section("Conductors to lay", reinforcement_table(answer, names), noun="branch")
    return [
        *blocks,
        *section(f"Room for more {capacity.grow}", figures_table(subject)),
        *section(f"Ways to a factor of {short(capacity.target)}", options_table(subject)),
        *section("Risk", risk_table(subject)),
    ]


def capacity_document(subject: Subject[Capacity]) -> Document:
    """The capacity's fields, and the plans that its figures and options name by number."""
    run, capacity = subject.run, subject.answer
    without = {"set_points"}
    exclude = {"figures": {"__all__": without}, "options": {"__all__": without}, "at_risk": without}
    plans = [Subject(run, PLAN, each, subject.names) for each in run.outcome.plans]
    best = capacity.figures[-1].plan if capacity.figures else None
    steps = () if best is None else run.outcome.plans[best].steps
    return {
        **capacity.model_dump(mode="json", exclude=exclude),  # type: ignore[arg-type]
        "steps": [step.model_dump(mode="json") for step in steps],
        "feasible": capacity.feasible,
        "safe": all(is_safe(each) for each in run.outcome.plans),
        "plans": [
            {key: value for key, value in plan_document(each).items() if key != "verdict"} for each in plans
        ],
    }


CAPACITY = Kind(
    "capacity",
    "Room for growth",
    lambda run: run.outcome.capacity,
    capacity_verdict,
    capacity_details,
    capacity_document,
)
