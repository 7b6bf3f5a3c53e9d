"""Timing, memory, and results set beside their targets."""

import resource
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

Value = TypeVar("Value")


class Result(NamedTuple):
    measure: str
    measured: str
    target: str
    met: bool


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    started = clock()
    work()
    return clock() - started


def side_by_side(
    *works: Callable[[], object], rounds: int = 5, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The least time of each, warm. They take turns, so that a busy spell slows all alike."""
    times = [[seconds(work, clock) for work in works] for _ in range(rounds + 1)]
    return [min(column) for column in zip(*times[1:], strict=True)]


def peak_memory_mb() -> float:
    if sys.platform == "linux":  # There, a new process inherits its parent's peak in `getrusage`.
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def in_fresh_process(function: Callable[..., Value], *arguments: Any) -> Value:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def report(results: Iterable[Result]) -> int:
    """Print a Markdown table row by row. The exit status is 1 if a target is missed."""
    print("| Measure | Measured | Target | Met |\n|---|---|---|---|")
    missed = False
    for measure, measured, target, met in results:
        print(f"| {measure} | {measured} | {target} | {'yes' if met else '**no**'} |", flush=True)
        missed |= not met
    return int(missed)
