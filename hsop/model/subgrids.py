"""Parts of a large grid that share no loop and no impedance, each as a problem of its own.

A source holds its voltage whatever it feeds, so parts may share sources.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate
from hsop.model.fault_level import has_fault_data
from hsop.model.graphs import groups
from hsop.model.network import Network
from hsop.model.problem import SEARCH_RULES, Problem, compile_scope
from hsop.model.scope import Scope
from hsop.model.topology import Infeeds
from schemas.feeder import Branch, Switch, Transformer


@dataclass(frozen=True)
class Subgrid:
    """One part, and the edges of the whole that it has."""

    problem: Problem
    edges: Array

    def restricted(self, candidates: Candidate) -> Candidate:
        """What a population of the whole grid does in this part."""
        own = self.problem.as_given(len(candidates.closed))._replace(
            closed=candidates.closed.take(self.edges, axis=1)
        )
        own.sops["edge"] = NONE
        for row, sops in enumerate(candidates.sops):
            slots = np.flatnonzero(np.isin(sops["edge"], self.edges))
            own.sops[row, : len(slots)], own.set_points[row, :, : len(slots)] = (
                sops[slots],
                candidates.set_points[row].take(slots, axis=1),
            )
            own.sops["edge"][row, : len(slots)] = np.searchsorted(self.edges, sops["edge"][slots])
        return own

    def put(self, own: Candidate, whole: Candidate) -> None:
        """Write one candidate of this part into one of the whole, which has no new SOP here yet."""
        whole.closed[0, self.edges] = own.closed[0]
        for at in np.flatnonzero(own.sops["edge"][0] != NONE):
            sop, edge = own.sops[0, at], self.edges[own.sops["edge"][0, at]]
            slot = np.argmax(whole.sops["edge"][0] == (edge if sop["installed"] else NONE))
            whole.sops[0, slot], whole.set_points[0, :, slot] = sop, own.set_points[0, :, at]
            whole.sops["edge"][0, slot] = edge


def pieces_of(network: Network, joining: Array, *, across_sources: bool = False) -> Array:
    """For each edge a label, the same where `joining` edges or a control couple them. Others have NONE."""
    nodes, sources = len(network.buses), 0 if across_sources else len(network.source_voltages)
    links = np.vstack((network.ends[joining], _control_links(network)))
    label = groups(nodes, links[(links >= sources).all(axis=1)])
    # An edge lies in the piece of the end that is no source. Sources are the first nodes.
    return np.where(joining, label[network.ends.max(axis=1)], NONE)


def bundled(pieces: Array, chosen: Iterable[int], least_edges: int) -> list[Array]:
    """The edges of the chosen pieces. Small ones go together, since each subgrid has a cost of its own."""
    order = np.argsort(pieces, kind="stable")
    bundles: list[Array] = []
    small: list[Array] = []
    for first, end in np.searchsorted(pieces[order], [(each, each + 1) for each in chosen]).tolist():
        (bundles if end - first >= least_edges else small).append(order[first:end])
        if sum(map(len, small)) >= least_edges:
            bundles, small = [*bundles, np.concatenate(small)], []
    return [np.sort(each) for each in (*bundles, *([np.concatenate(small)] if small else []))]


class Splitter:
    """Cuts subgrids out of one problem."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._network = problem, problem.network
        self._has_fault_data = has_fault_data(problem.network)

    def subgrid(self, edges: Array, *, own_sources: Array | None = None) -> Subgrid:
        """Of these edges, in rising order. What stands at a source belongs to it only with `own_sources`."""
        whole, sources = self._problem, len(self._network.source_voltages)
        touched = np.unique(self._network.ends[edges])
        own = np.union1d(touched[touched >= sources], [] if own_sources is None else own_sources).astype(int)
        # The point behind an open end switch needs its bus, even if that is another part's.
        nodes = np.union1d(np.union1d(touched, own), whole.grid.nodes["bus"][touched]).astype(int)
        # A dead part borrows a source, since the solver needs one.
        nodes = nodes if len(nodes) and nodes[0] < sources else np.append(0, nodes)
        columns = np.flatnonzero(np.isin(self._network.injection_nodes, own))
        network = self._restricted_network(nodes, edges, own, columns)
        installed = tuple(sop for sop in whole.study.sites.installed if sop.site in network.part_edges)
        sites = whole.study.sites.model_copy(update={"installed": installed})
        problem = compile_scope(
            network,
            _restricted_scope(whole.scope, nodes, edges, (nodes < sources) | np.isin(nodes, touched)),
            whole.study.model_copy(update={"sites": sites}),
            whole.sop_slots - whole.installed + len(installed),
        )
        problem = replace(
            problem,
            exempt_nodes=_renumbered(whole.exempt_nodes, nodes),
            exempt_edges=_renumbered(whole.exempt_edges, edges),
        )
        rules = {name: whole.rules[name] for name in SEARCH_RULES}
        rules["max_sops"] += len(installed) - whole.installed
        problem = problem.with_periods(whole.power_kva[:, columns], whole.grid.weights).with_rules(rules)
        return Subgrid(problem, edges)

    def _restricted_network(self, nodes: Array, edges: Array, own: Array, columns: Array) -> Network:
        whole, feeder = self._network, self._network.feeder
        buses = tuple(whole.buses[node] for node in nodes.tolist())
        parts = tuple(whole.parts[edge] for edge in edges.tolist())
        bus_nodes = {
            bus.id: node for node, bus in enumerate(buses[: np.searchsorted(nodes, len(whole.bus_nodes))])
        }
        own_nodes, loads = set(own.tolist()), len(feeder.loads)
        # Fault levels are known for all of the grid, or for none of it.
        unknown = {} if self._has_fault_data else {"short_circuit_mva": None}
        tables = {
            "buses": buses[: len(bus_nodes)],
            "sources": tuple(
                each.model_copy(update=unknown) for each in feeder.sources if each.bus in bus_nodes
            ),
            "branches": tuple(each for each in parts if isinstance(each, Branch)),
            "transformers": tuple(each for each in parts if isinstance(each, Transformer)),
            "switches": tuple(each for each in parts if isinstance(each, Switch)),
            "loads": tuple(feeder.loads[at] for at in columns[columns < loads].tolist()),
            "generators": tuple(feeder.generators[at - loads] for at in columns[columns >= loads].tolist()),
            "shunts": tuple(each for each in feeder.shunts if whole.bus_nodes.get(each.bus) in own_nodes),
        }
        records = whole.edges[edges]
        records["from_node"], records["to_node"] = np.searchsorted(nodes, whole.ends[edges]).T
        return Network(
            feeder=feeder.model_copy(update=tables),
            buses=buses,
            bus_nodes=bus_nodes,
            source_voltages=whole.source_voltages[nodes[nodes < len(whole.source_voltages)]],
            parts=parts,
            part_edges={part.id: edge for edge, part in enumerate(parts)},
            edges=records,
            injection_nodes=np.searchsorted(nodes, whole.injection_nodes[columns]),
        )


