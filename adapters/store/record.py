"""One run's folder: a Parquet file for each table in which it has rows, and its attachments."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from adapters.store.disk import parquet_bytes, sync_folder, write_file
from adapters.store.from_tables import bare_run, whole_run
from adapters.store.to_tables import to_tables
from schemas import InputError, Run
from schemas.nesting import Row
from schemas.run import FORMAT_VERSION
from schemas.tables import TABLES

DAMAGED = "damaged_run"
SET_ASIDE = ".damaged"
"""Added to the name of a table's file that is not as it was written."""
_HEAD = "runs.parquet"
_ATTACHMENTS = "attachments"
# In the head's metadata: the SHA-256 of every other file. Else a lost file would read as an empty table.
_MANIFEST = b"files"
_NOT_AS_WRITTEN = (ValueError, LookupError, TypeError, pa.ArrowException)


@dataclass
class Examination:
    """What is found in a run's folder."""

    row: Row | None = None
    """Its row in `runs`, if that can be read."""
    faults: list[str] = field(default_factory=list)
    corrupt: list[Path] = field(default_factory=list)
    """The files of tables that are there, but not as they were written."""
    unreadable: bool = False
    """Whether the system refused a file, which may be sound all the same."""


def write_record(run: Run, identity: dict[str, str | None], folder: Path) -> None:
    """Fill an empty folder with a run."""
    tables = to_tables(run, identity)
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
    return any(folder.glob("*.parquet*"))


def examine(folder: Path) -> Examination:
    """Compare each file of a run with its checksum."""
    found = Examination()
    digests: dict[str, str | None] = {}
    with _noting_faults(found, folder / _HEAD):
        head = _parse_head(folder)
        if head["run_id"][0].as_py() != folder.name:
            found.faults.append(_misnamed(head))
        else:
            found.row, digests = head.to_pylist()[0], json.loads(head.schema.metadata[_MANIFEST])
    if found.row is None:
        # The checksums are lost with the head. It is enough now that the files stop no query.
        digests = {file.name: None for file in folder.glob("*.parquet") if file.name != _HEAD}
    for name, digest in digests.items():
        with _noting_faults(found, folder / name):
            content = _read_file(folder, name, digest)
            if digest is None:
                _parse(content, name)
    return found


def read_rows(folder: Path, table: str, *columns: str) -> list[Row]:
    """Some columns of a table of a sound run."""
    path = folder / f"{table}.parquet"
    return _parse(path.read_bytes(), path.name).select(columns).to_pylist() if path.exists() else []


def damage_error(folder: Path, damage: str) -> InputError:
    """What to tell someone who wants a run that cannot be read."""
    fix = "Restore its folder from a backup, or move it out of the store."
    return InputError.of(DAMAGED, f"This run cannot be read: {damage.rstrip('.')}.", fix, file=str(folder))


def read_bare_run(folder: Path) -> Run:
    """A run without its feeder, outcome and attachments."""
    with _reporting_damage(folder):
        return bare_run(_read_head(folder).to_pylist()[0])


def read_run(folder: Path) -> Run:
    """A whole run, exactly as it was written."""
    with _reporting_damage(folder):
        head = _read_head(folder)
        tables, attachments = defaultdict(list, runs=head.to_pylist()), {}
        for name, digest in json.loads(head.schema.metadata[_MANIFEST]).items():
            content = _read_file(folder, name, digest)
            if name.startswith(f"{_ATTACHMENTS}/"):
                attachments[Path(name).name] = content
            elif Path(name).stem in TABLES:
                tables[Path(name).stem] = _rows(_parse(content, name), Path(name).stem)
        return whole_run(tables, attachments)


def _attachment_path(name: str) -> str:
    if name in ("", ".", "..") or any(character in name for character in "/\\\0"):
        raise InputError.of(
            "bad_attachment", f"{name!r} cannot name an attachment.", "Use a plain file name."
        )
    return f"{_ATTACHMENTS}/{name}"


def _read_file(folder: Path, name: str, digest: str | None) -> bytes:
    try:
        content = (folder / name).read_bytes()
    except (FileNotFoundError, IsADirectoryError):
        if not (folder / f"{name}{SET_ASIDE}").exists():
            raise ValueError(f"{name} is missing") from None
        raise ValueError(f"{name} has changed since it was written") from None
    if digest is not None and _digest(content) != digest:
        raise ValueError(f"{name} has changed since it was written")
    return content


def _read_head(folder: Path) -> pa.Table:
    head = _parse_head(folder)
    if head["run_id"][0].as_py() != folder.name:
        raise ValueError(_misnamed(head))
    return head


def _misnamed(head: pa.Table) -> str:
    return f"its folder should be named {head['run_id'][0].as_py()}"


def _parse_head(folder: Path) -> pa.Table:
    head = _parse(_read_file(folder, _HEAD, None), _HEAD)
    version = head["format_version"][0].as_py()
    if version > FORMAT_VERSION:
        cause = f"This run is stored in format {version}, and this hsop knows formats up to {FORMAT_VERSION}."
        raise InputError.of("newer_format", cause, "Upgrade hsop, or use another store.", file=str(folder))
    return head


def _rows(table: pa.Table, name: str) -> list[Row]:
    """Times are slow to convert, and other tables only repeat those of the periods."""
    repeated = ["run_id"] if name == "schedule_periods" else ["run_id", "time", "local_time"]
    return table.select([column for column in table.column_names if column not in repeated]).to_pylist()


def _parse(content: bytes, name: str) -> pa.Table:
    try:
        return pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True).read(
            use_threads=False
        )
    except MemoryError:
        raise
    except (OSError, pa.ArrowException) as error:
        raise ValueError(f"{name} has changed since it was written") from error


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def _reporting_damage(folder: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, *_NOT_AS_WRITTEN) as error:
        raise damage_error(folder, str(error)) from error


@contextmanager
def _noting_faults(found: Examination, file: Path) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except OSError as error:
        found.faults.append(f"{file.name}: {error.strerror}")
        found.unreadable = True
    except _NOT_AS_WRITTEN as error:
        found.faults.append(
            str(error) if file.name in str(error) else f"{file.name} is not as hsop writes it"
        )
        if file.parent.name != _ATTACHMENTS and file.exists():
            found.corrupt.append(file)
