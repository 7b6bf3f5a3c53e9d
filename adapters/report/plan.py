"""The views of a feeder as given, and of a run's plans."""

from heapq import nlargest
from typing import Any

from adapters.report.front import front_data
from adapters.report.grid import Grid
from adapters.report.searches import algorithms_data, convergence_data
from adapters.report.states import loading_of, solved_colourings, solved_state
from adapters.report.view import Data, View, rounded
from adapters.summary.comparisons import pace, standings
from adapters.summary.money import worth_table
from adapters.summary.plans import plan_sheet, switched
from adapters.summary.states import control_table, side_by_side, sop_table
from adapters.summary.stops import stops_of
from adapters.summary.subject import Subject
from schemas import Plan

BUSIEST = 12
"""How many pieces of equipment the loading chart shows."""


def _plans_data(subject: Subject[Any], grid: Grid) -> Data:
    run, outcome = subject.run, subject.run.outcome
    selected = next((number for number, plan in enumerate(outcome.plans) if plan.recommended), 0)
    return {
        "states": [_plan_state(plan, outcome.given, grid) for plan in outcome.plans],
        "selected": selected,
        "colourings": solved_colourings(outcome.plans[selected], grid) if outcome.plans else [],
        "front": front_data(run) if len(outcome.plans) > 1 else None,
        "curves": [] if outcome.trials else convergence_data(outcome),
        "algorithms": algorithms_data(outcome),
    }


def _plan_state(plan: Plan, given: Plan | None, grid: Grid) -> Data:
    after, before = loading_of(plan, grid), loading_of(given, grid)
    highest = {id_: max(after.get(id_, 0.0), before.get(id_, 0.0)) for id_ in before | after}
    busiest = nlargest(BUSIEST, highest, key=highest.__getitem__)
    return solved_state(plan, grid) | {
        "busiest": {
            "label": [grid.names.part(id_) for id_ in busiest],
            "before": rounded((before.get(id_) for id_ in busiest), 1),
            "after": rounded((after.get(id_) for id_ in busiest), 1),
        },
        "stops": stops_of(plan, given),
    }


_WORDS = (switched, plan_sheet, side_by_side, sop_table, control_table, worth_table, standings, pace)
_SCRIPTS = ("front.js", "plan.js", "searches.js")
PLANS = View("plan.html", _SCRIPTS, _plans_data, _WORDS)
COMPARISON = View("comparison.html", _SCRIPTS, _plans_data, _WORDS)
GIVEN = View(
    "given.html", (), lambda subject, grid: {"colourings": solved_colourings(subject.answer, grid)}, _WORDS
)
