"""What publishing and the latest-plan query cost with 2,000 runs stored, against 10.

Each store holds copies of one real `ieee33` plan, filed under one feeder for every ten runs. The two are
timed in turn, and the medians compared. The query is an analyst's, on results.duckdb.
"""

import os
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import duckdb

import flows
from adapters.store import Store, new_run_id
from benchmarks.measuring import Result, report, seconds
from schemas import Run, Study

SIZES = (10, 2000)
RUNS_PER_FEEDER = 10
REPEATS = 21
QUERY = "SELECT * FROM latest_plans"


def copy_of(run: Run, feeder: int) -> Run:
    return run.model_copy(update={"run_id": new_run_id(), "feeder_path": f"feeder{feeder}"})


def fill(folder: Path, run: Run, size: int) -> None:
    for number in range(size):
        Store(folder).publish(copy_of(run, number // RUNS_PER_FEEDER))
    os.sync()


def time_publishing(folder: Path, run: Run) -> float:
    """The run is taken out again, so that the store keeps its size."""
    store, extra = Store(folder), copy_of(run, 0)
    publish_s = seconds(lambda: store.publish(extra))
    shutil.rmtree(store.run_folder(extra.run_id))
    store.runs()
    return publish_s


def time_query(folder: Path, run: Run) -> float:
    """On a new connection, so that no cache helps, but without the time to connect."""
    with duckdb.connect(folder / "results.duckdb", read_only=True) as connection:
        return seconds(lambda: connection.sql(QUERY).to_arrow_table())


def measure() -> Iterator[Result]:
    run = flows.plan("ieee33", Study())
    with tempfile.TemporaryDirectory() as root:
        folders = [Path(root, str(size)) for size in SIZES]
        for folder, size in zip(folders, SIZES, strict=True):
            fill(folder, run, size)
        for label, timer, most in (("Publishing", time_publishing, 2), ("`latest_plans`", time_query, 10)):
            pairs = [[timer(folder, run) for folder in folders] for _ in range(REPEATS)]
            few_s, many_s = map(statistics.median, zip(*pairs, strict=True))
            yield Result(
                f"{label} with {SIZES[1]:,} runs stored, beside {SIZES[0]}",
                f"{many_s / few_s:.2f} times as long ({1e3 * many_s:.0f} ms)",
                str(most),
                many_s <= most * few_s,
            )


if __name__ == "__main__":
    sys.exit(report(measure()))
