"""`hsop schedule`: switch states and SOP set-points over time."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, identities, new_sops, take
from hsop.model.problem import Problem
from hsop.results.periods import describe_periods
from hsop.results.plans import open_ids
from hsop.results.violations import find_violations
from hsop.search.schedule.operation_limits import broken_limits, calendar_of
from hsop.search.schedule.paths import changes
from hsop.search.schedule.search import every_state, exempt_in_worst_periods, search_schedule
from hsop.search.schedule.sequencer import Draft
from hsop.search.schedule.sitings import find_sitings
from hsop.search.schedule.tolls import ChangeRisk
from hsop.solver import PowerFlow, as_carried_out
from hsop.studies.conditions import Snapshot, TimeSeries, no_solution_error
from hsop.studies.holding import searches_holding_ties
from hsop.studies.never_worse import never_worse
from hsop.switching import order_steps
from hsop.switching.risk import risk_of, ties_to_blame
from schemas.findings import Finding, InputError
from schemas.run import Outcome
from schemas.schedule import Event, Schedule
from schemas.switching import Step
from schemas.wording import first_few


class _Found(NamedTuple):
    """A search's draft, and the ties whose risk it had to work around."""

    draft: Draft
    ties_at_risk: list[str]
    evaluations: int


class _Sheets:
    """The steps of each change of state, worked out once."""

    def __init__(self, conditions: TimeSeries) -> None:
        self._problem, self._horizon = conditions.problem, conditions.horizon
        self._known: dict[tuple, tuple[Step, ...]] = {}
        self.ties_at_risk: dict[str, None] = {}

    def steps(self, start: Candidate | None, goal: Candidate, period: int) -> tuple[Step, ...]:
        """A change is made under the load of the period that begins, from the set-points before it."""
        key = (period, *identities(goal), *(identities(start) if start else ()))
        if key not in self._known:
            then = self._horizon.snapshot(self._problem, period)
            start = self._dispatched(start, period - 1) if start else as_carried_out(then, then.as_given())
            self._known[key] = order_steps(then, start, self._dispatched(goal, period))
        return self._known[key]

    def assess(self, start: Candidate | None, goal: Candidate, period: int) -> ChangeRisk:
        """The risk of a change, for the search."""
        steps, settings = self.steps(start, goal, period), self._problem.study.switching
        self.ties_at_risk |= dict.fromkeys(ties_to_blame(steps, settings))
        unsafe_steps, interrupted_kw = risk_of(steps, settings)
        load_kw = np.abs(self._problem.power_kva.real).sum(axis=1).max()
        return ChangeRisk(unsafe_steps, interrupted_kw and interrupted_kw / max(load_kw, interrupted_kw))

    def _dispatched(self, state: Candidate, period: int) -> Candidate:
        return self._horizon.solve(state, np.zeros(1, int), np.array([period])).dispatched(state, 0)


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The schedule of least cost within the limits, or the nearest one."""
    return never_worse(_find_schedule, conditions, control)


def _find_schedule(conditions: Snapshot, control: Control) -> Outcome:
    if not isinstance(conditions, TimeSeries):
        cause = "A schedule needs load and generation over time."
        raise InputError.of("missing_profiles", cause, "Name a CSV or Parquet file with --profiles.")
    started, searching = time.perf_counter(), control.part(0.0, 0.8)
    sheets, quiet = _Sheets(conditions), replace(control, on_progress=None)
    searches = [_search(conditions, sheets, conditions.problem, searching)]
    while not control.stopped:
        problem, draft = conditions.problem, searches[-1].draft
        eased = exempt_in_worst_periods(problem, conditions.horizon, draft, conditions.as_it_stands.envelope)
        if (eased.exempt_nodes, eased.exempt_edges) == (problem.exempt_nodes, problem.exempt_edges):
            break
        conditions = replace(conditions, problem=eased)
        sheets = _Sheets(conditions)
        searches.append(_search(conditions, sheets, eased, quiet))
    found = [searches.pop()]
    if every_state(conditions.problem, conditions.horizon) is None:
        found += searches_holding_ties(
            conditions.problem,
            found[0],
            partial(_search, conditions, sheets, control=quiet),
            lambda each: each.ties_at_risk,
            lambda each: not each.draft.merit.excess_steps,
            control,
        )
    draft = min((each.draft for each in found), key=lambda draft: draft.merit)
    seconds, stopped = time.perf_counter() - started, control.stopped
    return Outcome(
        given=conditions.given(),
        schedule=_write_schedule(conditions, sheets, draft, control.part(0.8, 1.0)),
        findings=(*conditions.findings, *_held_back(found[0].ties_at_risk)),
        evaluations=sum(each.evaluations for each in (*searches, *found)),
        search_seconds=seconds,
        stopped_early=stopped,
    )


def _search(conditions: TimeSeries, sheets: _Sheets, problem: Problem, control: Control) -> _Found:
    sitings, sheets.ties_at_risk = find_sitings(problem, control.part(0.0, 0.25)), {}
    periods = conditions.horizon, conditions.clusters, conditions.extremes
    draft = search_schedule(problem, *periods, sitings.found, sheets.assess, control.part(0.25, 1.0))
    return _Found(draft, list(sheets.ties_at_risk), sitings.evaluations)


def _held_back(ties: list[str]) -> Iterator[Finding]:
    if ties:
        cause = (
            f"Some changes that close {first_few(ties)} need an unsafe step or an interruption. The schedule "
            "makes none of them only to save loss."
        )
        fix = "To allow interruptions, give --allow-interruptions."
        yield Finding(severity="info", code="held_back_for_safety", cause=cause, fix=fix)


def _write_schedule(conditions: TimeSeries, sheets: _Sheets, draft: Draft, control: Control) -> Schedule:
    """States are numbered in the order of their first use."""
    problem, horizon, solved = conditions.problem, conditions.horizon, draft.solved
    energy_kwh = horizon.energy_kwh(solved.figures)
    if energy_kwh is None:
        when = horizon.profiles.times[solved.figures["converged"].argmin()].isoformat(" ", "minutes")
        raise no_solution_error(problem.network.feeder, f"at {when} in any state that the study allows")
    used = list(dict.fromkeys(draft.path.tolist()))
    numbers = np.zeros(len(draft.states.closed), int)
    numbers[used] = np.arange(len(used))
    states, path = take(draft.states, used), numbers[draft.path]
    throughout = take(states, [0])._replace(set_points=solved.set_points[None])
    states.sops[:] = problem.with_smallest_ratings(throughout).sops
    draft = draft._replace(states=states, path=path)
    changed, moved = changes(states.closed, problem.grid.given_closed, path)
    days = calendar_of(problem.study, horizon.profiles).days[changed]
    violations = (*find_violations(problem, solved.envelope), *broken_limits(problem, days, moved))
    first = PowerFlow(horizon.snapshot(problem, 0)).solve(solved.dispatched(take(states, [path[0]]), 0))
    events = tuple(_events(sheets, draft, changed, control))
    return Schedule(
        states=tuple(open_ids(problem, closed) for closed in states.closed),
        periods=tuple(describe_periods(horizon, path, states.sops[0], solved, conditions.as_it_stands)),
        events=events,
        safe=all(step.safe for event in events for step in event.steps),
        energy_loss_kwh=energy_kwh,
        source_energy_kwh=horizon.energy_kwh(solved.figures, "source"),
        given_energy_loss_kwh=horizon.energy_kwh(conditions.as_it_stands.figures),
        switch_ops=moved.sum(),
        feasible=not violations,
        violations=violations,
        loops=first.loops if first else 0,
    )


def _events(sheets: _Sheets, draft: Draft, changed: Array, control: Control) -> Iterator[Event]:
    periods = sorted({*changed.tolist(), *([0] if new_sops(draft.states.sops[0]).any() else [])})
    for done, period in enumerate(periods):
        start = take(draft.states, [draft.path[period - 1]]) if period else None
        yield Event(
            period=period, steps=sheets.steps(start, take(draft.states, [draft.path[period]]), period)
        )
        control.report((done + 1) / len(periods), None)
