"""The paper's experiments, as the tables of docs/paper.md: `python -m benchmarks.paper [PART...]`."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import mean, median
from typing import Any

import hsop
from benchmarks.cases import TARGETS, available, load
from schemas import Outcome, Study
from schemas.comparison import Standing

FEEDERS = ("ieee33", "ieee69", "ieee118")
CASES = ("case 2", "case 3", "case 4")
PUBLISHED = ("htlbo-co", "tlbo", "co", "pso", "jaya")
# Figures of Alanazi, Alanazi and Alruwaili, Mathematics 13(21):3419, 2025. Its tables 5 to 7:
PAPER_GIVEN_KW = {"ieee33": 208.46, "ieee69": 224.99, "ieee118": 1298.09}
# Tables 11 to 13, hTLBO-CO's best and mean in cases 2, 3 and 4:
PAPER_KW = {
    "ieee33": ((138.93, 140.91), (87.05, 88.71), (74.14, 76.08)),
    "ieee69": ((99.62, 102.56), (45.94, 48.32), (40.23, 45.59)),
    "ieee118": ((645.09, 670.21), (618.93, 640.04), (601.10, 626.41)),
}
# Table 4, the mean for each value:
PAPER_SWEEP_KW = {
    "teaching_factor": {1.5: 77.42, 1.8: 75.86, 2.0: 77.05, 2.2: 78.71},
    "momentum": {0.5: 77.65, 0.7: 76.04, 0.9: 76.43},
    "survey_probability": {0.3: 79.02, 0.5: 75.99, 0.7: 77.18},
    "social_weight": {0.4: 77.01, 0.6: 75.91, 0.8: 76.37},
}
ABLATIONS = (
    *("default", "no-cheetah", "no-elite", "no-dispatch", "no-refinement", "no-grafting"),
    *("refinement-only", "annealing"),
)
HARD_CASES = (
    ("ieee118", "case 4"),
    ("ieee118", "physical"),
    ("ramirez417", "case 2"),
    ("reds10560", "case 2"),
)
# Given much more, most of them end on the same plan, and the comparison shows nothing.
ABLATION_EVALUATIONS = 3000

Row = Sequence[object]


def _print_table(header: Row, rows: Iterable[Row]) -> None:
    print(f"| {' | '.join(map(str, header))} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def _kw(loss_kw: float | None) -> str:
    return "none" if loss_kw is None else f"{loss_kw:.2f}"


def _p(value: float | None) -> str:
    return "" if value is None else f"{value:.2g}"


def _mean(standing: Standing, seeds: int) -> str:
    """With the number of trials within the limits, if that is not all of them."""
    count = standing.feasible_trials
    return _kw(standing.mean_kw) + (f" [{count}]" if 0 < count < seeds else "")


def _compare(name: str, label: str, settings: dict[str, Any]) -> Outcome:
    return hsop.solve(load(name), TARGETS[name, label].study(kind="compare", compare=settings, threads=1))


def _planner_cells(name: str, label: str, seeds: int) -> Row:
    """The default planner as it ships, which stops by itself."""
    outcomes = [hsop.solve(load(name), TARGETS[name, label].study(seed=seed)) for seed in range(seeds)]
    assert all(outcome.feasible for outcome in outcomes)
    losses_kw = [outcome.plans[0].loss_kw for outcome in outcomes]
    return _kw(min(losses_kw)), _kw(mean(losses_kw)), f"{mean(each.evaluations for each in outcomes):,.0f}"


def _case_rows(outcomes: dict[tuple[str, str], Outcome], seeds: int) -> Iterator[Row]:
    for name in FEEDERS:
        given = hsop.check(load(name), Study()).given
        given_kw = _kw(given and given.loss_kw)
        yield f"`{name}`", 1, _kw(PAPER_GIVEN_KW[name]), "", given_kw, "", given_kw, "", ""
        for label, paper_kw in zip(CASES, PAPER_KW[name], strict=True):
            outcome = outcomes[name, label] = _compare(name, label, {"algorithms": PUBLISHED, "seeds": seeds})
            own = _kw(outcome.standings[0].best_kw), _mean(outcome.standings[0], seeds)
            yield "", label[-1], *map(_kw, paper_kw), *own, *_planner_cells(name, label, seeds)


def _rival_cells(outcome: Outcome, seeds: int) -> Iterator[str]:
    for standing in outcome.standings:
        differs = "*" if (standing.wilcoxon_p or 1.0) < 0.05 else ""
        yield f"{_mean(standing, seeds)} ({standing.mean_rank:.1f}){differs}"
    yield _p(outcome.standings[0].friedman_p)
    paces = [(each.iterations_to_95, each.iterations_to_99) for each in outcome.trials[:: len(PUBLISHED)]]
    yield " / ".join(
        f"{median(column):.0f}" for column in zip(*(each for each in paces if None not in each), strict=True)
    )


def cases(seeds: int) -> None:
    outcomes: dict[tuple[str, str], Outcome] = {}
    sides = [f"{side} {figure}" for side in ("Paper", "Our run", "Default") for figure in ("best", "mean")]
    _print_table(("Feeder", "Snapshot", *sides, "Default's evaluations"), _case_rows(outcomes, seeds))
    _print_table(
        ("Feeder", "Snapshot", *(f"`{name}`" for name in PUBLISHED), "Friedman p", "Iterations to 95 / 99 %"),
        ((f"`{name}`", label[-1], *_rival_cells(each, seeds)) for (name, label), each in outcomes.items()),
    )


def sweep(seeds: int) -> None:
    values = {name: tuple(means) for name, means in PAPER_SWEEP_KW.items()}
    outcome = _compare("ieee33", "case 4", {"algorithms": ["htlbo-co"], "seeds": seeds, "sweep": values})
    paper_kw = ["", *(_kw(loss_kw) for means in PAPER_SWEEP_KW.values() for loss_kw in means.values())]
    _print_table(
        ("Setting", "Paper mean", "Best", "Mean", "Worst", "Deviation", "Wilcoxon p"),
        (
            (
                f"`{each.label.split()[-1]}`",
                paper,
                *(_kw(each.best_kw), _mean(each, seeds), _kw(each.worst_kw), _kw(each.deviation_kw)),
                _p(each.wilcoxon_p),
            )
            for each, paper in zip(outcome.standings, paper_kw, strict=True)
        ),
    )
    print(f"Friedman p: {_p(outcome.standings[0].friedman_p)}\n")


def ablation(seeds: int) -> None:
    settings = {"algorithms": ABLATIONS, "seeds": seeds, "evaluations": ABLATION_EVALUATIONS}
    hard = [(name, label) for name, label in HARD_CASES if available(name)]
    columns = [
        [
            _mean(each, seeds) + (f" (p = {_p(each.wilcoxon_p)})" if each.wilcoxon_p else "")
            for each in _compare(name, label, settings).standings
        ]
        for name, label in hard
    ]
    _print_table(
        ("Algorithm", *(f"`{name}` {label}" for name, label in hard)),
        zip((f"`{name}`" for name in ABLATIONS), *columns, strict=True),
    )


PARTS: dict[str, Callable[[int], None]] = {part.__name__: part for part in (cases, sweep, ablation)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in arguments.parts or PARTS:
        PARTS[name](arguments.seeds)


if __name__ == "__main__":
    main()
