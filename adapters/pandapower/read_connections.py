"""Reads a net's buses, lines, impedances and switches."""

import json
import math
from collections.abc import Collection

from adapters.pandapower.finish import voltage_limits
from adapters.pandapower.importer import Importer, Remark
from adapters.pandapower.read_steps import WINDINGS
from adapters.pandapower.rows import Row, RowError
from schemas.feeder import LOAD_BREAKING_KINDS, SwitchKind

SWITCH_KINDS: dict[str, SwitchKind] = {
    "cb": "breaker",
    "lbs": "load_break",
    "ls": "load_break",
    "ds": "disconnector",
    "fuse": "fuse",
    # pandapower's CIM converter writes class names.
    "breaker": "breaker",
    "loadbreakswitch": "load_break",
    "disconnector": "disconnector",
    "switch": "switch",
}
SWITCHED_TABLES = {"b": "bus", "l": "line", "t": "trafo", "t3": "trafo3w"}
SWITCH_R_OVER_X = 2.0  # pandapower's default
OVERHEAD: dict[str | None, bool] = {"ol": True, "cs": False}
NO_VMAX_PU = 2.0  # what pandapower fills in for a bus with no limit
# Lines seldom reach 2 km for each kV.
LONGEST_KM_PER_KV = 5.0

TOO_LONG: Remark = (
    "warning",
    "implausible_value",
    "These lines are longer than any that is built for their voltage",
    "Check the units: length_km must be in kilometres, not metres.",
)
LOSS_AS_LOAD: Remark = (
    "warning",
    "loss_left_out",
    "What the conductance at the ends of these impedances takes counts as load, and is left out of the loss",
    None,
)
UNKNOWN_SWITCH_TYPE: Remark = (
    "warning",
    "unknown_switch_type",
    "These switches have a type that is not known, so plans leave them as they are",
    "Set the type to CB, LBS or LS, or list them as operable in the study.",
)


def read_bus(importer: Importer, row: Row) -> None:
    """A bus, with its limits, zone and place."""
    vmin_pu, vmax_pu = row.number("min_vm_pu", 0.0), row.number("max_vm_pu", NO_VMAX_PU)
    limits = voltage_limits(vmin_pu or None, vmax_pu if vmax_pu < NO_VMAX_PU else None)
    importer.add(
        "buses", row, {"vn_kv": row.positive("vn_kv"), "area": row.text("zone")} | limits | _place(row)
    )


def _place(row: Row) -> dict[str, float]:
    """Places only serve to draw, so one that makes no sense is left out."""
    try:
        x, y = map(float, json.loads(row.cell("geo") or "")["coordinates"][:2])
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        return {}
    return {"x": x, "y": y} if math.isfinite(x + y) else {}


def read_line(importer: Importer, row: Row, *, own_switches: Collection[int]) -> None:
    """A line, or several in parallel."""
    own_switch = row.index in own_switches
    length_km, parallel = row.number("length_km"), row.positive("parallel", 1.0)
    fields = {
        "r_ohm": _not_negative(row, "r_ohm_per_km") * _not_negative(row, "length_km") / parallel,
        "x_ohm": row.number("x_ohm_per_km") * length_km / parallel,
        "b_us": 2e-3 * math.pi * row.document.f_hz * row.number("c_nf_per_km") * length_km * parallel,
        "g_us": row.number("g_us_per_km", 0.0) * length_km * parallel,
        "max_i_a": 1e3 * row.number("max_i_ka", 0.0) * parallel * row.loading_limit_percent() / 100 or None,
        "switchable": own_switch,
        "length_km": None if row.flag("length_unknown", False) else length_km or None,
        "overhead": OVERHEAD.get(row.text("type")),
    }
    ends = _line_ends(importer, row)
    if length_km > LONGEST_KM_PER_KV * max(row.link("from_bus").positive("vn_kv"), 1.0):
        importer.remark(TOO_LONG, row)
    if own_switch:
        fields |= {"in_service": True, "closed": row.in_service}
    importer.add("branches", row, fields | ends)


def _not_negative(row: Row, column: str) -> float:
    if (value := row.number(column)) < 0:
        raise RowError(column, f"has {value:g}, which gives a negative resistance", "Enter 0 or more.")
    return value


