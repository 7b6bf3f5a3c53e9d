"""The cheapest sequence of states, against trying every sequence."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hsop.search.schedule import paths
from hsop.search.schedule.paths import Calendar, Choices, OpLimits, cheapest_path

PERIODS, STATES, SWITCHES = 6, 3, 5
LIMITS = st.builds(OpLimits, *(st.none() | st.integers(0, most) for most in (8, 4, 2)))


def random_choices(seed, hold, stands_radial):
    rng = np.random.default_rng(seed)
    codes = rng.choice(2**SWITCHES, STATES + 1, replace=False)
    closed = (codes[:, None] >> np.arange(SWITCHES) & 1).astype(bool)
    calendar = Calendar(np.arange(PERIODS) // 3, np.minimum(np.arange(PERIODS) + hold, PERIODS))
    costs = rng.random((PERIODS, STATES))
    return Choices(closed[:-1], closed[0 if stands_radial else -1], costs, 0.1 * rng.random(), calendar)


def cost_of(path, choices, limits):
    """Infinite if the path breaks a limit."""
    states = np.vstack((choices.given, choices.closed[list(path)]))
    moved, (days, released) = states[1:] != states[:-1], choices.calendar
    counts = moved.sum(), max(moved[days == day].sum() for day in set(days)), moved.sum(axis=0).max()
    changed = np.flatnonzero(moved.any(axis=1))
    too_many = any(limit is not None and count > limit for count, limit in zip(counts, limits, strict=True))
    if too_many or (changed[1:] < released[changed[:-1]]).any():
        return np.inf
    return choices.costs[np.arange(PERIODS), path].sum() + choices.op_cost * moved.sum()


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.integers(1, 3), st.booleans(), LIMITS)
def test_it_is_the_cheapest_of_all_within_the_limits(seed, hold, stands_radial, limits):
    choices = random_choices(seed, hold, stands_radial)
    least = min(cost_of(path, choices, limits) for path in product(range(STATES), repeat=PERIODS))
    path = cheapest_path(choices, limits)
    assert (np.inf if path is None else cost_of(path, choices, limits)) == pytest.approx(least)


@given(st.integers(0, 10**6), st.integers(1, 3), LIMITS)
def test_prices_keep_the_limits_and_beat_any_single_state(seed, hold, limits):
    choices = random_choices(seed, hold, stands_radial=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(paths, "MOST_EXACT_WORK", 0)
        path = cheapest_path(choices, limits)
    steady = min(cost_of([state] * PERIODS, choices, limits) for state in range(STATES))
    assert cost_of(path, choices, limits) <= steady + 1e-12
