"""No answer is further from the limits than the grid as it stands.

Searches make the grid radial and supply all of it. Where that costs a limit, they run again without.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np

from hsop.control import Control
from hsop.model import topology
from hsop.model.arrays import Array
from hsop.model.graphs import groups
from hsop.model.problem import LOADING_SLACK, VOLTAGE_SLACK_PU, Problem
from hsop.studies.conditions import Snapshot
from hsop.studies.replanning import with_totals
from hsop.switching.risk import NO_RISK, risk_of
from schemas.findings import Finding
from schemas.plan import Plan
from schemas.run import Outcome
from schemas.schedule import Schedule
from schemas.wording import first_few

_SLACKS = {
    "undervoltage": VOLTAGE_SLACK_PU,
    "overvoltage": VOLTAGE_SLACK_PU,
    "overload": 100 * LOADING_SLACK,
    "switch_ops": 0.0,
}
# Dead parts are tried one by one if they are no more than this.
MOST_DEAD_PARTS = 8


def is_worse(answer: Plan | Schedule, given: Plan | None) -> bool:
    """Whether an answer violates some kind of limit more than the grid does, and not to mend the others."""
    if given is None or answer.feasible:
        return False
    if given.feasible:
        return True
    if all(each.out_of_reach for each in answer.violations) and not given.meets_limits_within_reach:
        return False
    return any(_excess(answer, kind) > _excess(given, kind) + slack + 1e-5 for kind, slack in _SLACKS.items())


def never_worse(
    find: Callable[[Snapshot, Control], Outcome], conditions: Snapshot, control: Control
) -> Outcome:
    """What `find` gives, with as few switches held as keep it from being worse than doing nothing."""
    outcome, problem = find(conditions, control), conditions.problem
    if not _loses_to_doing_nothing(outcome, problem):
        return outcome
    tried, quiet = {bytes(len(problem.grid.edges)): outcome}, replace(control, on_progress=None)

    def holding(held: Array) -> Outcome:
        held = held & problem.scope.movable
        if held.tobytes() not in tried:
            tried[held.tobytes()] = find(replace(conditions, problem=problem.holding(held)), quiet)
        return tried[held.tobytes()]

    def will_do(held: Array) -> bool:
        return not _loses_to_doing_nothing(holding(held), problem)

    loops, dead_parts = (
        topology.closed_loops(problem.network, problem.scope.infeeds.roots),
        _dead_parts(problem),
    )
    dead = np.any([np.zeros_like(loops), *dead_parts], axis=0)
    held = next(chain(filter(will_do, (loops, dead, loops | dead)), [problem.scope.movable]))
    for part in dead_parts if 1 < len(dead_parts) <= MOST_DEAD_PARTS else ():
        if will_do(held & ~part):
            held = held & ~part
    found, rings = holding(held), held & loops & problem.scope.movable
    if rings.any():
        findings = (*found.findings, _ring_finding(problem, rings, found.feasible))
        found = found.model_copy(update={"findings": findings})
    return with_totals(found, tried.values())


def _excess(state: Plan | Schedule, kind: str) -> float:
    return max((abs(each.value - each.limit) for each in state.violations if each.kind == kind), default=0.0)


def _loses_to_doing_nothing(outcome: Outcome, problem: Problem) -> bool:
    answer, given = outcome.schedule or outcome.recommended, outcome.given
    assert answer is not None
    sheets = [event.steps for event in answer.events] if isinstance(answer, Schedule) else [answer.steps]
    at_risk = any(risk_of(steps, problem.study.switching) != NO_RISK for steps in sheets)
    return is_worse(answer, given) or (at_risk and given is not None and given.meets_limits_within_reach)


def _dead_parts(problem: Problem) -> list[Array]:
    """For each dead part that has load or generation, the edges at it. The one with most load comes first."""
    network, scope = problem.network, problem.scope
    dead = ~topology.supplied(network, problem.grid.given_closed) & scope.infeeds.reachable
    part = groups(len(dead), network.ends[dead[network.ends].all(axis=1)])
    load_mw = np.bincount(part, problem.grid.demand[:, : len(dead)].real.max(axis=0))
    loaded = sorted(np.unique(part[dead & scope.loaded]), key=lambda each: -load_mw[each])
    return [(part == each)[network.ends].any(axis=1) for each in loaded]


def _ring_finding(problem: Problem, rings: Array, feasible: bool) -> Finding:
    parts = (problem.network.parts[edge] for edge in np.flatnonzero(rings))
    stands = "meets its limits" if feasible else "comes nearest to its limits"
    cause = (
        f"The grid {stands} only while its loop is closed: no radial state that can be reached was found to "
        f"do so. These stay closed: {first_few([part.name or part.id for part in parts])}."
    )
    fix = "Check that protection allows a closed ring. To run it radially, reinforce it or allow SOPs."
    return Finding(severity="warning", code="complies_only_meshed", cause=cause, fix=fix)
