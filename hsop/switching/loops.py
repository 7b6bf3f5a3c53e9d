"""The loops that the switches of an order make, on a graph with everything else merged away."""

import numpy as np

from hsop.model.arrays import Array
from hsop.model.graphs import Forest, count_loops, groups, ties_to_root
from hsop.model.network import Network
from hsop.model.problem import Problem

# For fewer switches, plain Python is faster than a sparse matrix.
FEW_SWITCHES = 60


class Skeleton:
    """A *switch* is an index into `edges`. The `merged` edges stay closed, and the `roots` count as one."""

    def __init__(self, network: Network, edges: Array, merged: Array, roots: Array) -> None:
        group = groups(len(network.buses), np.vstack((network.ends[merged], ties_to_root(roots))))
        points, numbers = np.unique(group[network.ends[edges]].ravel(), return_inverse=True)
        self._points = len(points)
        self._ends = numbers.reshape(-1, 2)
        self.ends: list[list[int]] = self._ends.tolist()

    @classmethod
    def by_level(
        cls, problem: Problem, edges: Array, stays_closed: Array, *, infeeds_joined: bool
    ) -> "Skeleton":
        """Each level stands alone, so that none counts as supplied from the one below it."""
        infeeds, merged = problem.scope.infeeds, stays_closed.copy()
        merged[infeeds.edges] = False
        return cls(problem.network, edges, merged, infeeds.roots if infeeds_joined else infeeds.roots[:0])

    def forest(self, closed: Array) -> Forest:
        """The forest of the switches that are closed."""
        return Forest(self._points, {switch: self.ends[switch] for switch in np.flatnonzero(closed).tolist()})

    def loops(self, closed: Array) -> int:
        """How many loops the switches that are closed make."""
        if len(closed) < FEW_SWITCHES:
            return len(self.forest(closed).chords)
        return count_loops(self._points, self._ends[closed])
