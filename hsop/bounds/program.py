"""Solves a cone program with Clarabel, and turns its answer into a bound that needs no trust in the solver.

The constraints say that `A x + b` lies in a cone. For any multipliers `y` in the dual cone, `y·(A x + b)` is
then not negative, and so `c·x` is at least `(c - Aᵀy)·x - b·y`. Each variable has a known range, over which
the least of that is found term by term. Multipliers that are inexact give a weaker bound, never a false one.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import clarabel
import numpy as np
from scipy import sparse

from hsop.bounds.blocks import KEYS_PER_BLOCK, Packed, Rows
from hsop.model.arrays import Array

CONE_ROWS = 4
MOST_ITERATIONS = 80
# An error in the multipliers counts once for each variable, so it must be far smaller than that in the loss.
FEASIBILITY_IN_TOLERANCES = 1e-3
# A smaller program is solved before anybody waits, and to ask whether to stop would hold up other threads.
VARIABLES_WORTH_STOPPING = 5000
# Rounding in the sums here and in the model's coefficients, as a share of the terms' sizes. It is generous.
ROUNDING = 1e-12


class Answer(NamedTuple):
    """What one solve shows."""

    bound: float
    """No point of the program has a lower objective. It is infinite if there is no point."""
    values: Array
    """The solver's last point. It guides the search, and proves nothing."""
    prices: Array
    """For each variable, how much the bound rises for each unit that it lies above its lowest value."""


