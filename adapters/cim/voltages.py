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
from schemas.findings import InputError

# 380 and 400 kV, or 10 and 11 kV, are two names for one level.
_SAME_LEVEL = 1.15
_JOINING = frozenset((*SWITCHES, *LINES, *CONNECTORS)) - {"EquivalentBranch"}
_ALIGNED = Remark(
    "warning",
    "cim_voltage_aligned",
    "These nodes take the slightly different nominal voltage of the nodes that lines join them to",
)
_FROM_RATING = Remark(
    "warning",
    "cim_voltage_assumed",
    "These nodes have no BaseVoltage, so their nominal voltage is the set's nearest to the rating of their "
    "equipment, or else that rating",
    "Give them a BaseVoltage: their voltage limits depend on it.",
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


def assign_voltages(topology: Topology, units: Units) -> list[Node]:
    """Set `vn_kv` of every node. Those that are given back have none, and 1 kV stands in for it."""
    model = topology.model
    levels = Groups(
        [end.node for end in ends] for equipment, ends in topology.ends.items() if equipment.kind in _JOINING
    )
    members: dict[Hashable, list[Node]] = defaultdict(list)
    for node in topology.nodes.values():
        members[levels.of(node)].append(node)
    model.remarks.each(members.values(), lambda nodes: _assign_level(model, nodes, units))
    unknown = [node for node in topology.nodes.values() if not node.vn_kv]
    for node in unknown:
        node.vn_kv = 1.0
    return unknown


def missing_voltage(model: Model, node: Node) -> InputError:
    """The error for a node that can have supply, with the object at which its way to a voltage breaks off."""
    cause, holder = "has no positive nominal voltage.", node.record
    for name in ("ConnectivityNodeContainer", "VoltageLevel", "BaseVoltage"):
        if name in holder.values and model.follow(holder, name) is None:
            cause = f"has no nominal voltage, since no file defines the {name} {holder.values[name]}."
        holder = model.follow(holder, name) or holder
    fix = (
        "Give it or its equipment a BaseVoltage, or add the file that defines that, such as the boundary set."
    )
    return node.record.error("cim_no_voltage", cause, fix)


def _assign_level(model: Model, nodes: list[Node], units: Units) -> None:
    stated = {
        node: voltage
        for node in nodes
        if (voltage := base_voltage(model, node.record) or base_voltage(model, node.topological))
    }
    votes = Counter(stated.values()) or _equipment_voltages(model, nodes)
    if not votes:
        return
    if round(min(votes) * units.to_kv, 9) <= 0:
        raise missing_voltage(model, nodes[0])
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
    bases = (
        base_voltage(model, record) or record.number("nominalVoltage") for record in (*windings, *others)
    )
    if votes := Counter(filter(None, bases)):
        return votes
    ratings = list(filter(None, (record.number("ratedU") for record in (*windings, *others))))
    for node in nodes if ratings else ():
        model.remarks.note(_FROM_RATING, node.record)
    return Counter(_nearest_level(model, rating) for rating in ratings)


def _nearest_level(model: Model, rating: float) -> float:
    """A winding is often rated some 5 % above the nominal voltage of its grid."""
    levels = (base.number("nominalVoltage") or 0.0 for base in model.all("BaseVoltage"))
    near = (level for level in levels if 1 / _SAME_LEVEL < level / rating < _SAME_LEVEL)
    return min(near, key=lambda level: abs(level - rating), default=rating)
