"""What else could be done: a cheaper plan, and the plans that other prices would favour."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hsop.control import Control
from hsop.model.candidates import take
from hsop.results.alternatives import as_alternative, break_evens
from hsop.search.best import Best
from hsop.search.planner import search_with_and_without_sops
from hsop.studies.conditions import Snapshot
from hsop.studies.further_search import FurtherSearch
from hsop.studies.goal import Goal
from hsop.studies.reachable import Finished, Shortlist
from schemas.alternatives import Alternative
from schemas.plan import Plan


def loses_money(plan: Plan) -> bool:
    """Whether an appraised plan is worth less than switching alone, or than doing nothing."""
    money = plan.economics
    assert money is not None
    priced = money.present_cost and (money.capital_cost or plan.switch_ops)
    return bool(priced) and min(money.npv_vs_given or 0.0, money.npv_vs_no_sop or 0.0) < 0


def cheaper_than(
    chosen: Finished, plan: Plan, conditions: Snapshot, no_sop: Best, best: Best, control: Control
) -> Iterator[Alternative]:
    """The plan that the same study gives for the least cost, if it does cost less."""
    study, quiet = best.problem.study.for_least_cost(), replace(control, on_progress=None)
    conditions = replace(conditions, problem=replace(best.problem, study=study))
    goal, problem = Goal(conditions), conditions.problem
    if study.economics.cost_per_op:
        no_sop, best = search_with_and_without_sops(
            goal.priced(problem), np.random.default_rng(study.seed), quiet
        )
    shortlist = Shortlist(conditions, quiet, goal)
    _, cheapest = FurtherSearch(goal, problem, no_sop, best, quiet).best_reachable(shortlist)
    if cheapest and _could_replace(cheapest, chosen):
        cheaper = as_alternative(shortlist.judged(cheapest), goal.prices, reason="cheaper")
        if plan.economics and (cheaper.present_cost or 0.0) < (plan.economics.present_cost or 0.0) - 1:
            yield cheaper


def at_other_prices(chosen: Finished, shortlist: Shortlist, further: FurtherSearch) -> Iterator[Alternative]:
    """The break-even prices, among all plans that a search for the least cost has tried."""
    tried = further.within_limits

    def finish(row: int) -> Plan | None:
        other = shortlist.finish(take(tried.candidates, [row]), if_affordable=True)
        return shortlist.judged(other) if other and _could_replace(other, chosen) else None

    figures = shortlist.goal.figures(tried.candidates, tried.scores)
    return break_evens(shortlist.goal.prices, shortlist.judged(chosen), figures, finish)


def _could_replace(other: Finished, chosen: Finished) -> bool:
    return other.plan.meets_limits_within_reach and other.risk <= chosen.risk
