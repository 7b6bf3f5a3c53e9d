"""hTLBO-CO (Alanazi, Alanazi and Alruwaili 2025). Equation numbers are the paper's."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from hsop.model.arrays import Array
from hsop.search.elite import ElitePool
from hsop.search.population import Population
from hsop.solver import ranking

TEACHER, CHEETAH, LEARNER = range(3)


@dataclass(frozen=True)
class Parameters:
    """The first four are the paper's. It names the others, but gives them no value."""

    teaching_factor: float | None = None
    """A fixed value in place of equation 16."""
    momentum: float = 0.7
    """Beta of equation 18."""
    survey_probability: float = 0.5
    """The base of equation 22."""
    social_weight: float = 0.6
    """Gamma of equation 24."""
    teaching_steepness: float = 10.0
    """k of equation 16, with time running from 0 to 1."""
    teaching_midpoint: float = 0.3
    """t0 of equation 16."""
    survey_step: float = 6.0
    """Sigma of equation 19 at the start."""
    pursuit_step: float = 0.25
    """Alpha of equation 21 at the start, for each coordinate."""
    step_decay: float = 3.0
    """Both steps fall by e to this power over the search."""
    concentration: float = 0.25
    """Kappa of equation 21, for each coordinate."""
    learning_rate: float = 1.5
    """r0 of equation 23."""
    learning_decay: float = 1.0
    """Lambda of equation 23."""
    tournament: int = 2
    gain_memory: float = 0.8
    """How much of its past gains a phase keeps each iteration (equation 15)."""
    reinjection_period: int = 10
    """Iterations between returns of the elite. Zero for never."""
    cheetah: bool = True
    distinct_members: bool = False
    """Whether a plan may be in the population only once."""


def von_mises_fisher(means: Array, concentration: float, rng: Generator) -> Array:
    """A unit vector about each row of `means`, by Wood's (1994) method. A zero row gives any direction."""
    count, free = len(means), max(means.shape[1] - 1, 1)
    means = _unit(np.where(means.any(axis=1, keepdims=True), means, rng.random(means.shape) - 0.5))
    spread = free / (2 * concentration + np.hypot(2 * concentration, free))
    mode = (1 - spread) / (1 + spread)
    cosines, pending = np.empty(count), np.arange(count)
    while len(pending):
        beta = rng.beta(free / 2, free / 2, len(pending))
        cosines[pending] = drawn = (1 - (1 + spread) * beta) / (1 - (1 - spread) * beta)
        density = concentration * (drawn - mode) + free * np.log((1 - mode * drawn) / (1 - mode**2))
        pending = pending[density < np.log(rng.random(len(pending)))]
    noise = rng.standard_normal(means.shape)
    across = _unit(noise - (noise * means).sum(axis=1, keepdims=True) * means)
    return cosines[:, None] * means + np.sqrt(1 - cosines**2)[:, None] * across


def _unit(rows: Array) -> Array:
    return rows / np.maximum(np.sqrt((rows * rows).sum(axis=1, keepdims=True)), 1e-300)


