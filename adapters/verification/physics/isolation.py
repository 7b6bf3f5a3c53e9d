"""What a fault trips and what isolates it, worked out from the wiring alone."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from adapters.verification.physics.wiring import Wiring
from schemas.feeder import Branch, Switch
from schemas.study import Study

Edges = frozenset[int]


class SupplyPaths:
    """Who loses supply when a few switches of one state move, at a cost that follows what they feed."""

    def __init__(self, wiring: Wiring, open_ids: Collection[str]) -> None:
        self.wiring, self.ends = wiring, wiring.ends.tolist()
        self.conducts: list[bool] = wiring.conducting(open_ids).tolist()
        self.at: list[list[tuple[int, int]]] = [[] for _ in wiring.buses]
        for edge, (one, other) in enumerate(self.ends):
            self.at[one].append((edge, other))
            self.at[other].append((edge, one))
        self.depth = dict.fromkeys(wiring.source_nodes.tolist(), 0)
        """Each node that has supply, with its distance from a source."""
        self._fed_by: dict[int, int] = {}
        self._children: list[list[int]] = [[] for _ in wiring.buses]
        waiting = list(self.depth)
        for node in waiting:
            for edge, other in self.at[node]:
                if self.conducts[edge] and other not in self.depth:
                    self.depth[other], self._fed_by[edge] = self.depth[node] + 1, other
                    self._children[node].append(other)
                    waiting.append(other)
        self._dead = [node for node in range(len(wiring.buses)) if node not in self.depth]

    def lost(self, moved: Collection[int]) -> set[int]:
        """The nodes that have supply, and lose it once these edges are opened or closed."""
        below = [self._fed_by[edge] for edge in moved if edge in self._fed_by]
        for node in below:
            below += self._children[node]
        dark = {*below, *self._dead}
        back = [node for node in dark if any(far not in dark for far in self._joined(node, moved))]
        dark.difference_update(back)
        for node in back:
            reached = dark.intersection(self._joined(node, moved))
            dark -= reached
            back += reached
        return dark.difference(self._dead)

    def _joined(self, node: int, moved: Collection[int]) -> list[int]:
        return [far for edge, far in self.at[node] if self.conducts[edge] != (edge in moved)]

    def reach(self, starts: Iterable[int], stops_at: Callable[[int], bool]) -> tuple[set[int], Edges]:
        """The nodes that closed edges lead to without a stop, and the stops on the way out of them."""
        inside = set(starts)
        waiting = list(inside)
        for node in waiting:
            found = {
                far for edge, far in self.at[node] if self.conducts[edge] and not stops_at(edge)
            } - inside
            inside |= found
            waiting += found
        ways_out = (edge for node in inside for edge, far in self.at[node] if far not in inside)
        return inside, frozenset(edge for edge in ways_out if self.conducts[edge])


class Cleared(NamedTuple):
    """One fault, cleared and isolated."""

    element: int
    tripped: Edges
    tripped_nodes: set[int]
    opened: Edges
    faulted_nodes: set[int]
    dark_nodes: set[int]


class Protection:
    """The rules of the manual's page on outages. Without a `crew`, only remote switches move."""

    def __init__(self, paths: SupplyPaths, study: Study, *, crew: bool = True) -> None:
        self.paths, self._study, self._crew, wiring = paths, study, crew, paths.wiring
        self._parts, self._sources = wiring.parts, set(wiring.source_nodes.tolist())
        marked = (part.id for part in wiring.parts if part.tagged_out or getattr(part, "earthed", False))
        self._locked = wiring.with_their_switches((*study.scope.locked, *marked))
        self._unlocked = wiring.with_their_switches(study.scope.operable)
        self._station, _ = paths.reach(self._sources, lambda e: self._is_stated(e) or self._is_of_a_line(e))
        heads = [edge for node in self._station for edge, _ in paths.at[node] if self._is_of_a_line(edge)]
        heads += [edge for node in self._sources for edge, _ in paths.at[node]]
        self._assumed = {edge for edge in heads if not self._is_stated(edge)}
        self._cleared: dict[int, tuple[Edges, set[int]]] = {}

    @property
    def elements(self) -> list[int]:
        """The branches and transformers that have supply."""
        paths = self.paths
        live = (
            edge for edge, (node, _) in enumerate(paths.ends) if paths.conducts[edge] and node in paths.depth
        )
        return [edge for edge in live if not isinstance(self._parts[edge], Switch)]

    def clear(self, element: int) -> Cleared:
        """A branch that is its own switch is parted at both ends. An assumed breaker parts only one."""
        tripped, tripped_nodes = self._trip(element)
        faulted, opened = set[int](), frozenset({element})
        if not self._parts_itself(element):
            starts = self._far_end(element) if element in tripped else self.paths.ends[element]
            faulted, around = self.paths.reach(starts, lambda edge: edge in tripped or self._isolates(edge))
            opened = around | (opened & tripped)
        opened |= {edge for edge in tripped - self._assumed if not self._is_in_reach(edge)}
        return Cleared(element, tripped, tripped_nodes, opened, faulted, self.paths.lost(opened))

    def hours(self, fault: Cleared, operated: Iterable[int]) -> tuple[float, float]:
        """Until what tripped is closed again, and until the resupply is done."""
        by_hand = fault.opened - (
            fault.tripped - ({fault.element} if self._parts_itself(fault.element) else set())
        )
        live_side = {edge for edge in by_hand if not fault.dark_nodes.issuperset(self.paths.ends[edge])}
        reclosed = fault.tripped - fault.opened - self._assumed
        first, last = (
            max(map(self._switching_h, each), default=0.0)
            for each in (reclosed | live_side, {*reclosed, *by_hand, *operated})
        )
        return first, last

    def _trip(self, element: int) -> tuple[Edges, set[int]]:
        starts = self._far_end(element) if element in self._assumed else self.paths.ends[element]
        if not starts:
            return frozenset({element}), set()
        if starts[0] not in self._cleared:
            zone, around = self.paths.reach(
                starts, lambda edge: edge in self._assumed or self._is_stated(edge)
            )
            dark = self.paths.lost(around)
            feeding = frozenset(edge for edge in around if not dark.issuperset(self.paths.ends[edge]))
            self._cleared |= dict.fromkeys(zone, (feeding, dark))
        return self._cleared[starts[0]]

    def _far_end(self, element: int) -> list[int]:
        ends = [node for node in self.paths.ends[element] if node not in self._sources]
        return sorted(ends, key=lambda node: (node in self._station, -self.paths.depth[node]))[:1]

    def _is_stated(self, edge: int) -> bool:
        part = self._parts[edge]
        return isinstance(part, Switch) and part.kind in ("breaker", "recloser", "fuse")

    def _is_of_a_line(self, edge: int) -> bool:
        part, wiring = self._parts[edge], self.paths.wiring
        owner = (
            self._parts[wiring.edge_of[part.element]] if isinstance(part, Switch) and part.element else part
        )
        return isinstance(owner, Branch)

    def _is_in_reach(self, edge: int) -> bool:
        return getattr(self._parts[edge], "remote", False) or (
            self._crew and not self._study.scope.remote_only
        )

    def _is_free(self, edge: int) -> bool:
        """Nothing at a bus that is held for work may move. The far side of an end switch is no bus."""
        wiring, part = self.paths.wiring, self._parts[edge]
        buses = [wiring.buses[node] for node in self.paths.ends[edge] if node < len(wiring.node_of)]
        is_held = part.id in self._locked or any(bus.tagged_out or bus.earthed for bus in buses)
        return not is_held and (self._crew or getattr(part, "remote", False))

    def _parts_itself(self, edge: int) -> bool:
        part = self._parts[edge]
        return (
            isinstance(part, Branch)
            and (part.switchable or part.id in self._unlocked)
            and self._is_free(edge)
        )

    def _isolates(self, edge: int) -> bool:
        part, kinds = self._parts[edge], self._study.scope.operable_kinds
        if not (isinstance(part, Branch | Switch) and self._is_free(edge)):
            return False
        if part.id in self._unlocked or not self._is_in_reach(edge):
            return part.id in self._unlocked
        if isinstance(part, Branch) or part.switchable is not None:
            return bool(part.switchable)
        return part.operable or part.kind == "disconnector" if kinds is None else part.kind in kinds

    def _switching_h(self, edge: int) -> float:
        part, settings = self._parts[edge], self._study.outages
        if isinstance(part, Switch) and part.switching_h is not None:
            return part.switching_h
        return settings.remote_switching_h if getattr(part, "remote", False) else settings.manual_switching_h
