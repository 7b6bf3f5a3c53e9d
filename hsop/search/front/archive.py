"""The elite pool for several objectives: plans that no other beats, kept by crowding distance."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.search.elite import crowding_distances
from hsop.search.population import Population
from hsop.solver import better


def unbeaten(values: Array) -> Array:
    """Which rows no other row dominates. Of equal rows, only the first."""
    no_worse = np.ones((len(values), len(values)), bool)
    for column in values.T:
        no_worse &= column[:, None] <= column
    return ~(no_worse & (~no_worse.T | np.tri(len(values), k=-1, dtype=bool).T)).any(axis=0)


def unbeaten_among(values: Array, admits: Callable[[int], bool]) -> list[int]:
    """The rows that no admitted row dominates. Only those that could be among them are asked about."""
    rows, kept = np.lexsort(values.T[::-1]), []
    while len(rows):
        first, rows = int(rows[0]), rows[1:]
        if admits(first):
            kept.append(first)
            rows = rows[(values[rows] < values[first]).any(axis=1)]
    return kept


def thin_out(values: Array, protected: Array, size: int) -> Array:
    """The rows that remain when the most crowded are dropped, a few at a time."""
    rows = np.arange(len(values))
    while (surplus := min(len(rows) - size, int((~protected[rows]).sum()))) > 0:
        order = np.lexsort((crowding_distances(values[rows]), protected[rows]))
        rows = np.sort(rows[order[1 + surplus // 8 :]])
    return rows


class Criteria(NamedTuple):
    """How a study values candidates with their scores."""

    objectives: Callable[[Candidate, Array], Array]
    """Gives a column for each objective, in which less is better."""
    cost: Callable[[Candidate, Array], Array]
    """Gives the cost by which one plan is recommended."""


class Archive:
    """Holds only plans within the limits, or else the one that comes nearest."""

    def __init__(self, first: Population, criteria: Criteria, size: int) -> None:
        self.members, self._criteria, self._size = first.best(), criteria, size
        self.offer(first)

    def _values(self, population: Population) -> Array:
        return self._criteria.objectives(population.candidates, population.scores)

    def _anchors(self, population: Population) -> Array:
        """The least loss for each SOP count, the grid as it stands, and the least present cost."""
        scores = population.scores
        anchors = (scores["ops"] == 0) & (scores["sops"] == 0)
        by_loss = np.argsort(scores["loss"], kind="stable")
        anchors[by_loss[np.unique(scores["sops"][by_loss], return_index=True)[1]]] = True
        anchors[self._criteria.cost(population.candidates, scores).argmin()] = True
        return anchors

    def offer(self, population: Population) -> bool:
        """Take in what no member beats. Says whether anything came in."""
        before, merged = set(self.members.identities), self.members + population
        rows = merged.distinct_ranking()
        feasible = rows[merged.scores["violation"][rows] == 0]
        merged = merged[feasible if len(feasible) else rows[:1]]
        self.members = merged[unbeaten(self._values(merged))]
        self.members = self.thinned(self._size)
        return not before.issuperset(self.members.identities)

    def thinned(self, size: int) -> Population:
        """The members that spread best over the front, with its anchors whatever the size."""
        return self.members[thin_out(self._values(self.members), self._anchors(self.members), size)]

    def room(self) -> Array:
        """Each member's crowding distance."""
        return crowding_distances(self._values(self.members))

    def leaders(self, count: int, rng: Generator) -> Array:
        """Of two members drawn for each follower, the one with more room."""
        pairs = rng.integers(len(self.members), size=(count, 2))
        return self.members.points[pairs[np.arange(count), self.room()[pairs].argmax(axis=1)]]

    def prefers(self, trial: Population, current: Population) -> Array:
        """Feasibility first, and then a trial that its parent does not dominate."""
        both_feasible = (trial.scores["violation"] == 0) & (current.scores["violation"] == 0)
        better_in_one = (self._values(trial) < self._values(current)).any(axis=1)
        return np.where(both_feasible, better_in_one, better(trial.scores, current.scores))
