"""Loads and generators."""

from collections import defaultdict
from typing import Any

from adapters.cim.classes import CONSUMERS, INJECTIONS
from adapters.cim.grid import NO_TERMINALS, Grid
from adapters.cim.phases import phases_of
from adapters.cim.reactive import check_curtailment, reactive_control, regulates
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.state import Setpoint
from adapters.cim.topology import End, Node

SIGN_NOTES = {
    True: "Machines and inverters state their output as positive power.",
    False: "Positive power is load, for all equipment.",
}
"""What an exported SSH file says of its signs, by whether output is positive."""
_GENERATORS = ("SynchronousMachine", "PowerElectronicsConnection")
_BATTERY_OUTPUT = {"discharging": 1, "charging": -1}
_NO_POWER = Remark(
    "warning",
    "cim_no_power",
    "These have no power in any profile, and are taken as zero",
    "Add the SSH file.",
)
_EXPONENT = Remark(
    "info",
    "voltage_dependent_load",
    "These loads follow a power of the voltage, and take the shares that have its slope at nominal voltage",
)
_SOLVED_LOAD = Remark(
    "warning",
    "voltage_dependent_load",
    "These loads vary with voltage, and their power in SV is taken as that at nominal voltage",
    "Add the SSH file.",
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
_SIGN_IN_DOUBT = Remark(
    "warning",
    "cim_sign_convention",
    "Models in watts often write output as positive, but this one shows no sign of it. Positive is load for",
)


def read_injections(grid: Grid, sources: set[Record]) -> None:
    """Read all but the equipment that holds the voltage."""
    grid.output_positive = grid.units.is_si and _writes_output_positive(grid)
    doubled = _doubled_equivalents(grid)

    def read(record: Record) -> None:
        if record in doubled:
            grid.remarks.note(_BOTH_SIDES, record)
        elif record not in sources:
            _read_injection(grid, record)

    grid.remarks.each(grid.model.all(*INJECTIONS), read)


def _writes_output_positive(grid: Grid) -> bool:
    """Generators show it by their sign, and a battery only if its state says which way the power flows."""
    for is_positive, note in SIGN_NOTES.items():
        if note in grid.model.export_notes():
            return is_positive
    powers: dict[Record, complex] = {}

    def read(record: Record) -> None:
        if power := grid.state.stated_power(record, INJECTIONS[record.kind]):
            powers[record] = power

    grid.remarks.each(grid.model.all(*_GENERATORS), read)
    output = 0.0
    for record, power in powers.items():
        cells = grid.model.referring("BatteryUnit", "PowerElectronicsConnection", record)
        output += power.real * (_BATTERY_OUTPUT.get(cells[0].choice("batteryState"), 0) if cells else 1)
    for record in () if output else powers:
        grid.remarks.note(_SIGN_IN_DOUBT, record)
    return output > 0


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


def _read_injection(grid: Grid, record: Record) -> None:
    if record not in grid.topology.ends and not _states_power(record):
        grid.remarks.note(NO_TERMINALS, record)
        return
    end = grid.ends(record, 1)[0]
    in_service = grid.conducts(record)
    # From the power that it takes to the figure in its own properties.
    sign = -1 if grid.output_positive and record.kind in _GENERATORS else 1
    is_regulated = in_service and regulates(grid, record)
    power = _taken_power(grid, end, sign, is_regulated)
    taken_kva = grid.units.to_kva * (power or 0j)
    if in_service:
        check_placed(end, taken_kva)
        _remark_on(grid, record, power)
    phases_of(grid, record, "EnergyConsumer" if record.kind in CONSUMERS else "PowerElectronicsConnection")
    grid.unbalanced |= bool(grid.model.referring("EnergyConsumerPhase", "EnergyConsumer", record))
    control = (
        reactive_control(grid, end, -taken_kva.real) if is_regulated and record.kind not in CONSUMERS else {}
    )
    if control:
        setpoint = Setpoint(record, INJECTIONS[record.kind][1], 0.0, -sign / grid.units.to_kva)
        grid.state.setpoints["generator", record.id] = [setpoint]
    generates = record.kind in (*_GENERATORS, "EnergySource", "StaticVarCompensator") or (
        record.kind not in CONSUMERS and (taken_kva.real < 0 or bool(control))
    )
    kva = 0 - taken_kva if generates else taken_kva
    fields = {"in_service": in_service, "bus": end.node.id, "p_kw": kva.real, "q_kvar": kva.imag}
    if generates:
        grid.add("generators", record, fields | control)
    else:
        customers = record.number("customerCount")
        grid.add("loads", record, fields | _voltage_shares(grid, end) | {"customers": customers})


def _taken_power(grid: Grid, end: End, sign: int, is_regulated: bool) -> complex | None:
    """In the model's units. Under a control, SSH's q is a starting value and SV has the true one."""
    record, state = end.equipment, grid.state
    names = INJECTIONS[record.kind]
    stated = state.stated_power(record, names)
    if stated is not None and sign < 0:
        grid.remarks.note(_OUTPUT_POSITIVE, record)
    power = state.power(record, end.terminal, stated and sign * stated)
    if power is None:
        return None
    if is_regulated and not grid.model.solution_is_stale:
        solved_q = state.solution.flow(end.terminal, "q")
        power = power if solved_q is None else complex(power.real, solved_q)
    for name, value in zip(names, (power.real, power.imag), strict=True):
        if name:
            state.keep(record, name, 0.0 + sign * value)
    return power


def _voltage_shares(grid: Grid, end: End) -> dict[str, Any]:
    """A load's shares of constant impedance and current. Files give fractions or percent."""
    load = end.equipment
    if (response := grid.model.follow(load, "LoadResponse")) is None:
        return {}
    shares: dict[str, float] = {}
    for part in "pq":
        if response.flag("exponentModel"):
            exponent = response.number(f"{part}VoltageExponent") or 0.0
            z = max(exponent - 1, 0.0)
            i = exponent - 2 * z
            if exponent not in (0, 1, 2):
                grid.remarks.note(_EXPONENT, load)
        else:
            z, i, p = (
                response.number(f"{part}Constant{of}") or 0.0 for of in ("Impedance", "Current", "Power")
            )
            whole = z + i + p if f"{part}ConstantPower" in response.values else 100 if z + i > 1.001 else 1
            z, i = (z / whole, i / whole) if whole else (0.0, 0.0)
        shares |= {f"const_z_{part}_percent": 100 * z, f"const_i_{part}_percent": 100 * i}
    if any(shares.values()) and "p" not in load.values and grid.state.solution.flow(end.terminal, "p"):
        grid.remarks.note(_SOLVED_LOAD, load)
    return shares


def _states_power(record: Record) -> bool:
    return any(record.values.get(name) for name in ("p", "q", "pfixed", "activePower"))


def check_placed(end: End, taken_kva: complex) -> None:
    if end.is_blind and taken_kva:
        fix = "Give its terminal a node, or add the TP file."
        raise end.equipment.error("cim_no_node", "is connected and has power, but is at no node.", fix)


def _remark_on(grid: Grid, record: Record, power: complex | None) -> None:
    if power is None:
        grid.remarks.note(_NO_POWER, record)
    if record.kind in ("ExternalNetworkInjection", "VsConverter", "CsConverter"):
        grid.remarks.note(_FIXED_EXCHANGE, record)
    check_curtailment(grid, record)
