"""Which equipment holds the voltage, and at what value.

CIM has no class for a slack. Each island takes the equipment with the best claim, and what is passed over
injects its stated power.
"""

import math
from collections import defaultdict
from collections.abc import Hashable
from enum import IntEnum

from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.source_names import how_to_name_one
from adapters.cim.topology import Node
from schemas.findings import InputError
from schemas.reading import NamedSource

_CLASSES = ("ExternalNetworkInjection", "EnergySource", "EquivalentInjection", "SynchronousMachine")
_NEGLIGIBLE_PU = 1e-4
_PLAUSIBLE_PU = (0.7, 1.3)
# IEC 60909's factor on the voltage behind the highest short-circuit current.
_VOLTAGE_FACTOR = 1.1
# The point behind a source's impedance is this many times as strong as its terminal.
_STIFFNESS = 1e4
_CHOSEN = Remark(
    "warning",
    "cim_source_chosen",
    "The model marks no slack for their part of the grid, so these hold its voltage",
    "To choose another, name it under [input] sources.",
)
_NOMINAL = Remark(
    "warning",
    "cim_source_voltage",
    "These sources have no usable voltage target or solved voltage, and are held at 1 pu",
    "To set another, name the bus with vm_pu under [input] sources.",
)
_REMOTE = Remark(
    "warning",
    "cim_source_voltage",
    "These sources regulate another bus, and their own is held at that target in per unit",
)
_BEHIND_IMPEDANCE = Remark(
    "info",
    "cim_source_impedance",
    "These sources stand behind their r and x, as a branch whose loss is counted",
)
_OUTRANKED = Remark(
    "info",
    "cim_source_outranked",
    "These do not regulate voltage and are outranked in referencePriority, so they keep their stated power",
)


class _Claim(IntEnum):
    """Lower is better."""

    STATED = 0
    REFERENCE_MACHINE = 1
    GRID_ABOVE = 2
    REGULATING_MACHINE = 3


def trace_supply(grid: Grid, named: tuple[NamedSource, ...]) -> dict[Record, _Claim]:
    """Find the equipment that may hold the voltage, and from it the nodes that have supply."""
    claims: dict[Record, _Claim] = {}
    infeeds: set[Record] = set()

    def weigh(record: Record) -> None:
        end, claim = grid.ends(record, 1)[0], _claim(grid, record)
        if claim is not None and claim < _Claim.REGULATING_MACHINE:
            infeeds.add(record)
        if claim is not None and not end.is_blind and grid.conducts(record):
            claims[record] = claim

    grid.remarks.each(grid.equipment(*_CLASSES), weigh)
    buses = {source.bus for source in named}
    nodes = [node for node in grid.topology.nodes.values() if node.id in buses] if buses else []
    nodes += [grid.topology.ends[record][0].node for record in claims if record in infeeds]
    grid.supply.trace(nodes or [grid.topology.ends[record][0].node for record in claims], infeeds)
    return claims


def read_sources(
    grid: Grid, claims: dict[Record, _Claim], named: tuple[NamedSource, ...], file: str
) -> set[Record]:
    """Add the model's own sources, and give the equipment that they stand for."""
    chosen = _choose(grid, claims, named)
    # An error so far may be what hides the source.
    if not chosen and not named and not grid.remarks.has_errors:
        cause = "The model has no source: no ExternalNetworkInjection, EnergySource with a voltage, "
        cause += "or machine that regulates voltage is connected and in service."
        grid.remarks.fail(InputError.of("no_source", cause, how_to_name_one(grid), file=file))
    at_node: dict[Node, list[Record]] = defaultdict(list)
    for record in chosen:
        at_node[grid.topology.ends[record][0].node].append(record)
    held = {source.bus for source in named}
    own = (records for node, records in at_node.items() if node.id not in held)
    grid.remarks.each(own, lambda records: _add_source(grid, records))
    return set(chosen)


def _claim(grid: Grid, record: Record) -> _Claim | None:
    voltage_control = grid.state.voltage_control
    is_reference = (record.number("referencePriority") or 0) > 0
    if record.kind == "ExternalNetworkInjection":
        return _Claim.STATED if is_reference or voltage_control(record) else _Claim.GRID_ABOVE
    if record.kind == "EquivalentInjection":
        return _Claim.GRID_ABOVE if record.flag("regulationStatus") else None
    if record.kind == "SynchronousMachine":
        if is_reference:
            return _Claim.REFERENCE_MACHINE
        return _Claim.REGULATING_MACHINE if voltage_control(record) else None
    power = record.number("activePower")
    if record.number("voltageMagnitude"):
        return _Claim.STATED if power is None else _Claim.GRID_ABOVE
    return _Claim.REGULATING_MACHINE if power is None and record.number("nominalVoltage") else None


