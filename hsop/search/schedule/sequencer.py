"""The best schedule with one set of SOPs."""

from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.network import KW_PER_MW
from hsop.model.periods import Representatives
from hsop.search.schedule.costs import (
    Merit,
    cost_scale_kwh,
    excess_steps,
    least_gain_kwh,
    op_cost_kwh,
    period_costs,
)
from hsop.search.schedule.estimates import Estimates
from hsop.search.schedule.paths import Calendar, Choices, OpLimits, changes, cheapest_path
from hsop.search.schedule.pool import Pool
from hsop.search.schedule.tolls import UNSAFE_IN_VAIN, VIOLATION_STEP, Assess, ChangeRisk, Tolls
from hsop.solver import Solved

MOST_CORRECTIONS = 8
# One correction learns this share of the periods, or this many if that is more.
LEARNED_SHARE, LEARNED_PERIODS = 0.03, 200


class Draft(NamedTuple):
    """A state for every period, solved."""

    states: Candidate
    path: Array
    solved: Solved
    merit: Merit


class Sequencer:
    """Chooses by estimates, and corrects them wherever its choice turns out to violate a limit."""

    def __init__(
        self,
        pool: Pool,
        states: list[int],
        sample: Representatives,
        calendar: Calendar,
        limits: OpLimits,
        assess: Assess,
    ) -> None:
        self._problem, self._horizon, self._siting = pool.problem, pool.horizon, pool.siting
        self._calendar, self._limits = calendar, limits
        estimated_share = 1 - len(sample.periods) / len(sample.nearest)
        self._op_kwh = op_cost_kwh(pool.problem) + least_gain_kwh(pool.problem, estimated_share)
        self._tolls = Tolls(assess, pool.problem.grid.given_closed, len(pool.horizon), pool.has_every_state)
        self._estimates = Estimates(pool, states, sample)
        self._estimates.mend()
        self._path = self._choose()
        chosen = np.arange(len(self._path)), self._path
        losses, violations = (self._estimates.throughout(name)[chosen] for name in ("loss", "violation"))
        self.estimated_merit = self._merit(self._path, losses, violations, ChangeRisk())

    def settle(self, control: Control) -> Draft:
        """The best of the paths that were solved in every period."""
        best = self._corrected(self._path, control)
        if best.merit.excess_steps and best.merit.risk.unsafe_steps:
            self._tolls.unsafe_step = UNSAFE_IN_VAIN
            return self._corrected(self._choose(), control)
        return best

    def _corrected(self, path: Array, control: Control) -> Draft:
        path = self._at_true_tolls(path, control)
        best = last = self._draft(
            path, self._horizon.solve(self._estimates.states, path, np.arange(len(path)))
        )
        for _ in range(MOST_CORRECTIONS):
            if control.stopped or not self._learn_from(last):
                break
            path = self._at_true_tolls(self._choose(), control)
            last = self._draft(
                path, self._horizon.revise(last.solved, self._estimates.states, path, path != last.path)
            )
            best = min(best, last, key=lambda draft: draft.merit)
        return best

    def _at_true_tolls(self, path: Array, control: Control) -> Array:
        while self._tolls.learn(self._states(), path, hurry=control.stopped):
            path = self._choose()
        return path

    def _states(self) -> Candidate:
        states = self._estimates.states
        states.sops[:] = self._siting.sops
        return states

    def _draft(self, path: Array, solved: Solved) -> Draft:
        states, figures = self._states(), solved.figures
        risk = self._tolls.risk_of(states, path)
        return Draft(states, path, solved, self._merit(path, figures["loss"], figures["violation"], risk))

    def _choose(self) -> Array:
        closed, given = self._estimates.states.closed, self._problem.grid.given_closed
        losses, violations = self._estimates.throughout("loss"), self._estimates.throughout("violation")
        energy_kwh = KW_PER_MW * losses * self._horizon.profiles.hours[:, None]
        scale_kwh = cost_scale_kwh(
            energy_kwh, self._op_kwh * len(losses) * (closed != given).any(axis=0).sum()
        )
        tolls = self._tolls.tables(len(closed), scale_kwh)
        costs = period_costs(
            energy_kwh, excess_steps(violations), scale_kwh * (VIOLATION_STEP if tolls else 1)
        )
        path = cheapest_path(Choices(closed, given, costs, self._op_kwh, self._calendar, tolls), self._limits)
        assert path is not None
        return path

    def _merit(self, path: Array, losses: Array, violations: Array, risk: ChangeRisk) -> Merit:
        problem = self._problem
        ops = changes(self._estimates.states.closed, problem.grid.given_closed, path)[1].sum()
        lost_mw = losses + (len(self._siting.sites) - problem.installed) * problem.rules["sop_cost_mw"]
        energy_kwh = KW_PER_MW * lost_mw @ self._horizon.profiles.hours
        return Merit(
            float(excess_steps(violations).sum()), risk, float(energy_kwh + ops * op_cost_kwh(problem))
        )

    def _learn_from(self, draft: Draft) -> bool:
        """Learn the worst periods in which a draft breaks a limit. Says whether any was new."""
        violations = draft.solved.figures["violation"].copy()
        violations[self._estimates.periods] = 0.0
        worst = np.argsort(-violations, kind="stable")[
            : max(int(LEARNED_SHARE * len(violations)), LEARNED_PERIODS)
        ]
        if violations.any():
            self._estimates.learn(worst[violations[worst] > 0])
            self._estimates.mend()
        return bool(violations.any())
