"""`hsop plan`: the one best plan."""

import time
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.search.planner import Best, search_with_and_without_sops
from hsop.studies.conditions import Snapshot, no_solution_error
from hsop.studies.replanning import in_every_period
from schemas.run import Outcome


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The best plan that the study's algorithm finds."""
    if conditions.problem.study.algorithm != "default":
        from hsop.studies.compare import run_experiment

        return in_every_period(run_experiment, conditions, control)
    return in_every_period(_find_plan, conditions, control)


def _find_plan(conditions: Snapshot, control: Control) -> Outcome:
    """Search, and finish the best plan or the nearest one."""
    study, started = conditions.problem.study, time.perf_counter()
    no_sop, best = search_with_and_without_sops(
        conditions.problem, np.random.default_rng(study.seed), control
    )
    return conclude(conditions, best, no_sop, time.perf_counter() - started, control.stopped)


def conclude(
    conditions: Snapshot, best: Best, no_sop: Best, seconds: float, stopped: bool, *, dispatch: bool = True
) -> Outcome:
    """Finish and appraise a search's best plan. Without `dispatch` its set-points stay as they are."""
    conditions = replace(conditions, problem=best.problem)
    given = conditions.given()
    plan = conditions.finish(best.problem.with_smallest_ratings(best.candidate), dispatch=dispatch)
    if plan is None:
        raise no_solution_error(conditions.problem.network.feeder, "in any state that was tried")
    builds = any(not sop.installed for sop in plan.sops)
    reference = conditions.finish(no_sop.candidate, dispatch=False) if builds else plan
    plan = conditions.prices.appraise(plan, given, reference)
    reason = "It has the least loss of the plans found within the limits."
    if not plan.feasible:
        reason = "It has the least loss within the limits that switching can affect."
    if not plan.meets_limits_within_reach:
        reason = "No plan was found that meets the limits. This one comes nearest."
    return Outcome(
        given=given,
        plans=(plan.model_copy(update={"recommended": True, "reason": reason}),),
        convergence=best.history,
        findings=conditions.findings,
        evaluations=best.evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )
