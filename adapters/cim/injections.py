"""Loads, generators and shunts."""

from collections import defaultdict
from statistics import fmean

from adapters.cim.classes import CONSUMERS, INJECTIONS, SHUNTS
from adapters.cim.grid import NO_TERMINALS, Grid
from adapters.cim.phases import is_phase_to_neutral, phases_of
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.sources import voltage_control
from adapters.cim.topology import End, Node

_GENERATORS = ("SynchronousMachine", "PowerElectronicsConnection")
_VOLTAGE_TERMS = ("ConstantImpedance", "ConstantCurrent")
_NO_POWER = Remark(
    "warning",
    "cim_no_power",
    "These have no power in any profile, and are taken as zero",
    "Add the SSH file.",
)
_CONSTANT_POWER = Remark(
    "warning", "voltage_dependent_load", "These loads vary with voltage, but are held at their stated power"
)
_CONSTANT_Q = Remark(
    "warning",
    "voltage_control",
    "These regulate voltage, but are held at their stated reactive power",
)
_SOLVED_Q = Remark(
    "warning",
    "voltage_control",
    "These regulate voltage, but in every plan keep the reactive power that SV gives them",
)
_FIXED_SECTIONS = Remark(
    "info", "cim_shunts_frozen", "These shunts regulate, but keep their present sections"
)
_FIXED_EXCHANGE = Remark(
    "info", "cim_fixed_exchange", "These stand for other networks, and exchange their stated power"
)
_BOTH_SIDES = Remark(
    "info",
    "cim_boundary_joined",
    "These stand for the grid beyond a boundary whose two sides are both in the model, and are left out",
)
_OUTPUT_POSITIVE = Remark(
    "warning",
    "cim_sign_convention",
    "As is usual in models in watts, and against the standard, positive power is read as output for these",
)


def read_injections(grid: Grid, sources: set[Record]) -> None:
    """Read all but the equipment that holds the voltage."""
    output_positive = _writes_output_positive(grid)
    doubled = _doubled_equivalents(grid)

    def read(record: Record) -> None:
        if record in doubled:
            grid.remarks.note(_BOTH_SIDES, record)
        elif record not in sources:
            _read_injection(grid, record, output_positive)

    grid.remarks.each(grid.model.all(*INJECTIONS), read)
    grid.remarks.each(grid.equipment(*SHUNTS), lambda shunt: _read_shunt(grid, shunt))


def _writes_output_positive(grid: Grid) -> bool:
    """Models in watts do, unless their generators show otherwise. A battery's sign shows nothing."""
    model = grid.model
    powers = (
        power
        for record in model.all(*_GENERATORS)
        if not model.referring("BatteryUnit", "PowerElectronicsConnection", record)
        for power in _stated_p(grid, record)
    )
    return grid.units.is_si and sum(powers) >= 0


def _stated_p(grid: Grid, generator: Record) -> list[float]:
    """The active powers that a generator and its phases state themselves, rather than through SV."""
    phases = grid.model.referring("PowerElectronicsConnectionPhase", "PowerElectronicsConnection", generator)
    return [power for part in (generator, *phases) if type(power := part.values.get("p")) is float]


def _doubled_equivalents(grid: Grid) -> set[Record]:
    """Each side of a boundary has an equivalent of the other, for use when it is solved alone."""
    at_node: dict[Node, list[Record]] = defaultdict(list)
    for record in grid.model.all("EquivalentInjection"):
        for end in grid.topology.ends.get(record, ()):
            at_node[end.node].append(record)
    return {
        record
        for node, records in at_node.items()
        if len({record.file for record in records}) > 1
        and (
            node.record.values.get("boundaryPoint") is True
            or grid.model.referring("BoundaryPoint", "ConnectivityNode", node.record)
        )
        for record in records
    }


def _read_injection(grid: Grid, record: Record, output_positive: bool) -> None:
    if record not in grid.topology.ends and not _states_power(record):
        grid.remarks.note(NO_TERMINALS, record)
        return
    end = grid.ends(record, 1)[0]
    in_service = grid.state.in_service(record) and end.connected
    power = grid.state.power(record, end.terminal, INJECTIONS[record.kind])
    taken_kva = 1e3 * grid.units.to_mw * (power or 0j)
    if output_positive and record.kind in _GENERATORS and _stated_p(grid, record):
        taken_kva = -taken_kva
        grid.remarks.note(_OUTPUT_POSITIVE, record)
    if in_service:
        taken_kva = _with_regulated_q(grid, end, taken_kva)
        _check_placed(end, taken_kva)
        _remark_on(grid, record, power)
    phases_of(grid, record, "EnergyConsumer" if record.kind in CONSUMERS else "PowerElectronicsConnection")
    grid.unbalanced |= bool(grid.model.referring("EnergyConsumerPhase", "EnergyConsumer", record))
    generates = record.kind in (*_GENERATORS, "EnergySource", "StaticVarCompensator") or (
        record.kind not in CONSUMERS and taken_kva.real < 0
    )
    kva = 0 - taken_kva if generates else taken_kva
    fields = {"in_service": in_service, "bus": end.node.id, "p_kw": kva.real, "q_kvar": kva.imag}
    grid.add("generators" if generates else "loads", record, fields)


def _with_regulated_q(grid: Grid, end: End, taken_kva: complex) -> complex:
    """Where equipment regulates voltage, SSH's q is only a starting value, and SV has the one needed."""
    record = end.equipment
    if not (voltage_control(grid, record) or record.flag("regulationStatus")):
        return taken_kva
    solved_q = grid.state.solved_q(end.terminal)
    grid.remarks.note(_CONSTANT_Q if solved_q is None else _SOLVED_Q, record)
    return taken_kva if solved_q is None else complex(taken_kva.real, 1e3 * grid.units.to_mw * solved_q)


def _states_power(record: Record) -> bool:
    return any(record.values.get(name) for name in ("p", "q", "pfixed", "activePower"))


def _check_placed(end: End, taken_kva: complex) -> None:
    if end.is_blind and taken_kva:
        fix = "Give its terminal a node, or add the TP file."
        raise end.equipment.error("cim_no_node", "is connected and has power, but is at no node.", fix)


def _remark_on(grid: Grid, record: Record, power: complex | None) -> None:
    if power is None:
        grid.remarks.note(_NO_POWER, record)
    if record.kind in ("ExternalNetworkInjection", "VsConverter", "CsConverter"):
        grid.remarks.note(_FIXED_EXCHANGE, record)
    if response := grid.model.follow(record, "LoadResponse"):
        terms = ("VoltageExponent",) if response.flag("exponentModel") else _VOLTAGE_TERMS
        if any(response.number(part + term) for part in "pq" for term in terms):
            grid.remarks.note(_CONSTANT_POWER, record)


def _read_shunt(grid: Grid, shunt: Record) -> None:
    end = grid.ends(shunt, 1)[0]
    taken_kva = 1e3 * _admittance_s(grid, shunt, end.node).conjugate() * end.node.vn_kv**2
    if voltage_control(grid, shunt):
        grid.remarks.note(_FIXED_SECTIONS, shunt)
    in_service = grid.state.in_service(shunt) and end.connected
    if in_service:
        _check_placed(end, taken_kva)
    fields = {"in_service": in_service, "bus": end.node.id, "p_kw": taken_kva.real, "q_kvar": taken_kva.imag}
    grid.add("shunts", shunt, fields)


def _admittance_s(grid: Grid, shunt: Record, node: Node) -> complex:
    """The admittance that takes the shunt's power at the voltage between phases."""
    if shunt.kind == "EquivalentShunt":
        return shunt.complex("g", "b")
    if shunt.kind == "NonlinearShuntCompensator":
        sections = grid.state.sections(shunt)
        points = grid.model.referring("NonlinearShuntCompensatorPoint", "NonlinearShuntCompensator", shunt)
        if len(points) < sections:
            raise shunt.error("missing_value", "has fewer points than sections.", "Export all its points.")
        return sum(point.complex("g", "b") for point in points if point.required("sectionNumber") <= sections)
    return _linear_admittance_s(grid, shunt, node)


def _linear_admittance_s(grid: Grid, shunt: Record, node: Node) -> complex:
    poles = grid.model.referring("LinearShuntCompensatorPhase", "ShuntCompensator", shunt)
    grid.unbalanced |= bool(poles)
    if poles and "bPerSection" not in shunt.values:
        total_s = sum(_section_s(pole) * grid.state.sections(pole) for pole in poles)
        return total_s if shunt.choice("phaseConnection") == "D" else total_s / 3
    by_pole = poles and "sections" not in shunt.values and all("sections" in pole.values for pole in poles)
    total_s = _section_s(shunt) * fmean(grid.state.sections(part) for part in (poles if by_pole else [shunt]))
    single = len(poles or phases_of(grid, shunt, "ShuntCompensator")) == 1
    rated_kv = (shunt.number("nomU") or 0.0) * grid.units.to_kv or node.vn_kv
    return total_s / 3 if single and is_phase_to_neutral(rated_kv, node.vn_kv) else total_s


def _section_s(shunt: Record) -> complex:
    return complex(shunt.number("gPerSection") or 0.0, shunt.required("bPerSection"))
