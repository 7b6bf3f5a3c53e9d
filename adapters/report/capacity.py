"""The view of a capacity study: the ways side by side, and a map of what each bus can take."""

from adapters.report.grid import Grid
from adapters.report.states import solved_colourings, solved_state
from adapters.report.view import Data, View, rounded
from adapters.summary import capacity_tables as tables
from adapters.summary.capacity_tables import floored, shown_kw, stopped_by, titled_rooms
from adapters.summary.plans import plan_sheet
from adapters.summary.states import sop_table, violation_table
from adapters.summary.subject import Subject
from schemas.capacity import Capacity


def _capacity_data(subject: Subject[Capacity], grid: Grid) -> Data:
    capacity, outcome = subject.answer, subject.run.outcome
    shown = outcome.recommended or outcome.given
    return {
        "states": [solved_state(plan, grid) for plan in outcome.plans],
        "selected": next((number for number, plan in enumerate(outcome.plans) if plan.recommended), 0),
        "colourings": solved_colourings(shown, grid) if shown else [],
        "rooms": [
            {
                "title": title,
                "factor": room.factor,
                "label": floored(room.factor),
                "limit": stopped_by(room, subject.names),
                "at_risk": room.risk and room.risk.factor,
                "is_answer": room is capacity.answer,
            }
            for title, room in titled_rooms(capacity)
            if room.factor is not None
        ],
        "target": capacity.target,
        "today": subject.run.study.capacity.today,
        "hosting": _hosting(subject, grid) if capacity.buses else None,
    }


def _hosting(subject: Subject[Capacity], grid: Grid) -> Data:
    hosts = {each.bus: each for each in subject.answer.buses}
    found = [hosts.get(bus.id) for bus in grid.buses]
    return {
        "kw": rounded((shown_kw(each) if each else None for each in found), 1),
        "limit": [each and tables.bus_limit(each, subject.names) for each in found],
    }


_WORDS = (
    tables.titled_figures,
    tables.figures_table,
    tables.options_table,
    tables.risk_table,
    tables.reinforcement_table,
    tables.bus_table,
    floored,
    titled_rooms,
    plan_sheet,
    sop_table,
    violation_table,
)
CAPACITY = View("capacity.html", ("capacity.js",), _capacity_data, _WORDS)
