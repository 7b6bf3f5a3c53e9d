"""The best schedule with one set of SOPs."""

from typing import NamedTuple

import numpy as np

from hsop.control import Control
from hsop.kernels.layout import Array, Candidate
from hsop.model.network import KW_PER_MW
from hsop.periods.horizon import Solved
from hsop.scheduling.costs import Merit, excess_steps, least_gain_kwh, op_cost_kwh, period_costs
from hsop.scheduling.estimates import Estimates, Sample
from hsop.scheduling.paths import Calendar, Choices, OpLimits, changes, cheapest_path
from hsop.scheduling.pool import Pool

MOST_CORRECTIONS = 8
# One correction learns at most this share of the periods, or this many, and seeks new states for a few.
LEARNED_SHARE, LEARNED_AT_LEAST, MENDED_AT_MOST = 0.05, 200, 3


class Draft(NamedTuple):
    """A state for every period, solved."""

    states: Candidate
    path: Array
    solved: Solved
    merit: Merit


class Option:
    """Chooses by estimates, and corrects them wherever its choice turns out to break a limit."""

    def __init__(
        self, pool: Pool, states: list[int], sample: Sample, calendar: Calendar, limits: OpLimits
    ) -> None:
        self._pool, self._numbers, self._calendar, self._limits = pool, states, calendar, limits
        self._estimates = Estimates(pool.horizon, sample, pool.siting.states(pool.closed(states), 1))
        self.new_sops = len(pool.siting.sites) - pool.problem.installed
        self._path, self.promise = self._choose()

    def settle(self, control: Control) -> Draft:
        """Solve every period of the chosen path."""
        horizon, drafts = self._pool.horizon, list[Draft]()
        while True:
            states = self._estimates.states
            solved = horizon.solve(states, self._path, np.arange(len(horizon)))
            merit = self._merit(self._path, solved.figures["loss"], solved.figures["violation"])
            drafts.append(Draft(states, self._path, solved, merit))
            if len(drafts) > MOST_CORRECTIONS or control.stopped or not self._correct(solved):
                break
            self._path = self._choose()[0]
            if np.array_equal(self._path, drafts[-1].path):
                break
        best = min(drafts, key=lambda draft: draft.merit)
        best.states.sops["installed"] = self._pool.siting.sops["installed"]
        return best

    def _choose(self) -> tuple[Array, Merit]:
        problem, closed = self._pool.problem, self._estimates.states.closed
        losses, violations = self._estimates.tables()
        energy_kwh = KW_PER_MW * losses * self._pool.horizon.profiles.hours[:, None]
        op_kwh, given = op_cost_kwh(problem) + least_gain_kwh(problem), problem.grid.given_closed
        most_switching_kwh = op_kwh * len(losses) * (closed != given).any(axis=0).sum()
        costs = period_costs(energy_kwh, excess_steps(violations), most_switching_kwh)
        path = cheapest_path(Choices(closed, given, costs, op_kwh, self._calendar), self._limits)
        assert path is not None
        chosen = np.arange(len(path)), path
        return path, self._merit(path, losses[chosen], violations[chosen])

    def _merit(self, path: Array, losses: Array, violations: Array) -> Merit:
        problem = self._pool.problem
        ops = changes(self._estimates.states.closed, problem.grid.given_closed, path)[1].sum()
        lost_mw = losses + self.new_sops * problem.rules["sop_cost_mw"]
        energy_kwh = KW_PER_MW * lost_mw @ self._pool.horizon.profiles.hours
        return Merit(float(excess_steps(violations).sum()), float(energy_kwh + ops * op_cost_kwh(problem)))

    def _correct(self, solved: Solved) -> bool:
        """Learn the worst new periods that break a limit, if any. Seek states for those that none holds."""
        estimates, violations = self._estimates, solved.figures["violation"].copy()
        violations[estimates.periods] = 0.0
        most = min(
            int(np.count_nonzero(violations)), max(int(LEARNED_SHARE * len(violations)), LEARNED_AT_LEAST)
        )
        if not most:
            return False
        periods = np.argsort(-violations, kind="stable")[:most]
        estimates.learn(periods)
        learned = estimates.figures["violation"][-most:]
        found: list[int] = []
        for row in np.flatnonzero(learned.all(axis=1))[:MENDED_AT_MOST]:
            found += self._pool.mend(periods[row], [self._numbers[learned[row].argmin()]])
        if new := [state for state in dict.fromkeys(found) if state not in self._numbers]:
            self._numbers += new
            estimates.extend(self._pool.siting.states(self._pool.closed(new), 1))
        return True
