"""Which nodes a feeder's equipment joins, and which of them have supply in a switch state."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from schemas.feeder import Branch, Feeder, Source, Switch, Transformer
from schemas.plan import End, terminal_id

Array = NDArray[Any]
Part = Branch | Transformer | Switch
Sites = tuple[tuple[str, End], ...]


class Edge(NamedTuple):
    """A branch, transformer or switch between two nodes."""

    part: Part
    from_node: int
    to_node: int


class Wiring:
    """The equipment in service as a graph.

    The nodes are the buses, and then one for the far side of each switch at the end of a conductor.
    """

    def __init__(self, feeder: Feeder) -> None:
        self.buses = [bus for bus in feeder.buses if bus.in_service]
        """For each node its bus, or the bus whose switch leads to it."""
        self.node_of = {bus.id: node for node, bus in enumerate(self.buses)}
        self.banded_nodes = np.flatnonzero([not bus.internal for bus in self.buses])
        self.sources: list[Source] = [s for s in feeder.sources if s.in_service and s.bus in self.node_of]
        self.source_nodes = np.array([self.node_of[source.bus] for source in self.sources], dtype=int)
        self.edges: list[Edge] = []
        self._connect(feeder)
        self.parts = [edge.part for edge in self.edges]
        self.edge_of = {part.id: edge for edge, part in enumerate(self.parts)}
        self.ends = np.array([edge[1:] for edge in self.edges], dtype=int).reshape(-1, 2)
        self.vn_kv = np.array([bus.vn_kv for bus in self.buses])

    def _connect(self, feeder: Feeder) -> None:
        node_of = self.node_of
        parts: tuple[Branch | Transformer, ...] = (*feeder.branches, *feeder.transformers)
        conductors = [p for p in parts if p.in_service and p.from_bus in node_of and p.to_bus in node_of]
        ends = {(part.id, bus): node_of[bus] for part in conductors for bus in (part.from_bus, part.to_bus)}
        for switch in feeder.switches:
            if not switch.in_service or switch.bus not in node_of:
                continue
            if switch.to_bus in node_of:
                self.edges.append(Edge(switch, node_of[switch.bus], node_of[switch.to_bus]))
            elif (end := (switch.element or "", switch.bus)) in ends:
                self.edges.append(Edge(switch, ends[end], len(self.buses)))
                ends[end] = len(self.buses)
                self.buses.append(self.buses[node_of[switch.bus]])
        self.edges += [Edge(p, ends[p.id, p.from_bus], ends[p.id, p.to_bus]) for p in conductors]

    def edges_named(self, ids: Iterable[str]) -> list[int]:
        """The edges of those ids that are in service."""
        return [self.edge_of[each] for each in ids if each in self.edge_of]

    def with_their_switches(self, ids: Iterable[str]) -> set[str]:
        """These ids, and the switches on the branches and transformers among them."""
        named = set(ids)
        return named | {part.id for part in self.parts if isinstance(part, Switch) and part.element in named}

    def conducting(self, open_ids: Iterable[str]) -> Array:
        """For each edge, whether it conducts when just these are open."""
        conducts = np.ones(len(self.edges), dtype=bool)
        conducts[self.edges_named(open_ids)] = False
        return conducts

    def supplied(self, conducts: Array) -> Array:
        """For each node, whether these edges join it to a source."""
        island = islands(len(self.buses), self.ends[conducts])
        return np.isin(island, island[self.source_nodes])


class Layout:
    """One switch state, with its SOPs connected.

    A physical SOP at an open site takes the site's conductor off its node, and feeds it from a new one.
    """

    def __init__(self, wiring: Wiring, open_ids: frozenset[str], sites: Sites, *, physical: bool) -> None:
        self.wiring, self.ends, self.conducts = wiring, wiring.ends.copy(), wiring.conducting(open_ids)
        self.stands_at = np.arange(len(wiring.buses))
        """For each node the wiring's node: itself, or the one at which its SOP stands."""
        self.terminals: dict[str, int] = {}
        """The node between each physical SOP and the conductor that it feeds, by the name in results."""
        self.sop_nodes = np.array([self._connect(*site, physical) for site in sites], int).reshape(-1, 2)
        self.size = len(self.stands_at)
        island = islands(self.size, self.ends[self.conducts], wiring.source_nodes)
        self.supplied = island == island[wiring.source_nodes[0]]
        self.live = self.conducts & self.supplied[self.ends[:, 0]]
        fed = self.supplied[self.sop_nodes].all(axis=1)
        self.stranded_sites = tuple(site for (site, _), is_fed in zip(sites, fed, strict=True) if not is_fed)

    def _connect(self, site: str, end: End, physical: bool) -> list[int]:
        """The nodes that the SOP's `from` and `to` terminals feed."""
        edge, side = self.wiring.edge_of[site], int(end == "to")
        part, host = self.wiring.parts[edge], self.wiring.ends[edge, side]
        if not physical:
            return self.wiring.ends[edge].tolist()
        if self.conducts[edge]:
            return [host, host] if isinstance(part, Branch) else self.wiring.ends[edge].tolist()
        loose = len(self.stands_at)
        self.stands_at = np.append(self.stands_at, host)
        self.ends[edge, side], self.conducts[edge] = loose, True
        if isinstance(part, Branch):
            self.terminals[terminal_id(site)] = loose
        elif isinstance(part, Switch) and part.element is not None:
            self.terminals[terminal_id(site)] = self.wiring.edges[edge].to_node
        return [loose, host] if side else [host, loose]

    def name_of(self, node: int) -> str:
        """What results call a bus or an SOP's terminal."""
        return (
            next((name for name, at in self.terminals.items() if at == node), None)
            or self.wiring.buses[node].id
        )

    @property
    def live_loops(self) -> int:
        """How many loops have supply, paths between sources included."""
        return int(self.live.sum() - self.supplied.sum()) + len(set(self.wiring.source_nodes.tolist()))


def islands(size: int, ends: Array, joined: Array | None = None) -> Array:
    """For each node, a number from 0 that it shares with those that `ends` lead to. `joined` share one."""
    if joined is not None:
        ends = np.vstack((ends, np.column_stack((joined[:-1], joined[1:]))))
    graph = coo_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), (size, size))
    return connected_components(graph, directed=False)[1]
