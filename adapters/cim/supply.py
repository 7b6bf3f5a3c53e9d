"""Which nodes have supply as the grid stands, which could get it, and by which way."""

from collections.abc import Callable, Iterable

from adapters.cim.classes import CONNECTORS, LINES, SWITCHES, TRANSFORMERS
from adapters.cim.record import Record
from adapters.cim.state import State
from adapters.cim.topology import End, Node, Topology

_CONDUCTING = frozenset((*SWITCHES, *LINES, *TRANSFORMERS, *CONNECTORS))


class Supply:
    """A walk from the sources: first over what conducts now, and then over all that could."""

    def __init__(self, topology: Topology, state: State) -> None:
        self._topology, self._state = topology, state
        self.live: set[Node] = set()
        self.reached: dict[Node, End | None] = {}
        """Every node that some switching supplies, with the near end of the equipment that feeds it."""

    def trace(self, sources: Iterable[Node], infeeds: set[Record]) -> None:
        """`infeeds` would supply their own part, so SvStatus cannot mean that they lacked supply."""
        self.reached = dict.fromkeys(sources)
        self._spread(self._conducting_ends)
        self.live = set(self.reached)
        model = self._topology.model
        for status in model.all("SvStatus"):
            equipment = model.follow(status, "ConductingEquipment")
            if equipment and equipment not in infeeds and self.live.isdisjoint(self._nodes(equipment)):
                self._state.unsupplied.add(equipment)
        self._spread(self._all_ends)

    def in_service(self, node: Node) -> bool:
        """A node is out of service if all its busbar sections are."""
        busbars = node.busbars
        return not busbars or any(map(self._state.in_service, busbars))

    def _nodes(self, equipment: Record) -> list[Node]:
        """Where it is connected. A transformer and its tanks share their terminals."""
        model, ends = self._topology.model, self._topology.ends
        tanks = model.referring("TransformerTank", "PowerTransformer", equipment)
        parts = (equipment, model.follow(equipment, "PowerTransformer"), *tanks)
        return [end.node for part in parts if part for end in ends.get(part, ()) if end.connected]

    def _spread(self, ends_of: Callable[[Record], list[End]]) -> None:
        queue = list(self.reached)
        passed: set[Record] = set()

        def leave(node: Node) -> None:
            for near in node.ends if self.in_service(node) else ():
                equipment = near.equipment
                if equipment.kind in _CONDUCTING and equipment not in passed:
                    ends = ends_of(equipment)
                    if near in ends:
                        passed.add(equipment)
                        new = [far.node for far in ends if far.node not in self.reached]
                        self.reached.update(dict.fromkeys(new, near))
                        queue.extend(new)

        self._topology.model.remarks.each(queue, leave)

    def _all_ends(self, equipment: Record) -> list[End]:
        ends = self._topology.ends[equipment] if self._state.in_service(equipment) else []
        return [end for end in ends if not end.is_neutral]

    def _conducting_ends(self, equipment: Record) -> list[End]:
        if equipment.kind in SWITCHES and self._state.is_open(equipment):
            return []
        return [end for end in self._all_ends(equipment) if end.connected]
