"""Runs to store, and an analyst's way to look at them."""

import duckdb

from tests.report import runs


def sample(run_id, kind=runs.plan_run, **changes):
    return kind(runs.feeder()).model_copy(update={"run_id": run_id, **changes})


def ask(folder, sql):
    """As an analyst does, without hsop."""
    with duckdb.connect(folder / "results.duckdb", read_only=True) as connection:
        return connection.sql(sql).fetchall()


def ids_in(connection, table):
    return [
        run_id for (run_id,) in connection.sql(f"SELECT DISTINCT run_id FROM {table} ORDER BY 1").fetchall()
    ]


def listed(store):
    return store.runs()["run_id"].to_pylist()
