"""A CIM set as a feeder."""

from dataclasses import replace
from pathlib import Path

from adapters.cim.grid import Grid
from adapters.cim.injections import read_injections
from adapters.cim.kept_state import pack_for_export
from adapters.cim.left_out import check_references, check_unknown_equipment, report_left_out
from adapters.cim.lines import read_lines
from adapters.cim.model import load_model
from adapters.cim.phases import lock_lateral_switches, trace_loads_between_phases
from adapters.cim.places import area_of, coordinates
from adapters.cim.remarks import Remark, Remarks
from adapters.cim.safety import earthed_nodes, is_earth_point, mark_tagged
from adapters.cim.shunts import read_shunts
from adapters.cim.source_names import resolve_named
from adapters.cim.sources import read_sources, trace_supply
from adapters.cim.stated import stated_voltages_pu
from adapters.cim.switches import read_switches
from adapters.cim.topology import Node
from adapters.cim.transformers import read_transformers
from adapters.cim.voltages import assign_voltages, missing_voltage
from schemas.builder import FeederBuilder, Origin
from schemas.findings import InputError
from schemas.reading import InputSettings, NamedSource, Reading

_NO_VOLTAGE = Remark(
    "warning", "cim_no_voltage", "These nodes have no nominal voltage and can have no supply, so are left out"
)
# What CIM calls the fields that the builder may refuse.
_PROPERTIES = {
    "r_ohm": "r",
    "x_ohm": "x",
    "g_us": "gch",
    "b_us": "bch",
    "vn_kv": "nominalVoltage",
    "vn_from_kv": "ratedU",
    "vn_to_kv": "ratedU",
    "sn_mva": "ratedS",
    "p_kw": "p",
    "q_kvar": "q",
    "customers": "customerCount",
    "length_km": "length",
}
_ADVICE = {"no_source": "Put a source and its busbar in service, or name a bus with --source."}


def read_cim(path: Path, settings: InputSettings) -> Reading:
    """Read a file, a folder or an archive. An InputError has all problems of the first stage to fail."""
    builder = FeederBuilder(path.resolve().name if path.is_dir() else path.stem, str(path), advice=_ADVICE)
    named, attachments, stated_vm_pu = _fill(builder, path, settings)
    reading = builder.build(named, retire_dead_parts=True)
    return replace(reading, format="cim", attachments=attachments, stated_vm_pu=stated_vm_pu)


def _fill(
    builder: FeederBuilder, path: Path, settings: InputSettings
) -> tuple[tuple[NamedSource, ...], dict[str, bytes], dict[str, float]]:
    """Hand the builder its rows. Give the study's sources, what an export needs, and the voltages in SV.

    The model is large, and is freed on return, before the feeder is built.
    """
    grid = Grid(load_model(path, Remarks()), settings.units.get("cim", {}))
    _check_complete(grid, path)
    check_references(grid)
    without_voltage = assign_voltages(grid.topology, grid.units)
    grid.remarks.stop_on_errors()
    named = resolve_named(grid, settings.sources)
    claims = trace_supply(grid, named)
    _read_buses(grid, without_voltage)
    trace_loads_between_phases(grid)
    read_switches(grid)
    read_lines(grid)
    read_transformers(grid)
    read_injections(grid, read_sources(grid, claims, named, str(path)))
    read_shunts(grid)
    check_unknown_equipment(grid)
    source_buses = [source.bus for source in named] + [row.fields["bus"] for row in grid.rows["sources"]]
    stated_vm_pu = stated_voltages_pu(grid, source_buses)
    grid.remarks.stop_on_errors()
    lock_lateral_switches(grid, source_buses)
    mark_tagged(grid)
    grid.state.report()
    report_left_out(grid)
    if grid.unbalanced:
        cause = (
            "The model is unbalanced, and is reduced to its balanced equivalent: all results are approximate."
        )
        grid.remarks.say("warning", "approximate", cause, "Check the plan with a three-phase power flow.")

    attachments = pack_for_export(grid)
    builder.approximate = grid.unbalanced
    builder.findings += grid.remarks.findings()
    for table, rows in grid.rows.items():
        for record, fields in rows:
            builder.add(table, Origin(record.file, record.line, _PROPERTIES), fields)
    return named, attachments, stated_vm_pu


def _check_complete(grid: Grid, path: Path) -> None:
    nodes = grid.topology.nodes.values()
    if all(node.record.kind == "Terminal" for node in nodes):
        grid.remarks.stop_on_errors()
        cause = "No terminal is at a node." if nodes else "The model has no equipment with terminals."
        fix = f"Name the folder or archive that holds the whole set, with its {'TP' if nodes else 'EQ'} file."
        raise InputError.of("cim_incomplete_set", cause, fix, file=str(path))


def _read_buses(grid: Grid, without_voltage: list[Node]) -> None:
    for node in without_voltage:
        if node in grid.supply.reached:
            grid.remarks.fail(missing_voltage(grid.model, node))
        elif not is_earth_point(grid, node):
            grid.remarks.note(_NO_VOLTAGE, node.record)
    if any(node in grid.supply.reached for node in without_voltage):
        grid.remarks.stop_on_errors()
    positions, earthed, left_out = coordinates(grid.topology), earthed_nodes(grid), set(without_voltage)

    def read(node: Node) -> None:
        vmin_pu, vmax_pu = grid.limits.band_pu(node)
        x, y = positions.get(node, (None, None))
        fields = {
            "name": node.name,
            "in_service": grid.supply.in_service(node)
            and not (node in left_out or is_earth_point(grid, node)),
            "earthed": node in earthed,
            "vn_kv": node.vn_kv,
            "vmin_pu": vmin_pu,
            "vmax_pu": vmax_pu,
            "area": area_of(grid.model, node),
            "x": x,
            "y": y,
        }
        grid.add("buses", node.record, fields)

    grid.remarks.each(grid.topology.nodes.values(), read)
