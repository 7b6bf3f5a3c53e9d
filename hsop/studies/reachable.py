"""The best plan that can be reached: no unsafe step and no interruption is taken only to save loss."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, identities, take
from hsop.model.problem import VOLTAGE_SLACK_PU, Problem
from hsop.search.best import Best
from hsop.search.enumeration import all_plans
from hsop.search.planner import search_best
from hsop.search.spaces import with_spares_attached
from hsop.solver import DISPATCH, EXACT_DISPATCH, EXACT_POWER_FLOW, Evaluator, neighbours, ranking
from hsop.studies.conditions import Snapshot
from hsop.studies.goal import Goal
from hsop.studies.holding import searches_holding_ties
from hsop.studies.never_worse import is_worse
from hsop.switching.risk import NO_RISK, Risk, risk_of, switches_before_any_risk, ties_to_blame
from schemas.findings import Finding
from schemas.plan import Plan

# Work that may go into switching sheets, in solved nodes, and what a solve costs beside its nodes.
SHEET_WORK, NODES_OF_OVERHEAD, LEAST_SHEETS = 4e7, 2000, 12
NEIGHBOURS_TRIED, MOST_EXCHANGES = 40, 10


class Rank(NamedTuple):
    """Less is better. Where the limits cannot be met, an interruption must bring a plan notably nearer."""

    beyond_limits: bool
    worse_than_given: bool
    unsafe_steps: int
    violation: float
    interrupted_kw: float
    cost: float


class Finished(NamedTuple):
    """A candidate, its plan with steps, and how that ranks."""

    candidate: Candidate
    plan: Plan
    rank: Rank
    risk: Risk


class Shortlist:
    """Finishes candidates in the order of their scores, until no other can beat the best."""

    def __init__(self, conditions: Snapshot, control: Control, goal: Goal | None = None) -> None:
        self.conditions, self.given, self.goal = conditions, conditions.given(), goal or Goal(conditions)
        self._problem, self._control = conditions.problem, control
        self._evaluator = Evaluator(conditions.problem)
        self._finished: dict[bytes, Finished | None] = {}
        self._work = 0

    @property
    def spent(self) -> bool:
        """Whether no more sheets can be afforded."""
        return (self._work > SHEET_WORK or self._control.stopped) and len(self._finished) >= LEAST_SHEETS

    def score(self, candidates: Candidate) -> Array:
        """Solve a population, and dispatch it in place. Each score's cost is the goal's."""
        scores = self._evaluator.score(candidates, DISPATCH if self._problem.sop_slots else EXACT_DISPATCH)
        scores["cost"] = self.goal.costs(self._problem.with_smallest_ratings(candidates), scores)
        return scores

    def finish(
        self, candidate: Candidate, *, dispatch: bool = True, if_affordable: bool = False
    ) -> Finished | None:
        """For a population of one. None if it has no solution, or is only wanted while work is left."""
        [key] = identities(candidate)
        if key not in self._finished and not (if_affordable and self.spent):
            self._finished[key] = self._finish(take(candidate, [0]), dispatch)
        return self._finished.get(key)

    def best_of(self, candidates: Candidate, best: Finished | None = None) -> Finished | None:
        """The best of a population, or `best` if none beats it."""
        scores = self.score(candidates)
        for row in ranking(scores).tolist():
            violation = float(scores["violation"][row])
            if best and (
                Rank(violation > 0, False, 0, violation, 0.0, scores["cost"][row]) >= best.rank or self.spent
            ):
                break
            found = self.finish(self._problem.with_smallest_ratings(take(candidates, [row])))
            if found and (best is None or found.rank < best.rank):
                best = found
            if found and is_clear(found):
                break
        return best

    def best_reachable(self, problem: Problem, found: Candidate) -> Finished | None:
        """A search's plan if nothing speaks against it, and else the best that can be found in its place."""
        first = self.finish(problem.with_smallest_ratings(found))
        if first and is_clear(first):
            return first
        best = self._best_with_part_of(first, self.best_of(problem.nearest_radial(), first))
        if every := all_plans(problem, [problem.rules["new_sop_mva"]]):
            best = self.best_of(every, best)
            if not self.spent:
                return best
        for each in searches_holding_ties(
            problem, first, self._search, self.ties_at_risk, _meets_limits, self._control
        ):
            if each and (best is None or each.rank < best.rank):
                best = each
            best = self._best_with_part_of(each, best)
        # Holding a tie also rules out the exchanges on it that are safe.
        evaluator = Evaluator(problem)
        for _ in range(MOST_EXCHANGES):
            before = best
            if best and not self.spent:
                best = self.best_of(neighbours(evaluator, best.candidate, NEIGHBOURS_TRIED), best)
            if best is before:
                break
        return best

    def without_new_sops(self, no_sop: Best) -> Plan | None:
        """What new SOPs are appraised against: the best that switching alone can reach."""
        # A search that has given up the limits has set-points that must stay as they are.
        if not no_sop.feasible or no_sop.problem is not self._problem:
            plan = self.conditions.finish(no_sop.candidate, dispatch=False)
            return plan and self.goal.with_reliability(plan, no_sop.candidate)
        problem = self._problem.with_rules({"max_sops": self._problem.installed})
        found = self.best_reachable(problem, no_sop.candidate)
        return found and self.judged(found)

    def judged(self, finished: Finished) -> Plan:
        """The plan, with what follows faults where that is known or asked for."""
        return self.goal.with_reliability(finished.plan, finished.candidate)

    def judged_given(self) -> Plan | None:
        """The same for the grid as it stands."""
        return self.given and self.goal.with_reliability(self.given, self._problem.as_given())

    def ties_at_risk(self, finished: Finished | None) -> list[str]:
        """The ties whose closing is unsafe, or interrupts supply."""
        return ties_to_blame(finished.plan.steps, self._problem.study.switching) if finished else []

    def _finish(self, candidate: Candidate, dispatch: bool) -> Finished | None:
        solves: list[int] = []
        plan = self.conditions.finish(candidate, dispatch=dispatch, solves=solves)
        if plan is None:
            return None
        scores = self._evaluator.score(take(candidate, [0]), EXACT_DISPATCH if dispatch else EXACT_POWER_FLOW)
        score, cost = scores[0], self.goal.costs(candidate, scores).item()
        self._work += max(len(plan.steps) + 4, *solves) * (len(self._problem.grid.nodes) + NODES_OF_OVERHEAD)
        risk, beyond = risk_of(plan.steps, self._problem.study.switching), bool(score["violation"] > 0)
        violation = score["violation"] + VOLTAGE_SLACK_PU * bool(beyond and risk.interrupted_kw)
        worse = beyond and is_worse(plan, self.given)
        rank = Rank(beyond, worse, risk.unsafe_steps, violation, risk.interrupted_kw, cost)
        return Finished(candidate, plan, rank, risk)

    def _best_with_part_of(self, finished: Finished | None, best: Finished | None) -> Finished | None:
        """The first part of a sheet, up to its first risk, is a plan too."""
        if finished is None or is_clear(finished):
            return best
        switches = switches_before_any_risk(finished.plan.steps, self._problem.study.switching)
        return self.best_of(with_spares_attached(self._problem, self._problem.switched(switches)), best)

    def _search(self, problem: Problem) -> Finished | None:
        rng, quiet = np.random.default_rng(problem.study.seed), replace(self._control, on_progress=None)
        found = search_best(problem, problem.nearest_radial(), rng, quiet).candidate
        return self.finish(problem.with_smallest_ratings(with_spares_attached(self._problem, found)))


