"""Limits that no switching can mend, and that must not hide the best plan for the rest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsop.model import topology
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, take
from hsop.model.graphs import blocks, groups, ties_to_root
from hsop.model.problem import Problem
from hsop.solver import LOCAL_SEARCH, Evaluator, PowerFlow, limit_excesses

# Each attempt is one local search. The zones with the smallest excess get them.
MOST_ATTEMPTS = 16


class _Limit(NamedTuple):
    """The current limit of an edge, or the voltage band of a node."""

    of_edge: bool
    number: int


def exempt_unavoidable(problem: Problem, nearest: Candidate) -> Problem:
    """Excuse the limits that even the nearest plan breaks, where neither supply path nor load can change."""
    steered = _steered_edges(problem)
    suspects = {
        limit: excess
        for limit, excess in _broken_limits(problem, nearest).items()
        if (not steered[limit.number] if limit.of_edge else problem.scope.group[limit.number] == 0)
    }
    beyond = set(suspects)
    for limits in _by_zone(problem, suspects)[:MOST_ATTEMPTS]:
        beyond -= _mended_alone(problem, nearest, limits)
    nodes, edges = _split(beyond)
    return replace(
        problem, exempt_nodes=problem.exempt_nodes | nodes, exempt_edges=problem.exempt_edges | edges
    )


def without_limits(problem: Problem) -> Problem:
    """The problem with every limit on voltage and current exempt."""
    return _with_only(problem, set())


def _with_only(problem: Problem, limits: set[_Limit]) -> Problem:
    nodes, edges = _split(limits)
    return replace(
        problem,
        exempt_nodes=frozenset(range(len(problem.network.buses))) - nodes,
        exempt_edges=frozenset(range(len(problem.network.parts))) - edges,
    )


def _split(limits: set[_Limit]) -> tuple[frozenset[int], frozenset[int]]:
    return (
        frozenset(limit.number for limit in limits if not limit.of_edge),
        frozenset(limit.number for limit in limits if limit.of_edge),
    )


def _by_zone(problem: Problem, excesses: dict[_Limit, float]) -> list[set[_Limit]]:
    """Limits in one fixed part of one level rise and fall together. The mildest come first."""
    network = problem.network
    fixed = network.edges["given_closed"] & ~problem.scope.movable & ~topology.crosses_levels(network)
    zone, zones = groups(len(network.buses), network.ends[fixed]), dict[int, set[_Limit]]()
    for limit in sorted(excesses, key=excesses.__getitem__):
        node = network.ends[limit.number, 1] if limit.of_edge else limit.number
        zones.setdefault(zone[node], set()).add(limit)
    return list(zones.values())


def _mended_alone(problem: Problem, nearest: Candidate, limits: set[_Limit]) -> set[_Limit]:
    """The nearest plan may break these only for the sake of a worse one, so search for them alone."""
    alone = _with_only(problem, limits)
    candidate = take(nearest, [0])
    if not Evaluator(alone).score(candidate, LOCAL_SEARCH)[0]["converged"]:
        return set()
    return limits - _broken_limits(alone, candidate).keys()


def _steered_edges(problem: Problem) -> Array:
    """The edges on a loop that a switch or an SOP can send power round."""
    network, scope, nodes = problem.network, problem.scope, len(problem.network.buses)
    installed = np.isin(np.arange(len(network.parts)), problem.as_given().sops["edge"])
    free = scope.movable | (scope.sites & (problem.sop_slots > 0)) | installed
    used, coupling = network.edges["given_closed"] | free, topology.couplings(network) & ~free
    ends = np.vstack((network.ends[used], ties_to_root(np.arange(1, problem.rules["sources"]))))

    def sharing_a_loop(point: Array) -> Array:
        block, shared = blocks(nodes, point[ends])[: used.sum()], np.zeros(len(used), bool)
        shared[used] = np.isin(block, block[free[used]])
        return shared

    # Power that goes round between two coupled busbars takes the coupler, and not their transformers.
    station = groups(nodes, network.ends[coupling])
    return np.where(coupling, sharing_a_loop(np.arange(nodes)), sharing_a_loop(station))


def _broken_limits(problem: Problem, candidate: Candidate) -> dict[_Limit, float]:
    """The limits still in force that break in any period, each with its largest excess."""
    grid, broken = problem.search_grid, dict[_Limit, float]()
    for period in range(len(problem.power_kva)):
        single = problem.with_periods(problem.power_kva[period : period + 1])
        solution = PowerFlow(single).solve(
            candidate._replace(set_points=candidate.set_points[:, period : period + 1].copy())
        )
        for kind, excesses in limit_excesses(grid, solution.envelope).items() if solution else ():
            for number in np.flatnonzero(excesses).tolist():
                limit = _Limit(kind == "overload", number)
                if not (limit.of_edge and number in problem.exempt_edges):
                    broken[limit] = max(broken.get(limit, 0.0), excesses[number])
    return broken
