"""What trips after a fault, and which switches then isolate it."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from hsop.model.arrays import Array
from hsop.model.graphs import groups, on_loops, ties_to_root
from hsop.model.network import Network
from hsop.model.outage_switchgear import Switchgear
from hsop.model.topology import supplied
from schemas.feeder import Branch, Switch


class Isolation(NamedTuple):
    """One fault, up to the moment at which resupply begins."""

    element: int
    tripped: tuple[int, ...]
    tripped_nodes: Array
    """The nodes that lose supply when the fault is cleared."""
    opened: tuple[int, ...]
    """The edges that stay open around the fault."""
    faulted_nodes: tuple[int, ...]
    """The nodes that no switch parts from the fault."""
    dark_nodes: Array
    """The nodes that are still without supply once the rest of what tripped is closed again."""

    @property
    def key(self) -> tuple[tuple[int, ...], ...]:
        """Equal for faults that leave the same grid to resupply, as those between the same switches do."""
        return self.opened, self.faulted_nodes


class Isolator:
    """Isolates the faults of one switch state."""

    def __init__(self, network: Network, gear: Switchgear, closed: Array) -> None:
        self.network, self.gear, self.closed = network, gear, closed
        self.live = supplied(network, closed)
        self._conducts, self._ends = closed & self.live[network.ends[:, 0]], network.ends.tolist()
        self._sources = len(network.source_voltages)
        self._edges_at: list[list[int]] = [[] for _ in network.buses]
        for edge in np.flatnonzero(self._conducts).tolist():
            for node in self._ends[edge]:
                self._edges_at[node].append(edge)
        self._tree = _SupplyTree(network, self._conducts)
        self._in_station, self.assumed = self._assume_breakers()
        self._protects, self._isolates = (gear.protects | self.assumed).tolist(), gear.isolates.tolist()
        self._trips: dict[int, tuple[tuple[int, ...], Array]] = {}

    @cached_property
    def elements(self) -> list[int]:
        """The branches and transformers that are live."""
        parts = self.network.parts
        return [
            edge for edge in np.flatnonzero(self._conducts).tolist() if not isinstance(parts[edge], Switch)
        ]

    def isolate(self, element: int) -> Isolation:
        """The nearest switches that may be opened, and no further out than what tripped."""
        tripped, tripped_nodes = self._trip(element)
        faulted: set[int] = set()
        opened = {element}
        if not self.gear.parts_itself[element]:
            starts = self._beyond(element) if element in tripped else self._ends[element]
            faulted, around = self._zone(starts, self._isolates, tripped)
            opened = around | opened.intersection(tripped)
        opened.update(edge for edge in tripped if not (self.gear.recloses[edge] or self.assumed[edge]))
        dark = self._dark_without(opened)
        return Isolation(element, tripped, tripped_nodes, tuple(sorted(opened)), tuple(sorted(faulted)), dark)

    def waits_h(self, fault: Isolation, operated: Sequence[int]) -> tuple[float, float]:
        """How long it takes until what tripped is closed again, and until these switches are operated too.

        The first waits only for the isolating switches on the live side of the fault.
        """
        hours = self.gear.hours
        reclosed = [edge for edge in fault.tripped if edge not in fault.opened and not self.assumed[edge]]
        opened = [
            edge for edge in fault.opened if edge not in fault.tripped or self._parts_itself(fault, edge)
        ]
        dark = set(fault.dark_nodes.tolist())
        live_side = [edge for edge in opened if not dark.issuperset(self._ends[edge])]
        return hours[reclosed + live_side].max(initial=0.0), hours[[*reclosed, *opened, *operated]].max(
            initial=0.0
        )

    def _parts_itself(self, fault: Isolation, edge: int) -> bool:
        return edge == fault.element and self.gear.parts_itself[edge]

    def _assume_breakers(self) -> tuple[Array, Array]:
        """Where no breaker or fuse is stated, one is taken to stand at each source and each feeder's head."""
        network, ends, sources = self.network, self.network.ends, ties_to_root(np.arange(self._sources))
        lines = {branch.id for branch in network.feeder.branches}
        of_line = np.array(
            [isinstance(p, Branch) or (isinstance(p, Switch) and p.element in lines) for p in network.parts],
            bool,
        )
        unprotected = self._conducts & ~self.gear.protects
        in_station = groups(len(network.buses), np.vstack((ends[unprotected & ~of_line], sources))) == 0
        is_head = (ends < self._sources).any(axis=1) | (of_line & in_station[ends].any(axis=1))
        return in_station, unprotected & is_head

    def _beyond(self, element: int) -> list[int]:
        """The end that an assumed breaker does not part from its element. A source is never that end."""
        ends = [node for node in self._ends[element] if node >= self._sources]
        return sorted(ends, key=lambda node: (self._in_station[node], -self._tree.place[node]))[:1]

    def _trip(self, element: int) -> tuple[tuple[int, ...], Array]:
        """Of the breakers and fuses around a fault, those that feed it, and the nodes that they cut off."""
        starts = self._beyond(element) if self._protects[element] else self._ends[element]
        if not starts:
            return (element,), np.empty(0, np.int64)
        if starts[0] not in self._trips:
            zone, around = self._zone(starts, self._protects, ())
            dark = self._dark_without(around)
            unfed = set(dark.tolist())
            feeding = tuple(sorted(edge for edge in around if not unfed.issuperset(self._ends[edge])))
            self._trips.update(dict.fromkeys(zone, (feeding, dark)))
        return self._trips[starts[0]]

    def _zone(
        self, starts: Iterable[int], stops: list[bool], more: Collection[int]
    ) -> tuple[set[int], set[int]]:
        """The nodes that are reached without crossing one of the stops, and the stops that lead out."""
        zone, met = set(starts), set()
        waiting = list(zone)
        while waiting:
            for edge in self._edges_at[waiting.pop()]:
                if stops[edge] or edge in more:
                    met.add(edge)
                    continue
                reached = [node for node in self._ends[edge] if node not in zone]
                zone.update(reached)
                waiting += reached
        return zone, {edge for edge in met if not zone.issuperset(self._ends[edge])}

    def _dark_without(self, edges: Collection[int]) -> Array:
        if not self._tree.looped.intersection(edges):
            return self._tree.nodes_below([self._ends[edge] for edge in edges])
        closed = self.closed.copy()
        closed[list(edges)] = False
        return np.flatnonzero(self.live & ~supplied(self.network, closed))