def held_back_finding(better: Finished | None, chosen: Finished) -> tuple[Finding, ...]:
    """Say what was given up, if a better plan was passed over for the risk on its way."""
    if better is None or better.risk <= chosen.risk:
        return ()
    plan, unsafe = better.plan, better.risk.unsafe_steps > chosen.risk.unsafe_steps
    loss = f"{plan.energy_loss_kwh:,.1f} kWh" if plan.energy_loss_kwh else f"{plan.loss_kw:,.3f} kW"
    step = next(step for step in plan.steps if (not step.safe if unsafe else step.interrupted_buses))
    needs = "an unsafe step" if unsafe else f"an interruption of {better.risk.interrupted_kw:,.0f} kW"
    where = f"{step.action} {step.name or step.switch}" + (f" ({step.note})" if step.note else "")
    cause = f"A plan that loses {loss} was passed over, since it needs {needs}: {where}."
    fix = (
        "Review the short-time limits under `[switching]`."
        if unsafe
        else "To take it, give --allow-interruptions."
    )
    return (Finding(severity="info", code="held_back_for_safety", cause=cause, fix=fix, element=step.switch),)


def is_clear(finished: Finished) -> bool:
    """Whether a plan needs no risk, and is no worse than doing nothing."""
    return finished.risk == NO_RISK and not finished.rank.worse_than_given


def _meets_limits(finished: Finished | None) -> bool:
    return finished is not None and not finished.rank.beyond_limits
