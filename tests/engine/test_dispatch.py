"""Solved set-points against a general optimiser on the same power flow."""

import numpy as np
import pytest
from scipy.optimize import minimize

from benchmarks.cases import load
from hsop.model.candidates import take, terminal_injections
from hsop.model.problem import compile_problem
from hsop.solver import EXACT_DISPATCH, Evaluator, PowerFlow, scaled_to_its_loss
from schemas import Study
from tests.engine.grids import random_candidate, random_grid, state_of


def least_loss_by_slsqp(problem, candidate):
    """Infinite if it finds no set-points within the limits."""
    solver, trial, nodes = PowerFlow(problem), take(candidate, [0]), problem.grid.nodes

    def solve(values):
        trial.set_points[:] = values.reshape(trial.set_points.shape)
        return solver.solve(trial)

    def margins(values):
        solution = solve(values)
        size = np.abs(solution.voltage)
        apparent = np.abs(terminal_injections(trial.set_points[0, 0], problem.study.loss_share))
        room = [size - nodes["vmin"], nodes["vmax"] - size, 1 - solution.loading]
        return np.nan_to_num(np.concatenate([*room, (trial.sops["rating"].T - apparent).ravel()]), nan=1.0)

    start = np.full(trial.set_points.size, -0.05)
    limits = {"type": "ineq", "fun": margins}
    found = minimize(
        lambda values: 100 * solve(values).score["loss"],
        start,
        method="SLSQP",
        bounds=[(-2.5, 2.5)] * len(start),
        constraints=limits,
        options={"ftol": 1e-9, "eps": 1e-6},
    )
    return found.fun / 100 if margins(found.x).min() > -1e-6 else np.inf


def dispatched(problem, candidate):
    return Evaluator(scaled_to_its_loss(problem)).score(take(candidate, [0]), EXACT_DISPATCH)[0]


@pytest.mark.parametrize("model", ["ideal", "physical"])
@pytest.mark.parametrize(
    "limits",
    [{"vmin": 0.9}, {"vmin": 0.968}, {"vmin": 0.9, "sop_mva": 0.3}],
    ids=["free", "voltage", "rating"],
)
def test_the_loss_is_the_least_that_the_limits_allow(model, limits):
    sops = [("35", "from", 0), ("37", "to", 0)]
    state = state_of(load("ieee33"), Study(sop_model=model, **limits), ["33", "34", "35", "36", "37"], sops)
    score = dispatched(*state)
    assert score["violation"] == 0
    assert score["loss"] == pytest.approx(least_loss_by_slsqp(*state), rel=1e-4)


def test_a_terminal_that_is_best_left_idle_does_not_unsettle_the_others():
    problem = compile_problem(random_grid(34), Study(vmin=0.97, sop_mva=1))
    state = problem, random_candidate(problem, 34)
    assert dispatched(*state)["loss"] == pytest.approx(least_loss_by_slsqp(*state), rel=1e-4)


@pytest.mark.parametrize("model", ["ideal", "physical"])
def test_no_better_set_points_are_found_on_random_grids(model):
    compared = 0
    for seed in range(10):
        problem = compile_problem(random_grid(seed, odd=False), Study(sop_model=model, vmin=0.97, sop_mva=1))
        candidate = random_candidate(problem, seed)
        if (theirs := least_loss_by_slsqp(problem, candidate)) < np.inf:
            score, compared = dispatched(problem, candidate), compared + 1
            assert (score["violation"], score["loss"] <= theirs * 1.0001) == (0, True), seed
    assert compared >= 5
