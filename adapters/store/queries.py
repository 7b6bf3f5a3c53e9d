"""hsop's own queries. They run in memory, since an analyst may hold the catalogue's lock."""

import re

import pyarrow as pa

from adapters.store.layout import Layout
from adapters.store.sql import connect, definitions
from schemas import InputError

# Descriptions take longer to set up than most queries take to run, and only these can show them.
_ABOUT_THE_TABLES = re.compile("comment|describe|show|duckdb_|information_schema|pg_", re.IGNORECASE)


def run_query(layout: Layout, sql: str) -> pa.Table:
    """The answer to the last statement. One that has none, such as COPY, gives an empty table."""
    import duckdb

    with connect(":memory:") as connection:
        connection.execute(definitions(layout, described=bool(_ABOUT_THE_TABLES.search(sql))))
        try:
            if not connection.extract_statements(sql):
                raise _bad_query("The query is empty")
            answer = connection.sql(sql)
            return pa.table({}) if answer is None else answer.to_arrow_table()
        except (duckdb.Error, pa.ArrowException, OSError) as error:
            raise _bad_query(str(error)) from error


def _bad_query(message: str) -> InputError:
    """DuckDB's message ends in an excerpt with a caret, which does not survive the wrapping of lines."""
    cause = " ".join(message.partition("\n\nLINE ")[0].split())
    fix = "SHOW TABLES lists the tables, and DESCRIBE the columns of one."
    return InputError.of("bad_query", cause if cause.endswith((".", "?", "!")) else f"{cause}.", fix)
