"""The loss and the violation of each state in every period, from solving a sample of the periods."""

from functools import cached_property

import numpy as np

from hsop.kernels.layout import Array, Candidate
from hsop.periods.horizon import Horizon
from hsop.periods.representatives import Representatives
from hsop.search.population import join

# Loss is nearly quadratic in load and generation. Products are taken of this many of their components.
CURVED_COMPONENTS = 10
SAMPLES_PER_TERM = 3


class Sample:
    """The periods in which every state is solved, and how their losses carry over to the others."""

    def __init__(self, chosen: Representatives, points: Array) -> None:
        self.periods, self.nearest, self._points = chosen.periods, chosen.nearest, points

    @property
    def complete(self) -> bool:
        """Whether it holds every period, so that nothing is estimated."""
        return len(self.periods) == len(self.nearest)

    def spread(self, losses: Array) -> Array:
        """From a row for each of its periods to a row for every period, by least squares."""
        return losses.copy() if self.complete else self._terms @ (self._inverse @ losses)

    @cached_property
    def _terms(self) -> Array:
        points = self._points / np.maximum(self._points.std(axis=0), 1e-12)
        # In this order, the products of the largest components are the last to be left out.
        one, other = np.tril_indices(min(CURVED_COMPONENTS, points.shape[1]))
        terms = np.column_stack((np.ones(len(points)), points, points[:, one] * points[:, other]))
        return terms[:, : max(1, len(self.periods) // SAMPLES_PER_TERM)]

    @cached_property
    def _inverse(self) -> Array:
        return np.linalg.pinv(self._terms[self.periods], rtol=1e-6)


class Estimates:
    """Exact in the sample's periods, and in those that it is told to learn."""

    def __init__(self, horizon: Horizon, sample: Sample, states: Candidate) -> None:
        self._horizon, self._sample = horizon, sample
        self.states, self.periods = states, sample.periods
        self.figures = horizon.table(states, self.periods)
        """For the periods that were solved, as [period, state]."""

    def learn(self, periods: Array) -> None:
        """Solve every state in these periods too."""
        self.periods = np.concatenate((self.periods, periods))
        self.figures = np.vstack(
            (self.figures, self._horizon.table(self.states, periods)), dtype=self.figures.dtype
        )

    def extend(self, states: Candidate) -> None:
        """Add states."""
        self.states = join((self.states, states))
        self.figures = np.hstack(
            (self.figures, self._horizon.table(states, self.periods)), dtype=self.figures.dtype
        )

    def tables(self) -> tuple[Array, Array]:
        """Loss in MW and violation, as [period, state]. A period violates as the most alike in the sample."""
        sampled = self.figures[: len(self._sample.periods)]
        losses, violations = self._sample.spread(sampled["loss"]), sampled["violation"][self._sample.nearest]
        losses[self.periods], violations[self.periods] = self.figures["loss"], self.figures["violation"]
        return losses, violations
