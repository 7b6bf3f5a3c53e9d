"""The loop that every algorithm runs in: ask for points, score them, and tell the result."""

import time
from collections import deque
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.random import Generator
from scipy.stats import qmc

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.network import KW_PER_MW
from hsop.search.population import Population
from hsop.search.spaces import Space
from hsop.solver import better
from schemas.comparison import Progress

# The paper's stopping rule (section 4.7): all three measures stay below their bounds for this long.
CALM_ITERATIONS = 20
CENTROID_WINDOW, CENTROID_MOTION = 5, 1e-4
DIVERSITY = 0.1
GAIN_WINDOW, GAIN = 10, 1e-3
# A gain smaller than this share of the loss does not renew a search's patience.
NOTABLE_GAIN = 2e-4
SOLVES_PER_IDLE_ITERATION = 50
# Sobol's sequence has only this many dimensions whose polynomials fit in 16 bits.
SOBOL_DIMENSIONS = 5715


class Algorithm(Protocol):
    """Moves a population through the unit cube."""

    def ask(self, population: Population, share_done: float, rng: Generator) -> Array:
        """One point to try for each member."""

    def tell(self, population: Population, trial: Population, rng: Generator) -> Population:
        """The next population."""


@dataclass(frozen=True)
class Budget:
    """When a search ends, if it has not converged before."""

    population: int
    iterations: int
    patience: int | None = None
    """Solves without a notable gain. Known candidates cost none, so each iteration counts a few besides."""
    evaluations: int | None = None
    """If set, the search runs until these are spent, converged or not."""


@dataclass
class Search:
    """What a search found, and how it got there."""

    best: Population
    history: list[Progress] = field(default_factory=list)


def sobol_points(count: int, dimension: int, rng: Generator) -> Array:
    """Equation 14. Further blocks of dimensions are shuffled, so that they do not follow the first."""
    widths = np.diff([*range(0, dimension, SOBOL_DIMENSIONS), dimension])
    # scipy warns of a count that is no power of two, and threads cannot silence a warning.
    power = (count - 1).bit_length()
    first, *others = (qmc.Sobol(int(width), bits=16, rng=rng).random_base2(power)[:count] for width in widths)
    return np.hstack([first, *map(rng.permutation, others)])


class _Convergence:
    """The paper's stopping rule."""

    def __init__(self) -> None:
        self._centroids: deque[Array] = deque(maxlen=CENTROID_WINDOW + 1)
        self._costs: deque[float] = deque(maxlen=GAIN_WINDOW + 1)
        self._calm = 0

    def reached(self, points: Array, best_cost: float) -> bool:
        centroid = points.mean(axis=0)
        self._centroids.append(centroid)
        self._costs.append(best_cost)
        calm = (
            len(self._costs) > GAIN_WINDOW
            and abs(self._costs[0] - best_cost) <= GAIN * best_cost
            and np.abs(centroid - self._centroids[0]).sum() <= CENTROID_MOTION * np.abs(centroid).sum()
            and np.linalg.matrix_rank(points - centroid, tol=1e-6) < DIVERSITY * points.shape[1]
        )
        self._calm = self._calm + 1 if calm else 0
        return self._calm >= CALM_ITERATIONS


def loss_kw_of(score: np.void) -> float | None:
    """None for a candidate that has no solution."""
    return float(score["loss"]) * KW_PER_MW if score["converged"] else None


def _work_done(solves: int, iterations: int) -> int:
    return solves + SOLVES_PER_IDLE_ITERATION * iterations


def _notably_better(score: np.void, before: np.void) -> bool:
    return any(score[name] < before[name] * (1 - NOTABLE_GAIN) for name in ("violation", "cost"))


def run_search(
    space: Space,
    algorithm: Algorithm,
    budget: Budget,
    rng: Generator,
    control: Control,
    seeds: Population | None = None,
) -> Search:
    """Search from a Sobol start, in which `seeds` take the first places."""
    started, spent_before = time.perf_counter(), space.evaluator.evaluations
    fresh = max(budget.population - (len(seeds) if seeds else 0), 1)
    population = space.assess(sobol_points(fresh, space.dimension, rng), rng)
    population = seeds + population if seeds else population
    search, convergence = Search(population.best()), _Convergence()
    last_gain = space.evaluator.evaluations - spent_before
    for iteration in range(budget.iterations + 1):
        score, spent = search.best.scores[0], space.evaluator.evaluations - spent_before
        seconds, feasible = time.perf_counter() - started, bool(score["violation"] == 0)
        loss_kw = loss_kw_of(score)
        search.history.append(
            Progress(
                iteration=iteration, evaluations=spent, seconds=seconds, loss_kw=loss_kw, feasible=feasible
            )
        )
        share_done = max(iteration / budget.iterations, spent / (budget.evaluations or np.inf))
        control.report(min(share_done, 1.0), loss_kw)
        settled = not budget.evaluations and (
            _work_done(spent, iteration) - last_gain >= (budget.patience or np.inf)
            or convergence.reached(population.points, score["cost"])
        )
        if share_done >= 1 or control.stopped or settled:
            break
        trial = space.assess(np.clip(algorithm.ask(population, share_done, rng), 0.0, 1.0), rng)
        population = algorithm.tell(population, trial, rng)
        if better(trial.scores, score).any():
            search.best = trial.best()
            if _notably_better(search.best.scores[0], score):
                last_gain = _work_done(space.evaluator.evaluations - spent_before, iteration + 1)
    return search
