"""How the time and memory of reading CIM grow with size: `python -m benchmarks.reading`.

Each size is read in a process of its own. The status is 1 if either grows much faster than the model.
"""

import argparse
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from adapters.cim import read_cim
from benchmarks.cim_model import write_model
from schemas.reading import InputSettings

MOST_GROWTH_PER_BUS = 1.5
RSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    buses: int
    xml_mb: float
    cpu_s: float
    memory_mb: float
    """Peak resident memory, above that of the imports."""


def _peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_UNIT_BYTES / 1e6


def _read(folder: Path) -> Cost:
    before_mb, start_s = _peak_mb(), time.process_time()
    feeder = read_cim(folder, InputSettings()).feeder
    cpu_s = time.process_time() - start_s
    xml_mb = sum(file.stat().st_size for file in folder.iterdir()) / 1e6
    return Cost(len(feeder.buses), xml_mb, cpu_s, _peak_mb() - before_mb)


def measure(buses: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, get_context("spawn")) as pool:
        write_model(Path(folder), buses)
        return pool.submit(_read, Path(folder)).result()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buses", type=int, nargs=2, default=(10_000, 100_000), metavar=("SMALL", "LARGE"))
    small, large = (measure(buses) for buses in parser.parse_args().buses)
    ratio = Cost._make(big / little for big, little in zip(large, small, strict=True))
    print("| | Buses | XML, MB | CPU, s | Memory, MB |\n|---|---|---|---|---|")
    for label, cost in (("Small", small), ("Large", large), ("Ratio", ratio)):
        print(f"| {label} | {cost.buses:g} | {cost.xml_mb:.1f} | {cost.cpu_s:.1f} | {cost.memory_mb:.1f} |")
    return int(max(ratio.cpu_s, ratio.memory_mb) > MOST_GROWTH_PER_BUS * ratio.buses)


if __name__ == "__main__":
    sys.exit(main())
