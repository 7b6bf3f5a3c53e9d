"""Limits that no switching can mend, and that must not hide the best plan for the rest."""

from dataclasses import replace

import numpy as np

from hsop.describe import Solver, find_violations
from hsop.kernels.layout import Array, Candidate
from hsop.model.graphs import groups, on_loops, ties_to_root
from hsop.model.problem import Problem


def _steered_edges(problem: Problem) -> Array:
    """The edges on a loop that a switch or an SOP can send power round."""
    network, scope = problem.network, problem.scope
    stays_closed = network.edges["given_closed"] & ~scope.movable
    installed = np.isin(np.arange(len(network.parts)), problem.as_given().sops["edge"])
    free = scope.movable | (scope.sites & (problem.sop_slots > 0)) | installed
    fixed_ends = np.vstack((network.ends[stays_closed], ties_to_root(np.arange(1, problem.rules["sources"]))))
    # Parallel equipment and fixed meshes count as single points: a loop through them steers nothing there.
    point = groups(len(network.buses), fixed_ends[on_loops(len(network.buses), fixed_ends)])
    ends = point[np.vstack((fixed_ends, network.ends[free]))]
    looped = on_loops(len(network.buses), ends) & (ends[:, 0] != ends[:, 1])
    steered = free.copy()
    steered[stays_closed], steered[free] = looped[: stays_closed.sum()], looped[len(fixed_ends) :]
    return steered


def excuse_out_of_reach(problem: Problem, nearest: Candidate) -> Problem:
    """Excuse the limits that even the nearest plan breaks, where neither supply path nor load can change."""
    nodes, edges, steered = set(problem.excused_nodes), set(problem.excused_edges), _steered_edges(problem)
    network = problem.network
    for period in range(len(problem.power_kva)):
        single = problem.with_periods(problem.power_kva[period : period + 1])
        solution = Solver(single).solve(
            nearest._replace(set_points=nearest.set_points[:, period : period + 1].copy())
        )
        for violation in find_violations(single, solution) if solution else ():
            if violation.kind == "overload":
                edge = network.part_edges[str(violation.element)]
                edges.update([] if steered[edge] else [edge])
            else:
                node = network.bus_nodes[str(violation.element)]
                nodes.update([node] if problem.scope.group[node] == 0 else [])
    return replace(problem, excused_nodes=frozenset(nodes), excused_edges=frozenset(edges))
