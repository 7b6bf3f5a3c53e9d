"""One line of JSON for each run, so that finding a run does not open every run's folder.

It is derived from the runs, and grows by appending: a reader in DuckDB needs no lock, and a writer's cost
hardly depends on the number of runs.
"""

import json
import os
import zlib
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

import pyarrow as pa
import pyarrow.json

from adapters.store.disk import read_if_there, replace_file, write_file
from adapters.store.inspection import ENTRY, inspect_run, signature_of
from adapters.store.layout import Layout
from adapters.store.record import holds_a_run
from schemas.run import FORMAT_VERSION

_ENDING_SIZE = len(',"check":"00000000"}')
_SOUND = b'"damage":null'


@dataclass(frozen=True)
class Scrutiny:
    """How closely the runs that the index has already are looked at again. Damaged ones always are."""

    newest: int | None = 100
    """For how many runs the sizes and dates of the files are compared with the index. None for all."""
    reread: Collection[str] = ()
    """The runs whose checksums are worked out again, though their files look the same."""


ROUTINE, EVERY_RUN = Scrutiny(), Scrutiny(newest=None)


def folder_names(layout: Layout) -> set[str]:
    """The visible names in the folder of runs."""
    return {name for name in os.listdir(layout.runs) if name[0] != "."}  # noqa: PTH208


def update_index(layout: Layout, scrutiny: Scrutiny = ROUTINE, *, set_aside: bool = True) -> None:
    """Add the runs that the index lacks and drop those that are gone. The caller holds the store's lock."""
    content = read_if_there(layout.index)
    stored = folder_names(layout)
    lines = {run_id: line for line in content.split(b"\n")[:-1] if (run_id := _id_of(line)) in stored}
    suspects = {*sorted(lines, reverse=True)[: scrutiny.newest], *scrutiny.reread}
    for run_id, line in lines.items():
        if run_id in suspects or _SOUND not in line:
            known = json.loads(line)
            if run_id in scrutiny.reread or known["signature"] != signature_of(layout.runs / run_id):
                lines[run_id] = _line(inspect_run(layout, run_id, known, set_aside=set_aside))
    for run_id in sorted(stored - lines.keys()):
        if holds_a_run(layout.runs / run_id):
            lines[run_id] = _line(inspect_run(layout, run_id, {}, set_aside=set_aside))
    updated = b"\n".join([*lines.values(), b""])
    if not (content and updated.startswith(content)):
        replace_file(layout.index, updated)
    elif len(updated) > len(content):
        write_file(layout.index, updated[len(content) :], "ab")


def read_index(layout: Layout, columns: Collection[str] = tuple(ENTRY.names)) -> pa.Table:
    """The entry of each run, damaged or not, oldest first. A line that is still being written is left out."""
    schema = pa.schema([column for column in ENTRY if column.name in columns])
    content = read_if_there(layout.index)
    content = content[: content.rfind(b"\n") + 1]
    if not content:
        return schema.empty_table()
    reading = pyarrow.json.ReadOptions(use_threads=False, block_size=len(content))
    parsing = pyarrow.json.ParseOptions(explicit_schema=schema, unexpected_field_behavior="ignore")
    return pyarrow.json.read_json(pa.BufferReader(content), reading, parsing).sort_by("run_id")


def damaged_entries(layout: Layout) -> list[dict]:
    """The entries of the runs that cannot be read, without the cost of parsing the others."""
    lines = read_if_there(layout.index).split(b"\n")[:-1]
    return [json.loads(line) for line in lines if _SOUND not in line and _id_of(line)]


def _line(entry: dict) -> bytes:
    values = {name: entry.get(name) for name in ENTRY.names}
    body = json.dumps(values, separators=(",", ":"), default=datetime.isoformat).encode().removesuffix(b"}")
    return body + _ending(body)


def _id_of(line: bytes) -> str | None:
    """The id on a line, unless it is torn, damaged or of another format. The run is then read again."""
    body, ending = line[:-_ENDING_SIZE], line[-_ENDING_SIZE:]
    if ending != _ending(body):
        return None
    run_id = body.split(b'"', 4)[3]
    # Only a folder that someone has renamed has a name that JSON must escape.
    return json.loads(line)["run_id"] if b"\\" in run_id else run_id.decode()


def _ending(body: bytes) -> bytes:
    """A checksum that depends on the format version, so that no version trusts another's lines."""
    return b',"check":"%08x"}' % zlib.crc32(body, FORMAT_VERSION)
