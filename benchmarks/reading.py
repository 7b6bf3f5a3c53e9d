"""How the time and memory of reading CIM grow with size: `python -m benchmarks.reading`."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from adapters.cim import read_cim
from benchmarks.cim_model import write_model
from benchmarks.measuring import Result, in_fresh_process, peak_memory_mb, report, seconds
from schemas.reading import InputSettings

SIZES = (10_000, 100_000)
MOST_GROWTH_PER_BUS = 1.5


class Cost(NamedTuple):
    seconds: float
    memory_mb: float
    """Peak resident memory, above that of the imports."""


def _read(folder: Path) -> Cost:
    before_mb = peak_memory_mb()
    return Cost(seconds(lambda: read_cim(folder, InputSettings())), peak_memory_mb() - before_mb)


def _cost(buses: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        in_fresh_process(write_model, Path(folder), buses)
        return in_fresh_process(_read, Path(folder))


def measure() -> Iterator[Result]:
    most = MOST_GROWTH_PER_BUS * SIZES[1] / SIZES[0]
    for subject, unit, small, large in zip(("Time", "Memory"), ("s", "MB"), *map(_cost, SIZES), strict=True):
        yield Result(
            f"{subject} to read CIM of {SIZES[1]:,} buses, beside {SIZES[0]:,}",
            f"{large / small:.1f} times ({large:,.1f} {unit})",
            f"{most:g}",
            large <= most * small,
        )


if __name__ == "__main__":
    sys.exit(report(measure()))
