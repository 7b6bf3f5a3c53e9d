"""The memory that reading profiles takes: `python -m benchmarks.profile_reading`."""

import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.measuring import Result, in_fresh_process, peak_memory_mb, report
from schemas.feeder import Bus, Feeder, Load, Source
from schemas.reading import InputSettings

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


def _read(path: Path, meters: int) -> tuple[float, float]:
    """Peak memory before and after profiles are read, and packed as a run stores them."""
    loads = tuple(Load(id=f"M{number:03}", bus="a", p_kw=10) for number in range(meters))
    feeder = Feeder(name="", buses=(Bus(id="a", vn_kv=11),), sources=(Source(id="s", bus="a"),), loads=loads)
    before_mb = peak_memory_mb()
    from adapters.profiles import profiles_to_parquet, read_profiles  # Its libraries count too.

    profiles_to_parquet(read_profiles(path, feeder, InputSettings())[0])
    return before_mb, peak_memory_mb()


def _cost_mb(meters: int, long: bool) -> tuple[float, float, float]:
    with tempfile.TemporaryDirectory() as folder:
        _write(path := Path(folder, "meters.csv"), meters, long)
        return path.stat().st_size / 1e6, *in_fresh_process(_read, path, meters)


def measure() -> Iterator[Result]:
    file_mb, before_mb, after_mb = _cost_mb(LONG_METERS, long=True)
    times = (after_mb - before_mb) / file_mb
    subject = f"Memory to read a long table of profiles, beside its {file_mb:.0f} MB"
    yield Result(subject, f"{times:.1f} times", f"{MOST_TIMES_FILE}", times <= MOST_TIMES_FILE)
    *_, after_mb = _cost_mb(WIDE_METERS, long=False)
    subject = f"Peak memory with {WIDE_METERS:,} profiles of a year's quarter hours"
    yield Result(subject, f"{after_mb:,.0f} MB", f"{MOST_WIDE_MB:,} MB", after_mb <= MOST_WIDE_MB)


if __name__ == "__main__":
    sys.exit(report(measure()))
