import numpy as np
import pytest

from hsop.model.candidates import Candidate
from hsop.search.population import Population
from hsop.search.rivals.algorithms import CheetahOptimizer, Jaya, ParticleSwarm, Tlbo
from hsop.solver import SCORE

CENTRE = np.array([0.2, 0.9, 0.6, 0.35, 0.75])


def on_a_bowl(points):
    scores = np.zeros(len(points), SCORE)
    scores["cost"] = ((points - CENTRE) ** 2).sum(axis=1)
    return Population(points, Candidate(*np.zeros((3, len(points)))), scores)


@pytest.mark.parametrize("rival", [Tlbo, CheetahOptimizer, ParticleSwarm, Jaya])
def test_each_finds_the_bottom_of_a_bowl(rival):
    algorithm, rng = rival(), np.random.default_rng(0)
    population = on_a_bowl(rng.random((30, len(CENTRE))))
    for share_done in np.linspace(0, 1, 200):
        trial = on_a_bowl(algorithm.ask(population, share_done, rng).clip(0, 1))
        population = algorithm.tell(population, trial, rng)
    assert population.best().points[0] == pytest.approx(CENTRE, abs=1e-3)
