"""The loops that the switches of an order make, on a graph with everything else merged away."""

import numpy as np

from hsop.kernels.layout import Array
from hsop.model.graphs import Forest, groups, ties_to_root
from hsop.model.problem import Problem


class Skeleton:
    """Each level's infeeds are one point, so that no level counts as supplied from the one below it."""

    def __init__(self, problem: Problem, stays_closed: Array, edges: Array) -> None:
        ends, infeeds = problem.network.ends, problem.scope.infeeds
        merging = stays_closed.copy()
        merging[infeeds.edges] = False
        group = groups(len(problem.network.buses), np.vstack((ends[merging], ties_to_root(infeeds.roots))))
        points, numbers = np.unique(group[ends[edges]].ravel(), return_inverse=True)
        self._points = len(points)
        self.ends: list[list[int]] = numbers.reshape(-1, 2).tolist()

    def forest(self, closed: Array) -> Forest:
        """The forest of the switches that are closed."""
        return Forest(self._points, {switch: self.ends[switch] for switch in np.flatnonzero(closed).tolist()})
