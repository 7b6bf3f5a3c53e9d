"""What `hsop runs`, `latest_plans` and one more `plan` cost with 10,000 runs stored, against 10.

Each store holds copies of one real `ieee33` plan, filed under one feeder for every ten runs. Each command is
a whole process. The stores take turns, and the least processor time of each is compared.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

import flows
from adapters.store import Store, new_run_id
from benchmarks.measuring import Result, report
from schemas import Run, Study

SIZES = (10, 10_000)
RUNS_PER_FEEDER = 10
ROUNDS = 5
MOST_RATIO = 2
HSOP = [sys.executable, "-c", "import sys, flows.cli; sys.exit(flows.cli.main())"]
COMMANDS = {
    "`hsop runs`": ["runs"],
    "`hsop runs --json`": ["runs", "--json"],
    "`latest_plans`": ["sql", "SELECT * FROM latest_plans"],
    "One more `plan`": ["plan", "ieee33"],
}


def fill(folder: Path, run: Run, size: int) -> None:
    """Copies differ only in their heads. Their other files are links, which no command here opens."""
    original = Store(folder).publish(run)
    head = pq.read_table(original / "runs.parquet")
    [row] = head.to_pylist()
    for number in range(1, size):
        feeder = folder.parent / "exports" / f"feeder{number // RUNS_PER_FEEDER}"
        own = {"run_id": new_run_id(), "feeder_path": str(feeder), "feeder_id": str(feeder)}
        own |= {"feeder_from_store": f"../exports/{feeder.name}", "input_hash": f"{number:064x}"}
        copy = original.with_name(own["run_id"])
        shutil.copytree(original, copy, copy_function=os.link, ignore=shutil.ignore_patterns("runs.parquet"))
        pq.write_table(pa.Table.from_pylist([row | own], head.schema), copy / "runs.parquet")
    assert len(Store(folder).runs()) == size


def processor_seconds(arguments: list[str], folder: Path) -> float:
    before = os.times()
    subprocess.run([*HSOP, *arguments, "--store", folder], stdout=subprocess.DEVNULL, check=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def compare(folders: list[Path]) -> Iterator[Result]:
    for label, arguments in COMMANDS.items():
        pairs = [[processor_seconds(arguments, folder) for folder in folders] for _ in range(ROUNDS)]
        few_s, many_s = map(min, zip(*pairs, strict=True))
        yield Result(
            f"{label} with {SIZES[1]:,} runs stored, beside {SIZES[0]}",
            f"{many_s / few_s:.2f} times as long ({many_s:.2f} s)",
            str(MOST_RATIO),
            many_s <= MOST_RATIO * few_s,
        )


def measure() -> Iterator[Result]:
    run = flows.plan("ieee33", Study())
    with tempfile.TemporaryDirectory() as root:
        folders = [Path(root, str(size)) for size in SIZES]
        for folder, size in zip(folders, SIZES, strict=True):
            fill(folder, run, size)
        yield from compare(folders)


if __name__ == "__main__":
    sys.exit(report(measure()))
