"""From a draft's arrays to a schedule in the operator's own terms."""

from collections.abc import Iterator

import numpy as np

from hsop.case import CaseOverTime, no_solution_error, settled
from hsop.control import Control
from hsop.describe import Solver, describe_sops, open_ids
from hsop.kernels.layout import NONE, Array, Candidate
from hsop.model.network import KW_PER_MW
from hsop.planner import with_smallest_ratings
from hsop.scheduling.limits import broken_limits, calendar_of
from hsop.scheduling.option import Draft
from hsop.scheduling.paths import changes
from hsop.search.population import take
from hsop.steps import order_steps
from schemas.schedule import Event, Period, Schedule


def write_schedule(case: CaseOverTime, draft: Draft, control: Control) -> Schedule:
    """States are numbered in the order of their first use."""
    problem, horizon, solved = case.problem, case.horizon, draft.solved
    energy_kwh = horizon.energy_kwh(solved.figures)
    if energy_kwh is None:
        when = horizon.profiles.times[solved.figures["converged"].argmin()].isoformat(" ", "minutes")
        raise no_solution_error(problem.network.feeder, f"at {when} in any state that the study allows")
    used = list(dict.fromkeys(draft.path.tolist()))
    numbers = np.zeros(len(draft.states.closed), int)
    numbers[used] = np.arange(len(used))
    states, path = take(draft.states, used), numbers[draft.path]
    throughout = take(states, [0])._replace(set_points=solved.set_points[None])
    states.sops[:] = with_smallest_ratings(problem, throughout).sops
    draft = draft._replace(states=states, path=path)
    changed, moved = changes(states.closed, problem.grid.given_closed, path)
    days = calendar_of(problem.study, horizon.profiles).days[changed]
    violations = (*horizon.violations(solved), *broken_limits(problem, days, moved))
    first = Solver(horizon.snapshot(problem, 0)).solve(_in_period(draft, 0))
    return Schedule(
        states=tuple(open_ids(problem, closed) for closed in states.closed),
        periods=tuple(_periods(case, draft)),
        events=tuple(_events(case, draft, changed, control)),
        energy_loss_kwh=energy_kwh,
        given_energy_loss_kwh=horizon.energy_kwh(case.as_it_stands.figures),
        switch_ops=moved.sum(),
        feasible=not violations,
        violations=violations,
        loops=first.loops if first else 0,
    )


def _in_period(draft: Draft, period: int) -> Candidate:
    return draft.solved.dispatched(take(draft.states, [draft.path[period]]), period)


def _where_known(values: Array, known: Array | np.bool) -> list[float | None]:
    return np.where(known, values, np.array(None)).tolist()


def _periods(case: CaseOverTime, draft: Draft) -> Iterator[Period]:
    problem, profiles, solved, given = (
        case.problem,
        case.profiles,
        draft.solved,
        case.as_it_stands.figures,
    )
    rated, sops = problem.grid.edges["to_per_limit"].any(), draft.states.sops[0]
    has_sops = (sops["edge"] != NONE).any()
    columns = {
        "time": profiles.times,
        "hours": profiles.hours.tolist(),
        "state": draft.path.tolist(),
        "loss_kw": (KW_PER_MW * solved.figures["loss"]).tolist(),
        "given_loss_kw": _where_known(KW_PER_MW * given["loss"], given["converged"]),
        "vmin_pu": solved.figures["vmin"].tolist(),
        "vmax_pu": solved.figures["vmax"].tolist(),
        "max_loading_percent": _where_known(100 * solved.figures["loading"], rated),
        "feasible": solved.within_limits.tolist(),
        "sops": [describe_sops(problem, sops, each) if has_sops else () for each in solved.set_points],
    }
    for row in zip(*columns.values(), strict=True):
        yield Period.model_validate(dict(zip(columns, row, strict=True)))


def _events(case: CaseOverTime, draft: Draft, changed: Array, control: Control) -> Iterator[Event]:
    """A change is made under the load of the period that begins, from the set-points of the one that ends."""
    sops = draft.states.sops[0]
    starts_sops = ((sops["edge"] != NONE) & ~sops["installed"]).any()
    periods = sorted({*changed.tolist(), *([0] if starts_sops else [])})
    for done, period in enumerate(periods):
        then = case.horizon.snapshot(case.problem, period)
        start = _in_period(draft, period - 1) if period else settled(then, then.as_given())
        yield Event(period=period, steps=order_steps(then, start, _in_period(draft, period)))
        control.report((done + 1) / len(periods), None)
