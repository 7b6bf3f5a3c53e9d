"""Runs to store, and an analyst's way to look at them."""

from datetime import UTC, datetime, timedelta

import duckdb

from adapters.store import Store
from schemas import Study
from tests.cli.made_runs import made_plan, made_run, ring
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


def small(run_id, feeder_path="north", *, status="done", days_old=0, input_hash="", **settings):
    """A run of few files, whose feeder and history matter more than its plan."""
    study = Study(**settings)
    plans = [] if status == "failed" else [made_plan(feasible=status == "done")]
    fields = {"run_id": run_id, "feeder_path": str(feeder_path), "status": status, "input_hash": input_hash}
    created_at = datetime.now(UTC) - timedelta(days=days_old)
    return made_run(ring(), study, plans=plans).model_copy(update=fields | {"created_at": created_at})


def filled(folder, *runs):
    store = Store(folder)
    for run in runs:
        store.publish(run)
    return store


def rows(store, sql):
    return [tuple(row.values()) for row in store.query(sql).to_pylist()]
