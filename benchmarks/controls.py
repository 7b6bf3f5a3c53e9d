"""What controls cost: `python -m benchmarks.controls [--release FOLDER]`.

Each ratio is of the search, and in brackets of all of `hsop.solve`: first with no SOP, then with two.
FOLDER is a checkout of an earlier release, beside which feeders without controls are timed.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.cases import TARGETS, load, solve_seconds
from benchmarks.measuring import Result, report, side_by_side
from benchmarks.power_flows import changed_topologies
from hsop.model.problem import compile_problem
from hsop.solver import POWER_FLOW, Evaluator
from schemas import Feeder, Study

Tables = dict[str, list[dict]]
PLAIN_STUDIES = (("ieee33", "physical"), ("ieee69", "case 4"), ("ieee118", "case 2"), ("sweden533", "case 2"))
# Runs in either checkout. Each line that it is sent names a feeder and a study, which it times once.
TIMER = """
import json, sys, time, hsop
from adapters.inputs import read_feeder
from schemas import Study
for line in sys.stdin:
    name, settings = json.loads(line)
    feeder, started = read_feeder(name).feeder, time.perf_counter()
    outcomes = [hsop.solve(feeder, Study(**settings, threads=1, seed=seed)) for seed in range(3)]
    print(sum(each.search_seconds for each in outcomes), time.perf_counter() - started, flush=True)
"""


def _taps(tables: Tables, *, continuous: bool = False) -> None:
    for each in tables["transformers"]:
        each |= {
            "target_vm_pu": 1.03,
            "dead_band_pu": 0.02,
            "tap_step_percent": 1.5,
            "tap_continuous": continuous,
        }
        each |= {"min_position": -9, "max_position": 9}


def _zip(tables: Tables) -> None:
    for each in tables["loads"]:
        each |= {f"const_{law}_{power}_percent": 35 for law in "zi" for power in "pq"}


def _holding(tables: Tables) -> None:
    for each in tables["generators"][3 :: len(tables["generators"]) // 3]:
        each |= {"target_vm_pu": 0.98, "min_q_kvar": -1500, "max_q_kvar": 1500}


def _q_of_u(tables: Tables) -> None:
    for each in tables["generators"]:
        most_kvar = 0.44 * each["p_kw"]
        each |= {"curve_vm_pu": (0.93, 0.98, 1.02, 1.07), "curve_q_kvar": (most_kvar, 0, 0, -most_kvar)}


def _banks(tables: Tables) -> None:
    bank = {"target_vm_pu": 0.98, "dead_band_pu": 0.02, "step_kvar": -200, "max_position": 3}
    tables["shunts"] = [bank | {"id": each["id"], "bus": each["bus"]} for each in tables["generators"][2::5]]


EQUIPMENT: dict[str, tuple[Callable[[Tables], None], ...]] = {
    "tap changers": (_taps,),
    "tap changers without steps": (partial(_taps, continuous=True),),
    "switched banks": (_banks,),
    "voltage-dependent load": (_zip,),
    "three generators that hold a voltage": (_holding,),
    "Q(U) at every fourth load": (_q_of_u,),
    "taps, banks, voltage-dependent load and Q(U)": (_taps, _banks, _zip, _q_of_u),
}


def equipped(name: str, changes: tuple[Callable[[Tables], None], ...]) -> Feeder:
    """A feeder behind a transformer, with a generator at every fourth load."""
    tables, feeder = load(name).model_dump(), load(name)
    (source,), kv = feeder.sources, feeder.buses[0].vn_kv
    rated = {"sn_mva": sum(each.p_kw for each in feeder.loads) / 400, "vn_from_kv": 110, "vn_to_kv": kv}
    tables["buses"] = [*tables["buses"], {"id": "hv", "vn_kv": 110}]
    tables["sources"] = [{"id": "hv", "bus": "hv", "vm_pu": 1.01}]
    tables["transformers"] = [
        {"id": "t", "from_bus": "hv", "to_bus": source.bus, "r_percent": 0.4, "x_percent": 12} | rated
    ]
    tables["generators"] = [{"id": each.id, "bus": each.bus, "p_kw": each.p_kw} for each in feeder.loads[::4]]
    for change in changes:
        change(tables)
    return Feeder.model_validate(tables)


def beside_frozen() -> Iterator[Result]:
    for label, changes in EQUIPMENT.items():
        feeder, ratios = equipped("ieee118", changes), []
        for sops in (0, 2):
            studies = (
                Study(sops=sops, vmin=0.9, threads=1, freeze_controls=frozen) for frozen in (False, True)
            )
            acting_s, frozen_s = solve_seconds(feeder, *studies)
            ratios.append(acting_s / frozen_s)
        studies = (Study(sops=0, threads=1, freeze_controls=frozen) for frozen in (False, True))
        evaluators = [Evaluator(compile_problem(feeder, each)) for each in studies]
        population = changed_topologies(evaluators[1])
        acting_s, frozen_s = side_by_side(
            *(partial(each.score, population, POWER_FLOW) for each in evaluators), clock=time.process_time
        )
        measured = "; ".join(f"{search:.1f} ({whole:.1f})" for search, whole in ratios)
        measured += f"; one power flow {acting_s / frozen_s:.1f}"
        yield Result(f"`ieee118` with {label}", measured, "3", np.max(ratios) <= 3)


def beside_release(folder: Path) -> Iterator[Result]:
    def start(root: Path) -> subprocess.Popen:
        pipes, environment = subprocess.PIPE, os.environ | {"PYTHONPATH": str(root)}
        return subprocess.Popen(
            [sys.executable, "-c", TIMER], stdin=pipes, stdout=pipes, text=True, cwd=root, env=environment
        )

    def seconds(timer: subprocess.Popen, name: str, label: str) -> list[float]:
        assert timer.stdin
        assert timer.stdout
        print(json.dumps([name, TARGETS[name, label].settings]), file=timer.stdin, flush=True)
        return [float(each) for each in timer.stdout.readline().split()]

    with start(Path(__file__).resolve().parents[1]) as now, start(folder.resolve()) as before:
        for name, label in PLAIN_STUDIES:
            now_s, before_s = np.min(
                [[seconds(each, name, label) for each in (now, before)] for _ in range(4)], axis=0
            )
            search, whole = now_s / before_s
            measured = f"{search:.2f} times as long ({whole:.2f})"
            yield Result(f"`{name}` {label}, beside the release", measured, "1.05", search <= 1.05)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", type=Path)
    release = parser.parse_args().release
    return report(beside_release(release) if release else beside_frozen())


if __name__ == "__main__":
    sys.exit(main())
