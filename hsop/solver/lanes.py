"""Solves the periods of plain states in the lanes of the processor's vectors."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from hsop.solver.kernels.lane_flow import BLOCK
from hsop.solver.kernels.lanes import EXTREMES, TOTALS, Lanes, Runs, score_runs
from hsop.solver.kernels.layout import Extremes, Work
from hsop.solver.kernels.vectors import LANES
from hsop.solver.threads import share_out
from schemas.profiles import Profiles

# Eight lanes cost about as much as this many periods do one by one.
FEWEST_PERIODS = 2
# A thread takes this many periods of one state at a time. It must not depend on the number of threads.
PERIODS_IN_A_RUN = 32 * LANES
CACHE_LINE_BYTES = 64


class LaneSolver:
    """A plain state has no SOP, and its grid no control. All its periods take the same steps."""

    def __init__(self, problem: Problem, profiles: Profiles) -> None:
        self._problem, self._grid, self._profiles = problem, problem.search_grid, profiles
        self._lanes: list[Lanes] = []

    def solve(
        self,
        states: Candidate,
        pairs: tuple[Array, Array],
        tolerance: float,
        figures: Array,
        threads: list[tuple[Work, Extremes]],
    ) -> None:
        """Fill in the figures of the pairs of member and period that suit lanes, and that converge there."""
        members, periods = pairs
        counts = np.bincount(members, minlength=len(states.closed))
        suits = (states.sops["edge"] == NONE).all(axis=1) & (counts >= FEWEST_PERIODS)
        if self._problem.has_controls or not suits.any():
            return
        bounds = np.cumsum(counts).tolist()
        runs = [
            (member, first, min(first + PERIODS_IN_A_RUN, bounds[member]))
            for member in np.flatnonzero(suits).tolist()
            for first in range(bounds[member] - counts[member], bounds[member], PERIODS_IN_A_RUN)
        ]
        order = np.argsort(members, kind="stable")
        shared = Runs(np.array(runs), order, periods, figures, np.array([0, 1]), *self._terms)
        self._lanes += [self._allocate() for _ in range(len(threads) - len(self._lanes))]
        arguments = self._grid, self._problem.grid, tolerance, states, shared
        share_out(
            score_runs,
            [
                (*arguments, work.flow, lanes, extremes)
                for (work, extremes), lanes in zip(threads, self._lanes, strict=False)
            ],
        )

    @cached_property
    def demand_per_value(self) -> csr_array:
        """Each node's demand is linear in the series."""
        network, profiles = self._problem.network, self._profiles
        live = np.tile(network.injection_nodes >= 0, 2)
        signs = np.repeat([1.0, -1.0], [len(network.feeder.loads), len(network.feeder.generators)])
        scales = np.concatenate((signs * profiles.p_scale_kw, 1j * signs * profiles.q_scale_kvar)) / KW_PER_MW
        nodes, series = (
            np.tile(network.injection_nodes, 2),
            np.concatenate((profiles.p_series, profiles.q_series)),
        )
        shape = len(self._grid.nodes), profiles.values.shape[1]
        return csr_array((scales[live], (nodes[live], series[live])), shape)

    @cached_property
    def _terms(self) -> tuple[Array, Array, Array, Array]:
        """In one layout whatever they came in, since numba would compile the kernel again for another."""
        matrix, values = self.demand_per_value, np.require(self._profiles.values, float, ["C", "W"])
        return values, matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data

    def _allocate(self) -> Lanes:
        links, series = len(self._grid.nodes) + self._problem.max_chords, self._profiles.values.shape[1]
        return Lanes(*map(_vectors, (series, BLOCK * links, BLOCK * links, EXTREMES * links, len(TOTALS))))


def _vectors(count: int) -> Array:
    """Each lies in one line of the processor's cache."""
    room = np.zeros((count + 1) * LANES)
    first = -room.ctypes.data % CACHE_LINE_BYTES // room.itemsize
    return room[first : first + count * LANES].reshape(count, LANES)
