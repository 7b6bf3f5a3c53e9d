"""Simulated annealing over branch exchanges and SOP moves, with solved set-points: the simple baseline."""

import numpy as np
from numpy.random import Generator

from hsop.comparison.meter import Meter
from hsop.comparison.walk import BEST, DRAWS, Chain, walk
from hsop.efforts import DISPATCHED
from hsop.evaluator import Evaluator, allocate_work
from hsop.kernels.layout import SCORE, Array
from hsop.search.population import Population, take

STRETCHES = 200
# Geometric cooling between these shares of a typical loss for each loop.
FIRST_TEMPERATURE, LAST_TEMPERATURE = 0.3, 0.003


class Annealing:
    """Both space and algorithm for the shared loop: each iteration walks on for a stretch."""

    dimension = 1

    def __init__(self, meter: Meter) -> None:
        self.evaluator: Evaluator = meter
        self._meter, problem = meter, meter.problem
        self._grid, self._work = problem.search_grid, allocate_work(problem)
        self._chain = Chain(
            take(problem.nearest_radial(), [0, 0, 0]),
            np.zeros(3, SCORE),
            allocate_work(problem).flow,
            np.zeros(len(problem.grid.edges), int),
            np.zeros(2, int),
        )

    def assess(self, points: Array, rng: Generator) -> Population:
        """The best state so far, one stretch later."""
        meter, problem = self._meter, self._meter.problem
        steps = min(-(-meter.allowance // STRETCHES), meter.allowance - meter.evaluations)
        shares = (meter.evaluations + np.arange(steps)) / meter.allowance
        temperatures = FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** shares
        temperatures *= problem.rules["loss_scale_mw"] / problem.ties
        walk(self._grid, DISPATCHED, self._chain, self._work, rng.random((steps, len(DRAWS))), temperatures)
        meter.count(steps)
        return Population(points, take(self._chain.states, [BEST]), self._chain.scores[[BEST]])

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """The walk has no use for points."""
        return population.points

    def tell(self, population: Population, trial: Population, rng: Generator) -> Population:
        """The next population."""
        return trial