class Program:
    """Blocks, joined."""

    def __init__(self, blocks: Sequence[Packed]) -> None:
        blocks = sorted(blocks, key=lambda block: block.first_key)
        # The constant term takes column 0.
        self._first_keys = np.array([0, *(block.first_key for block in blocks)])
        self._first_columns = np.cumsum([0, 1, *(len(block.ranges) for block in blocks)])
        self._low, self._high, hold_low, hold_high = np.vstack([block.ranges for block in blocks]).T
        _, columns, values = self._numbered([block.loss for block in blocks])
        self._loss = np.bincount(columns, values, self._first_columns[-1]).astype(float)
        zeros, nonnegatives, cones = (
            self._numbered([getattr(block, kind) for block in blocks])
            for kind in ("zeros", "nonnegatives", "cones")
        )
        held = _range_rows(hold_low, self._low, 1.0), _range_rows(hold_high, self._high, -1.0)
        parts = zeros, nonnegatives, *held, cones
        self._ends = np.cumsum([len(part.lengths) for part in parts]).tolist()
        lengths, columns, values = map(np.concatenate, zip(*parts, strict=True))
        shape = len(lengths), self._first_columns[-1]
        rows = sparse.csr_array((values, columns, np.append(0, np.cumsum(lengths))), shape).tocsc()
        self._a, self._b = rows[:, 1:], rows[:, :1].toarray().ravel()
        self._own = _own_variables(cones)

    def first_variable(self, block: Packed) -> int:
        """Where a block's variables begin in an answer's arrays."""
        return int(self._first_columns[np.searchsorted(self._first_keys, block.first_key)]) - 1

    def least_loss(self, size: float, tolerance: float, stopped: Callable[[], bool]) -> Answer:
        """Bound the loss, which is of about this size. A solve that is stopped still gives a bound."""
        costs = self._loss[1:] / size
        values, multipliers = self._solve(costs, tolerance, stopped)
        bound, prices = self.certify(costs, multipliers)
        # Multipliers that bound a cost of nothing above zero show that there is no point at all.
        if self.certify(np.zeros_like(costs), multipliers)[0] > 0:
            bound = math.inf
        return Answer(bound * size + float(self._loss[0]), np.nan_to_num(values), prices * size)

    def _solve(self, costs: Array, tolerance: float, stopped: Callable[[], bool]) -> tuple[Array, Array]:
        (zeros, *_, linear, end), count = self._ends, len(costs)
        if not (count and end) or stopped():
            return np.zeros(count), np.zeros(end)
        cones = [clarabel.ZeroConeT(zeros), clarabel.NonnegativeConeT(linear - zeros)]
        cones += [clarabel.SecondOrderConeT(CONE_ROWS)] * ((end - linear) // CONE_ROWS)
        no_squares = sparse.csc_array((count, count))
        solver = clarabel.DefaultSolver(no_squares, costs, -self._a, self._b, cones, _settings(tolerance))
        if count > VARIABLES_WORTH_STOPPING:
            solver.set_termination_callback(lambda _: stopped())
        solution = solver.solve()
        return np.array(solution.x), np.array(solution.z)

    def certify(self, costs: Array, multipliers: Array) -> tuple[float, Array]:
        """The bound that any multipliers give, and the prices that go with it."""
        if not np.abs(multipliers).max(initial=0.0) < 1e100:
            multipliers = np.zeros_like(multipliers)
        y, (zeros, own, _, linear, _) = multipliers.copy(), self._ends
        # The rows that hold ranges need no multipliers, since the ranges are used directly.
        y[zeros:own], y[own:linear] = np.maximum(y[zeros:own], 0.0), 0.0
        cones = y[linear:].reshape(-1, CONE_ROWS)
        self._mend(cones, costs - self._a.T @ y)
        cones[:, 0] = np.maximum(cones[:, 0], (1 + ROUNDING) * np.linalg.norm(cones[:, 1:], axis=1))
        reduced = costs - self._a.T @ y
        doubt = ROUNDING * (np.abs(costs) + abs(self._a).T @ np.abs(y))
        least = np.minimum(
            reduced * self._low - doubt * np.abs(self._low), reduced * self._high - doubt * np.abs(self._high)
        )
        bound = least.sum() - self._b @ y - ROUNDING * (np.abs(least).sum() + np.abs(self._b) @ np.abs(y))
        return float(bound) if np.isfinite(bound) else -math.inf, np.maximum(reduced - doubt, 0.0)

    def _mend(self, cones: Array, reduced: Array) -> None:
        """Move the error in the cost of each edge's current and power to its voltage, where that pays.

        An error lowers the bound by the width of its variable's range, and a voltage's is far narrower.
        """
        edges, columns, factors = self._own
        own, errors = cones[edges], reduced[columns] * (factors != 0)
        harm = -np.minimum(errors * self._low[columns], errors * self._high[columns]).sum(axis=1)
        moves = errors / np.where(factors != 0, factors, 1.0)
        on_current = own[:, 0] + own[:, 1] + moves[:, 0] - 100 * ROUNDING * own[:, 0]
        on_voltage, on_power = own[:, 0] - own[:, 1], own[:, 2:] + moves[:, 1:]
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            needed = np.maximum((1 + 100 * ROUNDING) * (on_power**2).sum(axis=1) / on_current, on_voltage)
            pays = (on_current > 0) & (needed - on_voltage <= harm)
            mended = np.column_stack(((on_current + needed) / 2, (on_current - needed) / 2, on_power))
        cones[edges[pays]] = mended[pays]

    def _numbered(self, pieces: Sequence[Rows]) -> Rows:
        """The pieces as one, with columns in place of keys."""
        lengths, keys, values = map(np.concatenate, zip(*pieces, strict=True))
        places = keys % KEYS_PER_BLOCK
        blocks = np.searchsorted(self._first_keys, keys - places)
        assert (self._first_keys[blocks] == keys - places).all(), "a block is missing"
        return Rows(lengths, self._first_columns[blocks] + places, values)


def _own_variables(cones: Rows) -> tuple[Array, Array, Array]:
    """The cones of edges, and for each the columns and factors of its current and its two powers.

    The factor is zero for a power that is no variable of its own.
    """
    lengths = cones.lengths.reshape(-1, CONE_ROWS)
    # A circle has nothing in its second row. In an edge's, the current stands first.
    edges = np.flatnonzero(lengths[:, 1])
    firsts = (np.cumsum(cones.lengths) - cones.lengths).reshape(-1, CONE_ROWS)[edges, 1:]
    columns, factors = (np.append(each, 0)[firsts] for each in (cones.keys, cones.values))
    is_own = (columns > 0) & ((lengths[edges, 1:] == 1) | (True, False, False))
    return edges, np.maximum(columns - 1, 0), factors * is_own


def _range_rows(held: Array, ends: Array, sign: float) -> Rows:
    chosen = np.flatnonzero(held)
    columns = np.column_stack((np.zeros_like(chosen), chosen + 1))
    values = sign * np.column_stack((-ends[chosen], np.ones(len(chosen))))
    return Rows(np.full(len(chosen), 2), columns.ravel(), values.ravel())


def _settings(tolerance: float) -> "clarabel.DefaultSettings":
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.direct_solve_method = False, 1, "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = tolerance
    settings.tol_feas, settings.max_iter = FEASIBILITY_IN_TOLERANCES * tolerance, MOST_ITERATIONS
    # These take time, and `certify` allows for the errors that they would mend.
    settings.iterative_refinement_enable = settings.presolve_enable = False
    return settings
