"""Holds every algorithm to the same number of solves."""

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.solver import PER_EXCESS_OP, Evaluator, Mode

VOID = 1e6 * PER_EXCESS_OP


class MeteredEvaluator(Evaluator):
    """Refinement cannot tell its cost beforehand, so a result that took more than the allowance is void."""

    def __init__(self, problem: Problem, allowance: int) -> None:
        super().__init__(problem)
        self.allowance = allowance

    def score(self, population: Candidate, mode: Mode) -> Array:
        """As `Evaluator.score`. The very first result always stands, so that there is a plan."""
        before, scores = self.evaluations, super().score(population, mode)
        late = before + np.cumsum(scores["evaluations"]) > self.allowance
        late[:1] &= before > 0
        scores["violation"][late] = VOID
        return scores
