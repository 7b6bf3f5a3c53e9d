"""Stand-ins for the parts that an ablation takes out of the default planner."""

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.search.grafting import GraftingSpace
from hsop.search.population import Population
from hsop.search.rivals.encoding import SetPointGenes
from hsop.search.spaces import KeySpace
from hsop.solver import LOCAL_SEARCH, Evaluator


class RandomStarts:
    """Learns nothing from what it is told."""

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """Fresh points."""
        return rng.random(population.points.shape)

    def tell(self, population: Population, trial: Population, rng: Generator) -> Population:
        """The next population."""
        return trial


class UndispatchedSpace(KeySpace):
    """Keys, followed by genes for the set-points, which refinement leaves as they are."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator, tuple(stage._replace(dispatches=False) for stage in LOCAL_SEARCH))
        self._set_points = SetPointGenes(self.problem)
        self.dimension += self._set_points.count

    def decode(self, points: Array) -> Candidate:
        """Always radial, and within the SOPs' ratings."""
        candidates = super().decode(points)
        self._set_points.decode(points[:, len(self.genes) :], candidates)
        return candidates

    def encode(self, candidates: Candidate, rng: Generator) -> Array:
        """Points that decode to these candidates."""
        return np.hstack((super().encode(candidates, rng), self._set_points.encode(candidates)))


class _UndispatchedGraftingSpace(UndispatchedSpace, GraftingSpace):
    pass


def undispatched_space(evaluator: Evaluator) -> KeySpace:
    """The default planner's space, without solved set-points."""
    return (_UndispatchedGraftingSpace if GraftingSpace.suits(evaluator) else UndispatchedSpace)(evaluator)
