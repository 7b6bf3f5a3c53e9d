"""The statements that define a store in DuckDB, in SQL that clients from version 1.0 can run."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adapters.store.headline import SCHEMA as HEADLINE
from adapters.store.layout import Layout
from adapters.store.views import VIEWS
from schemas.columns import FLAG, INSTANT, INTEGER, REAL, TEXT, TEXTS, description_of
from schemas.tables import TABLES

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

SCHEMAS = TABLES | {name: view.schema for name, view in VIEWS.items()}
MACROS = ("table_files", "run_index")
_TYPES = {
    TEXT: "VARCHAR",
    TEXTS: "VARCHAR[]",
    INTEGER: "BIGINT",
    REAL: "DOUBLE",
    FLAG: "BOOLEAN",
    INSTANT: "TIMESTAMPTZ",
}


def connect(database: str, read_only: bool = False) -> "DuckDBPyConnection":
    """A connection that downloads nothing, prints nothing, and writes files that DuckDB 1.0 can open."""
    import duckdb

    settings: dict[str, Any] = {
        "storage_compatibility_version": "v1.0.0",
        "autoinstall_known_extensions": False,
        "python_enable_replacements": False,
    }
    return duckdb.connect(database, read_only, settings).execute("SET enable_progress_bar = false")


def definitions(layout: Layout, described: bool = True) -> str:
    """The views, by absolute paths: a relative one would be resolved against the reader's folder."""
    empty = f"{_pattern(layout.empty_tables)} || '/' || name || '.parquet'"
    # A pattern that matches nothing is an error, so this one matches meta/empty as well as each run.
    either = "".join(f"[{one}{other}]" for one, other in zip(layout.runs.name, layout.meta.name, strict=True))
    stored = f"{_pattern(layout.root)} || '/{either}/*/' || name || '.parquet'"
    statements = [
        "BEGIN",
        # Creating a view opens every file of it, so the runs are added only once the views stand.
        f"CREATE MACRO table_files(name) AS {empty}",
        _index_macro(layout.index),
        *_views(),
        *(_comments() if described else ()),
        f"CREATE OR REPLACE MACRO table_files(name) AS {stored}",
        "COMMIT",
    ]
    return ";\n".join(statements)


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _views() -> Iterator[str]:
    for name, schema in SCHEMAS.items():
        columns = ", ".join(f'"{column}"' for column in schema.names)
        files = f"read_parquet(table_files('{name}'), union_by_name = true, hive_partitioning = false)"
        source = f"({VIEWS[name].query})" if name in VIEWS else files
        yield f"CREATE VIEW {name} AS SELECT {columns} FROM {source}"


def _comments() -> Iterator[str]:
    for name, schema in SCHEMAS.items():
        yield f"COMMENT ON VIEW {name} IS {_literal(description_of(schema))}"
        for column in schema:
            yield f'COMMENT ON COLUMN {name}."{column.name}" IS {_literal(description_of(column))}'


def _index_macro(index: Path) -> str:
    """A line that is still being written reads as a row of nulls."""
    columns = ", ".join(f"'{column.name}': '{_TYPES[column.type]}'" for column in HEADLINE)
    options = "format = 'newline_delimited', ignore_errors = true, hive_partitioning = false"
    return (
        "CREATE MACRO run_index() AS TABLE "
        f"FROM read_json({_pattern(index)}, columns = {{{columns}}}, {options}) WHERE run_id IS NOT NULL"
    )


def _pattern(path: Path) -> str:
    """A glob pattern that matches just this path."""
    return _literal(re.sub(r"[*?\[]", r"[\g<0>]", path.as_posix()))
