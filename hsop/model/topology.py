"""How a grid is operated, read from how it stands: its levels, and the loops that are closed on purpose."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hsop.model.arrays import Array
from hsop.model.graphs import blocks, distances, groups, on_loops, ties_to_root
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
    feeding_nodes: Array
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


def couplings(network: Network) -> Array:
    """The closed switches, and conductors of next to no impedance, that make one station of several buses."""
    edges = network.edges
    return (
        edges["given_closed"]
        & (np.abs(edges["impedance"]) < COUPLING_IMPEDANCE_PU)
        & ~crosses_levels(network)
    )


def supplied(network: Network, closed: Array) -> Array:
    """The nodes that these edges connect to a source."""
    sources = ties_to_root(np.arange(len(network.source_voltages)))
    return groups(len(network.buses), np.vstack((network.ends[closed], sources))) == 0


def find_infeeds(network: Network, operable: Array) -> Infeeds:
    """A transformer feeds the side that lies more levels from a source; if it is dead, once it has supply."""
    closed, crossing, ends = network.edges["given_closed"], crosses_levels(network), network.ends
    sources, lengths = np.arange(len(network.source_voltages)), np.where(crossing, 1.0, 1e-9)
    as_given, at_best = (
        np.round(distances(len(network.buses), ends[usable], lengths[usable], sources))
        for usable in (closed, closed | operable)
    )
    depth = np.where(np.isfinite(as_given), as_given, at_best)
    edges = np.flatnonzero(crossing & closed & np.isfinite(depth[ends[:, 0]]))
    one, other = ends[edges].T
    other_is_fed = (depth[other] > depth[one]) | (
        (depth[other] == depth[one]) & (network.vn_kv[other] < network.vn_kv[one])
    )
    fed = np.where(other_is_fed, other, one)
    return Infeeds(edges, one + other - fed, fed, np.union1d(sources, fed), np.isfinite(depth))


def _on_loops_with_roots(network: Network, chosen: Array, roots: Array) -> Array:
    """Which chosen edges lie on a loop of chosen edges, or on a path of them between two roots."""
    looped = np.zeros(len(chosen), bool)
    ends = np.vstack((network.ends[chosen], ties_to_root(roots[1:])))
    looped[chosen] = on_loops(len(network.buses), ends)[: chosen.sum()]
    return looped


def closed_loops(network: Network, roots: Array) -> Array:
    """The edges that lie on a closed loop within their level."""
    return _on_loops_with_roots(network, network.edges["given_closed"] & ~crosses_levels(network), roots)


def meshed_zones(network: Network, infeeds: Infeeds, looped: Array, loaded: Array) -> Array:
    """The nodes of grids whose closed loops are taken as meant: those above and below the feeders."""
    kv, ends = network.vn_kv, network.ends
    zone = groups(len(kv), ends[~crosses_levels(network)])
    low, high = kv <= MEDIUM_VOLTAGE_KV[0], kv >= MEDIUM_VOLTAGE_KV[1]
    feeding, fed = infeeds.feeding_nodes, infeeds.fed_nodes
    customers = np.bincount(zone[np.append(np.flatnonzero(loaded), feeding[low[fed]])], minlength=len(kv))
    above, below = np.unique(np.column_stack((zone[feeding], zone[fed]))[~low[fed]], axis=0).T
    # Such as 33 kV above 11 kV: most of its customers hang on the medium-voltage level below it.
    subtransmission = np.bincount(above, customers[below], len(kv)) > customers
    # A loop says nothing of the stations that only open switches join to it.
    joined = groups(len(kv), ends[network.edges["given_closed"] & ~crosses_levels(network)])
    return np.isin(joined, joined[ends[looped, 0]]) & (high | subtransmission[zone] | (low & ~low.all()))


def parallel_equipment(network: Network, infeeds: Infeeds, loaded: Array) -> Array:
    """The edges that couple busbars, or that run side by side between two stations."""
    coupling = couplings(network)
    station = groups(len(network.buses), network.ends[coupling])
    lines = np.flatnonzero(network.edges["given_closed"] & ~coupling & ~crosses_levels(network))
    ends = station[network.ends[lines]]
    degree = np.bincount(ends.ravel(), minlength=len(station))
    is_bare = ~np.isin(np.arange(len(station)), station[loaded])
    is_joint = is_bare & (degree == 2)
    is_joint[station[infeeds.roots]] = is_joint[station[network.ends[infeeds.edges]]] = False
    # Transformers that each reach one busbar by a cable of their own count as one station.
    is_tail = is_bare & (degree == 1) & np.isin(np.arange(len(station)), station[infeeds.fed_nodes])
    chosen = coupling.copy()
    chosen[lines] = _doubled_runs(np.where(is_tail[ends], -1, ends), is_joint[ends], len(station))
    return _on_loops_with_roots(network, chosen, infeeds.roots)


def _doubled_runs(ends: Array, at_joint: Array, stations: int) -> Array:
    """Whether each line lies in a run, a chain through bare joints, with the same two ends as another."""
    lines, sides = np.nonzero(at_joint)
    run = groups(len(ends) + stations, np.column_stack((lines, len(ends) + ends[lines, sides])))[: len(ends)]
    termini: dict[int, list[int]] = {}
    for line, side in zip(*np.nonzero(~at_joint), strict=True):
        termini.setdefault(run[line], []).append(ends[line, side])
    routes = Counter(frozenset(pair) for pair in termini.values())
    return np.isin(
        run, [each for each, pair in termini.items() if pair[0] != pair[1] and routes[frozenset(pair)] > 1]
    )


def bridged_from_below(network: Network, infeeds: Infeeds, operable: Array) -> Array:
    """The edges between transformers that run in parallel below. Opening one would feed through them."""
    nodes, ends = len(network.buses), network.ends
    within = network.edges["given_closed"] & ~crosses_levels(network)
    below = groups(nodes, ends[within & ~operable])[infeeds.fed_nodes]
    bridged = np.zeros(len(ends), bool)
    if len(np.unique(below)) < len(below):
        bridges = np.column_stack((infeeds.feeding_nodes, nodes + below))
        block = blocks(2 * nodes, np.vstack((bridges, ends[within], ties_to_root(infeeds.roots[1:]))))
        bridged[within] = np.isin(block[len(bridges) :][: within.sum()], block[: len(bridges)])
        bridged &= _on_loops_with_roots(network, within | operable, infeeds.roots)
    return bridged


def short_of_phases(network: Network) -> Array:
    """The edges with fewer than three phases, at a node with fewer, or on a closed loop with such an edge."""
    partial = np.array([part.phases < 3 for part in network.parts], bool)
    if not partial.any():
        return partial
    closed = network.edges["given_closed"]
    live, has_all = supplied(network, closed), supplied(network, closed & ~partial)
    dead_group = groups(len(network.buses), network.ends[closed])
    lacking = np.where(live, ~has_all, np.isin(dead_group, dead_group[network.ends[closed & partial, 0]]))
    short = partial | lacking[network.ends].any(axis=1)
    sources = ties_to_root(np.arange(1, len(network.source_voltages)))
    block = blocks(len(network.buses), np.vstack((network.ends[closed], sources)))[: closed.sum()]
    short[closed] |= np.isin(block, block[partial[closed]])
    return short


def named_edges(network: Network, ids: Iterable[str]) -> Array:
    """The edges with these ids. A line or transformer stands for the switches on it too."""
    named, mask = set(ids), np.zeros(len(network.parts), bool)
    if named:
        named |= {switch.id for switch in network.feeder.switches if switch.element in named}
        mask[[network.part_edges[each] for each in named if each in network.part_edges]] = True
    return mask
