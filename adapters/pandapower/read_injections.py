"""Reads what stands on a net's buses: sources, loads, generators and shunts."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from adapters.pandapower.busbars import CONSTANT_POWER, ZIP_COLUMNS, busbars, same_shares
from adapters.pandapower.importer import Importer, Remark
from adapters.pandapower.read_steps import shunt_kva, shunt_steps
from adapters.pandapower.rows import Row, RowError

LARGEST_SCALING = 20.0

LARGE_SCALING: Remark = (
    "warning",
    "implausible_value",
    f"The power of these is scaled more than {LARGEST_SCALING:g} times",
    "Check `scaling`: it is a factor, not a percentage or a meter reading.",
)
SET_POINTS: Remark = (
    "error",
    "conflicting_set_points",
    "These hold one busbar at different voltages, which pandapower refuses too",
    "Give them one vm_pu.",
)
SHARES_OF_THE_BUS: Remark = (
    "warning",
    "voltage_dependent_load",
    "pandapower gives all loads and static generators on a busbar the mean voltage dependence of its loads. "
    "hsop does likewise, so these do not vary with voltage as their own rows say",
    "To keep an element's own behaviour, give it a bus of its own behind a short line.",
)
GEN_AMONG_SHARES: Remark = (
    "warning",
    "voltage_dependent_load",
    "Once these generators are at a reactive limit, pandapower lets their power vary with voltage like the "
    "loads beside them. hsop keeps it constant",
    "For the same results in both, give each a bus of its own behind a short line.",
)
CLIPPED: Remark = (
    "warning",
    "reactive_limit",
    "The q_mvar of these generators lies outside their limits, and is cut back as `enforce_q_lims` does",
    "Correct min_q_mvar and max_q_mvar if they are not meant.",
)
UNBALANCED: Remark = (
    "warning",
    "unbalanced_model",
    "Results are approximate, since the power of these elements is spread evenly over the three phases",
    None,
)


def _at_bus(row: Row, power_kva: complex, column: str = "bus") -> dict[str, Any]:
    return {"bus": row.link(column).id, "p_kw": power_kva.real, "q_kvar": power_kva.imag}


def _add_power(importer: Importer, table: str, row: Row, power_kva: complex, **fields: Any) -> None:
    """Add a load or generator of given power, which varies with voltage as pandapower has it at its bus."""
    shares = importer.shares_at(row.link("bus"))
    own = tuple(row.number(column, 0.0) for column in ZIP_COLUMNS) if row.table == "load" else CONSTANT_POWER
    if importer.shares and power_kva and not same_shares(own, tuple(shares.values())):
        importer.remark(SHARES_OF_THE_BUS, row)
    if row.factor("scaling") > LARGEST_SCALING:
        importer.remark(LARGE_SCALING, row)
    importer.add(table, row, _at_bus(row, power_kva) | shares | fields)


def _reactive_limits_kvar(row: Row, end: str = "") -> tuple[float | None, float | None]:
    """From the capability curve at the present power, or else from the row. Empty if the net waives them."""
    if row.document.options.get("enforce_q_lims") is False:
        return None, None
    if row.flag("reactive_capability_curve", False) and row.document.rows("q_capability_characteristic"):
        name = row.link("id_q_capability_characteristic", "q_capability_characteristic").cell(
            "id_q_capability_curve"
        )
        table = "q_capability_curve_table"
        points = [Row(row.document, table, index, cells) for index, cells in row.document.rows(table).items()]
        if points := [point for point in points if point.cell("id_q_capability_curve") == name]:
            p_mw, *q_mvar = (
                [point.number(c) for point in points] for c in ("p_mw", "q_min_mvar", "q_max_mvar")
            )
            least, most = (1e3 * float(np.interp(row.number("p_mw"), p_mw, values)) for values in q_mvar)
            return least, most
    return row.optional(f"min_q{end}_mvar", 1e3), row.optional(f"max_q{end}_mvar", 1e3)


def _holding(importer: Importer, row: Row, p_kw: float, end: str = "") -> dict[str, Any]:
    """The fields of a generator that holds a voltage, or of one end of a DC link."""
    column, (least, most) = f"{end}_bus".lstrip("_"), _reactive_limits_kvar(row, end)
    if least is not None and most is not None and least > most:
        raise RowError(f"min_q{end}_mvar", "has its least reactive power above its most", "Exchange them.")
    if (least, most) != (None, None) and any(importer.shares_at(row.link(column)).values()):
        importer.remark(GEN_AMONG_SHARES, row)
    control = {"target_vm_pu": row.positive(f"vm{end}_pu"), "min_q_kvar": least, "max_q_kvar": most}
    return _at_bus(row, p_kw, column) | control


def read_ext_grid(importer: Importer, row: Row) -> None:
    """A source."""
    voltage = {"vm_pu": row.positive("vm_pu"), "va_degree": row.number("va_degree", 0.0)}
    fault = {
        "short_circuit_mva": row.optional("s_sc_max_mva") or None,
        "short_circuit_rx": row.number("rx_max", 0.1),
    }
    importer.add("sources", row, {"bus": row.link("bus").id} | voltage | fault)


def read_load(importer: Importer, row: Row) -> None:
    """A load. SimBench, known by its `voltLvl` column, has two profiles under each name."""
    for z_column, i_column in ZIP_COLUMNS[:2], ZIP_COLUMNS[2:]:
        if row.number(z_column, 0.0) + row.number(i_column, 0.0) > 100 + 1e-9:
            cause = "has shares of constant impedance and current that add up to more than 100 %"
            raise RowError(z_column, cause, "Correct one of the two.")
    name = row.text("profile")
    profiles = {"profile": name}
    if name and "voltLvl" in row.cells:
        profiles = {"profile": f"{name}_pload", "q_profile": f"{name}_qload"}
    _add_power(importer, "loads", row, row.power_kva() * row.factor("scaling"), **profiles)


def read_sgen(importer: Importer, row: Row) -> None:
    """A static generator. Its reactive limits hold for its own power, and for what a controller sets."""
    power_kva, scaling = row.power_kva(), row.factor("scaling")
    least, most = _reactive_limits_kvar(row)
    q_kvar = float(np.clip(power_kva.imag, -math.inf if least is None else least, most))
    if abs(q_kvar - power_kva.imag) > 1e-6:
        importer.remark(CLIPPED, row)
    if control := importer.controls.get(row.id):
        for name, limit_kvar, tighter in ("min_q_kvar", least, max), ("max_q_kvar", most, min):
            if limit_kvar is not None:
                control[name] = tighter(scaling * limit_kvar, control.get(name, scaling * limit_kvar))
    _add_power(
        importer, "generators", row, scaling * complex(power_kva.real, q_kvar), profile=row.text("profile")
    )


def read_storage(importer: Importer, row: Row) -> None:
    """A storage unit, whose power pandapower counts as taken from the grid."""
    name = row.text("profile")
    # SimBench keeps storage's profiles in a table of their own, where a generator's name has other values.
    if name and "voltLvl" in row.cells and name in importer.sgen_profiles:
        name += "_storage"
    _add_power(importer, "generators", row, -row.power_kva() * row.factor("scaling"), profile=name)


def read_gen(importer: Importer, row: Row) -> None:
    """A generator that holds its voltage, and is a source if it is a slack."""
    if row.flag("slack", False):
        read_ext_grid(importer, row)
        return
    fields = _holding(importer, row, 1e3 * row.number("p_mw") * row.factor("scaling"))
    importer.add("generators", row, fields | {"profile": row.text("profile")})


def check_set_points(importer: Importer) -> None:
    """Generators on one busbar must agree on its voltage."""
    joined = busbars(importer.document)
    held_pu: dict[int, dict[str, float]] = defaultdict(dict)
    for index, cells in importer.document.rows("gen").items():
        row = Row(importer.document, "gen", index, cells)
        if row.id not in importer.left_out and row.in_service:
            held_pu[joined.of(row.link("bus").index)][row.id] = row.number("vm_pu")
    for units in held_pu.values():
        for unit in units if max(units.values()) - min(units.values()) > 1e-5 else ():
            importer.remark_on(SET_POINTS, unit)


def read_dcline(importer: Importer, row: Row) -> None:
    """A DC link, as a generator at each end that holds its voltage."""
    sent_kw = 1e3 * abs(row.number("p_mw"))
    received_kw = sent_kw * (1 - row.number("loss_percent") / 100) - 1e3 * row.number("loss_mw")
    ends = ("from", "to") if row.number("p_mw") > 0 else ("to", "from")
    terminals = [
        {"id": f"{row.id}:{end}"} | _holding(importer, row, p_kw, f"_{end}")
        for end, p_kw in zip(ends, (-sent_kw, received_kw), strict=True)
    ]
    for fields in terminals:
        importer.add("generators", row, fields)
    if loss_kw := sent_kw - received_kw:
        cause = (
            f"The {loss_kw:.6g} kW lost in a DC link is the same in every plan, and is left out of the loss"
        )
        importer.remark(("warning", "loss_left_out", cause, None), row)


def read_motor(importer: Importer, row: Row) -> None:
    """A motor, as a load."""
    if (cos_phi := row.positive("cos_phi")) > 1:
        raise RowError("cos_phi", f"has {cos_phi:g}", "Enter a power factor of at most 1.")
    share = row.number("loading_percent") / row.positive("efficiency_percent") * row.factor("scaling")
    p_kw = 1e3 * row.number("pn_mech_mw") * share
    _add_power(importer, "loads", row, complex(p_kw, abs(p_kw) * math.tan(math.acos(cos_phi))))


def read_asymmetric(importer: Importer, row: Row) -> None:
    """A load or generator given phase by phase."""
    power_kva = sum(row.power_kva(f"p_{phase}_mw", f"q_{phase}_mvar") for phase in "abc")
    table = "loads" if row.table == "asymmetric_load" else "generators"
    _add_power(importer, table, row, power_kva * row.factor("scaling"))
    importer.remark(UNBALANCED, row)
    importer.builder.approximate |= row.in_service


def read_shunt(importer: Importer, row: Row) -> None:
    """A shunt at its present step."""
    steps = shunt_steps(row)
    importer.add("shunts", row, _at_bus(row, shunt_kva(row)) | (steps.fields if steps and steps.even else {}))


def read_ward(importer: Importer, row: Row) -> None:
    """A ward equivalent: a load and a shunt."""
    load_kva, fixed_kva = (row.power_kva(f"p{kind}_mw", f"q{kind}_mvar") for kind in "sz")
    _add_power(importer, "loads", row, load_kva)
    importer.add("shunts", row, _at_bus(row, fixed_kva))


def read_xward(importer: Importer, row: Row) -> None:
    """An extended ward equivalent, which also holds a voltage behind an impedance."""
    bus, inner = row.link("bus"), f"{row.id}:inner"
    branch = {"r_ohm": row.number("r_ohm"), "x_ohm": row.number("x_ohm"), "switchable": False}
    vm_pu = row.positive("vm_pu")
    read_ward(importer, row)
    importer.add_inner_bus(row, inner, bus.positive("vn_kv"))
    importer.add("branches", row, branch | {"from_bus": bus.id, "to_bus": inner})
    importer.add("generators", row, {"bus": inner, "target_vm_pu": vm_pu})
