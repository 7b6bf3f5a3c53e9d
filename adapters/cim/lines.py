"""Lines, series compensators and equivalent branches."""

import math
from typing import Any

from adapters.cim.classes import LINES, SWITCHES
from adapters.cim.datasheets import is_overhead, lowest, wire_sheets
from adapters.cim.grid import Grid
from adapters.cim.impedances import Impedances, Section, type_of
from adapters.cim.phases import ALL, current_share, phases_of
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import End
from adapters.cim.voltages import base_voltage

# No real line is so weak that a short circuit behind it draws less than this.
_LEAST_FAULT_CURRENT_A = 100
# No line has so little impedance in a kilometre, and none has more in a metre.
_OHM_PER_LENGTH = 0.02
_PARTED = Remark(
    "info",
    "cim_disconnected_line",
    "These lines are disconnected at both ends, and stay so",
    "To let a plan connect one, list it under [scope] operable.",
)
_ONE_WAY = Remark(
    "warning",
    "cim_asymmetric_branch",
    "These equivalent branches differ by direction, and are read with r and x from terminal 1 to 2",
)


def read_lines(grid: Grid) -> None:
    """A model with no switch at all can only be switched by its lines' terminals, so there plans do that."""
    own_switches = not any(grid.model.all(*SWITCHES))
    if own_switches:
        cause = "The model has no switches, so a plan may connect or disconnect any ACLineSegment."
        fix = "List the lines that cannot be switched under [scope] locked."
        grid.remarks.say("info", "cim_lines_as_switches", cause, fix)
    impedances = Impedances(grid)
    grid.remarks.each(grid.equipment(*LINES), lambda line: _read_line(grid, line, impedances, own_switches))


def _read_line(grid: Grid, line: Record, impedances: Impedances, own_switches: bool) -> None:
    near, far = ends = grid.ends(line, 2)
    phases = _phases(grid, line)
    section = impedances.of(line, phases)
    sheets = wire_sheets(grid.model, line)
    limit_a = grid.limits.current_a(ends, lowest(sheets, "ratedCurrent"), current_share(grid, line, phases))
    fields = {
        "in_service": grid.state.in_service(line),
        "from_bus": near.node.id,
        "to_bus": far.node.id,
        "phases": min(3, len(phases)),
    }
    parted = [end for end in ends if not end.connected]
    operable = own_switches and line.kind == "ACLineSegment" and not (near.is_blind or far.is_blind)
    if line.complex("r21", "x21") not in (0, line.complex("r", "x")):
        grid.remarks.note(_ONE_WAY, line)
    is_negative = section.series_ohm.real < 0
    if is_negative and line.kind == "ACLineSegment" and not line.flag("aggregate"):
        fix = "Correct it. If it comes from a network reduction, export it as an EquivalentBranch."
        raise line.error(
            "bad_value", f"has a negative resistance, {section.series_ohm.real:g} ohm.", fix, "r"
        )
    if near.node.vn_kv != far.node.vn_kv or is_negative:
        grid.add("transformers", line, fields | _as_transformer(grid, line, ends, section, limit_a))
    else:
        fields |= {
            "r_ohm": section.series_ohm.real,
            "x_ohm": section.series_ohm.imag,
            "g_us": 1e6 * section.shunt_s.real,
            "b_us": 1e6 * section.shunt_s.imag,
            "max_i_a": limit_a,
            "length_km": _length_km(grid, line, section),
            "overhead": is_overhead(sheets),
            "closed": len(parted) < 2,
            "switchable": operable and len(parted) != 1,
        }
        grid.add("branches", line, fields)
        _check_strength(grid, line, section, near.node.vn_kv)
        if len(parted) == 2:
            if not operable:
                grid.remarks.note(_PARTED, line)
            return
    for end in parted:
        grid.part_end(end, line.id, operable=operable)


def _phases(grid: Grid, line: Record) -> frozenset[str]:
    """A line cannot have more phases than its matrix has conductors."""
    phases = phases_of(grid, line, "ACLineSegment")
    line_type = type_of(grid.model, line)
    count = line_type and line_type.number("conductorCount")
    return frozenset("ABC"[: int(count)]) if phases == ALL and count and 1 <= count < 3 else phases


def _length_km(grid: Grid, line: Record, section: Section) -> float | None:
    """Exporters write km or metres, and the impedance tells which."""
    if (length := lowest([line], "length")) is None:
        return None
    in_metres = abs(section.series_ohm) < _OHM_PER_LENGTH * length if section.series_ohm else grid.units.is_si
    return length / 1e3 if in_metres else length


def _as_transformer(
    grid: Grid, line: Record, ends: list[End], section: Section, limit_a: float | None
) -> dict[str, Any]:
    """An equivalent that no line can stand for: one between two levels, or with a negative resistance."""
    near, far = ends
    # Between two levels, its ohms are on its own base voltage.
    own_kv = (base_voltage(grid.model, line) or 0.0) * grid.units.to_kv
    base_kv = own_kv if own_kv and near.node.vn_kv != far.node.vn_kv else near.node.vn_kv
    if near.node.vn_kv != far.node.vn_kv:
        limits = [(grid.limits.current_a([end], None), end.node.vn_kv) for end in ends]
    else:
        limits = [(limit_a, base_kv)]
    limit_mva = min(
        (math.sqrt(3) * vn_kv * amperes / 1e3 for amperes, vn_kv in limits if amperes), default=None
    )
    sn_mva = 100.0
    percent = 100 * section.series_ohm * sn_mva / base_kv**2
    return {
        "sn_mva": sn_mva,
        "vn_from_kv": near.node.vn_kv,
        "vn_to_kv": far.node.vn_kv,
        "r_percent": percent.real,
        "x_percent": percent.imag,
        "max_loading_percent": limit_mva and 100 * limit_mva / sn_mva,
    }


def _check_strength(grid: Grid, line: Record, section: Section, vn_kv: float) -> None:
    ohm = section.series_ohm
    if line.kind == "ACLineSegment" and abs(ohm) * _LEAST_FAULT_CURRENT_A > 1e3 * vn_kv / math.sqrt(3):
        cause = f"With r = {ohm.real:g} and x = {ohm.imag:g} ohm, too much for a real line at {vn_kv:g} kV, "
        cause += "this can carry next to nothing"
        fix = "Check r and x, which are for the whole length: they may keep the grid from having a solution."
        grid.remarks.note(Remark("warning", "implausible_impedance", cause, fix), line)
