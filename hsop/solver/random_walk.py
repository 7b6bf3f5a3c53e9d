"""The walk of simulated annealing."""

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, take
from hsop.model.problem import Problem
from hsop.solver.kernels.annealing import BEST, DRAWS, Chain, walk
from hsop.solver.kernels.layout import SCORE
from hsop.solver.memory import allocate_work, own_grid
from hsop.solver.modes import DISPATCH, compiled


class RandomWalk:
    """Starts at the nearest radial state, and takes one random move for each solve."""

    def __init__(self, problem: Problem) -> None:
        self._work = allocate_work(problem)
        self._grid = own_grid(problem.search_grid, self._work)
        states, edges = take(problem.nearest_radial(), [0, 0, 0]), np.zeros(len(problem.grid.edges), int)
        self._chain = Chain(states, np.zeros(3, SCORE), allocate_work(problem).flow, edges, np.zeros(2, int))

    def go_on(self, temperatures_mw: Array, rng: Generator) -> tuple[Candidate, Array]:
        """Take a step at each temperature. Gives the best state so far, and its score."""
        draws = rng.random((len(temperatures_mw), len(DRAWS)))
        walk(self._grid, compiled(DISPATCH), self._chain, self._work, draws, temperatures_mw)
        return take(self._chain.states, [BEST]), self._chain.scores[[BEST]]
