"""How a grid is operated, read from how it stands: its levels, and the loops that are closed on purpose."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from hsop.kernels.layout import Array
from hsop.model.graphs import distances, groups, on_loops, ties_to_root
from hsop.model.network import Network

# A transformer with less of a ratio than this is a regulator within one level.
LEAST_LEVEL_RATIO = 1.25
COUPLING_IMPEDANCE_PU = 1e-6
MEDIUM_VOLTAGE_KV = (1.0, 52.0)


@dataclass(frozen=True)
class Infeeds:
    """Where power enters each voltage level."""

    edges: Array
    """The transformers between levels."""
    fed_nodes: Array
    """The side that each of them feeds."""
    roots: Array
    """Those sides, and the sources."""
    reachable: Array
    """For each node, whether any switching can supply it."""


def crosses_levels(network: Network) -> Array:
    """Whether each edge is a transformer between voltage levels."""
    kv = network.vn_kv[network.ends]
    return kv.max(axis=1) > LEAST_LEVEL_RATIO * kv.min(axis=1)


def find_infeeds(network: Network, operable: Array) -> Infeeds:
    """A transformer feeds the side that lies more open switches, and then more levels, from a source."""
    closed, crossing, ends, sources = (
        network.edges["given_closed"],
        crosses_levels(network),
        network.ends,
        np.arange(len(network.source_voltages)),
    )
    usable = closed | operable
    lengths = np.where(closed, np.where(crossing, 1.0, 1e-9), 1000.0)
    depth = np.round(distances(len(network.buses), ends[usable], lengths[usable], sources))
    edges = np.flatnonzero(crossing & closed & np.isfinite(depth[ends[:, 0]]))
    one, other = ends[edges].T
    other_is_fed = (depth[other] > depth[one]) | (
        (depth[other] == depth[one]) & (network.vn_kv[other] < network.vn_kv[one])
    )
    fed = np.where(other_is_fed, other, one)
    return Infeeds(edges, fed, np.union1d(sources, fed), np.isfinite(depth))


def _on_loops_with_roots(network: Network, chosen: Array, roots: Array) -> Array:
    """Which chosen edges lie on a loop of chosen edges, or on a path of them between two roots."""
    looped = np.zeros(len(chosen), bool)
    ends = np.vstack((network.ends[chosen], ties_to_root(roots[1:])))
    looped[chosen] = on_loops(len(network.buses), ends)[: chosen.sum()]
    return looped


def closed_loops(network: Network, roots: Array) -> Array:
    """The edges that lie on a closed loop within their level."""
    return _on_loops_with_roots(network, network.edges["given_closed"] & ~crosses_levels(network), roots)


def meshed_zones(network: Network, looped: Array) -> Array:
    """The nodes of high- and low-voltage grids that are run with closed loops beside a medium-voltage one."""
    kv = network.vn_kv
    medium = (kv > MEDIUM_VOLTAGE_KV[0]) & (kv < MEDIUM_VOLTAGE_KV[1])
    zone = groups(len(kv), network.ends[~crosses_levels(network)])
    return np.isin(zone, zone[network.ends[looped, 0]]) & ~medium & medium.any()


def parallel_equipment(network: Network, roots: Array, loaded: Array) -> Array:
    """The edges that couple busbars, or that run cables side by side between two stations."""
    closed = network.edges["given_closed"]
    coupling = (
        closed & (np.abs(network.edges["impedance"]) < COUPLING_IMPEDANCE_PU) & ~crosses_levels(network)
    )
    station = groups(len(network.buses), network.ends[coupling])
    lines = np.flatnonzero(closed & ~coupling)
    ends = station[network.ends[lines]]
    is_joint = np.bincount(ends.ravel(), minlength=len(station)) == 2
    is_joint[station[loaded]] = is_joint[station[roots]] = False
    # A run is a chain of lines through bare joints.
    line_numbers, sides = np.nonzero(is_joint[ends])
    run = groups(
        len(lines) + len(station), np.column_stack((line_numbers, len(lines) + ends[line_numbers, sides]))
    )
    stations: dict[int, list[int]] = {}
    for line, side in zip(*np.nonzero(~is_joint[ends]), strict=True):
        stations.setdefault(run[line], []).append(ends[line, side])
    routes = Counter(frozenset(pair) for pair in stations.values())
    doubled = [each for each, pair in stations.items() if pair[0] != pair[1] and routes[frozenset(pair)] > 1]
    chosen = coupling.copy()
    chosen[lines[np.isin(run[: len(lines)], doubled)]] = True
    return _on_loops_with_roots(network, chosen & ~crosses_levels(network), roots)


def short_of_phases(network: Network) -> Array:
    """The edges that carry fewer than three phases, or that touch a node which has fewer."""
    partial = np.array([part.phases < 3 for part in network.parts], bool)
    if not partial.any():
        return partial
    sources = ties_to_root(np.arange(len(network.source_voltages)))
    closed, nodes = network.edges["given_closed"], len(network.buses)
    live = groups(nodes, np.vstack((network.ends[closed], sources))) == 0
    has_all = groups(nodes, np.vstack((network.ends[closed & ~partial], sources))) == 0
    dead_group = groups(nodes, network.ends[closed])
    lacking = np.where(live, ~has_all, np.isin(dead_group, dead_group[network.ends[closed & partial, 0]]))
    return partial | lacking[network.ends].any(axis=1)
