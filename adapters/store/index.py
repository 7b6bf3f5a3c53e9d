"""One line of JSON for each run, so that finding a run does not open every run's folder.

It is derived from the runs, and grows by appending: a reader in DuckDB needs no lock, and a writer's cost
hardly depends on the number of runs.
"""

import json
import logging
import os
from datetime import datetime
from pathlib import Path

import pyarrow as pa
import pyarrow.json

from adapters.store.disk import replace_file, write_file
from adapters.store.headline import SCHEMA
from adapters.store.record import HEAD, read_row
from schemas import InputError

INDEX = "runs.jsonl"
_log = logging.getLogger(__name__)


def run_ids(runs: Path) -> set[str]:
    """The names in the folder of runs."""
    return {name for name in os.listdir(runs) if not name.startswith(".")}  # noqa: PTH208


def update_index(runs: Path, index: Path) -> None:
    """Add the runs that the index lacks and drop those that are gone. The caller holds the store's lock."""
    content = index.read_bytes() if index.exists() else b""
    lines = _whole_lines(content)
    stored = run_ids(runs)
    kept = [line for run_id, line in lines.items() if run_id in stored]
    added = b"".join(_line(runs / run_id) for run_id in sorted(stored - lines.keys()))
    if not content or sum(map(len, kept)) != len(content):
        replace_file(index, b"".join(kept) + added)
    elif added:
        write_file(index, added, "ab")


def read_index(index: Path) -> pa.Table:
    """The row of each run, oldest first."""
    content = index.read_bytes()
    content = content[: content.rfind(b"\n") + 1]
    if not content:
        return SCHEMA.empty_table()
    reading = pyarrow.json.ReadOptions(use_threads=False, block_size=len(content))
    parsing = pyarrow.json.ParseOptions(explicit_schema=SCHEMA, unexpected_field_behavior="ignore")
    return pyarrow.json.read_json(pa.BufferReader(content), reading, parsing).sort_by("run_id")


def _whole_lines(content: bytes) -> dict[str, bytes]:
    return {
        line.split(b'"', 4)[3].decode(): line
        for line in content.splitlines(keepends=True)
        if line.startswith(b'{"run_id":"') and line.endswith(b"}\n")
    }


def _line(folder: Path) -> bytes:
    if not (folder / HEAD).is_file():
        return b""
    try:
        row = read_row(folder)
    except InputError as error:
        if error.findings[0].code != "damaged_run":
            raise
        _log.warning("%s", error)
        return b""
    values = {name: row.get(name) for name in SCHEMA.names}
    return (
        json.dumps(values, separators=(",", ":"), ensure_ascii=False, default=datetime.isoformat).encode()
        + b"\n"
    )
