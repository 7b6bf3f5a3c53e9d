"""The elite pool, which leads the three phases and decides who stays in the population."""

from typing import Protocol

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.search.population import Population
from hsop.solver import better


def crowding_distances(objectives: Array) -> Array:
    """The room that each row has around it (Deb et al. 2002); infinite at an objective's ends."""
    distances = np.zeros(len(objectives))
    for column in objectives.T:
        order = np.argsort(column, kind="stable")
        span = column[order[-1]] - column[order[0]]
        if span > 0:
            distances[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / span
            distances[order[[0, -1]]] = np.inf
    return distances


class ElitePool(Protocol):
    """What hTLBO-CO needs to know of its goal."""

    members: Population

    def offer(self, population: Population) -> bool:
        """Take in what deserves it. Says whether the pool's best has improved."""

    def leaders(self, count: int, rng: Generator) -> Array:
        """The point that each of `count` members follows."""

    def prefers(self, trial: Population, current: Population) -> Array:
        """Where a trial should take its parent's place."""


class BestPlans:
    """For one objective: the best plan, and of the runners-up those that lie furthest apart."""

    members: Population

    def __init__(self, size: int) -> None:
        self._size, self._empty = size, True

    def offer(self, population: Population) -> bool:
        """Take in what deserves it. Says whether the best plan has improved."""
        if not self._empty and len(self.members) == self._size:
            population = population[better(population.scores, self.members.scores[-1:])]
            if not len(population):
                return False
        before = None if self._empty else self.members.identities[0]
        merged = population if self._empty else self.members + population
        rows = merged.distinct_ranking()[: 2 * self._size]
        scores = merged.scores[rows]
        room = crowding_distances(np.column_stack((scores["cost"], scores["vmin"])))
        room[0], room[1:][scores["violation"][1:] > scores["violation"][0]] = np.inf, -1.0
        self.members, self._empty = (
            merged[rows[np.sort(np.argsort(-room, kind="stable")[: self._size])]],
            False,
        )
        return self.members.identities[0] != before

    def leaders(self, count: int, rng: Generator) -> Array:
        """Everyone follows the best."""
        return np.broadcast_to(self.members.points[0], (count, self.members.points.shape[1]))

    def prefers(self, trial: Population, current: Population) -> Array:
        """Feasibility first, then cost."""
        return better(trial.scores, current.scores)
