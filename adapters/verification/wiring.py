"""Which nodes a feeder's equipment joins, and which of them have supply."""

import cmath
import math
from collections import deque
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from schemas.feeder import Branch, Feeder, Source, Switch, Transformer


class Edge(NamedTuple):
    """A branch, transformer or switch between two nodes."""

    part: Branch | Transformer | Switch
    from_node: int
    to_node: int

    @property
    def closed(self) -> bool:
        """Whether it conducts as the feeder stands."""
        return isinstance(self.part, Transformer) or self.part.closed


class Wiring:
    """The equipment in service as a graph.

    The nodes are the buses, and then one for the far side of each switch at the end of a conductor.
    """

    def __init__(self, feeder: Feeder) -> None:
        buses = [bus for bus in feeder.buses if bus.in_service]
        self.node_of = {bus.id: node for node, bus in enumerate(buses)}
        self.vn_kv = [bus.vn_kv for bus in buses]
        self.sources: list[Source] = [s for s in feeder.sources if s.in_service and s.bus in self.node_of]
        self.source_nodes = sorted({self.node_of[source.bus] for source in self.sources})
        self.edges: list[Edge] = []
        self._connect(feeder)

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
                self.edges.append(Edge(switch, ends[end], len(self.vn_kv)))
                ends[end] = len(self.vn_kv)
                self.vn_kv.append(self.vn_kv[node_of[switch.bus]])
        self.edges += [Edge(p, ends[p.id, p.from_bus], ends[p.id, p.to_bus]) for p in conductors]

    def conducting(self, open_ids: Collection[str]) -> list[Edge]:
        """The edges that conduct when just these are open."""
        return [edge for edge in self.edges if edge.part.id not in open_ids]

    def islands(self, edges: Sequence[Edge]) -> NDArray[np.int32]:
        """For each node, a number that it shares with those that `edges` join it to."""
        size = len(self.vn_kv)
        return connected_components(coo_array((np.ones(len(edges)), end_nodes(edges)), (size, size)), False)[
            1
        ]

    def supplied(self, edges: Sequence[Edge]) -> NDArray[np.bool_]:
        """For each node, whether `edges` join it to a source."""
        islands = self.islands(edges)
        return np.isin(islands, islands[self.source_nodes])

    def loops(self, edges: Sequence[Edge]) -> int:
        """How many live loops `edges` make, paths between sources included."""
        supplied = self.supplied(edges)
        return int(supplied[end_nodes(edges)[0]].sum() - supplied.sum()) + len(self.source_nodes)

    def idle_voltages_pu(self, edges: Iterable[Edge]) -> NDArray[np.complex128]:
        """Each node's voltage with no current flowing, by the shortest path from a source, or else 0."""
        neighbours: list[list[tuple[int, complex]]] = [[] for _ in self.vn_kv]
        for edge in edges:
            ratio = self._ratio(edge)
            neighbours[edge.from_node].append((edge.to_node, ratio))
            neighbours[edge.to_node].append((edge.from_node, 1 / ratio))
        voltages = [0j] * len(self.vn_kv)
        for source in self.sources:
            voltages[self.node_of[source.bus]] = cmath.rect(source.vm_pu, math.radians(source.va_degree))
        queue = deque(self.source_nodes)
        while queue:
            node = queue.popleft()
            for neighbour, ratio in neighbours[node]:
                if not voltages[neighbour]:
                    voltages[neighbour] = voltages[node] * ratio
                    queue.append(neighbour)
        return np.array(voltages)

    def _ratio(self, edge: Edge) -> complex:
        part = edge.part
        if not isinstance(part, Transformer):
            return 1.0
        from_pu = part.vn_from_kv * part.from_tap_ratio / self.vn_kv[edge.from_node]
        to_pu = part.vn_to_kv * part.to_tap_ratio / self.vn_kv[edge.to_node]
        return cmath.rect(to_pu / from_pu, -math.radians(part.shift_degree))


def end_nodes(edges: Sequence[Edge]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The `from` nodes and the `to` nodes."""
    return (
        np.array([edge.from_node for edge in edges], dtype=np.int64),
        np.array([edge.to_node for edge in edges], dtype=np.int64),
    )
