"""The plan of least cost, beside the exact one and the Pareto set: `python -m benchmarks.least_cost`."""

import argparse
import json
import sys
from collections.abc import Iterator

import numpy as np

import hsop
from benchmarks.cases import REFERENCE, available, load
from benchmarks.measuring import Result, report
from schemas import Study

RATINGS_MVA = (0.25, 0.5, 1.0, 2.5)
CHEAP_SOPS = {"capital_per_kva": 40, "upkeep_per_kva_year": 1, "cost_per_op": 200}
STUDIES = {
    "no SOP": {"sops": 0, "vmin": 0.9, "economics": {"cost_per_op": 2000}},
    "default prices": {"economics": {"cost_per_op": 500}},
    "four SOPs": {"sops": 4, "vmin": 0.96},
    "cheap SOPs": {"vmin": 0.9, "economics": CHEAP_SOPS},
}
FEEDERS = ("ieee33", "ieee69", "tpc84", "ieee118", "sweden533")


def present_cost(feeder_name: str, **settings: object) -> tuple[float, float]:
    """Infinite beyond the limits, and the seconds that the search took."""
    outcome = hsop.solve(load(feeder_name), Study.model_validate(settings))
    return outcome.recommended.economics.present_cost if outcome.feasible else np.inf, outcome.search_seconds


def exact_at_any_price(seeds: int) -> Result:
    front = json.loads((REFERENCE / "reference/ieee33-exact-front.json").read_text())
    per_kw = 0.1 * 3000 * sum(1.065**-year for year in range(1, 16))
    cases = [(price, seed) for price in (0, *np.geomspace(100, 100_000, 40)) for seed in range(seeds)]
    missed = 0
    for price, seed in cases:
        settings = {"sops": 0, "vmin": 0.9, "seed": seed, "economics": {"cost_per_op": price}}
        least = min(per_kw * each["loss_kw"] + price * each["switch_ops"] for each in front)
        missed += present_cost("ieee33", minimise="cost", **settings)[0] > least + 1e-3 * per_kw
    measured = f"{len(cases) - missed} of {len(cases)} prices and seeds"
    return Result("`ieee33`, exact least cost", measured, "all", not missed)


def beside_pareto_and_loss(name: str, label: str, seeds: int) -> Iterator[Result]:
    runs = []
    for seed in range(seeds):
        settings = {"sop_mva": RATINGS_MVA, "seed": seed, **STUDIES[label]}
        kinds = ({"minimise": "cost"}, {"kind": "pareto"}, {"kind": "pareto", "minimise": "cost"}, {})
        runs.append([present_cost(name, **settings, **kind) for kind in kinds])
    costs, seconds = np.transpose(runs)
    if np.isfinite(costs[:3]).any():
        worst, ratio = (costs[0] / costs[1:3].min(axis=0)).max(), seconds[0].sum() / seconds[3].sum()
        measured = f"at worst {100 * (worst - 1):+.4f} %"
        yield Result(f"`{name}`, {label}: cost beside `pareto`", measured, "no dearer", worst <= 1 + 1e-6)
        yield Result(f"`{name}`, {label}: search beside least loss", f"{ratio:.1f} times", "5", ratio <= 5)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feeders", nargs="*", default=FEEDERS)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()

    def results() -> Iterator[Result]:
        if "ieee33" in arguments.feeders and REFERENCE.is_dir():
            yield exact_at_any_price(arguments.seeds)
        for name in filter(available, arguments.feeders):
            for label in STUDIES:
                yield from beside_pareto_and_loss(name, label, arguments.seeds)

    return report(results())


if __name__ == "__main__":
    sys.exit(main())
