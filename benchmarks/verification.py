"""What verification adds to a run, and how its time grows with the grid. Times are CPU times.

python -m benchmarks.verification
"""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar
from unittest.mock import patch

from pydantic import BaseModel

import flows
from adapters.verification.checks.replay import replay_sheets
from adapters.verification.studies import plans, schedule
from adapters.verification.verify import verify_outcome
from benchmarks.cases import REFERENCE
from benchmarks.measuring import Result, report
from schemas import Feeder, Outcome, Run, Study
from schemas.plan import Plan
from schemas.switching import Step

Value = TypeVar("Value")
Row = TypeVar("Row", bound=BaseModel)

COPIES = 10
RUNS: tuple[tuple[str, dict[str, Any]], ...] = (
    ("ieee33", {"sops": 2}),
    ("ieee118", {"sops": 0, "vmin": 0.9}),
    ("ieee69", {"kind": "pareto", "sops": 2}),
    ("ieee33-day", {"kind": "schedule", "sops": 0, "vmin": 0.9}),
    ("reds880", {"sops": 0, "vmin": 0.9}),
    ("reds880", {"kind": "pareto", "sops": 0}),
    ("sweden533", {"kind": "pareto", "sops": 0}),
    ("sweden533", {"sops": 0}),
    ("reds10560", {"sops": 0, "vmin": 0.9}),
)
TABLES = ("buses", "branches", "transformers", "switches", "sources", "loads", "generators", "shunts")
NAMES = ("id", "bus", "from_bus", "to_bus", "element", "switch")
SUMMED = ("loss_kw", "load_kw", "generation_kw", "source_kw", "switch_ops", "loops")
SUMMED_MONEY = ("energy_loss_kwh_per_year", "yearly_cost", "present_cost", "npv_vs_given", "npv_vs_no_sop")


def timed(work: Callable[[], Value]) -> tuple[Value, float]:
    started = time.process_time()
    return work(), time.process_time() - started


def renamed(row: Row, copy: int) -> Row:
    return row.model_copy(
        update={name: f"{copy}/{old}" for name in NAMES if (old := getattr(row, name, None))}
    )


def copied_feeder(feeder: Feeder) -> Feeder:
    tables = {
        name: tuple(renamed(row, c) for c in range(COPIES) for row in getattr(feeder, name))
        for name in TABLES
    }
    return feeder.model_copy(update=tables)


def copied_plan(plan: Plan, given: Plan) -> Plan:
    """The same plan in each copy, which saves a search of minutes. The copies are switched in turn."""

    def ids(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(f"{copy}/{name}" for copy in range(COPIES) for name in names)

    fields: dict[str, Any] = {name: COPIES * getattr(plan, name) for name in SUMMED}
    for name, table in ("buses", plan.buses), ("branches", plan.branches):
        fields[name] = table.model_copy(
            update={key: cells * COPIES for key, cells in table} | {"id": ids(table.id)}
        )
    if money := plan.economics:
        fields["economics"] = money.model_copy(
            update={name: COPIES * getattr(money, name) for name in SUMMED_MONEY}
            | {"no_sop_open": money.no_sop_open and ids(money.no_sop_open)}
        )
    fields["violations"] = tuple(renamed(each, copy) for copy in range(COPIES) for each in plan.violations)
    fields["steps"] = tuple(
        _beside(renamed(step, copy), [plan] * copy + [given] * (COPIES - 1 - copy))
        for copy in range(COPIES)
        for step in plan.steps
    )
    return plan.model_copy(update=fields | {"open": ids(plan.open)})


def _beside(step: Step, others: list[Plan]) -> Step:
    loadings = [each.max_loading_percent or 0.0 for each in others]
    figures = {
        "loss_kw": math.fsum([step.loss_kw or 0.0, *(each.loss_kw for each in others)]),
        "vmin_pu": min(step.vmin_pu or 0.0, *(each.vmin_pu for each in others)),
        "max_loading_percent": step.max_loading_percent and max(step.max_loading_percent, *loadings),
        "may_stop": step.may_stop and all(each.feasible for each in others),
    }
    return step.model_copy(update=figures)


def growth(feeder: Feeder, study: Study, outcome: Outcome, one_s: float) -> Result:
    given, large = outcome.given, copied_feeder(feeder)
    assert given is not None
    copied = Outcome(given=copied_plan(given, given), plans=(copied_plan(outcome.plans[0], given),))
    _, large_s = timed(partial(verify_outcome, large, study, copied))
    measured = f"{large_s / one_s:.1f} times ({large_s:.1f} s)"
    return Result(
        f"{len(large.buses):,} buses beside a tenth", measured, "10 times", large_s <= COPIES * one_s
    )


def with_time_of_replay(work: Callable[[], Run]) -> tuple[Run, float, float]:
    """A run, its time, and the part of that in which steps are replayed."""
    parts_s: list[float] = []

    def replay(*arguments: Any) -> None:
        parts_s.append(timed(partial(replay_sheets, *arguments))[1])

    with patch.object(plans, "replay_sheets", replay), patch.object(schedule, "replay_sheets", replay):
        return *timed(work), sum(parts_s)


def results(store: Path) -> Iterator[Result]:
    for name, settings in RUNS:
        study = Study(threads=1, store=store, **settings)
        work = partial(getattr(flows, study.kind), REFERENCE / "feeders" / name, study, publish=True)
        if name.startswith("ieee"):  # The first run of each kind loads its compiled code.
            work()
        run, run_s, replay_s = with_time_of_replay(work)
        ratio = run_s / (run_s - replay_s)
        measured = f"{ratio:.2f} times ({replay_s:.2f} of {run_s:.2f} s)"
        yield Result(f"{study.kind} of {name}, beside no replay", measured, "under 2 times", ratio < 2)
    assert run.feeder is not None
    _, one_s = timed(partial(verify_outcome, run.feeder, study, run.outcome))
    yield growth(run.feeder, study, run.outcome, one_s)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        raise SystemExit(report(results(Path(folder))))
