"""Terminals, and the nodes at which they meet.

Connectivity nodes are used wherever a terminal has one. They hold in every switch state, whereas
topological nodes hold only in the state that they were worked out for.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from adapters.cim.classes import CONNECTORS, LINES, SWITCHES
from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

_MISSING_NODE = Remark(
    "warning",
    "cim_missing_node",
    "These end at nodes that no file defines, which are taken as plain junctions",
    "Add the boundary files.",
)
_LOOSE_END = Remark("warning", "cim_loose_end", "These have a terminal that is at no node, and so ends blind")
_SHORTED = Remark(
    "warning",
    "cim_ends_at_one_node",
    "These have both terminals at one node, so they carry nothing through and are not operated",
    "To plan with such switches, export the model with its connectivity nodes.",
)
_SPLIT_NODE = Remark(
    "warning",
    "cim_mixed_topology",
    "These name only a topological node of several connectivity nodes, and are put on its busbar",
)


@dataclass(slots=True, eq=False)
class Node:
    """A bus of the feeder."""

    record: Record
    """The connectivity node or topological node, or the terminal of a blind end."""
    topological: Record | None = None
    ends: list["End"] = field(default_factory=list)
    vn_kv: float = 0.0

    @property
    def id(self) -> str:
        return self.record.id

    @property
    def busbars(self) -> list[Record]:
        return [end.equipment for end in self.ends if end.equipment.kind == "BusbarSection"]

    @property
    def name(self) -> str | None:
        records = (*self.busbars, self.record, self.topological)
        return next((record.name for record in records if record and record.name), None)


@dataclass(slots=True, eq=False)
class End:
    """A terminal of a piece of equipment."""

    terminal: Record
    equipment: Record
    node: Node

    @property
    def connected(self) -> bool:
        return self.terminal.flag("connected") is not False

    @property
    def is_neutral(self) -> bool:
        return "phases" in self.terminal.values and self.terminal.choice("phases") == "N"

    @property
    def is_blind(self) -> bool:
        return self.node.record is self.terminal


class Topology:
    """Every piece of conducting equipment, with its ends in order."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.nodes: dict[str, Node] = {}
        self.ends: dict[Record, list[End]] = {}
        self.end_of: dict[str, End] = {}
        self._within: dict[str, list[Node]] = {}
        terminals = sorted(
            model.all("Terminal"), key=lambda terminal: "ConnectivityNode" not in terminal.values
        )
        model.remarks.each(terminals, self._attach)
        model.remarks.each(self.ends, self._order)

    def connected_nodes(self, equipment: Record) -> Iterator[Node]:
        return (end.node for end in self.ends[equipment] if end.connected)

    def _attach(self, terminal: Record) -> None:
        equipment = self.model.follow(terminal, "ConductingEquipment") or self._tank_of(terminal)
        if equipment is None:
            fix = "Add the EQ file that defines its equipment."
            raise terminal.error("cim_missing_object", "belongs to no equipment in the model.", fix)
        node = self._node_of(terminal, equipment)
        if node is None:
            if terminal.flag("connected") is not False and equipment.kind not in CONNECTORS:
                self.model.remarks.note(_LOOSE_END, equipment)
            node = self._node(terminal)
        end = self.end_of[terminal.key] = End(terminal, equipment, node)
        self.ends.setdefault(equipment, []).append(end)
        node.ends.append(end)

    def _tank_of(self, terminal: Record) -> Record | None:
        tank_ends = self.model.referring("TransformerTankEnd", "Terminal", terminal)
        return self.model.follow(tank_ends[0], "TransformerTank") if tank_ends else None

    def _node_of(self, terminal: Record, equipment: Record) -> Node | None:
        if "ConnectivityNode" in terminal.values:
            node = self._node(self._target(terminal, "ConnectivityNode", equipment))
            if node.topological is None:
                follow = self.model.follow
                node.topological = follow(node.record, "TopologicalNode") or follow(
                    terminal, "TopologicalNode"
                )
                if node.topological:
                    self._within.setdefault(node.topological.key, []).append(node)
            return node
        if "TopologicalNode" not in terminal.values:
            return None
        topological = self._target(terminal, "TopologicalNode", equipment)
        if within := self._within.get(topological.key):
            if len(within) > 1:
                self.model.remarks.note(_SPLIT_NODE, equipment)
            return next((node for node in within if node.busbars), within[0])
        node = self._node(topological)
        node.topological = topological
        return node

    def _target(self, terminal: Record, name: str, equipment: Record) -> Record:
        if record := self.model.follow(terminal, name):
            return record
        self.model.remarks.note(_MISSING_NODE, equipment)
        key = str(terminal.values[name])
        return Record(key, name, key, terminal.file, terminal.line)

    def _node(self, record: Record) -> Node:
        if record.key not in self.nodes:
            self.nodes[record.key] = Node(record)
        return self.nodes[record.key]

    def _order(self, equipment: Record) -> None:
        ends = self.ends[equipment]
        ends.sort(key=lambda end: end.terminal.number("sequenceNumber") or 0)
        if len(ends) == 2 and ends[0].node is ends[1].node and equipment.kind in (*SWITCHES, *LINES):
            self.model.remarks.note(_SHORTED, equipment)
            ends[1].node.ends.remove(ends[1])
            ends[1].node = self._node(ends[1].terminal)
            ends[1].node.ends.append(ends[1])
