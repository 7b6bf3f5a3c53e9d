"""Which equipment holds the voltage, and at what value.

CIM has no class for a slack. Each island takes the equipment with the best claim, and what is passed over
injects its stated power.
"""

import math
from collections import defaultdict
from collections.abc import Hashable
from enum import IntEnum

from adapters.cim.grid import Grid
from adapters.cim.record import Record, key_of
from adapters.cim.remarks import Remark
from adapters.cim.topology import Node
from schemas.findings import InputError
from schemas.reading import NamedSource

_CLASSES = ("ExternalNetworkInjection", "EnergySource", "EquivalentInjection", "SynchronousMachine")
_NEGLIGIBLE_PU = 1e-4
_NAMING = 'Name one with --source, or in the study: under [input], write sources = [{{ bus = "{}" }}].'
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


class _Claim(IntEnum):
    """Lower is better."""

    STATED = 0
    REFERENCE_MACHINE = 1
    GRID_ABOVE = 2
    REGULATING_MACHINE = 3


def resolve_named(grid: Grid, named: tuple[NamedSource, ...]) -> tuple[NamedSource, ...]:
    """The study's sources, with each busbar section, node or name turned into the id of a bus."""
    resolved: list[NamedSource] = []
    grid.remarks.each(
        named, lambda source: resolved.append(source.model_copy(update={"bus": _find(grid, source.bus).id}))
    )
    return tuple(resolved)


def _find(grid: Grid, label: str) -> Node:
    key, nodes = key_of(label), grid.topology.nodes.values()
    labels = [(node, record) for node in nodes for record in (*node.busbars, node.record, node.topological)]
    found = [(node, r) for node, r in labels if r and (r.key == key or r.id == label)]
    found = found or [(node, r) for node, r in labels if r and r.name == label]
    # A busbar section is the most exact of the objects that share its name.
    found = [(node, r) for node, r in found if r.kind == "BusbarSection"] or found
    if len({node.topological or node for node, _ in found}) == 1:
        return max((node for node, _ in found), key=lambda node: (bool(node.busbars), len(node.ends)))
    if found:
        cause = f"'{label}' is the name of several nodes: {', '.join(sorted({n.id for n, _ in found})[:8])}."
        raise InputError.of("ambiguous_name", cause, "Name it by its mRID.", column="input.sources")
    cause = f"No busbar section or node has the mRID or name '{label}'."
    raise InputError.of("unknown_bus", cause, _candidates(grid), column="input.sources")


def read_sources(grid: Grid, named: tuple[NamedSource, ...], file: str) -> set[Record]:
    """Add the model's own sources, and give the equipment that they stand for."""
    claims: dict[Record, _Claim | None] = {}
    grid.remarks.each(grid.equipment(*_CLASSES), lambda record: claims.update({record: _claim(grid, record)}))
    chosen = _choose(grid, {record: claim for record, claim in claims.items() if claim is not None}, named)
    # An error so far may be what hides the source.
    if not chosen and not named and not grid.remarks.has_errors:
        cause = "The model has no source: no ExternalNetworkInjection, EnergySource with a voltage, "
        cause += "or machine that regulates voltage is connected and in service."
        example = _likely_sources(grid)[0]
        fix = f"{_NAMING.format(example.name or example.id)} {_candidates(grid)}"
        grid.remarks.fail(InputError.of("no_source", cause, fix, file=file))
    held = {source.bus for source in named}
    for record in chosen:
        node = grid.topology.ends[record][0].node
        if node.id not in held:
            held.add(node.id)
            grid.remarks.each([record], lambda source: _add_source(grid, source))
    return set(chosen)


def voltage_control(grid: Grid, equipment: Record) -> Record | None:
    """The control by which equipment regulates voltage, if that is switched on."""
    control = grid.model.follow(equipment, "RegulatingControl")
    if control is None or control.choice("mode") not in ("voltage", ""):
        return None
    return None if False in (equipment.flag("controlEnabled"), control.flag("enabled")) else control


