"""Solves populations of candidates on threads."""

import copy

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.solver.kernels import layout
from hsop.solver.kernels.entries import score_population
from hsop.solver.kernels.layout import SOLVE, Work
from hsop.solver.memory import allocate_work, own_grid
from hsop.solver.modes import Mode, compiled
from hsop.solver.threads import NODES_WORTH_A_THREAD, available_cores, share_out


class Evaluator:
    """A candidate's result depends on that candidate alone, so the number of threads changes nothing."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._evaluations = np.zeros(1, int)
        self._grid = problem.search_grid
        self.threads = problem.study.threads or available_cores()
        self._work = [allocate_work(problem)]

    @property
    def evaluations(self) -> int:
        """The candidates solved so far, those within refinement too."""
        return int(self._evaluations[0])

    def count(self, solves: int) -> None:
        """Add solves that were made elsewhere for the same search."""
        self._evaluations += solves

    def with_rules(self, changes: dict[str, float]) -> "Evaluator":
        """An evaluator under other rules, which shares this one's scratch space and count."""
        other = copy.copy(self)
        other.problem = self.problem.with_rules(changes)
        other._grid = self._grid._replace(rules=other.problem.grid.rules)
        return other

    @property
    def last_work(self) -> Work:
        """The memory in which a population of one was last solved. Only this package reads it."""
        return self._work[0]

    def score(self, population: Candidate, mode: Mode) -> Array:
        """Score a population, which dispatch and refinement change in place."""
        grid, count, stages = self._grid, len(population.closed), compiled(mode)
        solves = len(grid.weights) * (1 if mode[0].task == SOLVE else 30)
        nodes_each = len(grid.nodes) * solves * (10 if mode[0].dispatches and self.problem.sop_slots else 1)
        threads = max(1, min(self.threads, count, count * nodes_each // NODES_WORTH_A_THREAD))
        self._work += [allocate_work(self.problem) for _ in range(threads - len(self._work))]
        scores = np.zeros(count, layout.SCORE)
        queue = np.array([0, max(1, NODES_WORTH_A_THREAD // (4 * nodes_each))])
        shared = stages, population, scores
        share_out(
            score_population, [(own_grid(grid, work), *shared, work, queue) for work in self._work[:threads]]
        )
        self._evaluations += scores["evaluations"].sum()
        return scores
