"""Questions about a multigraph, given as the two ends of each edge."""

import numpy as np
from scipy.sparse import csgraph, csr_array

from hsop.model.arrays import Array


def groups(nodes: int, ends: Array) -> Array:
    """A label for each node, the same where edges connect them. Node 0 has label 0."""
    graph = csr_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(nodes, nodes))
    return csgraph.connected_components(graph, directed=False)[1].astype(np.int64)


def ties_to_root(nodes: Array) -> Array:
    """Edges that join these nodes to node 0."""
    return np.column_stack((np.zeros(len(nodes), np.int64), nodes))


def count_loops(nodes: int, ends: Array) -> int:
    """The number of independent loops."""
    return len(ends) - nodes + int(groups(nodes, ends).max()) + 1


def distances(nodes: int, ends: Array, lengths: Array, starts: Array) -> Array:
    """The shortest way from any start to each node; infinite where there is none."""
    # A node in the middle of each edge keeps parallel edges apart, which a sparse matrix would add up.
    middles = np.tile(nodes + np.arange(len(ends)), 2)
    graph = csr_array((np.tile(lengths / 2, 2), (ends.T.ravel(), middles)), shape=(nodes + len(ends),) * 2)
    return csgraph.dijkstra(graph, directed=False, indices=starts, min_only=True)[:nodes]


class Forest:
    """A breadth-first spanning forest of numbered edges. The edges that it has no room for are chords."""

    def __init__(self, nodes: int, ends: dict[int, list[int]]) -> None:
        neighbours: list[list[tuple[int, int]]] = [[] for _ in range(nodes)]
        for edge, (one, other) in ends.items():
            neighbours[one].append((other, edge))
            neighbours[other].append((one, edge))
        parent, parent_edge, depth = [-1] * nodes, [-1] * nodes, [-1] * nodes
        for root in range(nodes):
            if depth[root] >= 0:
                continue
            depth[root], queue = 0, [root]
            for node in queue:
                for other, edge in neighbours[node]:
                    if depth[other] < 0:
                        parent[other], parent_edge[other], depth[other] = node, edge, depth[node] + 1
                        queue.append(other)
        self._ends, self._parent, self._parent_edge, self._depth = ends, parent, parent_edge, depth
        self.chords = ends.keys() - parent_edge

    def path(self, one: int, other: int) -> list[int] | None:
        """The forest's edges between two nodes. None if they are not connected."""
        edges, parent, depth = [], self._parent, self._depth
        while one != other:
            if depth[one] < depth[other]:
                one, other = other, one
            if depth[one] == 0:
                return None
            edges.append(self._parent_edge[one])
            one = parent[one]
        return edges

    def looped_edges(self) -> set[int]:
        """The edges that lie on a loop."""
        return self.chords.union(*(self.path(*self._ends[chord]) or () for chord in self.chords))


def on_loops(nodes: int, ends: Array) -> Array:
    """Whether each edge lies on a loop."""
    looped = np.zeros(len(ends), bool)
    looped[list(Forest(nodes, dict(enumerate(ends.tolist()))).looped_edges())] = True
    return looped


def blocks(nodes: int, ends: Array) -> Array:
    """A label for each edge, the same for edges that lie on one loop."""
    forest = Forest(nodes, dict(enumerate(ends.tolist())))
    pairs = [(chord, edge) for chord in forest.chords for edge in forest.path(*ends[chord].tolist()) or ()]
    return groups(len(ends), np.array(pairs, np.int64).reshape(-1, 2))


def spanning_edges(nodes: int, ends: Array) -> Array:
    """Whether each edge, taken in order, joins two nodes that no earlier edges connect."""
    middles = np.tile(nodes + np.arange(len(ends)), 2)
    weights = np.concatenate((np.full(len(ends), 0.5), 1.0 + np.arange(len(ends))))
    tree = csgraph.minimum_spanning_tree(
        csr_array((weights, (ends.T.ravel(), middles)), shape=(nodes + len(ends),) * 2)
    ).tocoo()
    # Each edge is split at a middle node, and belongs to the tree if both of its halves do.
    return np.bincount(np.maximum(tree.row, tree.col) - nodes, minlength=len(ends)) == 2
