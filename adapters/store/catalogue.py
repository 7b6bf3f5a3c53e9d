"""results.duckdb, which holds only views, and the same views for hsop's own queries."""

import hashlib
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa

from adapters.store.disk import parquet_bytes, replace_file
from adapters.store.sql import EMPTY, definitions
from schemas import InputError
from schemas.tables import TABLES

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

CATALOGUE = "results.duckdb"


def update_catalogue(runs: Path, derived: Path) -> None:
    """Build the catalogue if it is lost or wrong. The caller holds the store's lock."""
    catalogue, stamp = runs.with_name(CATALOGUE), derived / "stamp"
    script = definitions(runs, derived)
    digest = hashlib.sha256(script.encode()).hexdigest().encode()
    if catalogue.exists() and stamp.exists() and stamp.read_bytes() == digest:
        return
    write_empty_tables(derived)
    draft = derived / CATALOGUE
    draft.unlink(missing_ok=True)
    with _connect(str(draft)) as connection:
        connection.execute(f"BEGIN; {script}; COMMIT; CHECKPOINT")
    draft.replace(catalogue)
    replace_file(stamp, digest)


def write_empty_tables(derived: Path) -> None:
    """Write each table's file without rows."""
    (derived / EMPTY).mkdir(exist_ok=True)
    for name, schema in TABLES.items():
        replace_file(derived / EMPTY / f"{name}.parquet", parquet_bytes(schema.empty_table()))


def run_query(runs: Path, derived: Path, sql: str) -> pa.Table:
    """Answer a query in memory, since an analyst may hold the catalogue's lock."""
    import duckdb

    with _connect(":memory:") as connection:
        connection.execute(definitions(runs, derived))
        try:
            answer = connection.sql(sql)
            return pa.table({}) if answer is None else answer.to_arrow_table()
        except duckdb.Error as error:
            raise InputError.of("bad_query", str(error), "SHOW TABLES lists the tables.") from error


def _connect(database: str) -> "DuckDBPyConnection":
    import duckdb

    settings = {
        "storage_compatibility_version": "v1.0.0",
        "autoinstall_known_extensions": False,
        "python_enable_replacements": False,
    }
    return duckdb.connect(database, config=settings)
