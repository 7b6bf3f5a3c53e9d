"""One run's folder: a Parquet file for each table in which it has rows, and its attachments."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from adapters.store.disk import parquet_bytes, sync_folder, write_file
from adapters.store.from_tables import Row, bare_run, whole_run
from adapters.store.to_tables import to_tables
from schemas import InputError, Run
from schemas.run import FORMAT_VERSION
from schemas.tables import TABLES

DAMAGED = "damaged_run"
_HEAD = "runs.parquet"
_ATTACHMENTS = "attachments"
# In the head's metadata: the SHA-256 of every other file. Else a lost file would read as an empty table.
_MANIFEST = b"files"


def write_record(run: Run, folder: Path) -> None:
    """Fill an empty folder with a run."""
    tables = to_tables(run)
    head = tables.pop("runs")
    files = {f"{name}.parquet": parquet_bytes(table) for name, table in tables.items()}
    files |= {_attachment_path(name): content for name, content in run.attachments.items()}
    manifest = json.dumps({name: _digest(content) for name, content in files.items()})
    files[_HEAD] = parquet_bytes(head.replace_schema_metadata(head.schema.metadata | {_MANIFEST: manifest}))
    if run.attachments:
        (folder / _ATTACHMENTS).mkdir()
    for name, content in files.items():
        write_file(folder / name, content)
    if run.attachments:
        sync_folder(folder / _ATTACHMENTS)
    sync_folder(folder)


def holds_a_run(folder: Path) -> bool:
    """Whether this is a run's folder, if a damaged one, and not something that a user has put there."""
    return any(folder.glob("*.parquet"))


def read_row(folder: Path) -> Row:
    """A run's row in `runs`."""
    with _reporting_damage(folder):
        return _read_head(folder).to_pylist()[0]


def read_bare_run(folder: Path) -> Run:
    """A run without its feeder, outcome and attachments."""
    with _reporting_damage(folder):
        return bare_run(read_row(folder))


def read_run(folder: Path) -> Run:
    """A whole run, exactly as it was written."""
    with _reporting_damage(folder):
        head = _read_head(folder)
        tables, attachments = defaultdict(list, runs=head.to_pylist()), {}
        for name, digest in json.loads(head.schema.metadata[_MANIFEST]).items():
            content = (folder / name).read_bytes()
            if _digest(content) != digest:
                raise ValueError(f"{name} has changed since it was written")
            if name.startswith(f"{_ATTACHMENTS}/"):
                attachments[Path(name).name] = content
            elif Path(name).stem in TABLES:
                tables[Path(name).stem] = _rows(_parse(content), Path(name).stem)
        return whole_run(tables, attachments)


def _attachment_path(name: str) -> str:
    if name in ("", ".", "..") or any(character in name for character in "/\\\0"):
        raise InputError.of(
            "bad_attachment", f"{name!r} cannot name an attachment.", "Use a plain file name."
        )
    return f"{_ATTACHMENTS}/{name}"


def _read_head(folder: Path) -> pa.Table:
    head = _parse((folder / _HEAD).read_bytes())
    version, run_id = head["format_version"][0].as_py(), head["run_id"][0].as_py()
    if version > FORMAT_VERSION:
        cause = f"This run is stored in format {version}, and this hsop knows formats up to {FORMAT_VERSION}."
        raise InputError.of("newer_format", cause, "Upgrade hsop, or use another store.", file=str(folder))
    if run_id != folder.name:
        raise ValueError(f"its folder should be named {run_id}")
    return head


def _rows(table: pa.Table, name: str) -> list[Row]:
    """Times are slow to convert, and other tables only repeat those of the periods."""
    repeated = ["run_id"] if name == "schedule_periods" else ["run_id", "time", "local_time"]
    return table.select([column for column in table.column_names if column not in repeated]).to_pylist()


def _parse(content: bytes) -> pa.Table:
    return pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True).read(use_threads=False)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def _reporting_damage(folder: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, LookupError, pa.ArrowException) as error:
        cause = f"This run cannot be read: {str(error).rstrip('.')}."
        fix = "Restore its folder from a backup, or move it out of the store."
        raise InputError.of(DAMAGED, cause, fix, file=str(folder)) from error
