"""A whole operator's grid beside one of its ten copies, as whole processes: `python -m benchmarks.scale`."""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.cases import REFERENCE, available
from benchmarks.measuring import Result, report

FEEDER, COPIES, TIES_BETWEEN_COPIES = "reds10560", 10, 3


class Planned(NamedTuple):
    seconds: float
    memory_gb: float
    answer: dict


def write_copies(folder: Path, copies: int, ties: int = 0) -> Path:
    """Each copy has ids of its own. Open ties may join each to the one before, beside its own first ties."""
    folder.mkdir()
    for source in (REFERENCE / "feeders" / FEEDER).glob("*.csv"):
        with source.open() as file:
            rows = list(csv.DictReader(file))
        named = rows[0].keys() & {"id", "bus", "from_bus", "to_bus"}
        copied = [
            row | {key: f"{copy}.{row[key]}" for key in named} for copy in range(copies) for row in rows
        ]
        for row in [row for row in rows if row.get("closed") == "0"][:ties]:
            for copy in range(1, copies):
                ends = {"from_bus": f"{copy - 1}.{row['from_bus']}", "to_bus": f"{copy}.{row['to_bus']}"}
                copied.append(row | ends | {"id": f"tie {copy}.{row['id']}"})
        with (folder / source.name).open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(copied)
    return folder


def planned(folder: Path, *options: str) -> Planned:
    command = [str(Path(sys.executable).with_name("hsop")), "plan", str(folder), "--vmin", "0.9", "--json"]
    with tempfile.TemporaryDirectory() as store, tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen([*command, "--store", store, *options], stdout=output)
        usage, seconds = os.wait4(process.pid, 0)[2], time.perf_counter() - started
        output.seek(0)
        return Planned(seconds, usage.ru_maxrss * 1024 / 1e9, json.load(output))


def measure(work: Path, also_others: bool) -> Iterator[Result]:
    single, apart = write_copies(work / "one", 1), write_copies(work / "apart", COPIES)
    one = min((planned(single, "--sops", "0") for _ in range(2)), key=lambda each: each.seconds)

    def beside_one(run: Planned) -> tuple[float, float, str]:
        ratio, more = (
            run.seconds / one.seconds,
            100 * (run.answer["loss_kw"] / COPIES / one.answer["loss_kw"] - 1),
        )
        return ratio, more, f"{ratio:.1f} times ({run.seconds:.0f} s), {run.memory_gb:.2f} GB"

    ratio, more, words = beside_one(ten := planned(apart, "--sops", "0"))
    yield Result(
        "Ten separate copies, beside one", words, "12 times, 2 GB", ratio <= 12 and ten.memory_gb < 2
    )
    yield Result("Their loss, beside ten times one's", f"{more:+.4f} %", "+0.005 %", more <= 0.005)
    others = {
        "joined by ties": (write_copies(work / "tied", COPIES, TIES_BETWEEN_COPIES), "--sops", "0"),
        "with two SOPs": (apart, "--sops", "2"),
        "with 200 operations": (apart, "--sops", "0", "--max-switch-ops", "200"),
    }
    for label, arguments in others.items() if also_others else ():
        _, more, words = beside_one(planned(*arguments))
        yield Result(f"Ten copies {label}", f"{words}; loss {more:+.4f} %", "none", True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the separate copies with no SOP")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        return report(measure(Path(work), not arguments.quick) if available(FEEDER) else ())


if __name__ == "__main__":
    sys.exit(main())
