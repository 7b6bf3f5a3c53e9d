"""Holds every algorithm to the same number of solves."""

import numpy as np

from hsop.evaluator import Evaluator
from hsop.kernels.layout import PER_EXCESS_OP, Array, Candidate
from hsop.model.problem import Problem

VOID = 1e6 * PER_EXCESS_OP


class Meter(Evaluator):
    """Refinement cannot tell its cost beforehand, so a result that took more than the allowance is void."""

    def __init__(self, problem: Problem, allowance: int) -> None:
        super().__init__(problem)
        self.allowance = allowance

    def score(self, population: Candidate, effort: Array) -> Array:
        """As `Evaluator.score`. The very first result always stands, so that there is a plan."""
        before, scores = self.evaluations, super().score(population, effort)
        late = before + np.cumsum(scores["evaluations"]) > self.allowance
        late[:1] &= before > 0
        scores["violation"][late] = VOID
        return scores

    def count(self, solves: int) -> None:
        """Add solves that a kernel made by itself."""
        self._evaluations += solves
