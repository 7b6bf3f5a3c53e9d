"""The parts of a large grid that a long sheet switches apart from each other."""

from collections.abc import Iterator

import numpy as np

from hsop.model.arrays import NONE
from hsop.model.candidates import Candidate
from hsop.model.fault_level import has_fault_data
from hsop.model.problem import Problem
from hsop.model.subgrids import Splitter, bundled, pieces_of
from hsop.solver import PowerFlow, holding_positions
from hsop.switching.loop_limits import currents_in_service_a
from hsop.switching.states import States

LEAST_NODES_TO_SPLIT, LEAST_MOVES_TO_SPLIT, LEAST_EDGES = 2000, 20, 500


def states_by_part(problem: Problem, start: Candidate, goal: Candidate) -> Iterator[States]:
    """Together they hold the whole grid. Parts that only open ties join do not affect each other."""
    network, moving = problem.network, start.closed[0] != goal.closed[0]
    if len(network.buses) < LEAST_NODES_TO_SPLIT or moving.sum() < LEAST_MOVES_TO_SPLIT:
        yield States(problem, start, goal)
        return
    solver = PowerFlow(holding_positions(problem.with_any_state_allowed(), start))
    solved = list(filter(None, map(solver.solve, (start, goal))))
    if len(solved) < 2:
        yield States(problem, start, goal)
        return
    sites = np.concatenate((start.sops["edge"][0], goal.sops["edge"][0]))
    moving[sites[sites != NONE]] = True
    # A loop between two sources raises the fault level of all that hangs on either.
    pieces = pieces_of(network, start.closed[0] | moving, across_sources=has_fault_data(network))
    switched = np.unique(pieces[moving])
    splitter, in_service_a = Splitter(problem), currents_in_service_a(network, solved)
    rest = np.flatnonzero((pieces != NONE) & ~np.isin(pieces, switched))
    sources = np.arange(len(network.source_voltages))
    for edges in (*bundled(pieces, switched.tolist(), LEAST_EDGES), rest):
        part = splitter.subgrid(edges, own_sources=sources if edges is rest else None)
        yield States(part.problem, part.restricted(start), part.restricted(goal), in_service_a)
