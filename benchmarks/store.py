"""What publishing and the latest-plan query cost with 2,000 runs stored, against 10.

Each store holds copies of one real `ieee33` plan, filed under one feeder for every ten runs. The two are
timed in turn, and the medians compared. The query is an analyst's, on results.duckdb.
"""

import os
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import duckdb

import flows
from adapters.store import Store, new_run_id
from schemas import Run, Study

SIZES = (10, 2000)
RUNS_PER_FEEDER = 10
REPEATS = 21
QUERY = "SELECT * FROM latest_plans"
CLOCKS = {"elapsed": time.perf_counter, "CPU": time.process_time}


def copy_of(run: Run, feeder: int) -> Run:
    return run.model_copy(update={"run_id": new_run_id(), "feeder_path": f"feeder{feeder}"})


def fill(folder: Path, run: Run, size: int) -> None:
    for number in range(size):
        Store(folder).publish(copy_of(run, number // RUNS_PER_FEEDER))
    os.sync()


def timed(work: Callable[[], object]) -> dict[str, float]:
    starts = {name: clock() for name, clock in CLOCKS.items()}
    work()
    return {name: clock() - starts[name] for name, clock in CLOCKS.items()}


def time_publishing(folder: Path, run: Run) -> dict[str, float]:
    """The run is taken out again, so that the store keeps its size."""
    store, extra = Store(folder), copy_of(run, 0)
    seconds = timed(lambda: store.publish(extra))
    shutil.rmtree(store.run_folder(extra.run_id))
    store.runs()
    return seconds


def time_query(folder: Path, run: Run) -> dict[str, float]:
    """On a new connection, so that no cache helps, but without the time to connect."""
    with duckdb.connect(folder / "results.duckdb", read_only=True) as connection:
        return timed(lambda: connection.sql(QUERY).to_arrow_table())


def main() -> int:
    run = flows.plan("ieee33", Study())
    missed = False
    with tempfile.TemporaryDirectory() as root:
        folders = [Path(root, str(size)) for size in SIZES]
        for folder, size in zip(folders, SIZES, strict=True):
            fill(folder, run, size)
        print(f"| | {SIZES[0]} runs | {SIZES[1]:,} runs | Ratio | At most |\n|---|---|---|---|---|")
        for label, measure, limit in (("Publishing", time_publishing, 2), ("Latest plans", time_query, 10)):
            pairs = [[measure(folder, run) for folder in folders] for _ in range(REPEATS)]
            for clock in CLOCKS:
                few, many = (
                    1000 * statistics.median(one[clock] for one in side) for side in zip(*pairs, strict=True)
                )
                print(f"| {label}, {clock} | {few:.1f} ms | {many:.1f} ms | {many / few:.2f} | {limit} |")
                missed |= many / few > limit
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
