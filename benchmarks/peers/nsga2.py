"""pymoo's NSGA-II, on hsop's encoding and evaluator with solved set-points."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem as PymooProblem

from hsop.model.arrays import NONE, Array
from hsop.model.problem import Problem
from hsop.results.objectives import Figures, objective_values
from hsop.search.spaces import KeySpace
from hsop.solver import DISPATCH, Evaluator

POPULATION = 100
# Repeated candidates are free, so a population that has settled would never spend its evaluations.
MOST_TRIES_PER_EVALUATION = 10


class _Plans(PymooProblem):
    """A key for each switch, and then for each SOP a gene that picks its rating or leaves it out."""

    def __init__(self, problem: Problem) -> None:
        self.space, self.study = KeySpace(Evaluator(problem), DISPATCH), problem.study
        genes = self.space.dimension + problem.sop_slots
        super().__init__(n_var=genes, n_obj=len(self.study.pareto.objectives), n_ieq_constr=1, xl=0, xu=1)

    def _evaluate(self, points: Array, out: dict[str, Array]) -> None:
        candidates, ratings = self.space.decode(points), np.array([0.0, *self.study.sop_mva])
        picks = np.minimum(points[:, self.space.dimension :] * len(ratings), len(ratings) - 1).astype(int)
        candidates.sops["rating"] = ratings[picks]
        candidates.sops["edge"][picks == 0] = NONE
        scores = self.space.memory.score(candidates)
        out["F"] = objective_values(Figures.of_scores(candidates, scores), self.study.pareto.objectives)
        out["G"] = scores["violation"]


def nsga2_front(problem: Problem, evaluations: int, seed: int) -> Array:
    """The objective values of its last feasible front. Like hsop, it starts with the grid as it stands."""
    plans, rng = _Plans(problem), np.random.default_rng(seed)
    start = rng.random((POPULATION, plans.n_var))
    start[0] = 0.0
    start[0, : plans.space.dimension] = plans.space.encode(problem.nearest_radial(), rng)
    algorithm = NSGA2(pop_size=POPULATION, sampling=start)
    algorithm.setup(plans, termination=("n_eval", MOST_TRIES_PER_EVALUATION * evaluations), seed=seed)
    while algorithm.has_next() and plans.space.evaluator.evaluations < evaluations:
        algorithm.next()
    return algorithm.opt.get("F")[algorithm.opt.get("CV")[:, 0] == 0]
