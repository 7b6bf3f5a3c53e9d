"""Writes a plan as a net that pandapower solves to the plan's figures."""

import math
from pathlib import Path

import pandapower
import pandas as pd

from adapters.pandapower.busbars import ZIP_COLUMNS
from adapters.pandapower.document import APPROXIMATE, ATTACHMENT, Document
from adapters.pandapower.net import (
    MAX_ITERATIONS,
    TOLERANCE_MVA,
    Columns,
    Net,
    converges,
    least_impedance_pu,
    quiet,
    rounding_mva,
    table_of_rows,
)
from adapters.pandapower.patch_rows import carry_over
from adapters.pandapower.write_controllers import add_controllers
from adapters.planned_feeder import apply_plan, feeder_in_period
from schemas.feeder import Feeder
from schemas.findings import InputError, VerificationError
from schemas.plan import Plan
from schemas.run import Run

DEFAULT_TOLERANCE_PU = 1e-8  # pandapower's
AGREEMENT_PU = 1e-5
# Their cells hold lists, which reading does not keep; others are known by their column `object`.
TABLES_NOT_KEPT = {"group", "pwl_cost"}


def write_json(run: Run, plan: Plan, path: Path) -> None:
    """Write the planned grid with its results. Where it was read from pandapower, that net is its basis."""
    if run.feeder is None:
        raise InputError.of("no_plan", f"Run {run.run_id} has no feeder.", "Export a run that has a plan.")
    stored = run.attachments.get(ATTACHMENT)
    document = Document.from_bytes(stored) if stored else Document(name=run.feeder.name)
    if run.feeder.approximate:
        document.name = document.name.removesuffix(APPROXIMATE) + APPROXIMATE
    planned = apply_plan(feeder_in_period(run, plan), run.study, plan)
    if run.study.freeze_controls:
        planned = _without_controls(planned)
    writer = carry_over(document, run.feeder, planned)
    _give_lines_reactance(document, least_impedance_pu(planned))
    with quiet():
        net = _net_of(document)
        add_controllers(net, planned, writer)
        buses = zip(plan.buses.id, plan.buses.vm_pu, plan.buses.va_degree, strict=True)
        voltages = {writer.bus(bus): (vm, va) for bus, vm, va in buses if ("bus", bus) in writer.index_of}
        expected = pd.DataFrame.from_dict(voltages, orient="index", columns=["vm_pu", "va_degree"])
        _solve(net, expected, _model_options(run, planned, document))
        text = pandapower.to_json(net)
    path.write_text(text, encoding="utf-8")


def _without_controls(feeder: Feeder) -> Feeder:
    blanks = {"target_vm_pu": None, "curve_vm_pu": (), "curve_p_kw": (), **dict.fromkeys(ZIP_COLUMNS, 0.0)}
    tables = {
        table: tuple(
            part.model_copy(update={name: blanks[name] for name in blanks.keys() & type(part).model_fields})
            for part in getattr(feeder, table)
        )
        for table in ("transformers", "shunts", "loads", "generators")
    }
    return feeder.model_copy(update=tables)


def _model_options(run: Run, planned: Feeder, document: Document) -> Columns:
    """The options with which `runpp` keeps reactive limits, and lets load vary, just where hsop did."""
    waived = {
        name: False
        for name in ("enforce_q_lims", "voltage_depend_loads")
        if document.options.get(name) is False
    }
    limits = [(unit.min_q_kvar, unit.max_q_kvar) for unit in planned.generators if unit.target_vm_pu]
    is_clipped = any(finding.code == "reactive_limit" for finding in run.outcome.findings)
    return waived | ({"enforce_q_lims": True} if is_clipped or set(limits) - {(None, None)} else {})


def _give_lines_reactance(document: Document, least_pu: float) -> None:
    """pandapower starts from a DC power flow, which divides by every line's reactance."""
    for cells in document.rows("line").values():
        if not cells.get("in_service", True):
            continue
        if not float(cells["length_km"]):
            cells.update(length_km=1.0, r_ohm_per_km=0.0, x_ohm_per_km=0.0, c_nf_per_km=0.0, g_us_per_km=0.0)
        r, x = float(cells["r_ohm_per_km"]), float(cells["x_ohm_per_km"])
        vn_kv = float(document.rows("bus")[int(cells["from_bus"])]["vn_kv"])
        least = least_pu * vn_kv**2 / float(cells["length_km"])
        if math.hypot(r, x) < least:
            cells["x_ohm_per_km"] = least
        elif not x:
            cells["x_ohm_per_km"] = 1e-7 * r


def _net_of(document: Document) -> Net:
    # pandapower takes any text with "_module" in it for an object.
    title = document.name.replace("_module", "-module")
    net = pandapower.create_empty_network(title, document.f_hz, document.sn_mva)
    net["std_types"] |= document.std_types
    for name, rows in document.tables.items():
        is_table = name not in net or hasattr(net[name], "columns")
        if is_table and name not in TABLES_NOT_KEPT and "object" not in next(iter(rows.values())):
            net[name] = table_of_rows(name, rows)
    return net


def _solve(net: Net, expected: pd.DataFrame, model: Columns) -> None:
    """Store in the net whatever options a plain `runpp` needs to reach the plan's voltages."""
    tolerance_pu = (TOLERANCE_MVA + rounding_mva(net)) / net.sn_mva
    careful = {"tolerance_mva": tolerance_pu, "max_iteration": MAX_ITERATIONS}
    # A flat start fails across a regulator, whose ratio is off nominal and whose impedance is next to none.
    warm = careful | {"init": "results"}
    for options in (careful, warm) if tolerance_pu > DEFAULT_TOLERANCE_PU else ({}, careful, warm):
        net["user_pf_options"] = model | options
        if options is warm:
            net["res_bus"] = expected.reindex(index=net.bus.index, columns=net.res_bus.columns)
        if converges(net, {}):
            gaps_pu = net.res_bus.vm_pu.loc[expected.index] - expected.vm_pu
            if (gaps_pu.abs() < AGREEMENT_PU).all():
                return
    raise VerificationError(
        "pandapower does not find the plan's voltages in the export, so none was written."
    )
