"""The cheapest sequence of states under limits on operations.

A *path* gives a state for each period. A limit that binds becomes a counter in the dynamic programme, which
is exact. Where that would take too long, operations get a price that is raised until the limit holds.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.solver import Trellis, cheapest_sequence

# Periods times levels times pairs of states: about a second.
MOST_EXACT_WORK = 1e9
# A state costs as much as this many pairs, which keeps the tables of a few states within memory.
PAIRS_PER_STATE = 30
PRICING_ROUNDS = 16


class OpLimits(NamedTuple):
    """None for no limit."""

    total: int | None = None
    per_day: int | None = None
    per_switch: int | None = None


class Calendar(NamedTuple):
    """What limits on operations need to know of each period."""

    days: Array
    """A number for its day."""
    released: Array
    """After a change in it, the first period that allows another."""

    @classmethod
    def free(cls, periods: int) -> "Calendar":
        """One day, in which any period allows a change."""
        return cls(np.zeros(periods, np.int64), np.arange(1, periods + 1))


@dataclass(frozen=True, eq=False)
class _Counter:
    """One limit."""

    ops: Array
    """What each change takes of it, as [to, from]."""
    most: int
    daily: bool = False
    tighter: "_Counter | None" = None
    """A limit within this one that costs nothing to count: that the switch moves only once."""

    @cached_property
    def unit(self) -> int:
        """Switches move in pairs, which halves the levels."""
        return int(np.gcd.reduce(self.ops, axis=None)) or 1

    @property
    def levels(self) -> int:
        return self.most // self.unit + 1


@dataclass(frozen=True)
class Choices:
    """States, what each costs in each period, and what an operation costs."""

    closed: Array
    """[state, edge]"""
    given: Array
    """[edge]: what is closed before the first period."""
    costs: Array
    """[period, state]"""
    op_cost: float
    calendar: Calendar
    tolls: tuple[Array, Array] | None = None
    """What changes cost beyond their operations, as [table, to, from], and the table of each period.

    The last state of a table is the given one, for the case that it is none of the choices.
    """
    most_work: float = MOST_EXACT_WORK
    """Beyond this, a limit gets a price in place of a counter."""


def cheapest_path(choices: Choices, limits: OpLimits) -> Array | None:
    """None if no state can be reached within the limits."""
    programme = _Programme(choices)
    counters, counted = programme.counters(limits), list[_Counter]()
    while (path := programme.solve(counted, {})) is not None:
        broken = [each for each in counters if programme.used(each, path) > each.most]
        if not broken:
            return path
        if programme.affordable_levels(counted) < broken[0].levels:
            return _by_prices(
                programme, counted, [each for each in counters if each not in counted], broken[0]
            )
        counted.append(broken[0])
    return None


def changes(closed: Array, given: Array, path: Array) -> tuple[Array, Array]:
    """The periods in which switches move, and for each of them which edges do."""
    periods = np.flatnonzero(np.diff(path, prepend=NONE))
    moved = np.diff(np.vstack((given, closed[path[periods]])), axis=0)
    return periods[moved.any(axis=1)], moved[moved.any(axis=1)]


class _Programme:
    """If the given state is none of the choices, it joins them at a cost that rules out staying in it."""

    def __init__(self, choices: Choices) -> None:
        closed, costs = choices.closed, choices.costs
        (self.days, self.released), self._most_work = choices.calendar, choices.most_work
        held = costs
        if (self.released > np.arange(1, len(costs) + 1)).any():
            sums = np.cumsum(np.vstack((np.zeros(len(closed)), costs)), axis=0)
            held = sums[self.released] - sums[:-1]
        if not (closed == choices.given).all(axis=1).any():
            closed, never = np.vstack((closed, choices.given)), np.full((len(costs), 1), np.inf)
            costs, held = np.hstack((costs, never)), np.hstack((held, never))
        self.start = int((closed == choices.given).all(axis=1).argmax())
        self.costs, self.held_costs = np.ascontiguousarray(costs), np.ascontiguousarray(held)
        self.switches = closed[:, (closed != choices.given).any(axis=0)]
        signs = np.where(self.switches, 1.0, -1.0)
        self.ops = np.rint((signs.shape[1] - signs @ signs.T) / 2).astype(np.int64)
        none: tuple[Array, Array] = np.zeros((1, 1, 1)), np.zeros(len(costs), np.int64)
        tolls, self.cost_tables = choices.tolls or none
        self.tolls = np.zeros((len(tolls), *self.ops.shape)) + tolls[:, : len(closed), : len(closed)]
        self.op_cost, self.dearest = choices.op_cost, float(np.ptp(choices.costs, axis=1).sum())

    def counters(self, limits: OpLimits) -> list[_Counter]:
        """The daily one comes first, since a price suits it least."""
        counters = [] if limits.per_day is None else [_Counter(self.ops, limits.per_day, daily=True)]
        counters += [] if limits.total is None else [_Counter(self.ops, limits.total)]
        if limits.per_switch is not None:
            columns = np.unique(self.switches ^ self.switches[0], axis=1).T
            # A switch leaves its given state and returns by turns. An even limit is one on how often it
            # leaves, and an odd one on how often it returns, so half the levels are enough.
            for away in (each != each[self.start] for each in columns):
                leaves = (away[:, None] & ~away).astype(np.int8)
                counted = leaves.T if limits.per_switch % 2 else leaves
                once = _Counter(leaves.T, 0) if limits.per_switch else None
                counters.append(_Counter(counted, limits.per_switch // 2, tighter=once))
        return counters

    def used(self, counter: _Counter, path: Array) -> int:
        """The operations that a path takes of a limit; of a daily one, on its busiest day."""
        return int(np.bincount(self.days * counter.daily, self._along(counter.ops, path)).max())

    def cost(self, path: Array) -> float:
        """Without prices on limits."""
        tolls = self.tolls[self.cost_tables, path, np.append(self.start, path[:-1])].sum()
        return (
            self.costs[np.arange(len(path)), path].sum()
            + self.op_cost * self._along(self.ops, path).sum()
            + tolls
        )

    def affordable_levels(self, counted: list[_Counter]) -> int:
        """The most levels that one more counter may have."""
        work = (
            self.costs.size * (len(self.ops) + PAIRS_PER_STATE) * math.prod(each.levels for each in counted)
        )
        return int(self._most_work // work)

    def best_steady_path(self, counters: list[_Counter]) -> Array | None:
        """One state throughout."""
        totals = self.costs.sum(axis=0) + self.op_cost * self.ops[self.start]
        totals += self.tolls[self.cost_tables[0], :, self.start]
        for each in counters:
            totals[each.ops[:, self.start] > each.most] = np.inf
        return np.full(len(self.costs), totals.argmin()) if totals.min() < np.inf else None

    def solve(self, counted: list[_Counter], prices: dict[_Counter, float]) -> Array | None:
        """The cheapest path that keeps the counted limits."""
        change_costs = sum(
            (price * each.ops for each, price in prices.items()), self.op_cost * self.ops + self.tolls
        )
        kinds, after_change, at_dawn = _levels(counted, len(self.ops))
        days = np.append(self.days, self.days[-1])
        trellis = Trellis(
            self.costs,
            self.held_costs,
            self.released,
            days,
            change_costs,
            self.cost_tables,
            kinds,
            after_change,
            at_dawn,
        )
        return cheapest_sequence(trellis, self.start)

    def _along(self, ops: Array, path: Array) -> Array:
        return ops[path, np.append(self.start, path[:-1])]


def _levels(counted: list[_Counter], states: int) -> tuple[Array, Array, Array]:
    """A level has one digit for each counter: what is used of it. Gives the trellis's last three tables."""
    sizes = np.array([each.levels for each in counted], np.int64)
    strides, levels = np.cumprod(sizes) // sizes, np.arange(sizes.prod())
    # A change that no level allows is of kind -1. Any other is known by what it adds to the level.
    added = np.zeros((states, states), np.int64)
    for each, stride in zip(counted, strides, strict=True):
        added = np.where(
            (each.ops > each.most) | (added == NONE), NONE, added + each.ops // each.unit * stride
        )
    distinct, kinds = np.unique(added, return_inverse=True)
    allowed, at_dawn = np.tile(distinct != NONE, (len(levels), 1)), levels.copy()
    for each, size, stride in zip(counted, sizes, strides, strict=True):
        used = levels // stride % size
        allowed &= used[:, None] + distinct // stride % size < size
        at_dawn -= each.daily * used * stride
    return kinds.reshape(states, states), np.where(allowed, levels[:, None] + distinct, NONE), at_dawn


