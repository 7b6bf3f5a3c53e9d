"""`hsop pareto`: the plans that no other plan beats, with their economics."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from hsop.control import Control
from hsop.model.candidates import Candidate, join, take
from hsop.model.problem import Problem
from hsop.results.alternatives import break_evens
from hsop.results.objectives import Figures, objective_values
from hsop.results.recommendation import recommend
from hsop.search.enumeration import all_plans
from hsop.search.front.archive import Archive, Criteria, unbeaten, unbeaten_among
from hsop.search.front.search import search_front
from hsop.search.population import Population
from hsop.search.spaces import with_spares_attached
from hsop.studies.capacity.for_plans import with_capacity
from hsop.studies.conditions import Snapshot, no_solution_error
from hsop.studies.further_search import FurtherSearch
from hsop.studies.goal import Goal
from hsop.studies.holding import searches_holding_ties
from hsop.studies.never_worse import never_worse
from hsop.studies.reachable import Finished, Shortlist, held_back_finding, is_clear
from hsop.studies.replanning import in_every_period
from schemas.findings import Finding
from schemas.plan import Plan
from schemas.run import Outcome
from schemas.study import Objective


def run(conditions: Snapshot, control: Control) -> Outcome:
    """The Pareto set, with one plan recommended."""
    outcome = never_worse(partial(in_every_period, _find_front), conditions, control)
    return with_capacity(outcome, conditions, control)


def _find_front(conditions: Snapshot, control: Control) -> Outcome:
    """Search the front, finish its plans, and recommend one."""
    study, started, goal = conditions.problem.study, time.perf_counter(), Goal(conditions)
    prices = goal.prices
    criteria = Criteria(
        lambda *scored: objective_values(goal.figures(*scored), study.pareto.objectives),
        lambda *scored: prices.present_cost(goal.figures(*scored)),
    )
    front = search_front(conditions.problem, criteria, np.random.default_rng(study.seed), control)
    searched = [front.archive.members.candidates]
    if not goal.is_loss:
        further = FurtherSearch(goal, front.problem, front.no_sop, front.least_loss, control)
        searched.append(further.plans[: study.pareto.max_plans].candidates)
    seconds, stopped = time.perf_counter() - started, control.stopped
    shortlist = Shortlist(replace(conditions, problem=front.problem), control, goal)
    members, remarks = _ReachableFront(shortlist, criteria, control).of(join(searched))
    if not members:
        raise no_solution_error(conditions.problem.network.feeder, "in any state that was tried")
    plans = _unbeaten_plans(
        list(map(shortlist.judged, members)), study.pareto.objectives, prices.horizon_hours
    )
    switching_only = [plan for plan in plans if all(sop.installed for sop in plan.sops)]
    no_sop = min(
        [*switching_only, *filter(None, [shortlist.without_new_sops(front.no_sop)])],
        key=lambda plan: (
            not plan.meets_limits_within_reach,
            prices.present_cost(Figures.of_plans([plan], prices.horizon_hours)).item(),
        ),
        default=None,
    )
    given = shortlist.judged_given()
    appraised = recommend([prices.appraise(plan, given, no_sop) for plan in plans], study)
    chosen = next(plan for plan in appraised if plan.recommended)
    figures = Figures.of_plans(plans, prices.horizon_hours)
    return Outcome(
        given=given,
        plans=appraised,
        alternatives=tuple(break_evens(prices, chosen, figures, plans.__getitem__)),
        convergence=front.history,
        findings=(*conditions.findings, *goal.findings(chosen, given), *remarks),
        evaluations=front.evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )


class _ReachableFront:
    """The front of the plans that need no more risk than meeting the limits does."""

    def __init__(self, shortlist: Shortlist, criteria: Criteria, control: Control) -> None:
        self._shortlist, self._criteria = shortlist, criteria
        self._problem, self._control = shortlist.conditions.problem, replace(control, on_progress=None)

    def of(self, searched: Candidate) -> tuple[list[Finished], tuple[Finding, ...]]:
        """Its members, and a finding if a better plan was passed over."""
        problem, shortlist = self._problem, self._shortlist
        every = all_plans(problem, sorted(problem.study.sop_mva))
        found = [searched, *filter(None, [every])]
        members = self._members(found, lambda _: True)
        if members and all(is_clear(each) for each in members):
            return members, ()
        first = min(members, key=lambda each: each.rank.cost, default=None)
        best = shortlist.best_reachable(problem, first.candidate if first else take(searched, [0]))
        if best is None or best.rank.beyond_limits:
            return ([best], held_back_finding(first, best)) if best else ([], ())
        if every is None:
            fronts = searches_holding_ties(
                problem, members, self._search, self._ties_at_risk, _meets_limits, self._control
            )
            found += [each.candidate for front in fronts for each in front]

        def admits(candidate: Candidate) -> bool:
            finished = shortlist.finish(candidate, if_affordable=True)
            return finished is not None and finished.risk <= best.risk

        passed_over = min(
            (each for each in members if each.risk > best.risk), key=lambda each: each.rank.cost, default=None
        )
        members = self._members([best.candidate, problem.nearest_radial(), *found], admits)
        return members, held_back_finding(passed_over, best)

    def _members(self, found: list[Candidate], admits: Callable[[Candidate], bool]) -> list[Finished]:
        """The admitted candidates that no other beats, thinned to the study's size and finished."""
        candidates = join(found)
        scored = Population(
            np.empty((len(candidates.closed), 0)), candidates, self._shortlist.score(candidates)
        )
        scored = scored[scored.distinct_ranking()]
        scored = scored[: max(1, int((scored.scores["violation"] == 0).sum()))]
        lost_kw = self._shortlist.goal.resupply_lost_kw(scored.candidates, scored.scores)
        scored = scored[lost_kw == lost_kw.min()]
        values = self._criteria.objectives(scored.candidates, scored.scores)
        rows = unbeaten_among(values, lambda row: admits(take(scored.candidates, [row])))
        kept = Archive(scored[rows or [0]], self._criteria, self._problem.study.pareto.max_plans).members
        finished = (self._shortlist.finish(take(kept.candidates, [row])) for row in range(len(kept)))
        return [each for each in finished if each]

    def _search(self, problem: Problem) -> list[Finished]:
        front = search_front(
            problem, self._criteria, np.random.default_rng(problem.study.seed), self._control
        )
        return self._members(
            [with_spares_attached(self._problem, front.archive.members.candidates)], lambda _: True
        )

    def _ties_at_risk(self, members: list[Finished]) -> list[str]:
        return list(dict.fromkeys(tie for each in members for tie in self._shortlist.ties_at_risk(each)))


def _meets_limits(members: list[Finished]) -> bool:
    return any(not each.rank.beyond_limits for each in members)


def _unbeaten_plans(
    plans: Sequence[Plan], objectives: Sequence[Objective], horizon_hours: float | None
) -> list[Plan]:
    """Filter the plans once more, since the search ranked them by rougher figures than are published."""
    plans = [plan for plan in plans if plan.meets_limits_within_reach] or plans[:1]
    figures = Figures.of_plans(plans, horizon_hours)
    order = np.lexsort((figures.loss_kw, figures.switch_ops, figures.new_mva, figures.new_sops))
    return [plans[row] for row in order[unbeaten(objective_values(figures, objectives)[order])]]
