"""A few weighted periods that stand for all."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.cluster.vq import kmeans2, vq

from hsop.model.arrays import Array
from hsop.model.problem import Problem
from schemas.profiles import Profiles

COMPONENTS = 16
# Components and clusters are fitted to at most this many periods, so that their cost does not grow.
FITTED_PERIODS = 4000
# Searches solve about this many nodes for a candidate, over the clusters of all periods.
SEARCH_NODES, FEWEST_CLUSTERS, MOST_CLUSTERS = 2000, 4, 16


class Representatives(NamedTuple):
    """Periods in order of time, each with the hours that it stands for."""

    periods: Array
    hours: Array
    nearest: Array
    """For every period of the profiles, the place in `periods` of the one that stands for it."""


class PeriodClusters:
    """Compares periods by the principal components of their load and generation."""

    def __init__(self, problem: Problem, profiles: Profiles) -> None:
        self.hours = profiles.hours
        self._totals_kw = _load_and_generation_kw(problem, profiles)
        series = np.concatenate((profiles.p_series, profiles.q_series))
        scales = np.abs(np.concatenate((profiles.p_scale_kw, profiles.q_scale_kvar)))
        driven_kva = np.bincount(series, scales, profiles.values.shape[1])
        self._fitted = np.sort(np.random.default_rng(0).permutation(len(self.hours))[:FITTED_PERIODS])
        fitted = np.hstack((self._totals_kw[self._fitted], profiles.values[self._fitted] * driven_kva))
        _, sizes, axes = np.linalg.svd(fitted - fitted.mean(axis=0), full_matrices=False)
        axes = axes[: min(COMPONENTS, max(1, (sizes > 1e-9 * sizes[0]).sum()))].T
        points = self._totals_kw @ axes[:2] + profiles.values @ (driven_kva[:, None] * axes[2:])
        self._points = points - points.mean(axis=0)

    def extremes(self) -> list[int]:
        """The periods of most and least load, of most generation, and of most and least net load."""
        load, generation = self._totals_kw.T
        return np.argmax([load, -load, generation, load - generation, generation - load], axis=1).tolist()

    def represent(self, clusters: int, also: Iterable[int]) -> Representatives:
        """The periods in the middle of this many clusters, and those in `also`. All, if there are no more."""
        extra, count = np.array(sorted(also), int), len(self.hours)
        if count <= clusters + len(extra):
            return Representatives(np.arange(count), self.hours, np.arange(count))
        fitted = self._points[self._fitted]
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # a cluster that ends up empty
            centres, _ = kmeans2(fitted, _spread_out(fitted, clusters), minit="matrix")
        middles = self._fitted[vq(centres, fitted)[0]]
        periods = np.union1d(middles, extra)
        nearest = vq(self._points, self._points[periods])[0].astype(np.int64)
        nearest[periods] = np.arange(len(periods))
        return Representatives(periods, np.bincount(nearest, self.hours), nearest)


def search_clusters(problem: Problem) -> int:
    """The clusters that a search can afford."""
    return min(max(SEARCH_NODES // len(problem.network.buses), FEWEST_CLUSTERS), MOST_CLUSTERS)


def _load_and_generation_kw(problem: Problem, profiles: Profiles) -> Array:
    network = problem.network
    scales_kw, loads = profiles.p_scale_kw * (network.injection_nodes >= 0), len(network.feeder.loads)
    per_value = [
        np.bincount(profiles.p_series[part], scales_kw[part], profiles.values.shape[1])
        for part in (slice(loads), slice(loads, None))
    ]
    return profiles.values @ np.column_stack(per_value)


def _spread_out(points: Array, count: int) -> Array:
    """k-means++ seeding. scipy's takes quadratic time in `count`, and fails on periods that repeat."""
    rng, chosen, distances = np.random.default_rng(0), [0], np.full(len(points), np.inf)
    while len(chosen) < count:
        distances = np.minimum(distances, ((points - points[chosen[-1]]) ** 2).sum(axis=1))
        if not distances.any():
            break
        chosen.append(rng.choice(len(points), p=distances / distances.sum()))
    return points[chosen]
