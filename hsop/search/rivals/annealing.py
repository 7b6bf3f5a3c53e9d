"""Simulated annealing over branch exchanges and SOP moves, with solved set-points: the simple baseline."""

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.search.population import Population
from hsop.search.rivals.meter import MeteredEvaluator
from hsop.solver import Evaluator, RandomWalk

STRETCHES = 200
# Geometric cooling between these shares of a typical loss for each loop.
FIRST_TEMPERATURE, LAST_TEMPERATURE = 0.3, 0.003


class Annealing:
    """Both space and algorithm for the shared loop: each iteration walks on for a stretch."""

    dimension = 1

    def __init__(self, meter: MeteredEvaluator) -> None:
        self.evaluator: Evaluator = meter
        self._meter, self._walk = meter, RandomWalk(meter.problem)

    def assess(self, points: Array, rng: Generator) -> Population:
        """The best state so far, one stretch later."""
        meter, problem = self._meter, self._meter.problem
        steps = min(-(-meter.allowance // STRETCHES), meter.allowance - meter.evaluations)
        shares = (meter.evaluations + np.arange(steps)) / meter.allowance
        temperatures = FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** shares
        temperatures *= problem.rules["loss_scale_mw"] / problem.ties
        meter.count(steps)
        return Population(points, *self._walk.go_on(temperatures, rng))

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """The walk has no use for points."""
        return population.points

    def tell(self, population: Population, trial: Population, rng: Generator) -> Population:
        """The next population."""
        return trial