def _line_ends(importer: Importer, row: Row) -> dict[str, str]:
    """pandapower keeps a line live from one end when the bus at its other end is out of service."""
    buses = {column: row.link(column) for column in ("from_bus", "to_bus")}
    ends = {column: bus.id for column, bus in buses.items()}
    dead = [column for column, bus in buses.items() if not bus.in_service]
    if len(dead) == 1 and row.in_service:
        ends[dead[0]] = importer.add_inner_bus(row, f"{row.id}:end", buses[dead[0]].positive("vn_kv"))
    return ends


def read_impedance(importer: Importer, row: Row) -> None:
    """A per-unit impedance: a branch, or a transformer if it joins two voltage levels."""
    z_pu = complex(row.number("rft_pu"), row.number("xft_pu"))
    if abs(complex(row.number("rtf_pu"), row.number("xtf_pu")) - z_pu) > 1e-9 * abs(z_pu):
        cause = "differs between its two directions, which hsop does not model"
        raise RowError("rtf_pu", cause, "Give both directions the same impedance.", "unsupported_equipment")
    sn_mva, near, far = row.positive("sn_mva"), row.link("from_bus"), row.link("to_bus")
    from_kv, to_kv = near.positive("vn_kv"), far.positive("vn_kv")
    shunts_kva = [
        1e3 * sn_mva * complex(row.number(f"g{e}_pu", 0.0), -row.number(f"b{e}_pu", 0.0)) for e in "ft"
    ]
    ends = {"from_bus": near.id, "to_bus": far.id}
    if from_kv == to_kv:
        z_ohm = z_pu * from_kv**2 / sn_mva
        importer.add("branches", row, ends | {"r_ohm": z_ohm.real, "x_ohm": z_ohm.imag, "switchable": False})
    else:
        rating = {"sn_mva": sn_mva, "vn_from_kv": from_kv, "vn_to_kv": to_kv, "max_loading_percent": None}
        impedance = {"r_percent": 100 * z_pu.real, "x_percent": 100 * z_pu.imag}
        importer.add("transformers", row, ends | rating | impedance)
    for end, bus, power_kva in zip(("from", "to"), (near, far), shunts_kva, strict=True):
        if power_kva and near.in_service and far.in_service:
            power = {"p_kw": power_kva.real, "q_kvar": power_kva.imag}
            importer.add("shunts", row, {"id": f"{row.id}:{end}", "bus": bus.id} | power)
    if any(power_kva.real for power_kva in shunts_kva):
        importer.remark(LOSS_AS_LOAD, row)


def read_switch(importer: Importer, row: Row) -> None:
    """A switch. One between buses that has an impedance becomes a branch that is its own switch."""
    table = SWITCHED_TABLES.get(row.text("et") or "")
    if table is None:
        raise RowError("et", f"has the element type {row.text('et')!r}", "Enter b, l, t or t3.")
    bus, element = row.link("bus"), row.link("element", table)
    if element.id in importer.left_out or (table == "line" and not bus.in_service):
        return
    kind = SWITCH_KINDS.get((row.text("type") or "switch").lower())
    if kind is None:
        importer.remark(UNKNOWN_SWITCH_TYPE, row)
    state = {"closed": row.flag("closed"), "max_i_a": 1e3 * row.number("in_ka", 0.0) or None}
    if table == "bus" and (z_ohm := row.number("z_ohm", 0.0)) > 0:
        x_ohm = z_ohm / math.hypot(1, SWITCH_R_OVER_X)
        branch = {"from_bus": bus.id, "to_bus": element.id, "r_ohm": SWITCH_R_OVER_X * x_ohm, "x_ohm": x_ohm}
        importer.add(
            "branches",
            row,
            state | branch | {"switchable": row.flag("switchable", kind in LOAD_BREAKING_KINDS)},
        )
        return
    operation = {"kind": kind} if kind else {"switchable": row.flag("switchable", False)}
    importer.add("switches", row, state | operation | _switch_sides(bus, element))


def _switch_sides(bus: Row, element: Row) -> dict[str, str]:
    if element.table == "bus":
        return {"bus": bus.id, "to_bus": element.id}
    sides = ("from", "to") if element.table == "line" else WINDINGS
    side = next((side for side in sides if element.cells.get(f"{side}_bus") == bus.index), None)
    if side is None:
        cause = f"stands at bus {bus.id}, where {element.id} does not end"
        raise RowError("bus", cause, "Enter one of that element's buses.")
    if element.table == "trafo3w":
        return {"bus": bus.id, "element": f"{element.id}:{side}"}
    return {"bus": bus.id, "element": element.id}