def _restricted_scope(whole: Scope, nodes: Array, edges: Array, connected: Array) -> Scope:
    feeds, roots = np.isin(whole.infeeds.edges, edges), np.intersect1d(whole.infeeds.roots, nodes[connected])
    infeeds = Infeeds(
        edges=np.searchsorted(edges, whole.infeeds.edges[feeds]),
        feeding_nodes=np.searchsorted(nodes, whole.infeeds.feeding_nodes[feeds]),
        fed_nodes=np.searchsorted(nodes, whole.infeeds.fed_nodes[feeds]),
        roots=np.searchsorted(nodes, roots),
        reachable=whole.infeeds.reachable[nodes] & connected,
    )
    return Scope(
        movable=whole.movable[edges],
        sites=whole.sites[edges],
        infeeds=infeeds,
        group=np.unique(whole.group[nodes], return_inverse=True)[1],
        loaded=whole.loaded[nodes] & connected,
        held=whole.held[edges],
        spare=whole.spare[nodes],
        nearest_radial=whole.nearest_radial[edges],
        findings=(),
    )


def _renumbered(values: Mapping[int, Any], kept: Array) -> dict[int, Any]:
    return {int(at): values[kept[at]] for at in np.flatnonzero(np.isin(kept, list(values)))}


def _control_links(network: Network) -> Array:
    """From each control's own node to that of the bus that it watches."""
    feeder, nodes = network.feeder, network.bus_nodes
    pairs = [(each.to_bus, each.controlled_bus) for each in feeder.transformers]
    pairs += [(each.bus, each.controlled_bus) for each in feeder.shunts]
    pairs += [(each.bus, each.controlled_bus) for each in feeder.generators]
    return np.array(
        [(nodes[one], nodes[other]) for one, other in pairs if one in nodes and other in nodes], int
    ).reshape(-1, 2)
