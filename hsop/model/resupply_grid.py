"""The grid on which faults are studied: its limits, and the stand-ins for SOPs that form a grid."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import EDGE, NONE, Array, Grid
from hsop.model.grid import with_backfeed
from hsop.model.problem import LOADING_SLACK, VOLTAGE_SLACK_PU, Problem
from schemas.feeder import Branch


class Former(NamedTuple):
    """An SOP that can form a grid. Pairs hold its `from` and its `to` side."""

    slot: int
    conductor: int
    """A copy of its site's conductor, which is closed while it forms a grid. NONE if it has none."""
    feeds: tuple[int, int]
    """Edges from the first source, which hold a terminal at 1 pu."""
    buses: tuple[int, int]
    terminals: tuple[int, int]


def with_formers(problem: Problem, sops: Array) -> tuple[Grid, list[Former]]:
    """The problem's grid with open stand-in edges after its own, and the SOPs that they stand for."""
    grid, formers = problem.grid, []
    nodes, edges = grid.nodes.copy(), grid.edges
    for slot in np.flatnonzero(sops["edge"] != NONE).tolist():
        site, side = int(sops["edge"][slot]), int(sops["at_to_end"][slot])
        buses = problem.network.ends[site].tolist()
        terminals, conductor = buses.copy(), NONE
        if problem.rules["keeps_conductor"] and isinstance(problem.network.parts[site], Branch):
            terminals[1 - side], conductor = len(nodes), len(edges)
            nodes, edges = _with_loose_conductor(nodes, edges, site, side)
        feeds = np.zeros(2, EDGE)
        feeds["to_node"], feeds["tap"], feeds["tapped"] = terminals, nodes["source_voltage"][0], True
        formers.append(Former(slot, conductor, (len(edges), len(edges) + 1), tuple(buses), tuple(terminals)))
        edges = np.concatenate((edges, feeds), dtype=EDGE)
    if not formers:
        return grid, []
    rules = grid.rules.copy()
    rules["has_taps"] = True
    added = (0, len(nodes) - len(grid.nodes))
    varying = np.pad(grid.varying, ((0, 0), added, (0, 0))) if grid.varying.size else grid.varying
    grid = grid._replace(demand=np.pad(grid.demand, ((0, 0), added)), varying=varying)
    closed = edges["given_closed"].copy()
    grid = grid._replace(nodes=nodes, edges=edges, given_closed=closed, rules=rules)
    return with_backfeed(grid, replace(problem.network, edges=edges)), formers


def _with_loose_conductor(nodes: Array, edges: Array, site: int, side: int) -> tuple[Array, Array]:
    """A copy of a branch, with one end at a new node that keeps the limits of that end's bus."""
    own, far = ("to", "from") if side else ("from", "to")
    copy = edges[[site]]
    loose = nodes[copy[f"{own}_node"]]
    loose["shunt"], loose["load_conductance"], loose["source_voltage"] = copy[f"{own}_shunt"], 0, 0
    nodes["shunt"][copy[f"{far}_node"]] += copy[f"{far}_shunt"]
    copy[f"{own}_node"], copy["given_closed"] = len(nodes), False
    return np.concatenate((nodes, loose), dtype=nodes.dtype), np.concatenate((edges, copy), dtype=EDGE)


def with_room_for(grid: Grid, lowest: Array, highest: Array, loading: Array) -> Grid:
    """The grid with each limit that these voltages and loadings break moved out to a little beyond them."""
    nodes, edges, known = grid.nodes.copy(), grid.edges.copy(), grid.nodes[: len(lowest)]
    low, high = np.flatnonzero(lowest < known["vmin"]), np.flatnonzero(highest > known["vmax"])
    nodes["vmin"][low], nodes["vmax"][high] = lowest[low] - VOLTAGE_SLACK_PU, highest[high] + VOLTAGE_SLACK_PU
    for end in ("from_per_limit", "to_per_limit"):
        edges[end][: len(loading)] /= np.where(loading > 1, loading + LOADING_SLACK, 1.0)
    return grid._replace(nodes=nodes, edges=edges)
