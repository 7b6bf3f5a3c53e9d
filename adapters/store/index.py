"""One line of JSON for each run, so that finding a run does not open every run's folder.

It is derived from the runs, and grows by appending: a reader in DuckDB needs no lock, and a writer's cost
hardly depends on the number of runs.
"""

import json
import logging
import os
import zlib
from datetime import datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.json

from adapters.store.disk import read_if_there, replace_file, write_file
from adapters.store.headline import SCHEMA
from adapters.store.layout import Layout
from adapters.store.record import DAMAGED, holds_a_run, read_row
from schemas import InputError
from schemas.run import FORMAT_VERSION

_ENDING_SIZE = len(',"check":"00000000"}')
_log = logging.getLogger(__name__)


def folder_names(layout: Layout) -> set[str]:
    """The visible names in the folder of runs."""
    return {name for name in os.listdir(layout.runs) if name[0] != "."}  # noqa: PTH208


def update_index(layout: Layout) -> None:
    """Add the runs that the index lacks and drop those that are gone. The caller holds the store's lock."""
    content = read_if_there(layout.index)
    stored = folder_names(layout)
    kept = {}
    for line in content.split(b"\n")[:-1]:
        if (run_id := _id_of(line)) in stored:
            kept[run_id] = line
    added = b"".join(_line(layout.runs / name) for name in sorted(stored - kept.keys()))
    if not content or sum(map(len, kept.values())) + len(kept) != len(content):
        replace_file(layout.index, b"\n".join([*kept.values(), added]))
    elif added:
        write_file(layout.index, added, "ab")


def read_index(layout: Layout) -> pa.Table:
    """The row of each run, oldest first. A line that is still being written is left out."""
    content = layout.index.read_bytes()
    content = content[: content.rfind(b"\n") + 1]
    if not content:
        return SCHEMA.empty_table()
    reading = pyarrow.json.ReadOptions(use_threads=False, block_size=len(content))
    parsing = pyarrow.json.ParseOptions(explicit_schema=SCHEMA, unexpected_field_behavior="ignore")
    return pyarrow.json.read_json(pa.BufferReader(content), reading, parsing).sort_by("run_id")


def _line(folder: Path) -> bytes:
    if not holds_a_run(folder):
        return b""
    try:
        row = read_row(folder)
    except InputError as error:
        if error.findings[0].code != DAMAGED:
            raise
        _log.warning("%s", error)
        return b""
    values = {name: row.get(name) for name in SCHEMA.names}
    body = json.dumps(values, separators=(",", ":"), default=datetime.isoformat).encode().removesuffix(b"}")
    return body + _ending(body) + b"\n"


def _id_of(line: bytes) -> str | None:
    """The id on a line, unless it is torn, damaged or of another format. The run is then read again."""
    body, ending = line[:-_ENDING_SIZE], line[-_ENDING_SIZE:]
    return body.split(b'"', 4)[3].decode() if ending == _ending(body) else None


def _ending(body: bytes) -> bytes:
    """A checksum that depends on the format version, so that no version trusts another's lines."""
    return b',"check":"%08x"}' % zlib.crc32(body, FORMAT_VERSION)