def _by_prices(
    programme: _Programme, counted: list[_Counter], priced: list[_Counter], too_large: _Counter
) -> Array | None:
    """Bisect each price's logarithm, and keep the best path that holds all limits."""
    paths = [programme.best_steady_path([*counted, *priced])]
    if levels := programme.affordable_levels(counted):
        # The tightest limit that can be counted: a looser one must never give a worse path than it did.
        paths.append(programme.solve([*counted, replace(too_large, most=(levels - 1) * too_large.unit)], {}))
    if tighter := [each.tighter for each in priced if each.tighter]:
        paths.append(programme.solve([*counted, *tighter], {}))
    # Pricing takes many passes, so it affords fewer counters than one exact pass does.
    while len(counted) > 1 and programme.affordable_levels(counted) < PRICING_ROUNDS:
        counted, priced = counted[:-1], [counted[-1], *priced]
    highest = math.log(programme.dearest + programme.op_cost + 1e-9)
    lowest = min(math.log(max(programme.op_cost, 1e-9)), highest - 10)
    logs, step = np.full(len(priced), (lowest + highest) / 2), (highest - lowest) / 4
    # Prices that bear on one another must be able to go back, so they close in more slowly.
    slowness = 1 if len(priced) == 1 else 3
    for _ in range(PRICING_ROUNDS * slowness):
        path = programme.solve(counted, dict(zip(priced, np.exp(logs), strict=True)))
        assert path is not None
        paths.append(path)
        logs += step * np.array([1 if programme.used(each, path) > each.most else -1 for each in priced])
        logs, step = np.clip(logs, lowest, highest), step * 0.5 ** (1 / slowness)
    allowed = [
        path
        for path in paths
        if path is not None and all(programme.used(each, path) <= each.most for each in priced)
    ]
    return min(allowed, key=programme.cost, default=None)
