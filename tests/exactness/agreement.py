"""Answers for a small grid, held against brute force. Each check gives the kind of case that it met."""

from functools import cache

import numpy as np
import pytest

import hsop
from adapters.verification.verify import verify_outcome
from schemas.study import Study
from tests.exactness.brute_force import BruteForce
from tests.exactness.small_grids import HOURS_EACH, OPERATION_LIMITS, PERIODS, small_grid, small_profiles

SLACKS = {"undervoltage": 0.005, "overvoltage": 0.005, "overload": 2.0}


def _solve(feeder, study, profiles, verified):
    outcome = hsop.solve(feeder, study, profiles)
    return verify_outcome(feeder, study, outcome, profiles) if verified else outcome


def _is_clear(steps):
    return all(step.safe and not step.interrupted_buses for step in steps)


def _worst(state, kind):
    return max((abs(each.value - each.limit) for each in state.violations if each.kind == kind), default=0)


def _without_a_clear_answer(answer, steps, given, any_feasible):
    if given and given.feasible:
        assert answer.feasible
        assert _is_clear(steps)
        return "meets the limits as it stands"
    if any_feasible:
        assert answer.feasible
        return "needs a risk"
    mended = given and not given.meets_limits_within_reach and all(v.out_of_reach for v in answer.violations)
    for kind, slack in SLACKS.items() if given and not mended else ():
        assert _worst(answer, kind) <= _worst(given, kind) + slack + 1e-5
    return "cannot meet the limits"


def check_plan_and_front(seed, verified=False):
    feeder, settings = small_grid(seed)
    study = Study(**settings, max_switch_ops=2 if seed % 4 == 0 else None)
    truth = BruteForce(feeder, study)
    states = [
        each for each in truth.radial_states() if len(each ^ truth.given) <= (study.max_switch_ops or 99)
    ]
    feasible = [state for state in states if truth.solve(state) and truth.solve(state).feasible]
    clear = [state for state in feasible if truth.reachable(truth.given, state)]
    outcome = _solve(feeder, study, None, verified)
    front = _solve(feeder, study.model_copy(update={"kind": "pareto"}), None, verified)
    if not clear:
        for plan in front.plans:
            _without_a_clear_answer(plan, plan.steps, front.given, bool(feasible))
        plan = outcome.recommended
        return _without_a_clear_answer(plan, plan.steps, outcome.given, bool(feasible))
    assert all(plan.feasible and _is_clear(plan.steps) for plan in (*outcome.plans, *front.plans))
    least_kw = min(truth.solve(state).loss_kw for state in clear)
    assert outcome.recommended.loss_kw == pytest.approx(least_kw, rel=2e-6)
    _check_least_cost(feeder, study, truth, clear)

    def point(state):
        return (
            round(truth.solve(state).loss_kw, 3),
            -round(truth.solve(state).vmin_pu, 5),
            len(state ^ truth.given),
        )

    points = set(map(point, clear))
    unbeaten = {one for one in points if not any(o != one and np.less_equal(o, one).all() for o in points)}
    assert {point(frozenset(plan.open)) for plan in front.plans} == unbeaten
    return "exact" if len(clear) == len(feasible) else "exact, with plans passed over"


def _check_least_cost(feeder, study, truth, clear):
    per_op, per_kw = 30.0 * 3 ** (study.seed % 7), 0.1 * 3000 * sum(1.065**-year for year in range(1, 16))
    study = Study(**study.model_dump() | {"minimise": "cost", "economics": {"cost_per_op": per_op}})
    least = min(per_kw * truth.solve(each).loss_kw + per_op * len(each ^ truth.given) for each in clear)
    assert hsop.solve(feeder, study).recommended.economics.present_cost == pytest.approx(least, rel=3e-6)


def check_schedule(seed, verified=False):
    feeder, settings = small_grid(seed)
    study = Study(**settings, kind="schedule", **OPERATION_LIMITS[seed % len(OPERATION_LIMITS)])
    profiles = small_profiles(feeder, seed)
    truths = [BruteForce(profiles.snapshot(feeder, period), study) for period in range(PERIODS)]
    outcome = _solve(feeder, study, profiles, verified)
    schedule = outcome.schedule
    steps = [step for event in schedule.events for step in event.steps]
    least_kwh = _least_cost_kwh(
        truths, study, cache(lambda period, *change: truths[period].reachable(*change))
    )
    if least_kwh is None:
        any_feasible = _least_cost_kwh(truths, study, lambda *_: True) is not None
        return _without_a_clear_answer(schedule, steps, outcome.given, any_feasible)
    assert schedule.feasible
    assert _is_clear(steps)
    cost_kwh = schedule.energy_loss_kwh + schedule.switch_ops * _op_kwh(study)
    assert cost_kwh == pytest.approx(least_kwh, rel=1e-4)
    return "exact"


def _op_kwh(study):
    return study.schedule.cost_per_op / study.economics.energy_price_per_kwh


def _least_cost_kwh(truths, study, reachable):
    """Dynamic programming over each state, with all that its past has used of the limit."""
    states = truths[0].radial_states()
    costs = {(truths[0].given, ()): 0.0}
    for period, truth in enumerate(truths):
        allowed = [state for state in states if truth.solve(state) and truth.solve(state).feasible]
        following = {}
        for (before, used), cost in sorted(costs.items(), key=lambda item: item[1]):
            for state in allowed:
                moved, now = sorted(before ^ state), _used(study, used, period, sorted(before ^ state))
                total = cost + HOURS_EACH * truth.solve(state).loss_kw + _op_kwh(study) * len(moved)
                if now is not None and total < following.get((state, now), np.inf):
                    following |= (
                        {(state, now): total} if not moved or reachable(period, before, state) else {}
                    )
        costs = following
    return min(costs.values(), default=None)


def _used(study, used, period, moved):
    """What counts toward the study's one limit after this period. None if that is too much."""
    limits = study.schedule
    if limits.max_ops_per_switch:
        now = tuple(sorted((*used, *moved)))
        return None if any(now.count(each) > limits.max_ops_per_switch for each in moved) else now
    if limits.min_hours_between:
        return None if used and moved else (period,) * bool(moved)
    most = limits.max_ops_per_day or study.max_switch_ops
    if most is None:
        return ()
    count = len(moved) + (0 if limits.max_ops_per_day and period * HOURS_EACH % 24 == 0 else len(used))
    return None if count > most else (0,) * count
