"""The four algorithms that the paper compares hTLBO-CO with. The constants are its table 3."""

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.search.population import Population
from hsop.solver import better, ranking

TEACHING_FACTOR = 1.8
INERTIA, COGNITIVE_WEIGHT, SOCIAL_WEIGHT = 0.7, 1.5, 1.5
# The original algorithms have no constants by these two names. Their uses below are our reading.
CHEETAH_SENSITIVITY = 2.0
JAYA_PERTURBATION = 0.1


def _others(count: int, rng: Generator) -> Array:
    """For each member, another one."""
    return (np.arange(count) + rng.integers(1, count, count)) % count


class Greedy:
    """Each member keeps the better of its point and its trial."""

    def tell(self, population: Population, trial: Population, rng: Generator) -> Population:
        """The next population."""
        kept = np.flatnonzero(better(trial.scores, population.scores))
        return population.put(kept, trial[kept])


class Tlbo(Greedy):
    """Rao, Savsani and Vakharia 2012. Its two phases take turns, since each costs a population of solves."""

    _teaching = False

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """One point to try for each member."""
        self._teaching = not self._teaching
        points, order = population.points, ranking(population.scores)
        if self._teaching:
            way = points[order[0]] - TEACHING_FACTOR * points.mean(axis=0)
        else:
            places, partners = np.argsort(order), _others(len(points), rng)
            way = np.sign(places[partners] - places)[:, None] * (points - points[partners])
        return points + rng.random(points.shape) * way


class CheetahOptimizer(Greedy):
    """Akbari et al. 2022: each coordinate searches, waits or attacks. All hunt, in one long hunt."""

    _LEADER_STEP, _MEMBER_STEP, _MEMBER_STEP_PROBABILITY = 1e-4, 1e-3, 0.1

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """One point to try for each member."""
        points, shape = population.points, population.points.shape
        prey = points[ranking(population.scores)[0]]
        step = self._LEADER_STEP * share_done * np.abs(prey - points)
        step += self._MEMBER_STEP * (rng.random(shape) < self._MEMBER_STEP_PROBABILITY)
        searched = points + step / rng.standard_normal(shape)
        noise = rng.standard_normal(shape)
        turning = np.abs(noise) ** np.exp(noise / 2) * np.sin(2 * np.pi * noise)
        attacked = prey + turning * (points[_others(len(points), rng)] - points)
        energy = np.exp(CHEETAH_SENSITIVITY * (1 - share_done)) * rng.random(shape)
        moved = np.where(energy > 3 * rng.random(shape), searched, attacked)
        return np.where(rng.random(shape) < 0.5, points, moved)


class ParticleSwarm(Greedy):
    """Kennedy and Eberhart 1995, with inertia. The population holds each particle's best point."""

    _positions: Array | None = None

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """Each particle's next position."""
        bests = population.points
        if self._positions is None:
            self._positions, self._velocities = bests, np.zeros_like(bests)
        leader = bests[ranking(population.scores)[0]]
        self._velocities = (
            INERTIA * self._velocities
            + COGNITIVE_WEIGHT * rng.random(bests.shape) * (bests - self._positions)
            + SOCIAL_WEIGHT * rng.random(bests.shape) * (leader - self._positions)
        )
        self._positions = np.clip(self._positions + self._velocities, 0.0, 1.0)
        return self._positions


class Jaya(Greedy):
    """Rao 2016: toward the best and away from the worst, with noise in proportion to the spread."""

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """One point to try for each member."""
        points, shape = population.points, population.points.shape
        best, worst = points[ranking(population.scores)[[0, -1]]]
        noise = JAYA_PERTURBATION * points.std(axis=0) * rng.standard_normal(shape)
        return points + rng.random(shape) * (best - points) - rng.random(shape) * (worst - points) + noise
