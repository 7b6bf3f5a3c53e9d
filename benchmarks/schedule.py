"""A day beside its exact optimum, and a year beside pandapower: `python -m benchmarks.schedule`."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandapower
import pandas as pd
import simbench

import flows
from benchmarks.measuring import Result, in_fresh_process, peak_memory_mb, report, seconds, side_by_side
from schemas import Study

# By dynamic programming over all 50,751 radial states, for each number of operations.
EXACT_DAY_KWH = {0: 1246.444, 4: 817.749, 10: 734.570, 16: 719.603, None: 700.948}
YEAR_GRID = "1-MV-rural--2-sw"


def day() -> Iterator[Result]:
    for ops, exact_kwh in EXACT_DAY_KWH.items():
        schedule = flows.schedule("ieee33-day", Study(sops=0, vmin=0.9, max_switch_ops=ops)).outcome.schedule
        yield Result(
            f"`ieee33-day`, {'any' if ops is None else ops} operations",
            f"{schedule.energy_loss_kwh:.3f} kWh",
            f"{exact_kwh:.3f} kWh + 0.1 %",
            schedule.feasible and schedule.energy_loss_kwh <= 1.001 * exact_kwh,
        )


def simbench_profiles(net: pandapower.pandapowerNet) -> pd.DataFrame:
    """As docs/profiles.md says."""
    tables = {name: table.set_index("time") for name, table in net.profiles.items()}
    renamed = {name: f"{name}_storage" for name in tables["renewables"]}
    return pd.concat((tables | {"storage": tables["storage"].rename(columns=renamed)}).values(), axis=1)


def _schedule(grid: Path, profiles: Path) -> tuple[float, float]:
    """The seconds from files to a verified and stored run, warm, and the memory of the whole process."""
    flows.schedule("ieee33-day", Study(sops=1, vmin=0.9))
    study = Study(sops=2, profiles=profiles, store=grid.with_name("results"))
    return seconds(lambda: flows.schedule(grid, study, publish=True)), peak_memory_mb()


def year() -> Iterator[Result]:
    net = simbench.get_simbench_net(YEAR_GRID)
    series = simbench_profiles(net)
    del net["profiles"]
    with tempfile.TemporaryDirectory() as folder:
        grid, whole, tenth = (Path(folder, name) for name in ("grid.json", "year.parquet", "tenth.parquet"))
        pandapower.to_json(net, grid)
        series.to_parquet(whole)
        series[: len(series) // 10].to_parquet(tenth)
        year_s, memory_mb = in_fresh_process(_schedule, grid, whole)
        (runpp_s,) = side_by_side(lambda: pandapower.runpp(net), rounds=30)
        tenth_s, _ = in_fresh_process(_schedule, grid, tenth)
    calls, growth = year_s / runpp_s, year_s / tenth_s
    subject = f"{len(series):,} periods of `{YEAR_GRID}` with two SOPs, in `runpp` calls"
    yield Result(subject, f"{calls:,.0f} ({year_s:.1f} s)", "3,000", calls <= 3000)
    yield Result("Its process's memory", f"{memory_mb:,.0f} MB", "2,000 MB", memory_mb < 2000)
    yield Result("Its time, beside a tenth of the periods'", f"{growth:.1f} times", "10", growth <= 10)


if __name__ == "__main__":
    sys.exit(report(result for part in (day, year) for result in part()))
