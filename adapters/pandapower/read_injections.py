"""Reads what stands on a net's buses: sources, loads, generators and shunts."""

import math
from typing import Any

from adapters.pandapower.rows import Importer, Remark, Row, RowError

ZIP_COLUMNS = ("const_z_p_percent", "const_i_p_percent", "const_z_q_percent", "const_i_q_percent")

VOLTAGE_DEPENDENT: Remark = (
    "warning",
    "voltage_dependent_load",
    "These loads vary with voltage, and are taken as constant at their power at nominal voltage",
    None,
)
UNBALANCED: Remark = (
    "warning",
    "unbalanced_model",
    "Results are approximate, since the power of these elements is spread evenly over the three phases",
    None,
)


def _power_kva(row: Row, p_column: str = "p_mw", q_column: str = "q_mvar") -> complex:
    return 1e3 * complex(row.number(p_column), row.number(q_column))


def _at_bus(row: Row, power_kva: complex, column: str = "bus") -> dict[str, Any]:
    return {"bus": row.link(column).id, "p_kw": power_kva.real, "q_kvar": power_kva.imag}


def read_ext_grid(importer: Importer, row: Row) -> None:
    """A source."""
    voltage = {"vm_pu": row.positive("vm_pu"), "va_degree": row.number("va_degree", 0.0)}
    importer.add("sources", row, {"bus": row.link("bus").id} | voltage)


def read_load(importer: Importer, row: Row) -> None:
    """A load. SimBench, known by its `voltLvl` column, has two profiles under each name."""
    if any(row.number(column, 0.0) for column in ZIP_COLUMNS):
        importer.remark(VOLTAGE_DEPENDENT, row)
    name = row.text("profile")
    profiles = {"profile": name}
    if name and "voltLvl" in row.cells:
        profiles = {"profile": f"{name}_pload", "q_profile": f"{name}_qload"}
    importer.add("loads", row, _at_bus(row, _power_kva(row) * row.factor("scaling")) | profiles)


def read_sgen(importer: Importer, row: Row) -> None:
    """A static generator."""
    fields = _at_bus(row, _power_kva(row) * row.factor("scaling"))
    importer.add("generators", row, fields | {"profile": row.text("profile")})


def read_storage(importer: Importer, row: Row) -> None:
    """A storage unit, whose power pandapower counts as taken from the grid."""
    name = row.text("profile")
    # SimBench keeps storage's profiles in a table of their own, where a generator's name has other values.
    if name and "voltLvl" in row.cells and name in importer.sgen_profiles:
        name += "_storage"
    importer.add(
        "generators", row, _at_bus(row, -_power_kva(row) * row.factor("scaling")) | {"profile": name}
    )


def read_gen(importer: Importer, row: Row) -> None:
    """A generator that holds its voltage, and is a source if it is a slack."""
    if row.flag("slack", False):
        read_ext_grid(importer, row)
        return
    fields = _at_bus(row, 1e3 * row.number("p_mw") * row.factor("scaling")) | {"profile": row.text("profile")}
    importer.set_points_pu[row.id] = row.positive("vm_pu")
    importer.add("generators", row, fields)


def read_dcline(importer: Importer, row: Row) -> None:
    """A DC link, as a generator at each end that holds its voltage."""
    sent_kw = 1e3 * abs(row.number("p_mw"))
    received_kw = sent_kw * (1 - row.number("loss_percent") / 100) - 1e3 * row.number("loss_mw")
    ends = ("from", "to") if row.number("p_mw") > 0 else ("to", "from")
    terminals = [
        (f"{row.id}:{end}", _at_bus(row, p_kw, f"{end}_bus"), row.positive(f"vm_{end}_pu"))
        for end, p_kw in zip(ends, (-sent_kw, received_kw), strict=True)
    ]
    for terminal, fields, vm_pu in terminals:
        importer.set_points_pu[terminal] = vm_pu
        importer.add("generators", row, fields | {"id": terminal})


def read_motor(importer: Importer, row: Row) -> None:
    """A motor, as a load."""
    if (cos_phi := row.positive("cos_phi")) > 1:
        raise RowError("cos_phi", f"has {cos_phi:g}", "Enter a power factor of at most 1.")
    share = row.number("loading_percent") / row.positive("efficiency_percent") * row.factor("scaling")
    p_kw = 1e3 * row.number("pn_mech_mw") * share
    importer.add("loads", row, _at_bus(row, complex(p_kw, abs(p_kw) * math.tan(math.acos(cos_phi)))))


def read_asymmetric(importer: Importer, row: Row) -> None:
    """A load or generator given phase by phase."""
    power_kva = sum(_power_kva(row, f"p_{phase}_mw", f"q_{phase}_mvar") for phase in "abc")
    table = "loads" if row.table == "asymmetric_load" else "generators"
    importer.add(table, row, _at_bus(row, power_kva * row.factor("scaling")))
    importer.remark(UNBALANCED, row)
    importer.builder.approximate |= row.in_service


def read_shunt(importer: Importer, row: Row) -> None:
    """A shunt at its present step."""
    if row.flag("step_dependency_table", False):
        power_kva = _power_kva(row.characteristic("shunt_characteristic_table", "step"))
    else:
        power_kva = _power_kva(row) * row.factor("step")
    bus_kv = row.link("bus").positive("vn_kv")
    importer.add("shunts", row, _at_bus(row, power_kva * (bus_kv / row.positive("vn_kv", bus_kv)) ** 2))


def read_ward(importer: Importer, row: Row) -> None:
    """A ward equivalent: a load and a shunt."""
    load, shunt = (_at_bus(row, _power_kva(row, f"p{kind}_mw", f"q{kind}_mvar")) for kind in "sz")
    importer.add("loads", row, load)
    importer.add("shunts", row, shunt)


def read_xward(importer: Importer, row: Row) -> None:
    """An extended ward equivalent, which also holds a voltage behind an impedance."""
    bus, inner = row.link("bus"), f"{row.id}:inner"
    branch = {"r_ohm": row.number("r_ohm"), "x_ohm": row.number("x_ohm"), "switchable": False}
    vm_pu = row.positive("vm_pu")
    read_ward(importer, row)
    importer.set_points_pu[row.id] = vm_pu
    importer.add_inner_bus(row, inner, bus.positive("vn_kv"))
    importer.add("branches", row, branch | {"from_bus": bus.id, "to_bus": inner})
    importer.add("generators", row, {"bus": inner})
