"""Reads a pandapower net, from JSON or from memory."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from adapters.pandapower import read_connections as connections
from adapters.pandapower import read_injections as injections
from adapters.pandapower import read_transformers as transformers
from adapters.pandapower.document import (
    APPROXIMATE,
    ATTACHMENT,
    RESAVE,
    load_json,
    parse_net,
    stated_voltages_pu,
)
from adapters.pandapower.finish import finish_reading
from adapters.pandapower.importer import Importer
from adapters.pandapower.read_controllers import read_controller
from adapters.pandapower.rows import Row
from adapters.pandapower.switchable_lines import own_switches
from adapters.pandapower.unread import note_the_rest
from adapters.pandapower.upgrade import upgrade
from schemas.findings import InputError
from schemas.reading import InputSettings, Reading

NET_IN_MEMORY = "pandapower net"
KNOWN_VERSIONS = ("2", "3")

# Controllers come before what they move. Switches come last, to know which elements were left out.
READERS: dict[str, Callable[[Importer, Row], None]] = {
    "controller": read_controller,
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


def read_json(path: Path, settings: InputSettings) -> Reading:
    """Read a file from `pandapower.to_json`, as data only."""
    return _read(load_json(path), path.stem, path.name, settings)


def read_net(net: object, settings: InputSettings) -> Reading:
    """Read a `pandapowerNet`, which stays as it is."""
    return _read(net, None, NET_IN_MEMORY, settings)


def _read(net: object, name: str | None, file: str, settings: InputSettings) -> Reading:
    document = parse_net(net, file)
    if document.version.partition(".")[0] not in KNOWN_VERSIONS:
        cause = f"The net is from pandapower {document.version[:20] or 'of no stated version'}, not 2 or 3."
        raise InputError.of("unsupported_version", cause, RESAVE, file=file)
    upgrade(document)
    importer = Importer(document, name or document.name.strip() or file, file)
    importer.builder.approximate = document.name.endswith(APPROXIMATE)
    readers: dict[str, Callable[[Importer, Row], None]] = {
        "bus": connections.read_bus,
        "line": partial(connections.read_line, own_switches=own_switches(importer)),
        **READERS,
    }
    for table, read in readers.items():
        importer.each(table, read)
    injections.check_set_points(importer)
    note_the_rest(importer, readers)
    importer.close()
    if any(finding.severity == "error" for finding in importer.builder.findings):
        raise InputError(importer.builder.findings)
    return replace(
        finish_reading(importer.builder, settings),
        format="pandapower",
        attachments={ATTACHMENT: document.to_bytes()},
        stated_vm_pu=stated_voltages_pu(net),
    )
