"""results.duckdb, which holds only views. A stamp beside it says that it is right, without DuckDB."""

import hashlib
import json
import logging
import tempfile
from pathlib import Path
from typing import NamedTuple

from adapters.store.disk import parquet_bytes, read_if_there, replace_file
from adapters.store.ids import new_run_id
from adapters.store.layout import Layout
from adapters.store.sql import MACROS, SCHEMAS, connect, definitions, relocation
from schemas.tables import TABLES

_OBJECTS = """
    SELECT 'table ' || table_name AS name FROM duckdb_tables()
    UNION SELECT 'view ' || view_name FROM duckdb_views() WHERE NOT internal
    UNION SELECT 'macro ' || function_name FROM duckdb_functions()
        WHERE NOT internal AND database_name = current_database()
"""
# The views take most of a second to set up, so a process that makes several stores starts from its first.
_first_built = b""
_log = logging.getLogger(__name__)


class _Contents(NamedTuple):
    """What a catalogue is found to hold. A file that cannot be read may hold anything."""

    digest: str | None = None
    """Of the definitions that it was built from, if it still has all of them."""
    only_ours: bool = False
    in_use: bool = False


def update_catalogue(layout: Layout) -> None:
    """Build the catalogue if it is lost, damaged or of another folder. The caller holds the store's lock."""
    digest = hashlib.sha256(definitions(layout).encode()).hexdigest()
    stamp = read_if_there(layout.stamp)
    if stamp == _stamp(layout, digest):
        return
    write_empty_tables(layout)
    found = _inspect(layout.catalogue)
    if found.in_use and digest.encode() in stamp:
        # It was right when an analyst opened it for writing. It is looked at again once it is free.
        return
    if found.digest != digest:
        _rebuild(layout.catalogue, _build(layout, digest), keep_old=not found.only_ours)
    replace_file(layout.stamp, _stamp(layout, digest))


def write_empty_tables(layout: Layout) -> None:
    """Give each table its file without rows."""
    layout.empty_tables.mkdir(exist_ok=True)
    for name, schema in TABLES.items():
        path, content = layout.empty_tables / f"{name}.parquet", parquet_bytes(schema.empty_table())
        if read_if_there(path) != content:
            replace_file(path, content)


def _stamp(layout: Layout, digest: str) -> bytes:
    """Files are not opened for it: closing one would drop a lock that DuckDB has on it in this process."""
    paths = [*layout.root.glob(layout.catalogue.name), *sorted(layout.empty_tables.glob("*.parquet"))]
    stats = {path.name: path.stat() for path in paths}
    return json.dumps(
        [digest, {name: (one.st_size, one.st_mtime_ns) for name, one in stats.items()}]
    ).encode()


def _inspect(catalogue: Path) -> _Contents:
    import duckdb

    if not catalogue.exists():
        return _Contents(only_ours=True)
    try:
        with connect(str(catalogue), read_only=True) as connection:
            present = {name for (name,) in connection.execute(_OBJECTS).fetchall()} - {"macro built_from"}
            [(digest, built)] = connection.execute("FROM built_from()").fetchall()
    except duckdb.Error as error:
        locked = any(words in str(error) for words in ("Could not set lock", "already open"))
        return _Contents(in_use=locked or isinstance(error, duckdb.ConnectionException))
    return _Contents(digest if present >= set(built) else None, only_ours=present <= set(built))


def _build(layout: Layout, digest: str) -> bytes:
    """Outside the store, since DuckDB cannot write below a folder with a question mark in its name."""
    import duckdb

    global _first_built
    names = [*(f"view {name}" for name in SCHEMAS), *(f"macro {name}" for name in MACROS)]
    with tempfile.TemporaryDirectory(prefix="hsop-") as folder:
        draft = Path(folder, "results.duckdb")
        if _first_built:
            draft.write_bytes(_first_built)
        try:
            with connect(str(draft)) as connection:
                connection.execute(relocation(layout) if _first_built else definitions(layout))
                connection.execute(
                    f"CREATE OR REPLACE MACRO built_from() AS TABLE SELECT '{digest}', {names}; CHECKPOINT"
                )
        except duckdb.OperationalError as error:
            raise OSError(str(error)) from error
        content = draft.read_bytes()
    _first_built = _first_built or content
    return content


def _rebuild(catalogue: Path, content: bytes, keep_old: bool) -> None:
    """Nothing of an analyst's is lost, and the old file's log is never replayed on the new."""
    aside = catalogue.with_stem(f"{catalogue.stem}-{new_run_id()}")
    if keep_old:
        catalogue.rename(aside)
        _log.warning(
            "%s had to be rebuilt. In case it holds work of yours, it is kept as %s.", catalogue, aside.name
        )
    if (log := Path(f"{catalogue}.wal")).exists():
        log.rename(f"{aside}.wal")
    replace_file(catalogue, content)
