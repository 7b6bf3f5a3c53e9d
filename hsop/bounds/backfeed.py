"""How much power can flow toward the sources. It raises voltages, and lightens the chains that it meets."""

import numpy as np
from scipy.sparse import csgraph, csr_array

from hsop.model.arrays import Array

# Beyond this many pairs of a generator and a node, all generation counts as near.
MOST_DISTANCES = 4e6


def backfeed_beyond(taken: Array, ends: Array, sources: int) -> Array:
    """For each node, the most that any set of nodes which it feeds can give back.

    `taken` is the least that each node takes. A generator is reached only through the loads on the way to it,
    so a set with some generators holds at least the loads on the way to the furthest of them.
    """
    givers = np.flatnonzero(taken < 0)
    if not 0 < len(givers) * len(taken) <= MOST_DISTANCES:
        return np.full(len(taken), -taken[givers].sum())
    pairs = np.unique(np.vstack((ends, ends[:, ::-1])), axis=0)
    pairs = pairs[pairs.min(axis=1) >= sources]
    # The graph routine takes a length of zero for no edge.
    passed = csr_array((np.maximum(taken[pairs[:, 0]], 1e-30), tuple(pairs.T)), shape=(len(taken),) * 2)
    on_the_way = csgraph.dijkstra(passed, indices=givers)
    on_the_way[np.arange(len(givers)), givers] = np.inf
    nearest_first = np.argsort(on_the_way, axis=0)
    given = np.cumsum(-taken[givers][nearest_first], axis=0)
    return (given - np.take_along_axis(on_the_way, nearest_first, axis=0)).max(axis=0, initial=0.0)
