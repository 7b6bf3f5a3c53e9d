"""`hsop plan`: the one best plan."""

import time
from dataclasses import replace
from functools import partial

import numpy as np

from hsop.control import Control
from hsop.search.planner import Best, search_with_and_without_sops
from hsop.studies.conditions import Snapshot, no_solution_error
from hsop.studies.never_worse import never_worse
from hsop.studies.reachable import Finished, Shortlist, held_back_finding
from hsop.studies.replanning import in_every_period
from hsop.switching.risk import NO_RISK
from schemas.run import Outcome


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The best plan that the study's algorithm finds."""
    find = _find_plan
    if conditions.problem.study.algorithm != "default":
        from hsop.studies.compare import run_experiment as find
    return never_worse(partial(in_every_period, find), conditions, control)


def _find_plan(conditions: Snapshot, control: Control) -> Outcome:
    study, started = conditions.problem.study, time.perf_counter()
    no_sop, best = search_with_and_without_sops(
        conditions.problem, np.random.default_rng(study.seed), control
    )
    return conclude(conditions, best, no_sop, time.perf_counter() - started, control)


def conclude(
    conditions: Snapshot, best: Best, no_sop: Best, seconds: float, control: Control, *, dispatch: bool = True
) -> Outcome:
    """Finish and appraise a search's best plan. Without `dispatch` its set-points stay as they are."""
    problem, stopped, findings = best.problem, control.stopped, conditions.findings
    conditions = replace(conditions, problem=problem)
    shortlist, found = Shortlist(conditions, control), problem.with_smallest_ratings(best.candidate)
    first = shortlist.finish(found, dispatch=dispatch)
    # A comparison is of searches, so its plan stands as it was found.
    chosen = first if problem.study.kind == "compare" else shortlist.best_reachable(problem, found)
    if chosen is None:
        raise no_solution_error(problem.network.feeder, "in any state that was tried")
    builds = any(not sop.installed for sop in chosen.plan.sops)
    plan = conditions.prices.appraise(
        chosen.plan, shortlist.given, shortlist.without_new_sops(no_sop) if builds else chosen.plan
    )
    return Outcome(
        given=shortlist.given,
        plans=(plan.model_copy(update={"recommended": True, "reason": _reason(chosen, first)}),),
        convergence=best.history,
        findings=(*findings, *held_back_finding(first, chosen)),
        evaluations=best.evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )


def _reason(chosen: Finished, first: Finished | None) -> str:
    if not chosen.plan.meets_limits_within_reach:
        return "No plan was found that meets the limits. This one comes nearest."
    limits = "the limits" if chosen.plan.feasible else "the limits that switching can affect"
    if chosen.risk != NO_RISK:
        need = "an unsafe step" if chosen.risk.unsafe_steps else "an interruption"
        return f"No plan was found that meets {limits} without {need}."
    reachable = "" if chosen is first else " that can be reached safely"
    return f"It has the least loss of the plans found within {limits}{reachable}."
