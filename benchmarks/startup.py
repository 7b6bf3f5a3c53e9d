"""A whole `hsop plan ieee33` process, beside one that only imports pandapower."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Result, side_by_side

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
