"""The best resupply by trying every set of operations, with none of the search's pruning."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from hsop.model.candidates import take
from hsop.model.graphs import count_loops, on_loops, ties_to_root
from hsop.model.resupply_grid import with_room_for
from hsop.model.topology import supplied
from hsop.solver import POWER_FLOW, Evaluator


def least_unserved(grid, isolation, most_ops):
    """The unserved load and the operations of the best state within the limits. None if there is none."""
    network, load_kw = grid.problem.network, grid.conditions.load_kw
    size = np.abs(grid.solution.voltage)
    eased = with_room_for(grid.problem.grid, size, size, grid.solution.loading)
    evaluator = Evaluator(replace(grid.problem, grid=eased, exempt_nodes={}))
    start = grid.state.closed[0].copy()
    start[list(isolation.opened)] = False
    healthy, sources = supplied(network, start), ties_to_root(np.arange(1, len(network.source_voltages)))
    free = grid.conditions.gear.resupplies.copy()
    free[list(isolation.opened)] = False
    free[
        np.flatnonzero(start)[
            on_loops(len(healthy), np.vstack((network.ends[start], sources)))[: start.sum()]
        ]
    ] = False
    sets = [list(each) for count in range(most_ops + 1) for each in combinations(np.flatnonzero(free), count)]
    states = take(grid.state, [0] * len(sets))
    states.closed[:] = start
    for closed, operated in zip(states.closed, sets, strict=True):
        closed[operated] ^= True
    within_limits = evaluator.score(states, POWER_FLOW)["violation"] == 0

    def loops(closed):
        return count_loops(len(healthy), np.vstack((network.ends[closed], sources)))

    best, standing_loops = None, loops(start)
    for row in np.flatnonzero(within_limits):
        closed = states.closed[row]
        if best and best[0] == 0:
            break
        live = _reached(grid, closed, healthy)
        unserved_kw = load_kw[isolation.dark_nodes][~live[isolation.dark_nodes]].sum()
        if (
            (best and unserved_kw > best[0] - 1e-6)
            or not live[healthy].all()
            or live[list(isolation.faulted_nodes)].any()
        ):
            continue
        if loops(closed) == standing_loops and (live == supplied(network, closed)).all():
            best = unserved_kw, len(sets[row])
    return best


def _reached(grid, closed, healthy):
    """The nodes that have supply without a dark one being fed from the level below it."""
    ends, infeeds = grid.problem.network.ends, grid.problem.scope.infeeds
    fed = dict(zip(infeeds.edges.tolist(), infeeds.fed_nodes.tolist(), strict=True))
    leads = {}
    for edge, pair in zip(np.flatnonzero(closed).tolist(), ends[closed].tolist(), strict=True):
        for one, other in (pair, pair[::-1]):
            if fed.get(edge) != one or healthy[other]:
                leads.setdefault(one, []).append(other)
    found = list(range(len(grid.problem.network.source_voltages)))
    for node in found:
        found += [other for other in set(leads.get(node, ())) if other not in found]
    return np.isin(np.arange(len(healthy)), found)
