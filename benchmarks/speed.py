"""Every speed target, each beside its peer in one run: `python -m benchmarks.speed [PART...]`."""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import hsop
from benchmarks.cases import TARGETS, available, load, solve_seconds
from benchmarks.measuring import Result, in_fresh_process, peak_memory_mb, report, side_by_side
from benchmarks.power_flows import power_flows, year
from benchmarks.startup import first_run, startup
from schemas import Study

THREADED = (("ieee118", "case 4"), ("ramirez417", "case 2"), ("sweden533", "case 2"), ("reds10560", "case 2"))
SEEDS = range(3)


def _search_seconds(name: str, *studies: Study) -> list[float]:
    """For each study, the mean over seeds of the least time that its search takes."""
    seeded = ([study.model_copy(update={"seed": seed}) for study in studies] for seed in SEEDS)
    return list(np.mean([solve_seconds(load(name), *each)[:, 0] for each in seeded], axis=0))


def _memory_mb(name: str, study: Study) -> float:
    """Of a whole process that reads, plans and verifies."""
    import flows

    flows.plan(load(name), study)
    return peak_memory_mb()


def search() -> Iterator[Result]:
    from benchmarks.peers.runpp import runpp_call

    study = TARGETS["ieee118", "case 4"].study()
    (runpp_s,) = side_by_side(runpp_call(load("ieee118")), rounds=30)
    (search_s,) = _search_seconds("ieee118", study)
    calls = search_s / runpp_s
    yield Result(
        "The `ieee118` case 4 search, in `runpp` calls",
        f"{calls:.0f} ({search_s:.2f} s)",
        "100",
        calls <= 100,
    )
    memory_mb = in_fresh_process(_memory_mb, "ieee118", study)
    yield Result("Its process's memory", f"{memory_mb:.0f} MB", "1,000 MB", memory_mb < 1000)


def threads() -> Iterator[Result]:
    for name, label in THREADED:
        if available(name):
            studies = [TARGETS[name, label].study(threads=count) for count in (1, 2)]
            one_s, two_s = _search_seconds(name, *studies)
            one, two = (hsop.solve(load(name), study).plans for study in studies)
            same, is_long = one == two, one_s > 1
            yield Result(
                f"Two threads on `{name}` {label} ({one_s:.1f} s on one)",
                f"{one_s / two_s:.2f} times as fast, {'same' if same else 'another'} plan",
                "1.7, same plan" if is_long else "Same plan",
                same and (one_s >= 1.7 * two_s or not is_long),
            )


def scale() -> Iterator[Result]:
    for sops in (0, 5) if available("reds880") and available("reds10560") else ():
        study = Study(sops=sops, vmin=0.9)
        works = (partial(hsop.solve, load(name), study) for name in ("reds880", "reds10560"))
        small_s, large_s = side_by_side(*works, rounds=2)
        measured = f"{large_s / small_s:.1f} times as long ({large_s:.1f} s)"
        yield Result(f"`reds10560` beside `reds880`, {sops} SOPs", measured, "25", large_s <= 25 * small_s)
        memory_mb = in_fresh_process(_memory_mb, "reds10560", study)
        yield Result("Its process's memory", f"{memory_mb:.0f} MB", "1,500 MB", memory_mb < 1500)


def optimum() -> Iterator[Result]:
    from benchmarks.optimum import measure

    return measure()


PARTS: dict[str, Callable[[], Iterator[Result]]] = {
    part.__name__: part for part in (power_flows, year, optimum, search, threads, startup, first_run, scale)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parts = parser.parse_args().parts
    if unknown := set(parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    return report(result for name in parts or PARTS for result in PARTS[name]())


if __name__ == "__main__":
    sys.exit(main())