class HtlboCo:
    """Each iteration splits the population among a teacher, a cheetah and a learner phase."""

    def __init__(self, parameters: Parameters, elite: ElitePool) -> None:
        self.parameters, self.elite = parameters, elite
        self._gains = np.zeros(3)
        self._iteration = 0
        self._best_found_at = self._share_done = 0.0

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """One point to try for each member."""
        points = population.points
        if self._iteration == 0:
            self.elite.offer(population)
            self._last_steps, self._good_steps = np.zeros_like(points), np.zeros_like(points)
        self._share_done, self._phases = share_done, self._split(len(points), rng)
        leaders, places = self.elite.leaders(len(points), rng), np.argsort(ranking(population.scores))
        taught, hunting, learning = (
            np.flatnonzero(self._phases == phase) for phase in (TEACHER, CHEETAH, LEARNER)
        )
        asked = np.empty_like(points)
        asked[taught] = self._teach(population, taught, leaders[taught], rng)
        asked[hunting] = self._hunt(points, hunting, leaders[hunting], rng)
        asked[learning] = self._learn(points, learning, places, rng)
        self._last_steps = asked - points
        return asked

    def tell(self, population: Population, trial: Population, rng: Generator) -> Population:
        """Keep the trials that are better, credit their phases, and let the elite return."""
        parameters, kept = self.parameters, self.elite.prefers(trial, population)
        if parameters.distinct_members:
            present = set(population.identities)
            for row in np.flatnonzero(kept):
                kept[row] = trial.identities[row] not in present
                present.add(trial.identities[row])
        self._credit(population.scores, trial.scores, kept)
        self._good_steps[kept] = 0.5 * (self._good_steps[kept] + trial.points[kept] - population.points[kept])
        if self.elite.offer(trial):
            self._best_found_at = self._share_done
        self._iteration += 1
        population = population.put(np.flatnonzero(kept), trial[kept]) if kept.any() else population
        if parameters.reinjection_period and self._iteration % parameters.reinjection_period == 0:
            return self._reinject(population, rng)
        return population

    def _split(self, count: int, rng: Generator) -> Array:
        """Equation 15, with the gains relative to their mean so that the sigmoid does not saturate."""
        shares = 1 / (1 + np.exp(-(self._gains / (self._gains.mean() or 1.0) - 1)))
        shares[CHEETAH] *= self.parameters.cheetah
        return rng.permutation(
            np.searchsorted(np.cumsum(shares) / shares.sum(), (np.arange(count) + 0.5) / count)
        )

    def _credit(self, before: Array, after: Array, kept: Array) -> None:
        gains = np.where(
            after["violation"] < before["violation"], 0.1, 1 - after["cost"] / (before["cost"] + 1e-30)
        )
        mean = np.bincount(self._phases, kept * np.abs(gains), 3) / np.maximum(
            np.bincount(self._phases, minlength=3), 1
        )
        self._gains += (1 - self.parameters.gain_memory) * (mean - self._gains)

    def _teach(self, population: Population, rows: Array, leaders: Array, rng: Generator) -> Array:
        parameters, points, scores = self.parameters, population.points[rows], population.scores[rows]
        lateness = parameters.teaching_steepness * (self._share_done - parameters.teaching_midpoint)
        factor = parameters.teaching_factor or 1 + 1 / (1 + np.exp(-lateness))  # 16
        fitness_kw = 1e3 * scores["cost"] * (1 + 1e2 * scores["violation"])
        weights = 1 / (1 + fitness_kw - fitness_kw.min())
        mean = (weights[:, None] * points).sum(axis=0) / weights.sum()  # 17
        pull = rng.random(points.shape) * (leaders - factor * mean)
        return points + parameters.momentum * self._last_steps[rows] + (1 - parameters.momentum) * pull  # 18

    def _hunt(self, everyone: Array, rows: Array, leaders: Array, rng: Generator) -> Array:
        parameters, points = self.parameters, everyone[rows]
        decay = np.exp(-parameters.step_decay * self._share_done)
        probability = parameters.survey_probability + 0.4 * (
            1 - (self._share_done - self._best_found_at)
        )  # 22
        surveys = rng.random(len(rows)) < probability
        way = leaders - points
        noise = rng.standard_normal(points[surveys].shape) * everyone.std(axis=0)  # 20
        points[surveys] += parameters.survey_step * decay * noise * way[surveys]  # 19
        directions = von_mises_fisher(way[~surveys], parameters.concentration * points.shape[1], rng)
        steps = (
            parameters.pursuit_step
            * decay
            * np.sqrt(points.shape[1])
            * rng.uniform(0.2, 1.0, (len(directions), 1))
        )
        points[~surveys] = leaders[~surveys] + steps * directions  # 21
        return points

    def _learn(self, everyone: Array, rows: Array, places: Array, rng: Generator) -> Array:
        parameters, count = self.parameters, len(everyone)
        rivals = (rows[:, None] + rng.integers(1, count, (len(rows), parameters.tournament))) % count
        partners = rivals[np.arange(len(rows)), places[rivals].argmin(axis=1)]
        toward_better = np.where(places[rows] < places[partners], 1, -1)[:, None] * (
            everyone[rows] - everyone[partners]
        )
        rate = parameters.learning_rate * np.exp(-parameters.learning_decay * self._share_done)  # 23
        way = (
            parameters.social_weight * toward_better + (1 - parameters.social_weight) * self._good_steps[rows]
        )
        return everyone[rows] + rate * rng.random(way.shape) * way  # 24

    def _reinject(self, population: Population, rng: Generator) -> Population:
        """Elite plans that the population has lost take the places of its worst tenth."""
        present, elite = set(population.identities), self.elite.members
        absent = [row for row, identity in enumerate(elite.identities) if identity not in present]
        returning = rng.permutation(absent)[: max(1, len(population) // 10)]
        if not len(returning):
            return population
        return population.put(ranking(population.scores)[-len(returning) :], elite[returning])