class _SupplyTree:
    """The live nodes in depth-first order, in which all that one edge feeds lies side by side."""

    def __init__(self, network: Network, conducts: Array) -> None:
        nodes, edges = len(network.buses), np.flatnonzero(conducts)
        ends = np.vstack((network.ends[edges], ties_to_root(np.arange(1, len(network.source_voltages)))))
        # With the sources as one node, none of them can come to lie below another.
        merged = np.where(ends < len(network.source_voltages), 0, ends)
        graph = csr_array((np.ones(len(ends)), tuple(merged.T)), shape=(nodes, nodes))
        order, parents = csgraph.depth_first_order(graph, 0, directed=False)
        self._order, place, self._sizes = order.astype(np.int64), np.zeros(nodes, np.int64), [1] * nodes
        place[order] = np.arange(len(order))
        self.place: list[int] = place.tolist()
        for node, parent in zip(order[:0:-1].tolist(), parents[order[:0:-1]].tolist(), strict=True):
            self._sizes[parent] += self._sizes[node]
        is_radial = len(edges) == len(order) - 1
        self.looped = set() if is_radial else set(edges[on_loops(nodes, ends)[: len(edges)]].tolist())

    def nodes_below(self, ends: list[list[int]]) -> Array:
        """What these edges feed, none of which lies on a loop."""
        runs, end = [self._order[:0]], 0
        for first in sorted(max(self.place[one], self.place[other]) for one, other in ends):
            if first >= end:
                end = first + self._sizes[self._order[first]]
                runs.append(self._order[first:end])
        return np.concatenate(runs)
