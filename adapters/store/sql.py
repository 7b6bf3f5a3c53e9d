"""The statements that define a store in DuckDB, in SQL that clients from version 1.0 can run."""

import re
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from adapters.store.headline import SCHEMA as HEADLINE
from adapters.store.index import INDEX
from adapters.store.views import VIEWS
from schemas.columns import FLAG, INSTANT, INTEGER, REAL, TEXT, TEXTS, description_of
from schemas.tables import TABLES

EMPTY = "empty"
_TYPES = {
    TEXT: "VARCHAR",
    TEXTS: "VARCHAR[]",
    INTEGER: "BIGINT",
    REAL: "DOUBLE",
    FLAG: "BOOLEAN",
    INSTANT: "TIMESTAMPTZ",
}


def definitions(runs: Path, derived: Path) -> str:
    """Views over the folder of runs and the folder of derived files. Both paths are absolute."""
    # A pattern that matches nothing is an error, so this one matches meta/empty as well as each run.
    either = "".join(f"[{one}{other}]" for one, other in zip(runs.name, derived.name, strict=True))
    empty = f"{_pattern(derived / EMPTY)} || '/' || name || '.parquet'"
    stored = f"{_pattern(runs.parent)} || '/{either}/*/' || name || '.parquet'"
    statements = [
        # Creating a view opens every file of it, so the runs are added only once the views stand.
        f"CREATE MACRO table_files(name) AS {empty}",
        "CREATE MACRO list_without(a, b) AS list_sort([item FOR item IN a IF NOT list_contains(b, item)])",
        _index_macro(derived / INDEX),
        *_views(),
        f"CREATE OR REPLACE MACRO table_files(name) AS {stored}",
    ]
    return ";\n".join(statements)


def literal(text: str) -> str:
    """Text as a string of SQL."""
    return "'" + text.replace("'", "''") + "'"


def _views() -> Iterator[str]:
    for name, schema in TABLES.items():
        files = f"read_parquet(table_files('{name}'), union_by_name = true, hive_partitioning = false)"
        yield from _view(name, schema, files)
    for name, view in VIEWS.items():
        yield from _view(name, view.schema, f"({view.query})")


def _view(name: str, schema: pa.Schema, source: str) -> Iterator[str]:
    columns = ", ".join(f'"{column}"' for column in schema.names)
    yield f"CREATE VIEW {name} AS SELECT {columns} FROM {source}"
    yield f"COMMENT ON VIEW {name} IS {literal(description_of(schema))}"
    for column in schema:
        yield f'COMMENT ON COLUMN {name}."{column.name}" IS {literal(description_of(column))}'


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
    return literal(re.sub(r"[*?\[]", r"[\g<0>]", path.as_posix()))
