"""How soon `--prove` closes its gap, alone and beside SCIP: `python -m benchmarks.proof`.

Both start from the planner's plan, and are timed in CPU seconds on one thread.
"""

import argparse
import sys
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from benchmarks.cases import TARGETS, available, load
from benchmarks.measuring import Result, report
from benchmarks.peers.scip import close_gap
from hsop.control import Control
from hsop.studies import plan
from hsop.studies.conditions import Snapshot
from hsop.studies.proof import DEFAULT_TIME_S, with_proof
from schemas import Outcome, Study

TIMES_AS_FAST, SCIP_CAP_S = 10, 60.0
BESIDE_SCIP = ("ieee33", "ieee69", "tpc84", "ieee118")
GAPS_PERCENT = {
    **{(name, "case 2"): 0.1 for name in BESIDE_SCIP},
    ("sweden533", "case 2"): 0.2,
    ("reds880", "case 2"): 0.2,
    ("ramirez417", "case 2"): 1.2,
    ("reds10560", "case 2"): 2.0,
    **{(name, label): 1.0 for name in ("ieee33", "ieee69") for label in ("physical", "case 4")},
}
NO_WALL_LIMIT_S = 1e6


class Proved(NamedTuple):
    outcome: Outcome
    seconds: float


def _prove(name: str, study: Study) -> Proved:
    conditions = Snapshot.prepare(load(name), study, None)
    searched, started = plan.run(conditions, Control()), time.process_time()

    def stop_when_time_is_up(*_: object) -> None:
        if time.process_time() - started > DEFAULT_TIME_S:
            control.stop.set()

    control = Control(on_bound=stop_when_time_is_up)
    return Proved(with_proof(searched, conditions, control), time.process_time() - started)


def _rows(name: str, label: str, cap_s: float) -> Iterator[Result]:
    target, wanted = TARGETS[name, label], GAPS_PERCENT[name, label]
    study = target.study(gap_percent=wanted, threads=1, time_limit_s=NO_WALL_LIMIT_S)
    outcome, seconds = _prove(name, study)
    proof, best = outcome.proof, outcome.recommended
    assert proof and best and proof.bound_kw is not None and proof.gap_percent is not None
    # A bound above a plan that is known would be false. The known losses are rounded to a watt.
    met = (
        proof.gap_percent <= wanted and seconds <= DEFAULT_TIME_S and proof.bound_kw <= target.loss_kw + 5e-4
    )
    measured = (
        f"{proof.gap_percent:.3f} % in {seconds:.2f} s "
        f"({proof.bound_kw:,.2f} of {best.loss_kw:,.2f} kW; {proof.relaxations} relaxations)"
    )
    yield Result(f"Gap on `{name}` {label}", measured, f"{wanted:g} % in {DEFAULT_TIME_S:g} s", met)
    if label == "case 2" and name in BESIDE_SCIP:
        peer = close_gap(load(name), study, best, cap_s)
        reached, ratio = peer.percent <= wanted, peer.seconds / seconds
        theirs = f"{peer.seconds:.1f} s" if reached else f"{peer.percent:.1f} % at its cap of {cap_s:g} s"
        measured = f"{'' if reached else 'over '}{ratio:,.0f} times as fast (SCIP {theirs})"
        yield Result(f"`{name}` beside SCIP", measured, str(TIMES_AS_FAST), met and ratio >= TIMES_AS_FAST)


def measure(names: Sequence[str] = (), cap_s: float = SCIP_CAP_S) -> Iterator[Result]:
    """The rows for these feeders, or for all."""
    _prove("ieee33", Study(sops=0, vmin=0.9, gap_percent=5))  # loads the solver's kernels
    for name, label in GAPS_PERCENT:
        if (name in names or not names) and available(name):
            yield from _rows(name, label, cap_s)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feeders", nargs="*", help="the feeders to measure; by default all")
    parser.add_argument("--cap", type=float, default=SCIP_CAP_S, help="SCIP's seconds for each feeder")
    arguments = parser.parse_args()
    return report(measure(arguments.feeders, arguments.cap))


if __name__ == "__main__":
    sys.exit(main())
