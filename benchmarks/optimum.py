"""Time to a good plan, beside SCIP and beside annealing: `python -m benchmarks.optimum`.

Times are CPU seconds on one thread, warm, and leave out the building of each side's model. hsop's run
through every stage, to the end of the iteration that first holds such a plan.
"""

import argparse
import math
import sys
import time
from collections.abc import Iterator
from typing import NamedTuple

import hsop
from benchmarks.cases import TARGETS, available, load
from benchmarks.measuring import Result, report
from benchmarks.peers.scip import solve_until
from schemas import Study

SEEDS = 10
SCIP_CAP_S = 60.0
BESIDE_SCIP = (("ieee33", "case 2"), ("ieee69", "case 2"), ("ieee33", "case 4"), ("ieee69", "case 4"))
# Covers the rounding of the known losses, and both sides' tolerances.
AS_GOOD = 1e-4
TIMES_AS_FAST = 100
# Annealing ends well only when it has cooled, so it runs at each of these lengths, and its best counts.
ANNEALING_EVALUATIONS = {("ieee118", "case 4"): (5_000, 20_000), ("ramirez417", "case 2"): (50_000, 200_000)}
NEAR = 0.002


class Race(NamedTuple):
    """One algorithm over the seeds."""

    hits: int
    expected_s: float
    """All time spent, that of misses too, for each hit: what it takes if a miss is run again."""


def _time_to(name: str, study: Study, target_kw: float) -> tuple[float, bool]:
    """The time until the search holds a plan within the limits and the target, or else until it ends."""
    reports: list[tuple[float, float]] = []
    control = hsop.Control(lambda _, loss_kw: reports.append((time.process_time(), loss_kw or math.inf)))
    outcome = hsop.solve(load(name), study, control=control)
    started, ended = reports[0][0], time.process_time()
    if not outcome.feasible or outcome.plans[0].loss_kw > target_kw:
        return reports[-1][0] - started, False
    # A search's best stays within the limits once it is.
    first_kw = next((step.loss_kw for step in outcome.convergence if step.feasible), None)
    first = next((at for at, (_, loss_kw) in enumerate(reports) if loss_kw == first_kw), len(reports))
    return next((when for when, loss_kw in reports[first:] if loss_kw <= target_kw), ended) - started, True


def _race(name: str, study: Study, target_kw: float, seeds: int) -> Race:
    studies = [study.model_copy(update={"seed": seed, "threads": 1}) for seed in range(seeds)]
    hsop.solve(load(name), studies[0].model_copy(update={"time_limit_s": 0.1}))
    seconds, hits = zip(*(_time_to(name, each, target_kw) for each in studies), strict=True)
    return Race(sum(hits), sum(seconds) / sum(hits) if any(hits) else math.inf)


def _beside_scip(name: str, label: str, cap_s: float, seeds: int) -> Result:
    target = TARGETS[name, label]
    target_kw = target.loss_kw * (1 + AS_GOOD)
    own, peer = (
        _race(name, target.study(), target_kw, seeds),
        solve_until(load(name), target.study(), target_kw, cap_s),
    )
    ratio = peer.seconds / own.expected_s
    held = "no plan" if math.isinf(peer.loss_kw) else f"{peer.loss_kw:.2f} kW"
    theirs = f"{peer.seconds:.2f} s" if peer.reached else f"{held} at its cap of {cap_s:g} s"
    measured = (
        f"{'' if peer.reached else 'over '}{ratio:,.0f} times as fast "
        f"({1e3 * own.expected_s:.1f} ms, {own.hits} of {seeds} seeds; SCIP {theirs})"
    )
    measure = f"Time to the optimum of `{name}` {label}, beside SCIP"
    return Result(measure, measured, str(TIMES_AS_FAST), ratio >= TIMES_AS_FAST)


def _beside_annealing(name: str, label: str, seeds: int) -> Result:
    target = TARGETS[name, label]
    target_kw = target.loss_kw * (1 + NEAR)
    own = _race(name, target.study(), target_kw, seeds)
    peers = {
        length: _race(
            name, target.study(algorithm="annealing", compare={"evaluations": length}), target_kw, seeds
        )
        for length in ANNEALING_EVALUATIONS[name, label]
    }
    best = min(peers.values(), key=lambda peer: peer.expected_s)
    ratio = best.expected_s / own.expected_s
    theirs = ", ".join(f"{peer.hits} with {length:,} evaluations" for length, peer in peers.items())
    measured = (
        f"{f'{ratio:.1f} times as fast' if best.hits else 'Annealing never gets there'} "
        f"({own.expected_s:.2f} s, {own.hits} of {seeds} seeds; annealing {theirs})"
    )
    measure = f"Time to within 0.2 % on `{name}` {label}, beside annealing"
    return Result(measure, measured, "Faster, on more seeds", ratio > 1 and own.hits > best.hits)


def measure(cap_s: float = SCIP_CAP_S, seeds: int = SEEDS) -> Iterator[Result]:
    """A row for each race."""
    yield from (_beside_scip(name, label, cap_s, seeds) for name, label in BESIDE_SCIP)
    yield from (
        _beside_annealing(name, label, seeds) for name, label in ANNEALING_EVALUATIONS if available(name)
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=SCIP_CAP_S, help="SCIP's seconds for each case")
    parser.add_argument("--seeds", type=int, default=SEEDS)
    arguments = parser.parse_args()
    return report(measure(arguments.cap, arguments.seeds))


if __name__ == "__main__":
    sys.exit(main())
