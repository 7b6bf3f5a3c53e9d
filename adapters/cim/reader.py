"""A CIM set as a feeder."""

from dataclasses import replace
from pathlib import Path

from adapters.cim.grid import Grid
from adapters.cim.injections import read_injections
from adapters.cim.kept_state import pack_for_export
from adapters.cim.lines import read_lines
from adapters.cim.model import load_model
from adapters.cim.phases import lock_lateral_switches
from adapters.cim.places import area_of, coordinates
from adapters.cim.remarks import Remarks
from adapters.cim.sources import read_sources, resolve_named
from adapters.cim.switches import read_switches
from adapters.cim.topology import Node
from adapters.cim.transformers import read_transformers
from adapters.cim.unknown import check_unknown_equipment
from adapters.cim.voltages import assign_voltages
from schemas.builder import FeederBuilder, Origin
from schemas.findings import InputError
from schemas.reading import InputSettings, NamedSource, Reading


def read_cim(path: Path, settings: InputSettings) -> Reading:
    """Read a file, a folder or an archive. An InputError has all problems of the first stage to fail."""
    builder = FeederBuilder(path.resolve().name if path.is_dir() else path.stem, str(path))
    named, attachments = _fill(builder, path, settings)
    reading = builder.build(named, retire_dead_parts=True)
    return replace(reading, format="cim", attachments=attachments)


def _fill(
    builder: FeederBuilder, path: Path, settings: InputSettings
) -> tuple[tuple[NamedSource, ...], dict[str, bytes]]:
    """Hand the builder its rows, and give the study's sources by bus id, and what an export needs."""
    grid = Grid(load_model(path, Remarks()))
    _read_buses(grid, path)
    read_switches(grid)
    read_lines(grid)
    read_transformers(grid)
    named = resolve_named(grid, settings.sources)
    read_injections(grid, read_sources(grid, named, str(path)))
    source_buses = [source.bus for source in named] + [row.fields["bus"] for row in grid.rows["sources"]]
    check_unknown_equipment(grid, source_buses)
    grid.remarks.stop_on_errors()
    lock_lateral_switches(grid, source_buses)
    grid.state.report()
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
            builder.add(table, Origin(record.file, record.line), fields)
    return named, attachments


def _read_buses(grid: Grid, path: Path) -> None:
    nodes = grid.topology.nodes.values()
    if all(node.record.kind == "Terminal" for node in nodes):
        grid.remarks.stop_on_errors()
        cause = "No terminal is at a node." if nodes else "The model has no equipment with terminals."
        fix = f"Name the folder or archive that holds the whole set, with its {'TP' if nodes else 'EQ'} file."
        raise InputError.of("cim_incomplete_set", cause, fix, file=str(path))
    assign_voltages(grid.topology, grid.units)
    grid.remarks.stop_on_errors()
    positions = coordinates(grid.topology)

    def read(node: Node) -> None:
        vmin_pu, vmax_pu = grid.limits.band_pu(node)
        x, y = positions.get(node, (None, None))
        fields = {
            "name": node.name,
            "in_service": not node.busbars
            or any(busbar.flag("inService") is not False for busbar in node.busbars),
            "vn_kv": node.vn_kv,
            "vmin_pu": vmin_pu,
            "vmax_pu": vmax_pu,
            "area": area_of(grid.model, node),
            "x": x,
            "y": y,
        }
        grid.add("buses", node.record, fields)

    grid.remarks.each(nodes, read)
