"""Solves states in any periods of the profiles, each with its own best set-points."""

from typing import Literal, NamedTuple

import numpy as np

from hsop.model.arrays import Array, Grid
from hsop.model.candidates import Candidate
from hsop.model.demand import with_demand
from hsop.model.grid import NO_OPS_LIMIT
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from hsop.solver.envelope import Envelope
from hsop.solver.kernels.layout import Extremes
from hsop.solver.kernels.periods import FIGURES, SETTLED, Batch, score_pairs
from hsop.solver.lanes import LaneSolver
from hsop.solver.memory import allocate_work, own_grid
from hsop.solver.modes import EXACT_DISPATCH, Mode, compiled
from hsop.solver.threads import NODES_WORTH_A_THREAD, available_cores, share_out
from schemas.plan import LOADING_TOLERANCE, VOLTAGE_TOLERANCE_PU
from schemas.profiles import Profiles

# Demand is laid out for this many periods times nodes at once, which bounds the memory.
DEMANDS_AT_ONCE = 1_000_000
NODES_WORTH_NEW_THREADS = 10 * NODES_WORTH_A_THREAD


class Solved(NamedTuple):
    """One row of figures and set-points for each pair of a state and a period."""

    figures: Array
    set_points: Array
    envelope: Envelope
    """Covers at least the rows that break a limit. It holds where all states have the same SOPs."""
    controls: Array
    """For each row and each of the grid's controls, where it has settled."""

    @property
    def within_limits(self) -> Array:
        """Where every limit holds, those that are exempt too."""
        figures = self.figures
        return (
            figures["converged"]
            & (figures["voltage_excess"] <= VOLTAGE_TOLERANCE_PU)
            & (figures["loading"] <= 1 + LOADING_TOLERANCE)
        )

    def dispatched(self, state: Candidate, row: int) -> Candidate:
        """A population of one, with one row's set-points."""
        return state._replace(set_points=self.set_points[None, row : row + 1].copy())

    def stressed(self) -> list[int]:
        """The rows of most loss, loading and violation, and of lowest and highest voltage."""
        figures = self.figures
        stresses = [-figures["vmin"], *(figures[name] for name in ("vmax", "loading", "loss", "violation"))]
        # The loss decides between equals, as where a source sets the highest voltage.
        return [int(np.lexsort((figures["loss"], stress.round(6)))[-1]) for stress in stresses]


class Horizon:
    """States are solved as they are, so their spare parts must have been left dead."""

    def __init__(self, problem: Problem, profiles: Profiles) -> None:
        self.profiles = profiles
        self.problem = problem.with_periods(problem.power_kva[:1]).with_rules(
            {"supplied": 0, "max_ops": NO_OPS_LIMIT, "has_spares": False}
        )
        self._grid = self.problem.search_grid
        self._work, self._lanes = [allocate_work(self.problem)], LaneSolver(self.problem, profiles)

    def __len__(self) -> int:
        return len(self.profiles.hours)

    def solve(self, states: Candidate, members: Array, periods: Array, mode: Mode = EXACT_DISPATCH) -> Solved:
        """Solve member `members[i]` in period `periods[i]`."""
        return self._solve(states, members, periods, mode, len(self._grid.controls))

    def _solve(self, states: Candidate, members: Array, periods: Array, mode: Mode, controls: int) -> Solved:
        members, periods = np.array(members, np.int64), np.array(periods, np.int64)
        count, nodes, edges = len(periods), len(self._grid.nodes), len(self._grid.edges)
        threads = self.problem.study.threads or available_cores()
        threads = max(1, min(threads, count * nodes // NODES_WORTH_NEW_THREADS))
        self._work += [allocate_work(self.problem) for _ in range(threads - len(self._work))]
        lowest, highest = np.full((threads, nodes), np.inf), np.zeros((threads, nodes))
        loading = np.zeros((threads, edges))
        memory = list(zip(self._work, map(Extremes, lowest, highest, loading), strict=False))
        figures, set_points = np.zeros(count, FIGURES), np.zeros((count, self.problem.sop_slots, 3))
        settled, stages = np.zeros((count, controls), SETTLED), compiled(mode)
        self._lanes.solve(states, (members, periods), mode[0].flow_tolerance, figures, memory)
        left, step = np.flatnonzero(~figures["converged"]), max(threads, DEMANDS_AT_ONCE // nodes)
        for pairs in (left[first : first + step] for first in range(0, len(left), step)):
            distinct, rows = np.unique(periods[pairs], return_inverse=True)
            grid, queue = self._grid_in(distinct), np.array([0, max(1, NODES_WORTH_A_THREAD // nodes)])
            shared = (
                self.problem.grid,
                stages,
                states,
                Batch(pairs, rows, members, figures, set_points, settled, queue),
            )
            share_out(
                score_pairs, [(own_grid(grid, work), *shared, work, extremes) for work, extremes in memory]
            )
        envelope = Envelope(lowest.min(0), highest.max(0), loading.max(0), states.sops[0].copy())
        return Solved(figures, set_points, envelope, settled)

    def solve_throughout(self, state: Candidate) -> Solved:
        """Solve a population of one in every period."""
        return self.solve(state, np.zeros(len(self), int), np.arange(len(self)))

    def revise(self, solved: Solved, states: Candidate, members: Array, changed: Array) -> Solved:
        """All periods, after those marked as `changed` have got another member."""
        # An envelope cannot forget, so the new one is made from all periods that it must know of.
        periods = np.flatnonzero(changed | ~solved.within_limits)
        fresh = self.solve(states, members[periods], periods)
        figures, set_points, controls = (
            solved.figures.copy(),
            solved.set_points.copy(),
            solved.controls.copy(),
        )
        figures[periods], set_points[periods] = fresh.figures, fresh.set_points
        controls[periods] = fresh.controls
        return Solved(figures, set_points, fresh.envelope, controls)

    def table(self, states: Candidate, periods: Array, mode: Mode) -> Array:
        """The figures of every state in each of these periods, as [period, state]."""
        count = len(states.closed)
        members = np.tile(np.arange(count), len(periods))
        solved = self._solve(states, members, np.repeat(periods, count), mode, controls=0)
        return solved.figures.reshape(len(periods), count)

    def energy_kwh(self, figures: Array, of: Literal["loss", "source"] = "loss") -> float | None:
        """The energy lost or drawn, from a row for every period. None if one of them has no solution."""
        return KW_PER_MW * float(figures[of] @ self.profiles.hours) if figures["converged"].all() else None

    def snapshot(self, problem: Problem, period: int) -> Problem:
        """A problem for this period alone."""
        return problem.with_periods(self.profiles.power_kva(np.array([period])))

    def _grid_in(self, periods: Array) -> Grid:
        if self.problem.has_controls:
            return with_demand(self._grid, self.problem.network, self.profiles.power_kva(periods))
        demand = self._lanes.demand_per_value @ self.profiles.values[periods].T
        return self._grid._replace(demand=np.ascontiguousarray(demand.T))
