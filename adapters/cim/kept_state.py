"""What a run keeps of a CIM set, so that its SSH file can be written without the set."""

import gzip
import json
import re
from dataclasses import dataclass, field
from typing import Any

from adapters.cim.classes import SWITCHES
from adapters.cim.grid import Grid
from adapters.cim.injections import SIGN_NOTES
from adapters.cim.model import standing
from adapters.cim.record import Record

_INDEX = "cim-index.json.gz"
_ORIGINAL = "cim-ssh-{}.xml.gz"
_BEFORE_IN_SERVICE = re.compile(r"cim1[0-6]\b")
# SSH properties that the reader takes as they are, and the classes that declare them.
_COPIED = {
    "inService": "Equipment",
    "locked": "Switch",
    "controlEnabled": "RegulatingCondEq",
    "enabled": "RegulatingControl",
    "discrete": "RegulatingControl",
    "targetValue": "RegulatingControl",
    "targetDeadband": "RegulatingControl",
    "referencePriority": None,
}

Value = tuple[str, str, str, float | bool]
"""An object's class and rdf:about, a property, and its value."""


@dataclass
class KeptState:
    """The original SSH files, and what has to be set in them or added to them."""

    namespace: str
    ssh_headers: list[dict[str, list[str]]]
    equipment_headers: list[dict[str, list[str]]]
    missing: list[Value]
    """State that was read from elsewhere than an SSH file."""
    when_closed: dict[str, list[Value]]
    """For each switch or line, the values that close it."""
    open_ids: list[str]
    """As the files have them. A run's feeder may start from an earlier plan instead."""
    originals: list[bytes]
    """The later overrides the earlier."""
    setpoints: dict[str, list[tuple[str, str, str, float, float]]] = field(default_factory=dict)
    """By `kind:element` of a control: the class, rdf:about and property that it sets, offset and scale."""
    sign_note: str = ""
    """Which sign generators have, for a model in which that could be in doubt."""


def pack_for_export(grid: Grid) -> dict[str, bytes]:
    documents = grid.model.documents
    states = sorted(filter(standing, documents), key=standing)
    with_equipment = {record.file for record in grid.topology.ends}
    equipment = [document for document in documents if document.file in with_equipment]
    parts = [
        row for row in (*grid.rows["switches"], *grid.rows["branches"]) if row.record.kind != "EnergySource"
    ]
    namespace = (states or equipment)[0].namespace
    index = {
        "namespace": namespace,
        "ssh_headers": [document.header for document in states],
        "equipment_headers": [document.header for document in equipment],
        "missing": _missing(grid) + _solved_service(grid, namespace),
        "setpoints": {
            ":".join(key): [(record.kind, record.about, *rule) for record, *rule in setpoints]
            for key, setpoints in grid.state.setpoints.items()
        },
        "sign_note": SIGN_NOTES[grid.output_positive] if grid.units.is_si else "",
        "when_closed": {row.fields["id"]: _closing(grid, row.record) for row in parts},
        "open_ids": [row.fields["id"] for row in parts if not row.fields.get("closed", True)],
    }
    files = {_ORIGINAL.format(number): state.ssh_content or b"" for number, state in enumerate(states)}
    files[_INDEX] = json.dumps(index, separators=(",", ":")).encode()
    return {name: gzip.compress(content, compresslevel=1, mtime=0) for name, content in files.items()}


def unpack(attachments: dict[str, bytes]) -> KeptState | None:
    if _INDEX not in attachments:
        return None
    index: dict[str, Any] = json.loads(gzip.decompress(attachments[_INDEX]))
    names = (_ORIGINAL.format(number) for number in range(len(index["ssh_headers"])))
    return KeptState(**index, originals=[gzip.decompress(attachments[name]) for name in names])


def _value(record: Record, name: str, value: float | bool) -> Value:
    return record.kind, record.about, name, value


def _closing(grid: Grid, record: Record) -> list[Value]:
    if record.kind == "Terminal":
        return [_value(record, "ACDCTerminal.connected", True)]
    values = [_value(end.terminal, "ACDCTerminal.connected", True) for end in grid.topology.ends[record]]
    if record.kind in SWITCHES:
        poles = grid.model.referring("SwitchPhase", "Switch", record)
        values += [
            _value(record, "Switch.open", False),
            *(_value(p, "SwitchPhase.closed", True) for p in poles),
        ]
    return values


def _solved_service(grid: Grid, namespace: str) -> list[Value]:
    """What SvStatus has put in or out of service. Before CIM17, only terminals can say so in SSH."""
    values = []
    for record, ends in grid.topology.ends.items():
        solved = None if "inService" in record.values else grid.state.solved_service(record)
        if solved is None or solved == (record.values.get("normallyInService") is not False):
            continue
        if not _BEFORE_IN_SERVICE.search(namespace):
            values.append(_value(record, "Equipment.inService", solved))
        elif not solved:
            takes_node = record.kind == "BusbarSection" and not grid.supply.in_service(ends[0].node)
            parted = ends[0].node.ends if takes_node else ends
            values += [_value(end.terminal, "ACDCTerminal.connected", False) for end in parted]
    return values


def _missing(grid: Grid) -> list[Value]:
    """The state in force that no SSH file holds, because it came from SV, TP, EQ or a combined file."""
    values = [_value(*setting) for setting in grid.state.settings]
    for end in grid.topology.end_of.values():
        if not end.terminal.in_ssh:
            values.append(_value(end.terminal, "ACDCTerminal.connected", end.connected))
    for record in (record for record in grid.model.records.values() if not record.in_ssh):
        for name, owner in _COPIED.items():
            if isinstance(value := record.values.get(name), bool | float) and record.kind[:2] != "Sv":
                declared = "TapChanger" if "TapChanger" in record.kind and name == "controlEnabled" else owner
                values.append(_value(record, f"{declared or record.kind}.{name}", value))
    for row in grid.rows["switches"]:
        if row.record.kind in SWITCHES and not (row.record.in_ssh and "open" in row.record.values):
            values.append(_value(row.record, "Switch.open", not row.fields["closed"]))
    return values
