"""What a change of state costs for its risk, learned as schedules come to use it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, take

# On a scale on which all energy and all switching together cost one, and a step of violation costs more than
# any of these.
INTERRUPTION, PER_SHARE_OF_LOAD, UNSAFE_STEP, VIOLATION_STEP = 1.0, 10.0, 100.0, 1e4
# An unsafe step that does not bring the grid within its limits is worth no violation that has a solution.
UNSAFE_IN_VAIN = 1e9
# After this many lessons, a change that has not been tried is taken to be unsafe.
MOST_LESSONS, MOST_EXACT_LESSONS, MOST_EXACT_PERIODS = 12, 150, 48


class ChangeRisk(NamedTuple):
    """The risk of one change's switching steps."""

    unsafe_steps: int = 0
    interrupted_share: float = 0.0
    """Of the grid's load."""


Assess = Callable[[Candidate | None, Candidate, int], ChangeRisk]
"""Gives the risk from one state, or from the grid as it stands, to another at the start of a period."""


class Tolls:
    """With every state to choose from, each period has its own tolls. Else one risk counts in all."""

    def __init__(self, assess: Assess, given: Array, periods: int, every_state: bool) -> None:
        self._assess, self._given, self._periods = assess, given, periods
        self._exact = every_state and periods <= MOST_EXACT_PERIODS
        self._risks: dict[tuple[int, int, int], ChangeRisk] = {}
        self._lessons, self.unsafe_step = 0, UNSAFE_STEP

    def risk_of(self, states: Candidate, path: Array) -> ChangeRisk:
        """The sum over a path's changes."""
        risks = [ChangeRisk(), *(self._risk(states, change) for change in self._changes(states, path))]
        return ChangeRisk(*map(sum, zip(*risks, strict=True)))

    def learn(self, states: Candidate, path: Array, *, hurry: bool) -> bool:
        """Assess the changes of a path. Says whether the path was chosen at tolls that were too low."""
        new = [change for change in self._changes(states, path) if change not in self._risks]
        at_risk = [change for change in new if any(self._risk(states, change))]
        for _, to, before in at_risk if self._exact else ():
            for period in range(1, self._periods if before != NONE else 0):
                self._risk(states, (period, to, before))
        self._lessons += bool(at_risk) * (MOST_EXACT_LESSONS if hurry else 1)
        return bool(at_risk)

    def tables(self, states: int, scale: float) -> tuple[Array, Array] | None:
        """As `Choices.tolls`. None while no change is known to be at risk."""
        if not self._lessons:
            return None
        tolls = np.zeros((self._periods if self._exact else 1, states + 1, states + 1))
        if self._lessons > (MOST_EXACT_LESSONS if self._exact else MOST_LESSONS):
            tolls[:] = self.unsafe_step * ~np.eye(states + 1, dtype=bool)
            for _, to, before in self._risks:
                tolls[:, to, before] = 0.0
        for (period, to, before), (unsafe_steps, share) in self._risks.items():
            toll = self.unsafe_step * unsafe_steps + (INTERRUPTION + PER_SHARE_OF_LOAD * share) * (share > 0)
            at = period * self._exact, to, before
            tolls[at] = max(tolls[at], toll)
        return scale * tolls, np.arange(self._periods) * self._exact

    def _changes(self, states: Candidate, path: Array) -> list[tuple[int, int, int]]:
        """Each as its period, its new state and its old one, which is NONE if that is none of the states."""
        is_given = (states.closed == self._given).all(axis=1)
        before = np.append(is_given.argmax() if is_given.any() else NONE, path[:-1])
        return [
            (period, int(path[period]), int(before[period]))
            for period in np.flatnonzero(path != before).tolist()
        ]

    def _risk(self, states: Candidate, change: tuple[int, int, int]) -> ChangeRisk:
        if change not in self._risks:
            period, to, before = change
            self._risks[change] = self._assess(
                take(states, [before]) if period else None, take(states, [to]), period
            )
        return self._risks[change]
