"""The default planner: hTLBO-CO over radial networks, with solved set-points and refinement."""

import math

from numpy.random import Generator

from hsop.control import Control
from hsop.efforts import REFINED
from hsop.evaluator import Evaluator
from hsop.kernels.layout import Candidate
from hsop.model.problem import Problem
from hsop.search.elite import BestPlans
from hsop.search.grafting import GraftingSpace
from hsop.search.htlbo_co import HtlboCo, Parameters
from hsop.search.loop import Budget, Search, run_search
from hsop.search.spaces import KeySpace

ELITE_SIZE = 5
DEFAULT_PARAMETERS = Parameters(distinct_members=True, step_decay=1.0)


def default_budget(problem: Problem, share: float = 1.0) -> Budget:
    """More loops and more SOPs get more search. Refinement does the rest, so the growth is slow."""
    study, choices = problem.study, math.log2(2 + problem.ties) + 0.5 * min(int(problem.rules["max_sops"]), 5)
    population = study.population or max(8, min(24, 2 * round(1.5 * choices)))
    iterations = study.iterations or min(40, round(5 * choices * share))
    return Budget(population, iterations, patience=None if study.iterations else max(4, iterations // 3))


def search_default(
    evaluator: Evaluator, budget: Budget, seeds: Candidate, rng: Generator, control: Control
) -> Search:
    """Search from a Sobol start, together with `seeds`."""
    space = (GraftingSpace if GraftingSpace.suits(evaluator) else KeySpace)(evaluator, REFINED)
    algorithm = HtlboCo(DEFAULT_PARAMETERS, BestPlans(ELITE_SIZE))
    return run_search(space, algorithm, budget, rng, control, space.adopt(seeds, rng))
