"""Pareto sets beside exact and best known fronts, and beside NSGA-II: `python -m benchmarks.fronts`."""

import argparse
import json
import sys
from collections.abc import Iterator
from statistics import median

import numpy as np
from pymoo.indicators.hv import HV

import hsop
from benchmarks.cases import REFERENCE, load
from benchmarks.measuring import Result, report, side_by_side
from benchmarks.peers.nsga2 import nsga2_front
from hsop.results.objectives import Figures, objective_values
from hsop.studies.conditions import Snapshot
from schemas import Study

HYPERVOLUME_FEEDERS = ("ieee33", "ieee69", "ieee118")
REFERENCE_POINT = 1.1


def exact_front(seeds: range) -> Iterator[Result]:
    points = json.loads((REFERENCE / "reference/ieee33-exact-front.json").read_text())
    exact = {frozenset(point["open"]) for point in points}
    fronts = (hsop.solve(load("ieee33"), Study(kind="pareto", sops=0, vmin=0.9, seed=seed)) for seed in seeds)
    hits = sum({frozenset(plan.open) for plan in front.plans} == exact for front in fronts)
    measured = f"{hits} of {len(seeds)} seeds"
    yield Result(
        f"`ieee33`: exactly the {len(exact)} points of its front",
        measured,
        "9 of 10",
        hits >= 0.9 * len(seeds),
    )


def sop_counts(seeds: range) -> Iterator[Result]:
    known = json.loads((REFERENCE / "reference/ieee118-sop-front.json").read_text())
    feeder, settings = load("ieee118"), {"sop_model": "ideal", "vmin": 0.9}
    fronts = [hsop.solve(feeder, Study(kind="pareto", sops=15, seed=seed, **settings)) for seed in seeds]
    gap = max(
        min(plan.loss_kw for plan in front.plans if len(plan.sops) <= row["max_sops"]) / row["loss_kw"] - 1
        for front in fronts
        for row in known
    )
    yield Result(
        "`ieee118`, 1 to 15 SOPs: worst gap to the best known", f"{100 * gap:+.2f} %", "1 %", gap <= 0.01
    )
    front_s, plan_s = side_by_side(
        lambda: hsop.solve(feeder, Study(kind="pareto", sops=15, **settings)),
        lambda: hsop.solve(feeder, Study(sops=5, **settings)),
        rounds=2,
    )
    measured = f"{front_s / plan_s:.1f} times ({front_s:.1f} s, {plan_s:.2f} s)"
    yield Result("That front's time, beside one 5-SOP plan's", measured, "at most 15", front_s <= 15 * plan_s)


def hypervolumes(name: str, seeds: range) -> Result:
    """Each objective is scaled to the range that both algorithms' fronts span over all seeds."""
    ours, theirs = [], []
    for seed in seeds:
        study = Study(kind="pareto", sop_mva=(0.5, 1, 2.5), vmin=0.9, seed=seed)
        outcome = hsop.solve(load(name), study)
        ours.append(objective_values(Figures.of_plans(outcome.plans, None), study.pareto.objectives))
        theirs.append(
            nsga2_front(Snapshot.prepare(load(name), study, None).problem, outcome.evaluations, seed)
        )
    everything = np.vstack(ours + theirs)
    least, span = everything.min(axis=0), np.ptp(everything, axis=0)
    volume = HV(ref_point=np.full(len(span), REFERENCE_POINT))
    own, peer = (median(volume((front - least) / span) for front in fronts) for fronts in (ours, theirs))
    return Result(f"`{name}`: median hypervolume", f"{own:.4f}", f"NSGA-II's {peer:.4f}", own >= peer)


def measure(seeds: range) -> Iterator[Result]:
    if REFERENCE.is_dir():
        yield from exact_front(seeds)
        yield from sop_counts(seeds)
    else:
        print("Skipping the reference fronts, which are not in ../shared/reference.", file=sys.stderr)
    yield from (hypervolumes(name, seeds) for name in HYPERVOLUME_FEEDERS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    return report(measure(range(parser.parse_args().seeds)))


if __name__ == "__main__":
    sys.exit(main())
