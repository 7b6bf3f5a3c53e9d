"""The plans that no other plan beats, with their economics."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hsop.case import Case, no_solution_error
from hsop.control import Control
from hsop.economics import HOURS_PER_YEAR, appraise
from hsop.front.archive import on_grid, unbeaten
from hsop.front.recommendation import recommend
from hsop.front.search import search_front
from hsop.model.network import KW_PER_MW
from hsop.search.population import take
from schemas.plan import Plan
from schemas.run import Outcome
from schemas.study import Objective


def _values(plan: Plan, horizon_hours: float | None) -> dict[Objective, float]:
    new = [sop.rating_mva for sop in plan.sops if not sop.installed]
    mean_kw = plan.energy_loss_kwh / horizon_hours if horizon_hours and plan.energy_loss_kwh else plan.loss_kw
    return {
        "loss": mean_kw / KW_PER_MW,
        "vmin": -plan.vmin_pu,
        "sop_cost": sum(new),
        "sop_count": len(new),
        "switch_ops": plan.switch_ops,
        "loading": (plan.max_loading_percent or 0.0) / 100,
    }


def _unbeaten_plans(
    plans: Sequence[Plan], objectives: Sequence[Objective], horizon_hours: float | None
) -> list[Plan]:
    """The search ranked plans by rougher figures than those that are published."""
    plans = [plan for plan in plans if plan.meets_limits_within_reach] or plans[:1]
    rows = sorted(
        ((_values(plan, horizon_hours), plan) for plan in plans),
        key=lambda row: (row[0]["sop_count"], row[0]["sop_cost"], row[0]["switch_ops"], row[0]["loss"]),
    )
    table = on_grid(np.array([[values[name] for name in objectives] for values, _ in rows]), objectives)
    return [plan for (_, plan), kept in zip(rows, unbeaten(table), strict=True) if kept]


def find_front(case: Case, control: Control) -> Outcome:
    """Search the front, finish its plans, and recommend one."""
    study, started, hours = case.problem.study, time.perf_counter(), case.horizon_hours
    loss_hours = HOURS_PER_YEAR if hours else study.economics.loss_hours_per_year
    front = search_front(case.problem, loss_hours, np.random.default_rng(study.seed), control)
    seconds, stopped = time.perf_counter() - started, control.stopped
    case, members = replace(case, problem=front.problem), front.archive.thinned(study.pareto.max_plans)
    finished = [case.finish(take(members.candidates, [row])) for row in range(len(members))]
    solved = [plan for plan in finished if plan]
    if not solved:
        raise no_solution_error(case.problem.network.feeder, "in any state that was tried")
    given, plans = case.given(), _unbeaten_plans(solved, study.pareto.objectives, hours)
    switching_only = [plan for plan in plans if all(sop.installed for sop in plan.sops)]
    if searched := case.finish(front.no_sop.candidate, dispatch=False):
        switching_only.append(searched)
    no_sop = min(
        switching_only,
        key=lambda plan: (not plan.meets_limits_within_reach, _values(plan, hours)["loss"]),
        default=None,
    )
    appraised = [
        plan.model_copy(update={"economics": appraise(plan, given, no_sop, study.economics, hours)})
        for plan in plans
    ]
    return Outcome(
        given=given,
        plans=recommend(appraised, study.economics.currency),
        convergence=front.history,
        findings=case.findings,
        evaluations=front.evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )
