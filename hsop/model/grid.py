"""Lays a network out for the solver."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import BANK, NEIGHBOUR, NODE, NONE, Q_OF_U, RULES, TAP, Array, Grid
from hsop.model.controls import build_controls, holds_exactly
from hsop.model.network import KW_PER_MW, Network
from hsop.model.scope import Scope
from schemas.study import NO_LIMIT_PU, Study

NO_OPS_LIMIT = 2**40


class TerminalPoint(NamedTuple):
    """A node that keeps the voltage band of the bus at which its SOP stands."""

    node: int
    bus: int
    site: int


def build_grid(network: Network, scope: Scope, study: Study, slots: int) -> Grid:
    """The grid with room for this many SOPs, and as yet with no periods."""
    edges = network.edges.copy()
    edges["movable"], edges["is_site"] = scope.movable, scope.sites
    nodes = _nodes(network, scope, study, slots)
    neighbours = _neighbours(network, scope, nodes)
    rules = _rules(network, scope, study, slots)
    controls, curves = build_controls(network, frozen=study.freeze_controls)
    kinds, varies = controls["kind"], not study.freeze_controls and network.voltage_shares.any()
    edges["tapped"][controls["element"][kinds == TAP]] = True
    rules["holders"], rules["has_controls"] = holds_exactly(controls).sum(), varies or len(controls)
    rules["has_responses"] = varies or rules["holders"][0] or Q_OF_U in kinds
    rules["has_shunts"] = nodes["shunt"].any() or edges["charged"].any() or BANK in kinds
    rules["has_taps"], rules["has_ratings"] = edges["tapped"].any(), edges["to_per_limit"].any()
    unset, closed = np.empty(0), edges["given_closed"].copy()
    return Grid(nodes, neighbours, edges, closed, unset, unset, rules, controls, curves, unset, unset)


def with_backfeed(grid: Grid, network: Network) -> Grid:
    """The grid in which a transformer may feed either of its sides, as it can between switching steps."""
    leaving, nodes = network.ends.ravel(), grid.nodes.copy()
    order, neighbours = np.argsort(leaving, kind="stable"), np.zeros(len(leaving), NEIGHBOUR)
    neighbours["node"], neighbours["edge"] = leaving[order ^ 1], order // 2
    neighbours["forward"] = order % 2 == 0
    bounds = np.searchsorted(leaving[order], np.arange(len(nodes) + 1))
    nodes["first_neighbour"], nodes["end_neighbour"] = bounds[:-1], bounds[1:]
    return grid._replace(nodes=nodes, neighbours=neighbours)


def terminal_points(grid: Grid, sops: Array) -> Iterator[TerminalPoint]:
    """The points between physical SOPs and the conductors that they feed."""
    rules = grid.rules[0]
    for slot in np.flatnonzero((sops["edge"] != NONE) & rules["keeps_conductor"]).tolist():
        site = int(sops["edge"][slot])
        edge = grid.edges[site]
        host = int(edge["to_node" if edge["is_switch"] or sops["at_to_end"][slot] else "from_node"])
        bus = int(grid.nodes["bus"][host])
        if not edge["is_switch"]:
            yield TerminalPoint(int(rules["nodes"]) + slot, bus, site)
        elif host != bus:
            yield TerminalPoint(host, bus, site)


def voltage_bands(grid: Grid, sops: Array | None) -> tuple[Array, Array]:
    """The lowest and highest voltage allowed at each node, with one candidate's SOPs in place."""
    vmin, vmax = grid.nodes["vmin"].copy(), grid.nodes["vmax"].copy()
    for node, bus, _ in () if sops is None else terminal_points(grid, sops):
        vmin[node], vmax[node] = vmin[bus], vmax[bus]
    return vmin, vmax


def _nodes(network: Network, scope: Scope, study: Study, slots: int) -> Array:
    nodes, count, buses = (
        np.zeros(len(network.buses) + slots, NODE),
        len(network.buses),
        len(network.bus_nodes),
    )
    nodes["vmax"], nodes["is_bus"][:buses] = NO_LIMIT_PU, True
    nodes["bus"][:count] = [network.bus_nodes[bus.id] for bus in network.buses]
    nodes["has_band"][:buses] = [not bus.internal for bus in network.buses[:buses]]
    bands = np.array([study.voltage_band_pu(bus) for bus in network.buses[:buses]])
    nodes["vmin"][:buses], nodes["vmax"][:buses] = bands.T
    nodes["source_voltage"][: len(network.source_voltages)] = network.source_voltages
    nodes["trunk"][:count], nodes["spare"][:count] = scope.group == 0, scope.spare
    for shunt in network.feeder.shunts:
        if shunt.in_service and shunt.bus in network.bus_nodes:
            nodes["shunt"][network.bus_nodes[shunt.bus]] += complex(shunt.p_kw, -shunt.q_kvar) / KW_PER_MW
    nodes["load_conductance"] = nodes["shunt"].real
    for end in ("from", "to"):
        np.add.at(nodes["shunt"], network.edges[f"{end}_node"], network.edges[f"{end}_shunt"])
    return nodes


def _neighbours(network: Network, scope: Scope, nodes: Array) -> Array:
    """The edges that leave each node. Writes each node's range of them into `nodes`."""
    ends, infeeds = network.ends, scope.infeeds
    both = np.zeros((len(ends), 2), NEIGHBOUR)
    both["node"], both["edge"], both["forward"] = ends[:, ::-1], np.arange(len(ends))[:, None], (True, False)
    both["one_way"][infeeds.edges] = True
    kept = np.ones(both.shape, bool)
    kept[infeeds.edges] = ends[infeeds.edges] != infeeds.fed_nodes[:, None]
    counts = np.bincount(ends[kept], minlength=len(nodes))
    nodes["end_neighbour"] = np.cumsum(counts)
    nodes["first_neighbour"] = nodes["end_neighbour"] - counts
    return both[kept][np.argsort(ends[kept], kind="stable")]


def _rules(network: Network, scope: Scope, study: Study, slots: int) -> Array:
    rules = np.zeros(1, RULES)
    rules["sources"], rules["nodes"] = len(network.source_voltages), len(network.buses)
    rules["supplied"], rules["has_spares"] = (
        scope.infeeds.reachable.sum(),
        (scope.spare & scope.infeeds.reachable).any(),
    )
    rules["keeps_conductor"], rules["converter_loss"] = study.sop_model == "physical", study.loss_share
    rules["new_sop_mva"], rules["max_sops"] = max(study.sop_mva), slots
    rules["max_ops"] = NO_OPS_LIMIT if study.max_switch_ops is None else study.max_switch_ops
    return rules
