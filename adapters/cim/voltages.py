"""The nominal voltage of each node, which must be the same wherever no transformer lies between."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable

from adapters.cim.classes import CONNECTORS, LINES, SWITCHES
from adapters.cim.groups import Groups
from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import Node, Topology
from adapters.cim.units import Units

# 380 and 400 kV, or 10 and 11 kV, are two names for one level.
_SAME_LEVEL = 1.15
_JOINING = frozenset((*SWITCHES, *LINES, *CONNECTORS)) - {"EquivalentBranch"}
_ALIGNED = Remark(
    "warning",
    "cim_voltage_aligned",
    "These nodes take the slightly different nominal voltage of the nodes that lines join them to",
)


def base_voltage(model: Model, record: Record | None) -> float | None:
    """The nominal voltage of an object or of its container, in the model's units."""
    container = model.follow(record, "ConnectivityNodeContainer") or model.follow(
        record, "EquipmentContainer"
    )
    for holder in (record, container, model.follow(container, "VoltageLevel")):
        if (base := model.follow(holder, "BaseVoltage")) and (voltage := base.number("nominalVoltage")):
            return voltage
    return None


def assign_voltages(topology: Topology, units: Units) -> None:
    """Set `vn_kv` of every node."""
    model = topology.model
    levels = Groups(
        [end.node for end in ends] for equipment, ends in topology.ends.items() if equipment.kind in _JOINING
    )
    members: dict[Hashable, list[Node]] = defaultdict(list)
    for node in topology.nodes.values():
        members[levels.of(node)].append(node)
    model.remarks.each(members.values(), lambda nodes: _assign_level(model, nodes, units))


def _assign_level(model: Model, nodes: list[Node], units: Units) -> None:
    stated = {
        node: voltage
        for node in nodes
        if (voltage := base_voltage(model, node.record) or base_voltage(model, node.topological))
    }
    votes = Counter(stated.values()) or _equipment_voltages(model, nodes)
    if not votes and all(end.is_blind for node in nodes for end in node.ends):
        votes[1 / units.to_kv] = 1  # Nothing reaches it, so any voltage will do.
    if not votes or round(min(votes) * units.to_kv, 9) <= 0:
        fix = "Give it or its equipment a BaseVoltage, or add the boundary file that defines that."
        raise nodes[0].record.error("cim_no_voltage", "has no positive nominal voltage.", fix)
    level = votes.most_common(1)[0][0]
    for node in nodes:
        node.vn_kv = round(level * units.to_kv, 9)
    for node, voltage in stated.items():
        if not 1 / _SAME_LEVEL < voltage / level < _SAME_LEVEL:
            cause = f"is at {voltage * units.to_kv:g} kV, but lines or switches join it to {node.vn_kv:g} kV."
            fix = "Correct its BaseVoltage, or the terminal that is at the wrong node."
            raise node.record.error("cim_voltage_mismatch", cause, fix)
        if not math.isclose(voltage, level):
            model.remarks.note(_ALIGNED, node.record)


def _equipment_voltages(model: Model, nodes: list[Node]) -> Counter[float]:
    """What the equipment on a level says of its voltage. Windings' ratings are the last resort."""
    ends = [end for node in nodes for end in node.ends]
    windings = [
        winding
        for end in ends
        for kind in ("PowerTransformerEnd", "TransformerTankEnd")
        for winding in model.referring(kind, "Terminal", end.terminal)
    ]
    others = [end.equipment for end in ends if "Transformer" not in end.equipment.kind]
    bases = Counter(voltage for record in (*windings, *others) if (voltage := base_voltage(model, record)))
    ratings = (record.number("ratedU") or record.number("nominalVoltage") for record in (*windings, *others))
    return bases or Counter(voltage for voltage in ratings if voltage)