def _choose(grid: Grid, claims: dict[Record, _Claim], named: tuple[NamedSource, ...]) -> list[Record]:
    def node_id(record: Record) -> str:
        return grid.topology.ends[record][0].node.id

    def precedence(record: Record) -> tuple[float, ...]:
        size = record.number("ratedS") or abs(record.number("p") or record.number("activePower") or 0.0)
        level_kv = grid.topology.ends[record][0].node.vn_kv
        return claims[record], record.number("referencePriority") or math.inf, -level_kv, -size

    if len(claims) == 1 and _Claim.STATED in claims.values():
        return list(claims)
    islands = grid.islands(as_given=True)
    outranked = _outranked(grid, {record: islands.of(node_id(record)) for record in claims})
    claims = claims | dict.fromkeys(outranked, _Claim.GRID_ABOVE)
    chosen = [record for record, claim in claims.items() if claim == _Claim.STATED]
    others = sorted((record for record in claims if claims[record] != _Claim.STATED), key=precedence)
    fed: set[Hashable] = {islands.of(bus) for bus in (*map(node_id, chosen), *(s.bus for s in named))}
    for record in others:
        # A generator in a dead part of a grid that has a source is no source.
        is_mere_generator = claims[record] == _Claim.REGULATING_MACHINE and bool(fed)
        if islands.of(node_id(record)) not in fed and not is_mere_generator:
            fed.add(islands.of(node_id(record)))
            chosen.append(record)
            if claims[record] != _Claim.REFERENCE_MACHINE:
                grid.remarks.note(_CHOSEN, record)
    return chosen


def _outranked(grid: Grid, island_of: dict[Record, Hashable]) -> list[Record]:
    """A priority only ranks the candidates for an island's one reference. It makes no second slack."""
    priorities = {r: priority for r in island_of if (priority := r.number("referencePriority") or 0) > 0}
    best: dict[Hashable, float] = {}
    for record in sorted(priorities, key=priorities.__getitem__):
        best.setdefault(island_of[record], priorities[record])
    outranked = [
        record
        for record, priority in priorities.items()
        if record.kind == "ExternalNetworkInjection"
        and priority > best[island_of[record]]
        and not grid.state.voltage_control(record)
    ]
    for record in outranked:
        grid.remarks.note(_OUTRANKED, record)
    return outranked


def _add_source(grid: Grid, records: list[Record]) -> None:
    """One source for all the infeeds at a node. The first sets its voltage, and all feed a fault."""
    record = records[0]
    node = grid.topology.ends[record][0].node
    if record.kind == "EnergySource" and "voltageAngle" in record.values:
        va_degree = math.degrees(record.required("voltageAngle"))
    else:
        va_degree = grid.state.solution.angle_degree(node)
    bus = _held_bus(grid, record, node)
    fields = {"bus": bus, "vm_pu": _voltage_pu(grid, record, node), "va_degree": va_degree}
    faults_mva = [_short_circuit_mva(each, node) for each in records]
    if all(faults_mva) and (fault_mva := sum(faults_mva)).imag > 0:
        fields["short_circuit_mva"] = abs(fault_mva) * (1 if bus == node.id else _STIFFNESS)
        fields["short_circuit_rx"] = abs(fault_mva.real) / fault_mva.imag
    grid.add("sources", record, fields)


def _short_circuit_mva(record: Record, node: Node) -> complex:
    """With the angle of its impedance. It is zero where the model does not say."""
    if current_a := record.number("maxInitialSymShCCurrent"):
        # Exporters write zero for a ratio that is not set, and IEC 60909 then takes 0.1.
        direction = complex(record.number("maxR1ToX1Ratio") or 0.1, 1)
        return math.sqrt(3) * node.vn_kv * current_a / 1e3 * direction / abs(direction)
    ohm = record.complex("r", "x") if record.kind in ("EnergySource", "EquivalentInjection") else 0j
    return ohm and _VOLTAGE_FACTOR * node.vn_kv**2 / ohm.conjugate()


def _voltage_pu(grid: Grid, record: Record, node: Node) -> float:
    control = grid.state.voltage_control(record)
    regulated = control and grid.topology.end_of.get(control.values.get("Terminal", ""))
    target_node = regulated.node if regulated else node
    stated = record.number("voltageMagnitude") or record.number("regulationTarget")
    target = stated or (control.number("targetValue") if control else None)
    target_pu = grid.units.per_unit(target, target_node.vn_kv, _PLAUSIBLE_PU)
    solved_pu = grid.units.per_unit(grid.state.solution.voltage(node), node.vn_kv, _PLAUSIBLE_PU)
    is_local = target_node is node or (node.topological and target_node.topological is node.topological)
    if target_pu and not is_local and not solved_pu:
        grid.remarks.note(_REMOTE, record)
    if not target_pu and not solved_pu:
        grid.remarks.note(_NOMINAL, record)
    return (target_pu if is_local else None) or solved_pu or target_pu or 1.0


def _held_bus(grid: Grid, record: Record, node: Node) -> str:
    """The voltage of an EnergySource is the one behind its impedance."""
    ohm = record.complex("r", "x") if record.number("voltageMagnitude") else 0j
    if abs(ohm) / node.vn_kv**2 < _NEGLIGIBLE_PU:
        return node.id
    grid.remarks.note(_BEHIND_IMPEDANCE, record)
    grid.add("buses", record, {"vn_kv": node.vn_kv, "internal": True})
    ends = {"from_bus": record.id, "to_bus": node.id}
    grid.add("branches", record, {**ends, "r_ohm": ohm.real, "x_ohm": ohm.imag, "switchable": False})
    return record.id
