"""`hsop plan`: the one best plan."""

import time
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from hsop.control import Control
from hsop.search.best import Best
from hsop.search.planner import search_with_and_without_sops
from hsop.studies.alternatives import at_other_prices, cheaper_than, loses_money
from hsop.studies.capacity.for_plans import with_capacity
from hsop.studies.conditions import Snapshot, no_solution_error
from hsop.studies.further_search import FurtherSearch
from hsop.studies.goal import Goal
from hsop.studies.never_worse import never_worse
from hsop.studies.reachable import Finished, Shortlist, held_back_finding
from hsop.studies.replanning import in_every_period
from hsop.switching.risk import NO_RISK
from schemas.alternatives import Alternative
from schemas.run import Outcome


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The best plan that the study's algorithm finds."""
    find = _find_plan
    if conditions.problem.study.algorithm != "default":
        from hsop.studies.compare import run_experiment as find
    study, search = conditions.problem.study, partial(never_worse, partial(in_every_period, find), conditions)
    if study.prove:
        from hsop.studies.proof import with_proof

        # The search leaves the proof at least half of the time.
        outcome = search(control.limited(study.time_limit_s and study.time_limit_s / 2))
        outcome = with_proof(outcome, conditions, control)
    else:
        outcome = search(control)
    return with_capacity(outcome, conditions, control)


def _find_plan(conditions: Snapshot, control: Control) -> Outcome:
    goal, started = Goal(conditions), time.perf_counter()
    rng = np.random.default_rng(conditions.problem.study.seed)
    no_sop, best = search_with_and_without_sops(goal.priced(conditions.problem), rng, control)
    return conclude(conditions, best, no_sop, time.perf_counter() - started, control)


def conclude(
    conditions: Snapshot, best: Best, no_sop: Best, seconds: float, control: Control, *, dispatch: bool = True
) -> Outcome:
    """Finish and appraise a search's best plan. Without `dispatch` its set-points stay as they are."""
    problem, findings, started = best.problem, conditions.findings, time.perf_counter()
    conditions = replace(conditions, problem=problem)
    goal = Goal(conditions)
    further = None if goal.is_loss else FurtherSearch(goal, problem, no_sop, best, control)
    if further and goal.by_cost:
        further.try_break_even_prices()
    seconds, stopped = seconds + (time.perf_counter() - started if further else 0.0), control.stopped
    shortlist, is_comparison = Shortlist(conditions, control, goal), problem.study.kind == "compare"
    if further:
        first, chosen = further.best_reachable(shortlist)
    else:
        found = problem.with_smallest_ratings(best.candidate)
        first = shortlist.finish(found, dispatch=dispatch)
        # A comparison is of searches, so its plan stands as it was found.
        chosen = first if is_comparison else shortlist.best_reachable(problem, found)
    if chosen is None:
        raise no_solution_error(problem.network.feeder, "in any state that was tried")
    given, plan = shortlist.judged_given(), shortlist.judged(chosen)
    builds = any(not sop.installed for sop in plan.sops)
    plan = goal.prices.appraise(plan, given, shortlist.without_new_sops(no_sop) if builds else plan)
    alternatives: Iterable[Alternative] = ()
    if further and goal.by_cost:
        alternatives = at_other_prices(chosen, shortlist, further)
    elif loses_money(plan) and not is_comparison:
        alternatives = cheaper_than(chosen, plan, conditions, no_sop, best, control)
    return Outcome(
        given=given,
        plans=(plan.model_copy(update={"recommended": True, "reason": _reason(chosen, first, goal)}),),
        alternatives=tuple(alternatives),
        convergence=best.history,
        findings=(*findings, *goal.findings(plan, given), *held_back_finding(first, chosen)),
        evaluations=best.evaluations + (further.evaluations if further else 0),
        search_seconds=seconds,
        stopped_early=stopped,
    )


def _reason(chosen: Finished, first: Finished | None, goal: Goal) -> str:
    if not chosen.plan.meets_limits_within_reach:
        return "No plan was found that meets the limits. This one comes nearest."
    limits = "the limits" if chosen.plan.feasible else "the limits that switching can affect"
    if chosen.risk != NO_RISK:
        need = "an unsafe step" if chosen.risk.unsafe_steps else "an interruption"
        return f"No plan was found that meets {limits} without {need}."
    conditions = ["can be reached safely"] * (chosen is not first) + ["keep resupply"] * goal.keeps_resupply
    which = f" that {' and '.join(conditions)}" if conditions else ""
    return f"It has the least {'cost' if goal.by_cost else 'loss'} of the plans found within {limits}{which}."
