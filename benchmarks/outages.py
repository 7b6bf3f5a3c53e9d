"""The search of all faults beside pandapower, and as the grid grows: `python -m benchmarks.outages`."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.cases import available, load
from benchmarks.measuring import Result, report
from benchmarks.peers.runpp import runpp_call
from hsop.control import Control
from hsop.studies.conditions import Snapshot
from hsop.studies.resupply import FaultConditions
from schemas import Study

ROUNDS, RUNPP_CALLS = 3, 10
LIMITS_ON_OPERATIONS = {"3 operations": 3, "no limit on operations": None}


def search(name: str, vmin: float, max_ops: int | None) -> Callable[[], object]:
    """All that `search_seconds` covers: the standing grid, and each fault's isolation and resupply."""
    conditions = Snapshot.prepare(load(name), Study(kind="outages", vmin=vmin), None)

    def run() -> object:
        shared = FaultConditions.of(conditions)
        grid = shared.standing(shared.problem.as_given())
        assert grid is not None
        return grid.stage.search(grid.stage.isolator.elements, max_ops, Control())

    return run


def cpu_seconds(*works: Callable[[], object]) -> list[float]:
    """The least of each over all threads, warm. They take turns, so that a busy spell slows all alike."""

    def spent(work: Callable[[], object]) -> float:
        started = time.process_time()
        work()
        return time.process_time() - started

    times = [[spent(work) for work in works] for _ in range(ROUNDS + 1)]
    return [min(column) for column in zip(*times[1:], strict=True)]


def _repeated(work: Callable[[], object]) -> None:
    for _ in range(RUNPP_CALLS):
        work()


def results() -> Iterator[Result]:
    runpp = partial(_repeated, runpp_call(load("sweden533")))
    for label, max_ops in LIMITS_ON_OPERATIONS.items():
        own_s, peer_s = cpu_seconds(search("sweden533", 0.95, max_ops), runpp)
        calls = RUNPP_CALLS * own_s / peer_s
        measured = f"{calls:.0f} `runpp` calls ({own_s:.2f} s)"
        yield Result(f"All faults of `sweden533`, {label}", measured, "200", calls <= 200)
    if not (available("reds880") and available("reds10560")):
        return
    for label, max_ops in LIMITS_ON_OPERATIONS.items():
        small_s, large_s = cpu_seconds(*(search(name, 0.9, max_ops) for name in ("reds880", "reds10560")))
        measured = f"{large_s / small_s:.1f} times ({large_s:.2f} s)"
        yield Result(f"`reds10560` beside `reds880`, {label}", measured, "30", large_s <= 30 * small_s)


if __name__ == "__main__":
    sys.exit(report(results()))
