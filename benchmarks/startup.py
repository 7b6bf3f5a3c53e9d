"""Whole processes: a plan beside importing pandapower, and a command's first run beside its second."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Result, seconds, side_by_side

HSOP = Path(sys.executable).with_name("hsop")


def startup() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.run, cwd=folder, check=True, capture_output=True)
        plan_s, import_s = side_by_side(
            lambda: run([HSOP, "plan", "ieee33"]),
            lambda: run([sys.executable, "-c", "import pandapower"]),
            rounds=7,
        )
    measured = f"{plan_s / import_s:.2f} times as long ({plan_s:.2f} s)"
    yield Result("`hsop plan ieee33`, beside `import pandapower`", measured, "1.5", plan_s <= 1.5 * import_s)


def first_run() -> Iterator[Result]:
    """Each command starts with no compiled kernel at all."""
    for command in ("check", "plan"):
        with tempfile.TemporaryDirectory() as folder:
            environment = os.environ | {"NUMBA_CACHE_DIR": folder}
            arguments = [HSOP, command, "ieee33"]
            run = partial(
                subprocess.run, arguments, cwd=folder, env=environment, check=True, capture_output=True
            )
            first_s, *later_s = (seconds(run) for _ in range(3))
        ratio = first_s / min(later_s)
        measured = f"{ratio:.1f} times as long ({first_s:.0f} s)"
        yield Result(f"The first `hsop {command} ieee33`, beside the second", measured, "10", ratio <= 10)
