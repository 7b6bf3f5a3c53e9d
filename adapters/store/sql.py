"""The statements that define a store in DuckDB, in SQL that clients from version 1.0 can run."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from adapters.store import attempts
from adapters.store.inspection import ENTRY
from adapters.store.layout import Layout
from adapters.store.views import ATTEMPTS, VIEWS
from schemas.columns import FLAG, INSTANT, INTEGER, REAL, TEXT, TEXTS, description_of
from schemas.tables import TABLES

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

SCHEMAS = TABLES | {name: view.schema for name, view in VIEWS.items()}
MACROS = ("table_files", "run_index", "run_damage", "noted_attempts", "attempts")
_TYPES = {
    TEXT: "VARCHAR",
    TEXTS: "VARCHAR[]",
    INTEGER: "BIGINT",
    pa.list_(INTEGER): "BIGINT[]",
    REAL: "DOUBLE",
    FLAG: "BOOLEAN",
    INSTANT: "TIMESTAMPTZ",
}
# What format 1 did not record, but follows from what it did. The index has worked that out.
_OF_ITS_RUN = "(SELECT any_value(entry.{}) FROM run_index() entry WHERE entry.run_id = stored.run_id)"
_SAFE_PLANS = "SELECT run_id || ':' || unnest(safe_plans) FROM run_index()"
_FOR_FORMAT_1 = {
    **{
        ("runs", name): _OF_ITS_RUN.format(name)
        for name in ("all_steps_safe", "depends_on", "feeder_id", "feeder_from_store")
    },
    ("plans", "safe"): f"run_id || ':' || plan IN ({_SAFE_PLANS})",
    ("schedules", "safe"): "run_id IN (SELECT run_id FROM run_index() WHERE all_steps_safe)",
    ("given_states", "safe"): "NOT list_contains([step.safe FOR step IN steps], false)",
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


def views_named_in(sql: str) -> set[str]:
    """The tables and views that a query may read, itself or through another view."""
    named = SCHEMAS.keys() & re.findall(r"\w+", sql.lower())
    return named.union(*(VIEWS[name].reads for name in named if name in VIEWS))


def definitions(layout: Layout, only: Collection[str] | None = None) -> str:
    """All views with their descriptions, or `only` some without, which is far quicker."""
    empty = f"{_pattern(layout.empty_tables)} || '/' || name || '.parquet'"
    statements = [
        "BEGIN",
        # Creating a view opens every file of it, so the runs are added only once the views stand.
        f"CREATE MACRO table_files(name) AS {empty}",
        *_index_macros(layout),
        f"CREATE MACRO attempts() AS TABLE {ATTEMPTS}",
        *(_view(name) for name in SCHEMAS if only is None or name in only),
        *(_comments() if only is None else ()),
        _files_macro(layout),
        "COMMIT",
    ]
    return ";\n".join(statements)


def relocation(layout: Layout) -> str:
    """What turns the definitions of another store into those of this one.

    Paths are absolute: a relative one would be resolved against the reader's folder.
    """
    return ";\n".join([*_index_macros(layout), _files_macro(layout)])


def _index_macros(layout: Layout) -> list[str]:
    return [
        _lines_macro("run_index", layout.index, ENTRY),
        # Every table consults this, and is set up sooner for its having two columns.
        _lines_macro("run_damage", layout.index, pa.schema([ENTRY.field("run_id"), ENTRY.field("damage")])),
        _lines_macro("noted_attempts", layout.attempts, attempts.SCHEMA),
    ]


def _files_macro(layout: Layout) -> str:
    # A pattern that matches nothing is an error, so this one matches meta/empty as well as each run.
    either = "".join(f"[{one}{other}]" for one, other in zip(layout.runs.name, layout.meta.name, strict=True))
    stored = f"{_pattern(layout.root)} || '/{either}/*/' || name || '.parquet'"
    return f"CREATE OR REPLACE MACRO table_files(name) AS {stored}"


def _literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _view(name: str) -> str:
    columns = ", ".join(_selected(name, column) for column in SCHEMAS[name].names)
    source = f"({VIEWS[name].query})" if name in VIEWS else _files_of_sound_runs(name)
    return f"CREATE VIEW {name} AS SELECT {columns} FROM {source}"


def _selected(table: str, column: str) -> str:
    otherwise = _FOR_FORMAT_1.get((table, column))
    return f'coalesce(stored."{column}", {otherwise}) AS "{column}"' if otherwise else f'"{column}"'


def _files_of_sound_runs(table: str) -> str:
    """By folder and not by `run_id`, since a run's copy under another name has the id of the original."""
    options = "union_by_name = true, hive_partitioning = false, filename = true"
    return (
        f"read_parquet(table_files('{table}'), {options}) stored "
        "WHERE parse_path(filename)[-2] NOT IN (SELECT run_id FROM run_damage() WHERE damage IS NOT NULL)"
    )


def _comments() -> Iterator[str]:
    for name, schema in SCHEMAS.items():
        yield f"COMMENT ON VIEW {name} IS {_literal(description_of(schema))}"
        for column in schema:
            yield f'COMMENT ON COLUMN {name}."{column.name}" IS {_literal(description_of(column))}'


def _lines_macro(name: str, file: Path, schema: pa.Schema) -> str:
    """A line that is still being written reads as a row of nulls."""
    columns = ", ".join(f"'{column.name}': '{_TYPES[column.type]}'" for column in schema)
    options = "format = 'newline_delimited', ignore_errors = true, hive_partitioning = false"
    return (
        f"CREATE OR REPLACE MACRO {name}() AS TABLE "
        f"FROM read_json({_pattern(file)}, columns = {{{columns}}}, {options}) WHERE run_id IS NOT NULL"
    )


def _pattern(path: Path) -> str:
    """A glob pattern that matches just this path."""
    return _literal(re.sub(r"[*?\[]", r"[\g<0>]", path.as_posix()))
