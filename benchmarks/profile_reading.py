"""The memory that reading profiles takes: `python -m benchmarks.profile_reading`."""

import io
import sys
import tempfile
from collections.abc import Iterator
from contextlib import redirect_stdout
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.measuring import Result, in_fresh_process, peak_memory_mb, report

PERIODS = 365 * 96
LONG_METERS, MOST_TIMES_FILE = 20, 6
WIDE_METERS, MOST_WIDE_MB = 1000, 1500


def _write(path: Path, meters: int, long: bool) -> None:
    random, names = np.random.default_rng(0), [f"M{number:03}" for number in range(meters)]
    # A wide file gets more digits, so that its values hardly repeat and do not pack well.
    digits = 3 if long else 5
    readings = np.array([f"{kw:.{digits}f}" for kw in np.arange(2, 10, 10**-digits)], dtype=object)
    with path.open("w") as file:
        file.write("time,id,p_kw\n" if long else f"time,{','.join(f'{name}.p_kw' for name in names)}\n")
        for period in range(PERIODS):
            time = f"{datetime(2025, 1, 1) + timedelta(minutes=15 * period):%Y-%m-%dT%H:%M:%S}Z"
            cells = random.choice(readings, meters).tolist()
            rows = map(",".join, zip(names, cells, strict=True)) if long else [",".join(cells)]
            file.writelines(f"{time},{row}\n" for row in rows)


def _check(*arguments: object) -> float:
    """The peak memory of `hsop check`, which reads profiles and packs them as a run stores them."""
    from flows.cli.app import invoke

    with redirect_stdout(io.StringIO()):
        if invoke(["check", *map(str, arguments)]):
            raise RuntimeError("hsop check did not pass")
    return peak_memory_mb()


def _cost_mb(meters: int, long: bool) -> tuple[float, float, float]:
    """The size of the file, and peak memory without it and with it."""
    with tempfile.TemporaryDirectory() as folder:
        _write(path := Path(folder, "meters.csv"), meters, long)
        (feeder := Path(folder, "feeder")).mkdir()
        buses = "".join(f"M{number:03},11,10,\n" for number in range(meters))
        lines = "".join(f"L{number},station,M{number:03},5,3,yes\n" for number in range(meters))
        (feeder / "buses.csv").write_text(f"id,vn_kv,p_kw,source_vm_pu\nstation,11,0,1\n{buses}")
        (feeder / "branches.csv").write_text(f"id,from_bus,to_bus,r_ohm,x_ohm,closed\n{lines}")
        in_fresh_process(_check, feeder)  # The solver may have to be compiled first.
        without_mb = in_fresh_process(_check, feeder)
        return path.stat().st_size / 1e6, without_mb, in_fresh_process(_check, feeder, "--profiles", path)


def measure() -> Iterator[Result]:
    file_mb, without_mb, with_mb = _cost_mb(LONG_METERS, long=True)
    times = (with_mb - without_mb) / file_mb
    subject = f"Memory that a long table of profiles adds to `check`, beside its {file_mb:.0f} MB"
    yield Result(subject, f"{times:.1f} times", f"{MOST_TIMES_FILE}", times <= MOST_TIMES_FILE)
    *_, with_mb = _cost_mb(WIDE_METERS, long=False)
    subject = f"Peak memory of `check` with {WIDE_METERS:,} profiles of a year's quarter hours"
    yield Result(subject, f"{with_mb:,.0f} MB", f"{MOST_WIDE_MB:,} MB", with_mb <= MOST_WIDE_MB)


if __name__ == "__main__":
    sys.exit(report(measure()))