def _claim(grid: Grid, record: Record) -> _Claim | None:
    end = grid.ends(record, 1)[0]
    if not end.connected or end.is_blind or not grid.state.in_service(record):
        return None
    is_reference = (record.number("referencePriority") or 0) > 0
    if record.kind == "ExternalNetworkInjection":
        return _Claim.STATED if is_reference or voltage_control(grid, record) else _Claim.GRID_ABOVE
    if record.kind == "EquivalentInjection":
        return _Claim.GRID_ABOVE if record.flag("regulationStatus") else None
    if record.kind == "SynchronousMachine":
        if is_reference:
            return _Claim.REFERENCE_MACHINE
        return _Claim.REGULATING_MACHINE if voltage_control(grid, record) else None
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

    chosen = [record for record, claim in claims.items() if claim == _Claim.STATED]
    others = sorted((record for record in claims if claims[record] != _Claim.STATED), key=precedence)
    if not others:
        return chosen
    islands = grid.islands(as_given=True)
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


def _add_source(grid: Grid, record: Record) -> None:
    node = grid.topology.ends[record][0].node
    solved = next(iter(grid.model.referring("SvVoltage", "TopologicalNode", node.topological)), None)
    if record.kind == "EnergySource" and "voltageAngle" in record.values:
        va_degree = math.degrees(record.required("voltageAngle"))
    else:
        va_degree = (solved and solved.number("angle")) or 0.0
    vm_pu = _voltage_pu(grid, record, node, solved)
    grid.add(
        "sources", record, {"bus": _held_bus(grid, record, node), "vm_pu": vm_pu, "va_degree": va_degree}
    )


def _voltage_pu(grid: Grid, record: Record, node: Node, solved: Record | None) -> float:
    control = voltage_control(grid, record)
    regulated = control and grid.topology.end_of.get(control.values.get("Terminal", ""))
    target_node = regulated.node if regulated else node
    stated = record.number("voltageMagnitude") or record.number("regulationTarget")
    target_pu = _per_unit(stated or (control.number("targetValue") if control else None), target_node)
    solved_pu = _per_unit(solved.number("v") if solved else None, node)
    is_local = target_node is node or (node.topological and target_node.topological is node.topological)
    if target_pu and not is_local and not solved_pu:
        grid.remarks.note(_REMOTE, record)
    if not target_pu and not solved_pu:
        grid.remarks.note(_NOMINAL, record)
    return (target_pu if is_local else None) or solved_pu or target_pu or 1.0


def _per_unit(voltage: float | None, node: Node) -> float | None:
    """Targets come in kV and in volts, whatever their multiplier says, and only one reading makes sense."""
    readings = ((voltage or 0.0) * scale / node.vn_kv for scale in (1.0, 1e-3))
    return next((pu for pu in readings if 0.7 < pu < 1.3), None)


def _held_bus(grid: Grid, record: Record, node: Node) -> str:
    """The voltage of an EnergySource is the one behind its impedance."""
    ohm = record.complex("r", "x") if record.number("voltageMagnitude") else 0j
    if abs(ohm) / node.vn_kv**2 < _NEGLIGIBLE_PU:
        return node.id
    grid.remarks.note(_BEHIND_IMPEDANCE, record)
    grid.add("buses", record, {"vn_kv": node.vn_kv, "vmin_pu": 0.5, "vmax_pu": 1.5})
    ends = {"from_bus": record.id, "to_bus": node.id}
    grid.add("branches", record, {**ends, "r_ohm": ohm.real, "x_ohm": ohm.imag, "switchable": False})
    return record.id


def _likely_sources(grid: Grid) -> list[Node]:
    """Nodes that a name tells apart, busbars at the highest voltage first."""
    by_name: dict[str | None, list[Node]] = defaultdict(list)
    for node in grid.topology.nodes.values():
        by_name[node.name].append(node)
    return sorted(
        grid.topology.nodes.values(),
        key=lambda node: (-node.vn_kv, not node.busbars, len(by_name[node.name]) > 1, node.name or node.id),
    )


def _candidates(grid: Grid) -> str:
    nodes = ", ".join(
        f"'{node.name}' ({node.id})" if node.name else node.id for node in _likely_sources(grid)[:3]
    )
    return f"Give the mRID or name of a busbar section or node, such as {nodes}."
