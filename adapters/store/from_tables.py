"""A run from the rows of the result tables. A column that an older run lacks takes its field's default."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime, timezone
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from schemas import Feeder, Finding, Outcome, Plan, Run, Study
from schemas.base import Model
from schemas.columns import embedded
from schemas.nesting import Row
from schemas.plan import BranchResults, BusResults, ControlState, Sop, Violation
from schemas.schedule import Period, Schedule
from schemas.switching import Step
from schemas.tables import FEEDER_NEST, RESULT_NESTS

Tables = Mapping[str, list[Row]]


def bare_run(row: Row) -> Run:
    """A run without its feeder, outcome and attachments, from its row in `runs`."""
    own = {name: row[name] for name in Run.model_fields if name in row}
    study = Study.model_validate_json(row["settings"])
    return Run.model_validate(own | {"study": study, "versions": json.loads(row["versions"])})


def whole_run(tables: Tables, attachments: dict[str, bytes]) -> Run:
    """A run from its rows in every table."""
    [row] = tables["runs"]
    outcome = {name: row[name] for name in Outcome.model_fields if name in row} | {
        "given": _given(tables),
        "plans": _plans(tables),
        "schedule": _schedule(tables),
        **{name: nest.value(tables) for name, nest in RESULT_NESTS.items()},
        "findings": _fields(Finding, tables["findings"]),
    }
    feeder = FEEDER_NEST.value(tables)
    parts = {
        "feeder": feeder and Feeder.model_validate(feeder),
        "outcome": Outcome.model_validate(outcome),
        "attachments": attachments,
    }
    return bare_run(row).model_copy(update=parts)


def _fields(model: type[Model], rows: list[Row]) -> list[Row]:
    """Each row's values for a model's fields, and for those of the models that it embeds."""
    names = [name for name in model.model_fields if rows and name in rows[0]]
    items = [{name: row[name] for name in names} for row in rows]
    for name, inner in embedded(model).items():
        for item, part in zip(items, _fields(inner, rows), strict=True):
            item[name] = part if any(value is not None for value in part.values()) else None
    return items


def _grouped(key: str, rows: list[Row], items: Iterable[Any]) -> defaultdict[Any, list[Any]]:
    groups = defaultdict(list)
    for row, item in zip(rows, items, strict=True):
        groups[row[key]].append(item)
    return groups


def _fields_by(key: str, model: type[Model], rows: list[Row]) -> defaultdict[Any, list[Row]]:
    return _grouped(key, rows, _fields(model, rows))


def _judged(fields: Row, steps: Iterable[Row]) -> Row:
    """Format 1 says only of each step whether it is safe."""
    return {"safe": all(step["safe"] for step in steps)} | fields


def _given(tables: Tables) -> Row | None:
    if not tables["given_states"]:
        return None
    [given] = _fields(Plan, tables["given_states"])
    given["controls"] = _fields(ControlState, tables["given_controls"])
    power_flow = _power_flow(tables["given_bus_results"], tables["given_branch_results"])
    return _judged(given, given["steps"]) | power_flow


def _plans(tables: Tables) -> list[Row]:
    sops = _fields_by("plan", Sop, tables["plan_sops"])
    steps = _fields_by("plan", Step, tables["switching_steps"])
    violations = _fields_by("plan", Violation, tables["violations"])
    controls = _fields_by("plan", ControlState, tables["plan_controls"])
    buses = _grouped("plan", tables["bus_results"], tables["bus_results"])
    branches = _grouped("plan", tables["branch_results"], tables["branch_results"])
    return [
        _judged(plan, steps[number])
        | {"sops": sops[number], "steps": steps[number], "violations": violations[number]}
        | {"controls": controls[number]}
        | _power_flow(buses[number], branches[number])
        for number, plan in enumerate(_fields(Plan, tables["plans"]))
    ]


def _power_flow(buses: list[Row], branches: list[Row]) -> Row:
    return {
        "buses": _series(BusResults, "bus", buses),
        "branches": _series(BranchResults, "branch", branches),
    }


def _series(model: type[Model], key: str, rows: list[Row]) -> dict[str, list[Any]]:
    """Rows as columns. One that is empty throughout was not given, but for the loading, which may be so."""
    columns = {name: [row.get(key if name == "id" else name) for row in rows] for name in model.model_fields}
    return {
        name: values
        for name, values in columns.items()
        if any(v is not None for v in values) or name == "loading_percent"
    }


def _schedule(tables: Tables) -> Row | None:
    if not tables["schedules"]:
        return None
    [row], period_rows, state_rows = (
        tables["schedules"],
        tables["schedule_periods"],
        tables["schedule_states"],
    )
    states = _grouped("state", state_rows, (state["switch"] for state in state_rows))
    zone = _zone(row["time_zone"])
    sops = _fields_by("period", Sop, tables["schedule_setpoints"])
    steps = _fields_by("event", Step, tables["schedule_steps"])
    controls = _fields_by("period", ControlState, tables["schedule_controls"])
    return _judged(_fields(Schedule, [row])[0], tables["schedule_steps"]) | {
        "states": [states[number] for number in range(row["state_count"])],
        "periods": [
            period
            | {"time": _time(period_rows[number], zone), "sops": sops[number], "controls": controls[number]}
            for number, period in enumerate(_fields(Period, period_rows))
        ],
        "events": [
            {"period": one["period"], "steps": steps[one["event"]]} for one in tables["schedule_events"]
        ],
        "violations": _fields_by("plan", Violation, tables["violations"])[None],
    }


def _zone(name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except ZoneInfoNotFoundError:
        return None


def _time(row: Row, zone: ZoneInfo | None) -> datetime:
    """The time in its zone, or with the offset that it had if the zone's rules have changed since."""
    instant, clock = row["time"], row["local_time"]
    if instant is None:
        return clock
    offset = clock - instant.replace(tzinfo=None)
    if zone and (zoned := instant.astimezone(zone)).utcoffset() == offset:
        return zoned
    return clock.replace(tzinfo=timezone(offset))
