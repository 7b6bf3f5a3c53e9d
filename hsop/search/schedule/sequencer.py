"""The best schedule with one set of SOPs."""

from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.network import KW_PER_MW
from hsop.model.periods import Representatives
from hsop.search.schedule.costs import Merit, excess_steps, least_gain_kwh, op_cost_kwh, period_costs
from hsop.search.schedule.estimates import Estimates
from hsop.search.schedule.paths import Calendar, Choices, OpLimits, changes, cheapest_path
from hsop.search.schedule.pool import Pool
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
    """Chooses by estimates, and corrects them wherever its choice turns out to break a limit."""

    def __init__(
        self, pool: Pool, states: list[int], sample: Representatives, calendar: Calendar, limits: OpLimits
    ) -> None:
        self._problem, self._horizon, self._siting = pool.problem, pool.horizon, pool.siting
        self._calendar, self._limits = calendar, limits
        estimated_share = 1 - len(sample.periods) / len(sample.nearest)
        self._op_kwh = op_cost_kwh(pool.problem) + least_gain_kwh(pool.problem, estimated_share)
        self._estimates = Estimates(pool, states, sample)
        self._estimates.mend()
        self._path, self.estimated_merit = self._choose()

    def settle(self, control: Control) -> Draft:
        """The best of the paths that were solved in every period."""
        states = self._estimates.states
        best = last = self._draft(
            self._path, self._horizon.solve(states, self._path, np.arange(len(self._path)))
        )
        for _ in range(MOST_CORRECTIONS):
            if control.stopped or not self._learn_from(last):
                break
            path = self._choose()[0]
            last = self._draft(
                path, self._horizon.revise(last.solved, self._estimates.states, path, path != last.path)
            )
            best = min(best, last, key=lambda draft: draft.merit)
        return best

    def _draft(self, path: Array, solved: Solved) -> Draft:
        states = self._estimates.states
        states.sops[:] = self._siting.sops
        return Draft(
            states, path, solved, self._merit(path, solved.figures["loss"], solved.figures["violation"])
        )

    def _choose(self) -> tuple[Array, Merit]:
        closed, given = self._estimates.states.closed, self._problem.grid.given_closed
        losses, violations = self._estimates.throughout("loss"), self._estimates.throughout("violation")
        energy_kwh = KW_PER_MW * losses * self._horizon.profiles.hours[:, None]
        most_switching_kwh = self._op_kwh * len(losses) * (closed != given).any(axis=0).sum()
        costs = period_costs(energy_kwh, excess_steps(violations), most_switching_kwh)
        path = cheapest_path(Choices(closed, given, costs, self._op_kwh, self._calendar), self._limits)
        assert path is not None
        chosen = np.arange(len(path)), path
        return path, self._merit(path, losses[chosen], violations[chosen])

    def _merit(self, path: Array, losses: Array, violations: Array) -> Merit:
        problem = self._problem
        ops = changes(self._estimates.states.closed, problem.grid.given_closed, path)[1].sum()
        lost_mw = losses + (len(self._siting.sites) - problem.installed) * problem.rules["sop_cost_mw"]
        energy_kwh = KW_PER_MW * lost_mw @ self._horizon.profiles.hours
        return Merit(float(excess_steps(violations).sum()), float(energy_kwh + ops * op_cost_kwh(problem)))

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
