"""Reads a pandapower net, from JSON or from memory."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from adapters.pandapower import read_connections as connections
from adapters.pandapower import read_injections as injections
from adapters.pandapower import read_transformers as transformers
from adapters.pandapower.document import APPROXIMATE, ATTACHMENT, RESAVE, Document, parse_file, parse_net
from adapters.pandapower.rows import Importer, Remark, Row
from adapters.pandapower.upgrade import upgrade
from schemas.findings import InputError
from schemas.reading import InputSettings, Reading

NET_IN_MEMORY = "pandapower net"
KNOWN_VERSIONS = ("2", "3")

# Switches come last, to know which elements were left out.
READERS: dict[str, Callable[[Importer, Row], None]] = {
    "ext_grid": injections.read_ext_grid,
    "gen": injections.read_gen,
    "load": injections.read_load,
    "motor": injections.read_motor,
    "sgen": injections.read_sgen,
    "storage": injections.read_storage,
    "asymmetric_load": injections.read_asymmetric,
    "asymmetric_sgen": injections.read_asymmetric,
    "shunt": injections.read_shunt,
    "ward": injections.read_ward,
    "xward": injections.read_xward,
    "dcline": injections.read_dcline,
    "trafo": transformers.read_trafo,
    "trafo3w": transformers.read_trafo3w,
    "impedance": connections.read_impedance,
    "switch": connections.read_switch,
}
CONVERTER_TABLES = {"svc", "ssc", "tcsc", "vsc", "vsc_stacked", "vsc_bipolar", "b2b_vsc", "bi_vsc"}
# Options that change what `runpp` finds, with the values that hsop keeps to.
MODEL_OPTIONS = {
    "trafo_model": "t",
    "trafo_loading": "current",
    "trafo3w_losses": "hv",
    "switch_rx_ratio": connections.SWITCH_R_OVER_X,
    "calculate_voltage_angles": True,
    "consider_line_temperature": False,
    "tdpf": False,
    "distributed_slack": False,
    "enforce_p_lims": False,
    "enforce_q_lims": False,
    "neglect_open_switch_branches": False,
}

UNSUPPORTED: Remark = (
    "error",
    "unsupported_equipment",
    "hsop has no model of these converters",
    "Take them out of service, and enter what they feed in as static generators.",
)
UNKNOWN_EQUIPMENT: Remark = (
    "warning",
    "unknown_table",
    "These stand in a table that pandapower's power flow ignores, and so does hsop",
    "Move them to one of pandapower's own tables if they carry power.",
)
CONTROLLERS: Remark = (
    "warning",
    "controllers_ignored",
    "Controllers are not run, so taps and set-points stay as they were saved",
    "Run them before saving the net.",
)
OPTIONS: Remark = (
    "warning",
    "options_ignored",
    "pandapower's defaults are used in place of these user_pf_options",
    None,
)


def read_json(path: Path, settings: InputSettings) -> Reading:
    """Read a file from `pandapower.to_json`, as data only."""
    return _read(parse_file(path), path.stem, path.name, settings)


def read_net(net: object, settings: InputSettings) -> Reading:
    """Read a `pandapowerNet`, which stays as it is."""
    document = parse_net(net, NET_IN_MEMORY)
    return _read(document, document.name.strip() or NET_IN_MEMORY, NET_IN_MEMORY, settings)


def _read(document: Document, name: str, file: str, settings: InputSettings) -> Reading:
    if document.version.partition(".")[0] not in KNOWN_VERSIONS:
        cause = f"The net is from pandapower {document.version[:20] or 'of no stated version'}, not 2 or 3."
        raise InputError.of("unsupported_version", cause, RESAVE, file=file)
    upgrade(document)
    importer = Importer(document, name, file)
    importer.builder.approximate = document.name.endswith(APPROXIMATE)
    has_line_switches = any(cells.get("et") == "l" for cells in document.rows("switch").values())
    importer.each("bus", connections.read_bus)
    importer.each("line", partial(connections.read_line, own_switch=not has_line_switches))
    for table, read in READERS.items():
        importer.each(table, read)
    _note_the_rest(importer)
    importer.close()
    if any(finding.severity == "error" for finding in importer.builder.findings):
        raise InputError(importer.builder.findings)
    reading = importer.builder.build(settings.sources, retire_dead_parts=True)
    if importer.set_points_pu:
        reading = _hold_generators(reading, importer)
    return replace(reading, format="pandapower", attachments={ATTACHMENT: document.to_bytes()})


def _note_the_rest(importer: Importer) -> None:
    document = importer.document
    for table in sorted(document.tables.keys() - {"bus", "line", *READERS}):
        for index, cells in document.rows(table).items():
            if cells.get("in_service") is False:
                continue
            if table in CONVERTER_TABLES:
                importer.remark_on(UNSUPPORTED, f"{table}:{index}")
            elif table == "controller":
                importer.remark_on(CONTROLLERS, f"{table}:{index}")
            elif cells.keys() & {"bus", "from_bus", "hv_bus"}:
                importer.remark_on(UNKNOWN_EQUIPMENT, f"{table}:{index}")
    for option, default in MODEL_OPTIONS.items():
        if document.options.get(option, default) != default:
            importer.remark_on(OPTIONS, option)


def _hold_generators(reading: Reading, importer: Importer) -> Reading:
    # Importing pandapower takes seconds, and nothing else in reading needs it.
    from adapters.pandapower.voltage_control import held_findings, hold_reactive_power

    try:
        feeder = hold_reactive_power(reading.feeder, importer.set_points_pu)
    except InputError as error:
        placed = (finding.model_copy(update={"file": importer.file}) for finding in error.findings)
        raise InputError((*reading.findings, *placed)) from None
    findings = held_findings(feeder, importer.set_points_pu, importer.file)
    return replace(reading, feeder=feeder, findings=reading.findings + findings)
