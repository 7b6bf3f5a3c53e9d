"""The parts of hTLBO-CO, on problems whose answers are known."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
from pymoo.util.nds.non_dominated_sorting import find_non_dominated
from scipy.special import ive

from hsop.control import Control
from hsop.model.candidates import SOP, Candidate
from hsop.search.elite import BestPlans, crowding_distances
from hsop.search.front.archive import unbeaten
from hsop.search.htlbo_co import HtlboCo, Parameters, von_mises_fisher
from hsop.search.loop import Budget, run_search, sobol_points
from hsop.search.population import Population
from hsop.solver import SCORE

SEEDS = st.integers(0, 10**6)


class Bowl:
    """Least at 0.3 in every coordinate, but the first may not be below 0.5."""

    dimension = 6

    def __init__(self):
        self.evaluator = SimpleNamespace(evaluations=0)

    def assess(self, points, rng):
        count = len(points)
        self.evaluator.evaluations += count
        scores = np.zeros(count, SCORE)
        scores["cost"] = scores["loss"] = 1 + ((points - 0.3) ** 2).sum(axis=1)
        scores["violation"], scores["converged"] = np.maximum(0.5 - points[:, 0], 0), True
        bits = np.unpackbits(np.ascontiguousarray(points).view(np.uint8), axis=1).astype(bool)
        return Population(points, Candidate(bits, np.zeros((count, 0), SOP), np.zeros((count, 0))), scores)


def search_bowl(iterations):
    algorithm = HtlboCo(Parameters(), BestPlans(5))
    return run_search(Bowl(), algorithm, Budget(30, iterations), np.random.default_rng(0), Control())


def test_it_finds_the_least_cost_within_a_limit_and_never_loses_its_best():
    search = search_bowl(200)
    assert search.best.scores["violation"] == 0
    assert search.best.points[0] == pytest.approx([0.5, *[0.3] * 5], abs=0.01)
    losses = [step.loss_kw for step in search.history if step.feasible]
    assert losses == sorted(losses, reverse=True)


def test_the_stopping_rule_ends_a_search_whose_population_has_come_to_rest():
    class Resting:
        def ask(self, population, share_done, rng):
            return np.full_like(population.points, 0.6)

        def tell(self, population, trial, rng):
            return trial

    search = run_search(Bowl(), Resting(), Budget(30, 1000), np.random.default_rng(0), Control())
    assert 20 <= search.history[-1].iteration <= 40


@pytest.mark.parametrize("dimension", [40, 12_000])
def test_the_first_population_fills_every_stratum_of_every_coordinate(dimension):
    points = sobol_points(16, dimension, np.random.default_rng(0))
    assert (np.sort((16 * points).astype(int), axis=0) == np.arange(16)[:, None]).all()


@pytest.mark.parametrize(("dimension", "concentration"), [(3, 2.0), (40, 10.0)])
def test_pursuit_directions_have_the_mean_of_their_distribution(dimension, concentration):
    directions = von_mises_fisher(np.ones((20_000, dimension)), concentration, np.random.default_rng(0))
    along = ive(dimension / 2, concentration) / ive(dimension / 2 - 1, concentration)
    assert np.linalg.norm(directions, axis=1) == pytest.approx(1)
    assert directions.mean(axis=0) == pytest.approx(along / np.sqrt(dimension), abs=0.01)


@given(SEEDS)
def test_crowding_is_pymoos(seed):
    objectives = np.random.default_rng(seed).random((12, 3))
    assert crowding_distances(objectives) / 3 == pytest.approx(calc_crowding_distance(objectives))


@given(SEEDS)
def test_dominance_is_pymoos_and_keeps_one_of_equals(seed):
    objectives = np.random.default_rng(seed).integers(5, size=(30, 3)).astype(float)
    kept = objectives[unbeaten(objectives)].tolist()
    assert sorted(kept) == np.unique(objectives[find_non_dominated(objectives)], axis=0).tolist()
