"""hsop's own queries. They run in memory, since an analyst may hold the catalogue's lock."""

import re
from collections.abc import Callable
from typing import Any

import pyarrow as pa

from adapters.store.layout import Layout
from adapters.store.sql import SCHEMAS, connect, definitions, views_named_in
from schemas import InputError
from schemas.tables import TABLES
from schemas.wording import suggest

# Setting up every view takes longer than most queries. Only these can show a view that they do not name.
_ABOUT_THE_TABLES = re.compile(
    r"comment|describe|show|pragma|export|duckdb_|sqlite_|information_schema|pg_|query(_table)?\s*\(",
    re.IGNORECASE,
)
_MOST_TRIES = 20


def opens_runs(sql: str) -> bool:
    """Whether a query may read the files of the runs, and not only the index."""
    return not views_named_in(sql).isdisjoint(TABLES)


def run_query(layout: Layout, sql: str, left_out: Callable[[str], bool]) -> pa.Table:
    """The answer to the last statement. One that has none, such as COPY, gives an empty table.

    A statement that trips over a run is tried again if `left_out` finds that run pruned or damaged.
    """
    import duckdb

    with connect(":memory:") as connection:
        connection.execute(
            definitions(layout, None if _ABOUT_THE_TABLES.search(sql) else views_named_in(sql))
        )
        try:
            statements = connection.extract_statements(sql)
            if not statements:
                raise _bad_query("The query is empty")
            return [_answer(connection, statement, left_out) for statement in statements][-1]
        except duckdb.CatalogException as error:
            raise _bad_query(_with_table_suggested(str(error))) from error
        except (duckdb.Error, pa.ArrowException, OSError) as error:
            raise _bad_query(str(error), in_the_text=isinstance(error, duckdb.ProgrammingError)) from error


def _answer(connection: Any, statement: Any, left_out: Callable[[str], bool]) -> pa.Table:
    import duckdb

    blamed: set[str] = set()
    while True:
        try:
            answer = connection.sql(statement)
            return pa.table({}) if answer is None else answer.to_arrow_table()
        except (duckdb.Error, OSError) as error:
            run = re.search(r"[/\\]runs[/\\]([^/\\]+)[/\\]\w+\.parquet", str(error))
            if not run or run[1] in blamed or len(blamed) == _MOST_TRIES or not left_out(run[1]):
                raise
            blamed.add(run[1])


def _with_table_suggested(message: str) -> str:
    """DuckDB would suggest only among the views that were set up."""
    unknown = re.match(r"Catalog Error: Table with name (.+?) does not exist!", message)
    return f"{unknown[0]} {suggest(unknown[1], list(SCHEMAS), '')}" if unknown else message


def _bad_query(message: str, in_the_text: bool = True) -> InputError:
    """DuckDB's message ends in an excerpt with a caret, which does not survive the wrapping of lines."""
    cause = " ".join(message.partition("\n\nLINE ")[0].split())
    fix = "SHOW TABLES lists the tables, and DESCRIBE the columns of one."
    if not in_the_text:
        fix += " If a stored file is at fault, `hsop audit` finds it and leaves its run out."
    return InputError.of("bad_query", cause if cause.endswith((".", "?", "!")) else f"{cause}.", fix)
