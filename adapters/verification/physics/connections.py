"""Supply and loops as switches move one by one, at a cost that does not grow with the grid."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property

import numpy as np

from adapters.verification.physics.wiring import Array, Wiring, islands

LEAST_LEVEL_RATIO = 1.25


class Connections:
    """Only the `watched` edges can move or be asked about. The others merge their nodes into *sections*.

    With `by_level`, a transformer between voltage levels counts as a source of the level below it.
    """

    def __init__(
        self, wiring: Wiring, conducts: Array, watched: Collection[int], *, by_level: bool = False
    ) -> None:
        self._wiring, self._roots = wiring, wiring.source_nodes
        self._counts = np.ones(len(conducts), dtype=bool)
        if by_level:
            kv = wiring.vn_kv[wiring.ends]
            crosses = kv.max(axis=1) > LEAST_LEVEL_RATIO * kv.min(axis=1)
            self._roots = np.append(self._roots, wiring.ends[crosses, kv[crosses].argmin(axis=1)])
            self._counts = ~crosses
        conducts = conducts & self._counts
        merged = conducts.copy()
        merged[list(watched)] = False
        self._section = islands(len(wiring.buses), wiring.ends[merged], self._roots)
        self._root = int(self._section[self._roots[0]])
        self._ends: dict[int, list[int]] = {
            edge: self._section[wiring.ends[edge]].tolist() for edge in watched if self._counts[edge]
        }
        self._leads: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for edge, (one, other) in self._ends.items():
            if conducts[edge]:
                self._leads[one][edge], self._leads[other][edge] = other, one
        self.loops = self.loops_with(conducts)
        """How many loops there are, those of dead parts and paths between sources included."""
        self._fed = self._reach_all()
        self.lost: set[int] = set()
        """The sections that have had supply, and have none now."""

    def loops_with(self, conducts: Array) -> int:
        """How many loops there would be if just these edges conducted."""
        size, ends = len(self._wiring.buses), self._wiring.ends[conducts & self._counts]
        return len(ends) + len(np.unique(self._roots)) - size + int(islands(size, ends, self._roots).max())

    def toggle(self, edge: int) -> bool:
        """Open an edge that conducts, or close one that does not. True if that gives something supply."""
        if edge not in self._ends:
            return False
        one, other = self._ends[edge]
        closes, cut_off = edge not in self._leads[one], self._beyond(edge)
        if closes:
            self._leads[one][edge], self._leads[other][edge] = other, one
        else:
            del self._leads[one][edge]
            self._leads[other].pop(edge, None)
        if cut_off is None:
            self.loops += 1 if closes else -1
        elif closes:
            self._fed |= cut_off
            self.lost -= cut_off
        else:
            self._fed -= cut_off
            self.lost |= cut_off
        return closes and bool(cut_off)

    def is_on_loop(self, edge: int) -> bool:
        """Whether an edge conducts, and other edges or the sources join its ends too."""
        return edge in self._leads[self._ends[edge][0]] and self._beyond(edge) is None

    def is_fed_at_both_ends(self, edge: int) -> bool:
        """Whether or not it conducts."""
        return self._fed.issuperset(self._ends[edge])

    @property
    def supplied(self) -> Array:
        """For each node, whether it has supply."""
        return np.isin(self._section, list(self._fed))

    def nodes_of(self, sections: Iterable[int]) -> list[int]:
        """All the nodes in these sections."""
        return [node for section in sections for node in self._nodes[section]]

    @cached_property
    def _nodes(self) -> dict[int, list[int]]:
        nodes = defaultdict(list)
        for node in np.flatnonzero(self._section != self._root).tolist():
            nodes[int(self._section[node])].append(node)
        return nodes

    def _beyond(self, edge: int) -> set[int] | None:
        """The sections whose supply hangs on an edge. None if its ends are joined without it."""
        one, other = (self._reach(section, edge) for section in self._ends[edge])
        if not one.isdisjoint(other):
            return None
        return other if self._root in one else one if self._root in other else set()

    def _reach(self, start: int, without: int) -> set[int]:
        """The search ends at the sources, and so never strays into another feeder."""
        seen, waiting = {start}, [start]
        for section in waiting:
            if self._root in seen:
                break
            for edge, neighbour in self._leads[section].items():
                if edge != without and neighbour not in seen:
                    seen.add(neighbour)
                    waiting.append(neighbour)
        return seen

    def _reach_all(self) -> set[int]:
        seen, waiting = {self._root}, [self._root]
        for section in waiting:
            found = set(self._leads[section].values()) - seen
            seen |= found
            waiting += found
        return seen
