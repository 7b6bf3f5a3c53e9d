"""The subgrids in which a large grid is searched."""

import networkx as nx
import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.model.subgrids import Splitter, Subgrid, bundled, pieces_of

# A smaller grid is searched whole. A part is cut at its ties if it is larger than the most.
LEAST_NODES_TO_SPLIT, LEAST_EDGES, MOST_EDGES = 4000, 2000, 20_000


def partition(problem: Problem, seeds: Candidate) -> tuple[list[Subgrid], bool]:
    """The parts that have something to search, and whether ties between them are left out.

    A grid that is small, or all of one piece, has no parts.
    """
    network, scope = problem.network, problem.scope
    if len(network.buses) < LEAST_NODES_TO_SPLIT:
        return [], False
    in_use = problem.grid.given_closed | scope.nearest_radial | seeds.closed.any(axis=0)
    in_use[seeds.sops["edge"][seeds.sops["edge"] != NONE]] = True
    free = scope.movable | scope.sites
    left_out = _ties_to_cut(problem, in_use, free & ~in_use)
    pieces = pieces_of(network, (in_use | free) & ~left_out)
    bundles = bundled(pieces, np.unique(pieces[free & ~left_out]).tolist(), LEAST_EDGES)
    if not bundles or len(bundles[0]) == (in_use | free).sum():
        return [], False
    splitter = Splitter(problem)
    return [splitter.subgrid(edges) for edges in bundles], bool(left_out.any())


def _ties_to_cut(problem: Problem, in_use: Array, ties: Array) -> Array:
    """Halve each part that is too large where the fewest ties join its feeders."""
    network, sources = problem.network, problem.rules["sources"]
    # A node that no edge in use touches is a feeder of its own.
    feeder_of_edge, feeder_of_node = (
        pieces_of(network, in_use),
        len(network.buses) + np.arange(len(network.buses)),
    )
    feeder_of_node[network.ends[in_use]] = feeder_of_edge[in_use, None]
    sizes = np.bincount(feeder_of_edge[in_use], minlength=2 * len(feeder_of_node))
    joining = np.flatnonzero(ties & (network.ends >= sources).all(axis=1))
    ends = feeder_of_node[network.ends[joining]]
    graph = nx.MultiGraph([(one, other) for one, other in ends.tolist() if one != other])
    side, waiting = np.zeros(len(sizes), int), [sorted(each) for each in nx.connected_components(graph)]
    while waiting:
        feeders = waiting.pop()
        if len(feeders) < 2 or sizes[feeders].sum() <= MOST_EDGES:
            side[feeders] = feeders[0]
            continue
        for half in _halves(graph, feeders, sizes):
            waiting += [sorted(each) for each in nx.connected_components(graph.subgraph(half))]
    cut = np.zeros(len(ties), bool)
    cut[joining] = side[ends[:, 0]] != side[ends[:, 1]]
    return cut


def _halves(graph: nx.MultiGraph, feeders: list[int], sizes: Array) -> tuple[list[int], list[int]]:
    """Spectral bisection: order the feeders by the graph's slowest mode, and cut where few ties cross."""
    ties = nx.to_numpy_array(graph, feeders)
    order = np.argsort(np.linalg.eigh(np.diag(ties.sum(axis=1)) - ties)[1][:, 1], kind="stable")
    ties, before = ties[np.ix_(order, order)], np.cumsum(1 + sizes[feeders][order])
    crossing = np.cumsum(np.triu(ties).sum(axis=1) - np.tril(ties).sum(axis=1))[:-1]
    at = 1 + int((crossing / (before * (before[-1] - before))[:-1]).argmin())
    return np.take(feeders, order[:at]).tolist(), np.take(feeders, order[at:]).tolist()
