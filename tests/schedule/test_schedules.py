"""Schedules and plans over time, against exact optima and against pandapower."""

from collections import Counter
from datetime import datetime, timedelta
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import flows
import hsop
from adapters.verification.solve import solve_state
from adapters.verification.verify import verify_outcome
from flows.api import prepare
from schemas import InputError, Study
from schemas.profiles import Profiles
from tests.engine.grids import random_grid
from tests.engine.planned import RING, ring_at_a_source


@cache
def day():
    job = prepare("ieee33-day", Study(kind="schedule"))
    return job.run.feeder, job.profiles


def solved(feeder, profiles, **settings):
    study = Study(**{"kind": "schedule", "sops": 0, "vmin": 0.9} | settings)
    return hsop.solve(feeder, study, profiles), study


def scheduled(**settings):
    return solved(*day(), **settings)[0].schedule


def verified(feeder, profiles, **settings):
    outcome, study = solved(feeder, profiles, **settings)
    return verify_outcome(feeder, study, outcome, profiles)


def random_profiles(feeder, periods, seed=0, hours=1.0):
    """Each load and generator has a daily wave of its own, and some noise."""
    rng, elements = np.random.default_rng(seed), (*feeder.loads, *feeder.generators)
    phases = hours * np.arange(periods)[:, None] / 24 + rng.random(len(elements))
    values = 0.6 + 0.5 * np.sin(2 * np.pi * phases) + 0.1 * rng.random(phases.shape)
    times = tuple(
        datetime.fromisoformat("2026-03-01T00:00Z") + timedelta(hours=hours * at) for at in range(periods)
    )
    series = np.arange(len(elements))
    scales = np.array([(each.p_kw, each.q_kvar) for each in elements]).T
    return Profiles(times, np.full(periods, hours), values, series, series, *scales)


def moves(schedule):
    return [
        (event.period, step.switch)
        for event in schedule.events
        for step in event.steps
        if step.action in ("open", "close")
    ]


@pytest.mark.parametrize(
    ("ops", "exact_kwh"), [(0, 1246.444), (4, 817.749), (10, 734.570), (16, 719.603), (None, 700.948)]
)
def test_a_day_loses_what_dynamic_programming_over_all_states_gives(ops, exact_kwh):
    schedule = scheduled(max_switch_ops=ops)
    assert schedule.feasible
    assert schedule.energy_loss_kwh == pytest.approx(exact_kwh, rel=1e-3)
    assert schedule.given_energy_loss_kwh == pytest.approx(1246.444, abs=1e-3)
    assert len(moves(schedule)) == schedule.switch_ops <= (24 * 10 if ops is None else ops)


def test_more_operations_or_more_sops_are_never_worse():
    feeder = random_grid(3, 12, 3, odd=False)
    profiles = random_profiles(feeder, 8, hours=3)
    energy_kwh = np.array(
        [
            [
                solved(feeder, profiles, sops=sops, max_switch_ops=ops, sop_model="ideal")[
                    0
                ].schedule.energy_loss_kwh
                for ops in (0, 2, 6, None)
            ]
            for sops in range(3)
        ]
    )
    assert max(np.diff(energy_kwh, axis=axis).max() for axis in (0, 1)) < 1e-6
    assert energy_kwh[0, 0] > energy_kwh[0, -1] > energy_kwh[-1, -1]


def test_limits_on_days_switches_and_time_between_changes_hold():
    feeder = day()[0]
    profiles = random_profiles(feeder, 24, hours=3)
    limits = {"max_ops_per_day": 6, "max_ops_per_switch": 2, "min_hours_between": 9}
    schedule = verified(feeder, profiles, schedule=limits).schedule
    assert max(Counter(period // 8 for period, _ in moves(schedule)).values()) == 6
    assert max(Counter(switch for _, switch in moves(schedule)).values()) == 2
    assert min(later.period - event.period for event, later in pairwise(schedule.events)) >= 3
    assert all(period.verification for period in schedule.periods)


def test_an_operation_is_made_only_if_it_saves_its_cost():
    # At 0.10 a kWh, an operation must save 5 kWh. The exact optimum with 10 operations is one such schedule.
    schedule = scheduled(schedule={"cost_per_op": 0.5})
    assert schedule.energy_loss_kwh + 5 * schedule.switch_ops <= 734.571 + 5 * 10
    assert scheduled(schedule={"cost_per_op": 100}).switch_ops == 0


def test_only_remote_switches_move_if_the_study_says_so():
    grid = ring_at_a_source()
    for line in RING:
        grid.change(line, remote=line in ("r3-r4", "r4-s"))
    outcome = verified(grid.feeder(), random_profiles(grid.feeder(), 4), scope={"remote_only": True})
    assert {switch for _, switch in moves(outcome.schedule)} == {"r3-r4", "r4-s"}


def test_each_period_takes_the_state_that_pandapower_finds_best():
    feeder = ring_at_a_source().feeder()
    profiles = random_profiles(feeder, 6, hours=4)
    profiles.values[:] **= 4
    schedule = solved(feeder, profiles)[0].schedule
    for index, period in enumerate(schedule.periods):
        then = profiles.snapshot(feeder, index)
        least_kw = min(solve_state(then, Study(), [line]).loss_kw for line in RING)
        assert period.loss_kw == pytest.approx(least_kw, abs=1e-3)
    assert len(schedule.states) > 1


@pytest.mark.parametrize("seed", range(4))
def test_schedules_with_sops_on_random_grids_verify(seed):
    feeder = random_grid(seed, 10, 3)
    schedule = verified(feeder, random_profiles(feeder, 4, seed, hours=6), sops=1, vmin=0.95).schedule
    assert all(period.verification for period in schedule.periods)


def test_a_long_horizon_holds_its_limits_in_a_period_unlike_any_other():
    feeder = ring_at_a_source().feeder()
    profiles = random_profiles(feeder, 20_000, hours=0.25)
    # Not the peak of all load, but too much for the open point that suits every other period.
    profiles.values[:] = 1 + 0.01 * profiles.values
    profiles.values[12_345] = (6, 0.4, 0, 0)
    schedule = verified(feeder, profiles, vmin=0.993, schedule={"cost_per_op": 1}).schedule
    assert schedule.feasible
    assert [event.period for event in schedule.events] == [0, 12_345, 12_346]
    checked = {period.state for period in schedule.periods if period.verification}
    assert checked == set(range(len(schedule.states)))
    assert schedule.periods[12_345].verification


def test_a_period_that_no_state_can_hold_is_reported():
    schedule = verified(*day(), vmin=0.985, max_switch_ops=4).schedule
    assert not schedule.feasible
    worst = min(violation.value for violation in schedule.violations)
    assert worst == pytest.approx(min(period.vmin_pu for period in schedule.periods))


def test_a_schedule_needs_profiles():
    with pytest.raises(InputError, match="--profiles"):
        flows.schedule("ieee33")


@pytest.mark.parametrize("kind", ["plan", "pareto"])
def test_a_plan_with_profiles_is_costed_by_the_energy_of_every_period(kind):
    feeder, profiles = day()
    plan = solved(feeder, profiles, kind=kind, iterations=10)[0].recommended
    hourly_kw = [solve_state(profiles.snapshot(feeder, at), Study(), plan.open).loss_kw for at in range(24)]
    assert plan.energy_loss_kwh == pytest.approx(sum(hourly_kw), abs=0.01)
    assert plan.economics.energy_loss_kwh_per_year == pytest.approx(365 * sum(hourly_kw), rel=1e-6)
    assert plan.energy_loss_kwh < 817.749
