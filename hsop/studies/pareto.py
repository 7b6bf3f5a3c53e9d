"""`hsop pareto`: the plans that no other plan beats, with their economics."""

import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.candidates import take
from hsop.results.objectives import Figures, objective_values
from hsop.results.recommendation import recommend
from hsop.search.front.archive import Criteria, unbeaten
from hsop.search.front.search import search_front
from hsop.studies.conditions import Snapshot, no_solution_error
from hsop.studies.replanning import in_every_period
from schemas.plan import Plan
from schemas.run import Outcome
from schemas.study import Objective


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The Pareto set, with one plan recommended."""
    return in_every_period(_find_front, conditions, control)


def _find_front(conditions: Snapshot, control: Control) -> Outcome:
    """Search the front, finish its plans, and recommend one."""
    study, started, prices = conditions.problem.study, time.perf_counter(), conditions.prices
    criteria = Criteria(
        lambda *scored: objective_values(Figures.of_scores(*scored), study.pareto.objectives),
        lambda *scored: prices.yearly_cost(Figures.of_scores(*scored)),
    )
    front = search_front(conditions.problem, criteria, np.random.default_rng(study.seed), control)
    seconds, stopped = time.perf_counter() - started, control.stopped
    conditions, members = (
        replace(conditions, problem=front.problem),
        front.archive.thinned(study.pareto.max_plans),
    )
    finished = [conditions.finish(take(members.candidates, [row])) for row in range(len(members))]
    solved = [plan for plan in finished if plan]
    if not solved:
        raise no_solution_error(conditions.problem.network.feeder, "in any state that was tried")
    given, plans = conditions.given(), _unbeaten_plans(solved, study.pareto.objectives, prices.horizon_hours)
    switching_only = [plan for plan in plans if all(sop.installed for sop in plan.sops)]
    if searched := conditions.finish(front.no_sop.candidate, dispatch=False):
        switching_only.append(searched)
    no_sop = min(
        switching_only,
        key=lambda plan: (not plan.meets_limits_within_reach, plan.energy_loss_kwh or plan.loss_kw),
        default=None,
    )
    return Outcome(
        given=given,
        plans=recommend([prices.appraise(plan, given, no_sop) for plan in plans], study.economics.currency),
        convergence=front.history,
        findings=conditions.findings,
        evaluations=front.evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )


def _unbeaten_plans(
    plans: Sequence[Plan], objectives: Sequence[Objective], horizon_hours: float | None
) -> list[Plan]:
    """Filter the plans once more, since the search ranked them by rougher figures than are published."""
    plans = [plan for plan in plans if plan.meets_limits_within_reach] or plans[:1]
    figures = Figures.of_plans(plans, horizon_hours)
    order = np.lexsort((figures.loss_kw, figures.switch_ops, figures.new_mva, figures.new_sops))
    return [plans[row] for row in order[unbeaten(objective_values(figures, objectives)[order])]]
