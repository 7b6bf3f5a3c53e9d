"""Periods solved eight at a time, and trees updated from earlier ones, against states solved one by one."""

from dataclasses import replace

import numpy as np
import pytest

from hsop.model.candidates import join, take
from hsop.model.problem import compile_problem
from hsop.solver import (
    EXACT_LOCAL_SEARCH,
    EXACT_POWER_FLOW,
    Evaluator,
    Horizon,
    scaled_to_its_loss,
)
from schemas.study import Study
from tests.engine.grids import profiles_of, random_candidate, random_grid

FACTORS = np.linspace(-1.0, 3.0, 11)


def horizon_of(seed, factors, **settings):
    feeder = random_grid(seed, size=16, shifted=False)
    problem = compile_problem(feeder, Study(sops=0, vmin=0.98, vmax=1.02, **settings))
    eased = replace(problem, exempt_nodes={3: (0.9, 1.1)}, exempt_edges=dict.fromkeys(range(0, 12, 2), 1.5))
    return Horizon(eased, profiles_of(feeder, factors))


def assert_as_one_by_one(horizon, states, members, periods):
    """A state with a single period does not go into lanes."""
    together = horizon.solve(states, members, periods)
    alone = horizon.solve(take(states, members), np.arange(len(members)), periods)
    for name in together.figures.dtype.names:
        assert together.figures[name] == pytest.approx(alone.figures[name], abs=1e-7), name
    for ours, theirs in zip(together.envelope[:3], alone.envelope[:3], strict=True):
        assert ours == pytest.approx(theirs, abs=1e-7)
    return together.figures


@pytest.mark.parametrize("seed", range(25))
def test_radial_and_meshed_states_in_any_order(seed):
    horizon = horizon_of(seed, FACTORS)
    problem, rng = horizon.problem, np.random.default_rng(seed)
    states = join([problem.as_given(2), random_candidate(problem, seed)])
    states.closed[1] = True
    figures = assert_as_one_by_one(horizon, states, rng.integers(0, 3, 40), rng.integers(0, len(FACTORS), 40))
    assert figures["violation"].any()


@pytest.mark.parametrize("seed", range(4))
def test_a_period_without_a_solution_does_not_spoil_its_neighbours(seed):
    horizon = horizon_of(seed, [0.5, 300.0, 1.0])
    figures = assert_as_one_by_one(horizon, horizon.problem.as_given(), np.zeros(3, int), np.arange(3))
    assert figures["converged"].tolist() == [True, False, True]


def test_threads_change_no_bit():
    horizons = [horizon_of(1, np.linspace(0.0, 2.0, 4000), threads=threads) for threads in (1, 3)]
    one, three = (each.solve_throughout(each.problem.as_given()) for each in horizons)
    assert one.figures.tolist() == three.figures.tolist()
    assert np.array_equal(one.envelope.lowest, three.envelope.lowest)


@pytest.mark.parametrize("seed", range(15))
def test_a_tree_that_many_exchanges_have_updated_scores_as_a_fresh_one(seed):
    problem = scaled_to_its_loss(compile_problem(random_grid(seed, size=30, ties=8), Study(sops=seed % 3)))
    candidate = random_candidate(problem, seed)
    refined = Evaluator(problem).score(candidate, EXACT_LOCAL_SEARCH)[0]
    fresh = Evaluator(problem).score(candidate, EXACT_POWER_FLOW)[0]
    for name in ("loss", "violation", "vmin", "loading", "ops"):
        assert refined[name] == pytest.approx(fresh[name], abs=1e-7), name
