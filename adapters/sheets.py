"""Switching sheets, schedules and query results as CSV, for people with spreadsheets."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, TextIO

from adapters.summary import subject_of
from adapters.summary.outages import fault_flaws, sheet_rows
from adapters.summary.steps import is_safe
from adapters.summary.words import Names
from schemas import Plan, Run
from schemas.outages import Fault, Outages
from schemas.schedule import Period, Schedule
from schemas.switching import Step

_STEP_COLUMNS = tuple(Step.model_fields)
_PERIOD_COLUMNS = (
    "time",
    "hours",
    "loss_kw",
    "given_loss_kw",
    "vmin_pu",
    "vmax_pu",
    "max_loading_percent",
    "feasible",
)
_SET_POINTS = ("p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar")
# A sheet travels without its run, so every row says what it rests on.
_ORIGIN_COLUMNS = ("run_id", "sop_model", "approximate", "plan_safe")
_FORMULA = re.compile(r"\s*[=+\-@]|\t")


def write_steps(run: Run, plan: Plan, path: Path) -> None:
    """Write a plan's switching sheet."""
    rows = ([*row, plan.feasible] for row in _step_rows(plan.steps))
    _write_sheet(run, plan, ["step", *_STEP_COLUMNS, "plan_feasible"], rows, path)


def write_schedule_steps(run: Run, schedule: Schedule, path: Path) -> None:
    """Write the switching sheets of all of a schedule's changes, each numbered from 1."""
    rows = (
        [schedule.periods[event.period].time, *row, schedule.feasible]
        for event in schedule.events
        for row in _step_rows(event.steps)
    )
    _write_sheet(run, schedule, ["time", "step", *_STEP_COLUMNS, "plan_feasible"], rows, path)


def write_fault_steps(run: Run, outages: Outages, path: Path) -> None:
    """Write each fault's sheet, from the trip to the last step of the resupply, each numbered from 1."""
    assert run.feeder is not None
    parts = (*run.feeder.branches, *run.feeder.transformers, *run.feeder.switches)
    names, labels = {part.id: part.name for part in parts}, Names(run.feeder)

    def rows(fault: Fault) -> Iterator[list[Any]]:
        stages, steps = zip(*sheet_rows(fault, names), strict=True)
        outcome = fault.interrupted_kw, fault.unserved_kw, fault.feasible, fault_flaws(fault, labels)
        for stage, row in zip(stages, _step_rows(steps), strict=True):
            yield [fault.element, fault.name, stage, *row, *outcome]

    of_fault = ("fault_interrupted_kw", "fault_unserved_kw", "plan_feasible", "fault_warnings")
    header = ["element", "element_name", "stage", "step", *_STEP_COLUMNS, *of_fault]
    _write_sheet(run, outages, header, (row for fault in outages.faults for row in rows(fault)), path)


def write_schedule(run: Run, schedule: Schedule, path: Path) -> None:
    """Write a row for each period, with a column for each set-point, control and switch that is ever open."""
    switches = list(
        dict.fromkeys(
            id_ for state in (run.feeder.open_ids if run.feeder else (), *schedule.states) for id_ in state
        )
    )
    positions = [
        ["open" if id_ in state else "closed" for id_ in switches] for state in map(set, schedule.states)
    ]
    sites = list(dict.fromkeys(sop.site for period in schedule.periods for sop in period.sops))
    controls = list(dict.fromkeys(name for period in schedule.periods for name in _controls(period)))
    header = [
        *_PERIOD_COLUMNS,
        *(f"switch {id_}" for id_ in switches),
        *(f"sop {site} {name}" for site in sites for name in _SET_POINTS),
        "source_kw",
        *controls,
    ]
    rows = (
        [
            *(getattr(period, name) for name in _PERIOD_COLUMNS),
            *positions[period.state],
            *_set_points(period, sites),
            period.source_kw,
            *map(_controls(period).get, controls),
        ]
        for period in schedule.periods
    )
    _write_sheet(run, schedule, header, rows, path)


def write_rows(header: Sequence[str], rows: Iterable[Sequence[Any]], file: TextIO) -> None:
    """Write CSV in which no text can be taken for a formula."""
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)


def _step_rows(steps: Sequence[Step]) -> list[list[Any]]:
    return [
        [number, *(getattr(step, name) for name in _STEP_COLUMNS)] for number, step in enumerate(steps, 1)
    ]


def _set_points(period: Period, sites: Sequence[str]) -> list[float | None]:
    sops = {sop.site: sop for sop in period.sops}
    return [getattr(sops.get(site), name, None) for site in sites for name in _SET_POINTS]


def _controls(period: Period) -> dict[str, float]:
    return {
        f"{control.kind} {control.element} {name}": value
        for control in period.controls
        for name, value in (("position", control.position), ("q_kvar", control.q_kvar))
        if value is not None
    }


def _write_sheet(
    run: Run,
    answer: Plan | Schedule | Outages,
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    path: Path,
) -> None:
    """The verdict is long, so only the first row has it."""
    safe = answer.safe if isinstance(answer, Outages) else is_safe(answer)
    origin = (run.run_id, run.study.sop_model, bool(run.feeder and run.feeder.approximate), safe)
    subject = subject_of(run, run.outcome.plans.index(answer) if isinstance(answer, Plan) else None)
    verdict = " ".join(line.text for line in subject.verdict.lines)
    whole = ([*row, *origin, "" if number else verdict] for number, row in enumerate(rows))
    # Without the byte-order mark, Excel reads UTF-8 names as a legacy code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        write_rows([*header, *_ORIGIN_COLUMNS, "verdict"], whole, file)


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, tuple | list):
        value = "; ".join(map(str, value))
    if isinstance(value, str):
        # The csv module quotes only the line ending that it writes, and a bare return would start a row.
        value = value.replace("\r\n", "\n").replace("\r", "\n")
        return f"'{value}" if _FORMULA.match(value) else value
    return value
