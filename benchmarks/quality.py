"""How often default settings reach the least loss known: `python -m benchmarks.quality [FEEDER...]`."""

import argparse
import sys
from statistics import median

import hsop
from benchmarks.cases import TARGETS, Target, available, load
from benchmarks.measuring import Result, report


def measure(target: Target, seeds: range) -> Result:
    outcomes = [hsop.solve(load(target.feeder_name), target.study(seed=seed)) for seed in seeds]
    losses_kw = [outcome.plans[0].loss_kw if outcome.feasible else float("inf") for outcome in outcomes]
    hits = sum(loss_kw <= target.loss_kw * (1 + target.tolerance) for loss_kw in losses_kw)
    search_s = median(outcome.search_seconds for outcome in outcomes)
    return Result(
        f"`{target.feeder_name}` {target.label}",
        f"{hits} of {len(seeds)} seeds; {min(losses_kw):.3f} to {max(losses_kw):.3f} kW in {search_s:.2f} s",
        f"{target.loss_kw:.3f} kW + {100 * target.tolerance:g} %",
        hits >= 0.9 * len(seeds),
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feeders", nargs="*")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    return report(
        measure(target, range(arguments.seeds))
        for (name, _), target in TARGETS.items()
        if name in (arguments.feeders or [name]) and available(name)
    )


if __name__ == "__main__":
    sys.exit(main())
