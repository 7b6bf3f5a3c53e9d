"""The loops that the switches of an order make, on a graph with everything else merged away."""

import numpy as np

from hsop.model.arrays import Array
from hsop.model.graphs import Forest, groups, ties_to_root
from hsop.switching.states import States


class Skeleton:
    """Each level stands alone, so that none counts as supplied from the one below it."""

    def __init__(self, states: States, *, infeeds_joined: bool) -> None:
        network, infeeds, edges = states.problem.network, states.problem.scope.infeeds, states.edges
        ends, merging = network.ends, states.stays_closed.copy()
        merging[infeeds.edges] = False
        ties = ties_to_root(infeeds.roots if infeeds_joined else infeeds.roots[:0])
        group = groups(len(network.buses), np.vstack((ends[merging], ties)))
        points, numbers = np.unique(group[ends[edges]].ravel(), return_inverse=True)
        self._points = len(points)
        self.ends: list[list[int]] = numbers.reshape(-1, 2).tolist()

    def forest(self, closed: Array) -> Forest:
        """The forest of the switches that are closed."""
        return Forest(self._points, {switch: self.ends[switch] for switch in np.flatnonzero(closed).tolist()})
