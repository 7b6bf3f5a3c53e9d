"""Limits that no switching can mend, and that must not hide the best plan for the rest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsop.model import topology
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, take
from hsop.model.graphs import blocks, groups, ties_to_root
from hsop.model.problem import LOADING_SLACK, VOLTAGE_SLACK_PU, Problem
from hsop.solver import LOCAL_SEARCH, Envelope, Evaluator, PowerFlow, as_carried_out, limit_excesses
from schemas.study import NO_LIMIT_PU

# Each attempt is one local search. The zones with the smallest excess get them.
MOST_ATTEMPTS = 16


class _Limit(NamedTuple):
    """The current limit of an edge, or the voltage band of a node."""

    of_edge: bool
    number: int


def exempt_unavoidable(problem: Problem, nearest: Candidate, as_it_stands: Envelope | None = None) -> Problem:
    """Ease the limits that even the nearest plan violates, where neither supply path nor load can change.

    They are eased only to where the grid stands, so that saving loss never makes them worse. With nothing to
    ease, the same problem comes back.
    """
    steered, at_best = _steered_edges(problem), _envelope(problem, nearest)
    suspects = {
        limit: excess
        for limit, excess in _violated(problem, at_best).items()
        if (not steered[limit.number] if limit.of_edge else problem.scope.group[limit.number] == 0)
    }
    beyond = set(suspects)
    for limits in _by_zone(problem, suspects)[:MOST_ATTEMPTS]:
        beyond -= _mended_alone(problem, nearest, limits)
    if not beyond:
        return problem
    given = as_it_stands or _envelope(problem, as_carried_out(problem, problem.as_given()))
    violated_as_given, bands = _violated(problem, given), problem.grid.nodes
    nodes, edges = dict(problem.exempt_nodes), dict(problem.exempt_edges)
    for of_edge, at in beyond:
        live = given.highest[problem.network.ends[at] if of_edge else at].all()
        if live and (of_edge, at) not in violated_as_given:
            continue
        # What has no supply or no solution as the grid stands has only the nearest plan to go by.
        lowest, highest, loading, _ = given if live else at_best
        if of_edge:
            edges[at] = loading[at] + LOADING_SLACK
        else:
            vmin, vmax = bands["vmin"][at], bands["vmax"][at]
            nodes[at] = (
                lowest[at] - VOLTAGE_SLACK_PU if lowest[at] < vmin else vmin,
                highest[at] + VOLTAGE_SLACK_PU if highest[at] > vmax else vmax,
            )
    eased = len(nodes) + len(edges) > len(problem.exempt_nodes) + len(problem.exempt_edges)
    return replace(problem, exempt_nodes=nodes, exempt_edges=edges) if eased else problem


def eased_further(problem: Problem, slacks: float) -> Problem:
    """The problem with each exempt limit eased by this many slacks more."""
    extra_pu, bands = slacks * VOLTAGE_SLACK_PU, problem.grid.nodes
    nodes = {
        at: (
            max(lowest - extra_pu * (lowest < bands["vmin"][at]), 0.0),
            highest + extra_pu * (highest > bands["vmax"][at]),
        )
        for at, (lowest, highest) in problem.exempt_nodes.items()
    }
    edges = {at: loading + slacks * LOADING_SLACK for at, loading in problem.exempt_edges.items()}
    return replace(problem, exempt_nodes=nodes, exempt_edges=edges)


def without_limits(problem: Problem) -> Problem:
    """The problem with every limit on voltage and current exempt."""
    return _with_only(problem, set())


def _with_only(problem: Problem, limits: set[_Limit]) -> Problem:
    nodes, edges = range(len(problem.network.buses)), range(len(problem.network.parts))
    return replace(
        problem,
        exempt_nodes={at: (0.0, NO_LIMIT_PU) for at in nodes if (False, at) not in limits},
        exempt_edges={at: np.inf for at in edges if (True, at) not in limits},
    )


def _envelope(problem: Problem, candidate: Candidate) -> Envelope:
    """The extremes of one plan over the periods in which it has a solution."""
    nodes = len(problem.grid.nodes)
    lowest, highest, loading = np.full(nodes, np.inf), np.zeros(nodes), np.zeros(len(problem.grid.edges))
    for period in range(len(problem.power_kva)):
        single = problem.with_periods(problem.power_kva[period : period + 1])
        set_points = candidate.set_points[:, period : period + 1].copy()
        if solution := PowerFlow(single).solve(candidate._replace(set_points=set_points)):
            then = solution.envelope
            lowest, highest = (
                np.minimum(lowest, then.lowest[:nodes]),
                np.maximum(highest, then.highest[:nodes]),
            )
            loading = np.maximum(loading, then.loading)
    return Envelope(lowest, highest, loading)


def _violated(problem: Problem, envelope: Envelope) -> dict[_Limit, float]:
    """The violated limits that are not yet exempt, each with its excess."""
    violated = {}
    for kind, excesses in limit_excesses(problem.grid, envelope).items():
        of_edge = kind == "overload"
        exempt = problem.exempt_edges if of_edge else problem.exempt_nodes
        for at in np.flatnonzero(
            excesses if of_edge else excesses[: len(problem.network.bus_nodes)]
        ).tolist():
            if at not in exempt:
                violated[_Limit(of_edge, at)] = excesses[at]
    return violated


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
    return limits - _violated(alone, _envelope(alone, candidate)).keys()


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
