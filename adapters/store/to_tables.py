"""A run as the rows of the result tables."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC
from typing import Any

import pyarrow as pa

from adapters.store.headline import headline
from schemas import Feeder, Plan, Run
from schemas.base import Model
from schemas.columns import embedded
from schemas.feeder import TABLES as FEEDER_TABLES
from schemas.feeder import Element
from schemas.nesting import Nest
from schemas.plan import ControlState, Violation
from schemas.schedule import Schedule
from schemas.tables import FEEDER_NEST, RESULT_NESTS, TABLES

_CONTROLLED = {"tap": "transformers", "shunt": "shunts", "generator": "generators"}


def to_tables(run: Run, identity: dict[str, str | None]) -> dict[str, pa.Table]:
    """The tables in which a run has rows. `identity` has the columns that say which feeder it is of."""
    outcome, row = run.outcome, headline(run) | identity
    rows = _Rows(run.feeder, {key: row[key] for key in ("run_id", "sop_model", "approximate")})
    rows.add("runs", 1, **{key: [value] for key, value in row.items()}, **_settings(run))
    rows.add_nested(FEEDER_NEST, run.feeder)
    if outcome.given is not None:
        _add_given(rows, outcome.given)
    for number, plan in enumerate(outcome.plans):
        _add_plan(rows, number, plan)
    if outcome.schedule is not None:
        _add_schedule(rows, outcome.schedule)
    for name, nest in RESULT_NESTS.items():
        rows.add_nested(nest, getattr(outcome, name))
    names = _unambiguous_names(run.feeder) if outcome.findings else {}
    rows.add_models("findings", outcome.findings, name=[names.get(one.element) for one in outcome.findings])
    return rows.tables()


class _Rows:
    """The columns of each table, filled a block of rows at a time."""

    def __init__(self, feeder: Feeder | None, constants: dict[str, Any]) -> None:
        self.bus_names = _names(feeder, "buses")
        self.link_names = _names(feeder, "branches", "transformers", "switches")
        self._control_names = {kind: _names(feeder, table) for kind, table in _CONTROLLED.items()}
        self.given_open = feeder.open_ids if feeder else ()
        self._constants = constants
        self._columns: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))

    def add(self, table: str, count: int, /, **columns: Any) -> None:
        """Each column is a sequence, or one value for every row."""
        columns = self._constants | columns
        for name in TABLES[table].names if count else ():
            values = columns[name]
            self._columns[table][name] += (
                values if isinstance(values, list | tuple | range) else [values] * count
            )

    def add_models(self, table: str, models: Sequence[Model], /, **columns: Any) -> None:
        """A row for each model. Its fields fill the columns that are not given."""
        if models:
            wanted = set(TABLES[table].names) - set(columns)
            self.add(table, len(models), **_fields(type(models[0]), models, wanted), **columns)

    def add_nested(self, nest: Nest, value: Any) -> None:
        """The rows of a model and of all that it holds."""
        names = {table: schema.names for table, schema in nest.schemas().items()}
        for table, own in nest.rows(value):
            row, columns = self._constants | own, self._columns[table]
            for name in names[table]:
                columns[name].append(row[name])

    def add_controls(self, table: str, controls: Sequence[ControlState], /, **keys: Any) -> None:
        names = [self._control_names[one.kind].get(one.element) for one in controls]
        self.add_models(table, controls, name=names, **keys)

    def names_of(self, links: Iterable[str]) -> list[str | None]:
        return [self.link_names.get(link) for link in links]

    def tables(self) -> dict[str, pa.Table]:
        return {name: pa.table(columns, schema=TABLES[name]) for name, columns in self._columns.items()}


def _fields(model: type[Model], items: Sequence[Model | None], wanted: set[str]) -> dict[str, list[Any]]:
    columns = {
        name: [None if item is None else _cell(getattr(item, name)) for item in items]
        for name in wanted.intersection(model.model_fields)
    }
    for name, inner in embedded(model).items():
        parts = [None if item is None else getattr(item, name) for item in items]
        columns = _fields(inner, parts, wanted) | columns
    return columns


def _cell(value: Any) -> Any:
    """Models that have no table of their own become a list of records."""
    if isinstance(value, tuple) and value and isinstance(value[0], Model):
        return [item.model_dump() for item in value]
    return value


def _settings(run: Run) -> dict[str, str]:
    return {"settings": run.study.model_dump_json(), "versions": json.dumps(run.versions)}


def _add_given(rows: _Rows, given: Plan) -> None:
    rows.add_models("given_states", [given])
    rows.add_controls("given_controls", given.controls)
    _add_power_flow(rows, "given_", given)


def _add_plan(rows: _Rows, number: int, plan: Plan) -> None:
    sites = [sop.site for sop in plan.sops]
    rows.add_models("plans", [plan], plan=number, sop_count=sum(not sop.installed for sop in plan.sops))
    rows.add_models("plan_sops", plan.sops, plan=number, name=rows.names_of(sites))
    rows.add_controls("plan_controls", plan.controls, plan=number)
    switches = list(dict.fromkeys((*plan.open, *rows.given_open)))
    rows.add(
        "plan_switches",
        len(switches),
        plan=number,
        switch=switches,
        name=rows.names_of(switches),
        open=_among(switches, plan.open),
        given_open=_among(switches, rows.given_open),
        has_sop=_among(switches, sites),
    )
    rows.add_models("switching_steps", plan.steps, plan=number, step=range(1, len(plan.steps) + 1))
    _add_violations(rows, plan.violations, number)
    _add_power_flow(rows, "", plan, plan=number)


def _add_power_flow(rows: _Rows, prefix: str, state: Plan, **keys: int) -> None:
    for noun, results, names in (
        ("bus", state.buses, rows.bus_names),
        ("branch", state.branches, rows.link_names),
    ):
        columns = {name: values or None for name, values in results}
        columns |= {noun: results.id, "name": [names.get(id_) for id_ in results.id]}
        rows.add(f"{prefix}{noun}_results", len(results.id), **columns, **keys)


def _add_violations(rows: _Rows, violations: Sequence[Violation], plan: int | None) -> None:
    names = [
        (rows.bus_names if violation.kind.endswith("voltage") else rows.link_names).get(violation.element)
        for violation in violations
    ]
    rows.add_models("violations", violations, plan=plan, name=names)


def _add_schedule(rows: _Rows, schedule: Schedule) -> None:
    periods, events = schedule.periods, schedule.events
    instants = [period.time.astimezone(UTC) if period.time.tzinfo else None for period in periods]
    clocks = [period.time.replace(tzinfo=None) for period in periods]

    def when(numbers: Sequence[int]) -> dict[str, Any]:
        times = {"time": [instants[n] for n in numbers], "local_time": [clocks[n] for n in numbers]}
        return {"period": numbers, **times}

    zone = getattr(periods[0].time.tzinfo, "key", None) if periods else None
    sops = [sop for period in periods for sop in period.sops]
    sites = [sop.site for sop in sops]
    rows.add_models("schedules", [schedule], state_count=len(schedule.states), time_zone=zone)
    rows.add_models("schedule_periods", periods, **when(range(len(periods))))
    sop_periods = [number for number, period in enumerate(periods) for _ in period.sops]
    rows.add_models("schedule_setpoints", sops, name=rows.names_of(sites), **when(sop_periods))
    controls = [control for period in periods for control in period.controls]
    control_periods = [number for number, period in enumerate(periods) for _ in period.controls]
    rows.add_controls("schedule_controls", controls, **when(control_periods))
    _add_states(rows, schedule.states, set(sites))
    rows.add(
        "schedule_events",
        len(events),
        event=range(len(events)),
        state=[periods[event.period].state for event in events],
        switch_ops=[sum(step.action in ("open", "close") for step in event.steps) for event in events],
        **when([event.period for event in events]),
    )
    rows.add_models(
        "schedule_steps",
        [step for event in events for step in event.steps],
        event=[number for number, event in enumerate(events) for _ in event.steps],
        step=[place + 1 for event in events for place in range(len(event.steps))],
    )
    _add_violations(rows, schedule.violations, None)


def _add_states(rows: _Rows, states: Sequence[Sequence[str]], sites: set[str]) -> None:
    for number, state in enumerate(states):
        columns = {"switch": state, "name": rows.names_of(state), "has_sop": _among(state, sites)}
        rows.add("schedule_states", len(state), state=number, **columns)


def _among(items: Iterable[str], group: Iterable[str]) -> list[bool]:
    members = set(group)
    return [item in members for item in items]


def _elements(feeder: Feeder | None, *tables: str) -> list[Element]:
    return [element for table in tables for element in getattr(feeder, table, ())]


def _names(feeder: Feeder | None, *tables: str) -> dict[str | None, str | None]:
    return {element.id: element.name for element in _elements(feeder, *tables)}


def _unambiguous_names(feeder: Feeder | None) -> dict[str | None, str | None]:
    """A finding does not say which table its element is in, and a bus may share its id with a branch."""
    names: dict[str | None, str | None] = {}
    for element in _elements(feeder, *FEEDER_TABLES):
        names[element.id] = element.name if names.get(element.id, element.name) == element.name else None
    return names
