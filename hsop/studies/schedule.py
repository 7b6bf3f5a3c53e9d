"""`hsop schedule`: switch states and SOP set-points over time."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, new_sops, take
from hsop.results.periods import describe_periods
from hsop.results.plans import open_ids
from hsop.results.violations import find_violations
from hsop.search.schedule.operation_limits import broken_limits, calendar_of
from hsop.search.schedule.paths import changes
from hsop.search.schedule.search import exempt_in_worst_periods, search_schedule
from hsop.search.schedule.sequencer import Draft
from hsop.search.schedule.sitings import find_sitings
from hsop.solver import PowerFlow, as_carried_out
from hsop.studies.conditions import Snapshot, TimeSeries, no_solution_error
from hsop.switching import order_steps
from schemas.findings import InputError
from schemas.run import Outcome
from schemas.schedule import Event, Schedule


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The schedule of least cost within the limits, or the nearest one."""
    if not isinstance(conditions, TimeSeries):
        cause = "A schedule needs load and generation over time."
        raise InputError.of("missing_profiles", cause, "Name a CSV or Parquet file with --profiles.")
    started, evaluations, searching = time.perf_counter(), 0, control.part(0.0, 0.8)
    while True:
        sitings = find_sitings(conditions.problem, searching.part(0.0, 0.25))
        draft = search_schedule(
            conditions.problem,
            conditions.horizon,
            conditions.clusters,
            conditions.extremes,
            sitings.found,
            searching.part(0.25, 1.0),
        )
        evaluations += sitings.evaluations
        before, exempt = (
            conditions.problem,
            exempt_in_worst_periods(conditions.problem, conditions.horizon, draft),
        )
        if (exempt.exempt_nodes, exempt.exempt_edges) == (before.exempt_nodes, before.exempt_edges):
            break
        conditions, searching = replace(conditions, problem=exempt), replace(searching, on_progress=None)
        if control.stopped:
            break
    seconds, stopped = time.perf_counter() - started, control.stopped
    return Outcome(
        given=conditions.given(),
        schedule=write_schedule(conditions, draft, control.part(0.8, 1.0)),
        findings=conditions.findings,
        evaluations=evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )


def write_schedule(conditions: TimeSeries, draft: Draft, control: Control) -> Schedule:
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
    first = PowerFlow(horizon.snapshot(problem, 0)).solve(_in_period(draft, 0))
    return Schedule(
        states=tuple(open_ids(problem, closed) for closed in states.closed),
        periods=tuple(describe_periods(horizon, path, states.sops[0], solved, conditions.as_it_stands)),
        events=tuple(_events(conditions, draft, changed, control)),
        energy_loss_kwh=energy_kwh,
        given_energy_loss_kwh=horizon.energy_kwh(conditions.as_it_stands.figures),
        switch_ops=moved.sum(),
        feasible=not violations,
        violations=violations,
        loops=first.loops if first else 0,
    )


def _in_period(draft: Draft, period: int) -> Candidate:
    return draft.solved.dispatched(take(draft.states, [draft.path[period]]), period)


def _events(conditions: TimeSeries, draft: Draft, changed: Array, control: Control) -> Iterator[Event]:
    """A change is made under the load of the period that begins, from the set-points of the one that ends."""
    starts_sops = new_sops(draft.states.sops[0]).any()
    periods = sorted({*changed.tolist(), *([0] if starts_sops else [])})
    for done, period in enumerate(periods):
        then = conditions.horizon.snapshot(conditions.problem, period)
        start = _in_period(draft, period - 1) if period else as_carried_out(then, then.as_given())
        yield Event(period=period, steps=order_steps(then, start, _in_period(draft, period)))
        control.report((done + 1) / len(periods), None)
