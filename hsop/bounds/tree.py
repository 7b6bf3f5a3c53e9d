"""Branch and bound on one part of the grid, always on the case with the lowest bound."""

import heapq
import math
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import cached_property
from itertools import compress, count
from typing import NamedTuple

from hsop.bounds.branching import Branching, Split
from hsop.bounds.cases import Allowed, every_state, narrowed
from hsop.bounds.ceilings import with_ceilings
from hsop.bounds.first_bound import first_bound_mw
from hsop.bounds.incumbent import Incumbent
from hsop.bounds.layout import Part
from hsop.bounds.ranges import find_ranges
from hsop.bounds.relaxation import Blend, Relaxation, Relaxed
from hsop.model.problem import Problem

# What is left of a loss once the error of its power flow is allowed for.
SURE_SHARE = 1 - 1e-7
# The solver's error may take this share of the gap.
TOLERANCE_IN_GAPS, LOOSEST_TOLERANCE, TIGHTEST_TOLERANCE = 0.01, 1e-5, 1e-9
# How many cases are split together. The threads have no say in it, so they never change a result.
OPEN_CASES_PER_SPLIT, MOST_SPLITS_AT_ONCE = 8, 16


class Case(NamedTuple):
    """A set of plans, none of which loses less than the bound."""

    bound_mw: float
    number: int
    allowed: Allowed
    splits: list[Split]


class Tree:
    """Every plan lies in an open case, or in one that was closed with a bound that is kept."""

    def __init__(self, problem: Problem, part: Part, number: int, incumbent: Incumbent, gap: float) -> None:
        self._part, self._number, self._incumbent, self._gap = part, number, incumbent, gap
        self._grid, self._numbers = problem.search_grid, count(1)
        self._ranges = with_ceilings(self._grid, part, find_ranges(self._grid, part))
        possible = (self._ranges.low <= self._ranges.high)[part.nodes].all()
        root = narrowed(part, every_state(part)) if possible else None
        self._open = (
            [Case(first_bound_mw(self._grid, part, self._ranges), 0, root, [])] if root is not None else []
        )
        self._closed_mw = math.inf
        self.size, self.relaxations, self.steps = len(part.edges), 0, 0

    @property
    def loss_mw(self) -> float:
        """That of the best plan known. Infinite if none meets the limits."""
        return float(self._incumbent.losses_mw[self._number])

    @property
    def bound_mw(self) -> float:
        """Infinite once it is shown that no plan meets the limits."""
        return min(self._closed_mw, SURE_SHARE * self.loss_mw, *(case.bound_mw for case in self._open[:1]))

    @property
    def finished(self) -> bool:
        return not self._open or self._open[0].bound_mw >= self._enough_mw

    def step(self, pool: Executor, stopped: Callable[[], bool]) -> None:
        """Bound the first case, or split the lowest ones and bound their halves."""
        self.steps += 1
        started: list[tuple[Case, Split | None, list[tuple[Allowed, Future[Relaxed]]]]] = []
        for _ in range(min(1 + len(self._open) // OPEN_CASES_PER_SPLIT, MOST_SPLITS_AT_ONCE)):
            if self.finished or (started and stopped()):
                break
            case = heapq.heappop(self._open)
            split = max(case.splits, key=self._branching.expected_rise_mw, default=None)
            halves = [
                narrowed(self._part, each)
                for each in (split.cases(case.allowed) if split else [case.allowed])
            ]
            left = [half for half in halves if half is not None and not self._closed_by_trial(half)]
            started.append((case, split, [(half, pool.submit(self._task(half, stopped))) for half in left]))
        for case, split, solves in started:
            results = [(half, solve.result()) for half, solve in solves]
            if split:
                self._learn(case, split, [relaxed.bound_mw for _, relaxed in results])
            for half, relaxed in results:
                self._keep(half, relaxed, case.bound_mw, stopped())

    @cached_property
    def _relaxation(self) -> Relaxation:
        return Relaxation(self._grid, self._part, self._ranges)

    @cached_property
    def _branching(self) -> Branching:
        return Branching(self._grid, self._part, self._ranges)

    @property
    def _enough_mw(self) -> float:
        return self.loss_mw * (1 - self._gap)

    def _task(self, allowed: Allowed, stopped: Callable[[], bool]) -> Callable[[], Relaxed]:
        self.relaxations += 1
        size_mw = self.loss_mw if 0 < self.loss_mw < math.inf else float(self._grid.rules[0]["loss_scale_mw"])
        tolerance = min(max(TOLERANCE_IN_GAPS * self._gap, TIGHTEST_TOLERANCE), LOOSEST_TOLERANCE)
        return self._relaxation.task(allowed, max(size_mw, 1e-9), tolerance, stopped)

    def _closed_by_trial(self, allowed: Allowed) -> bool:
        least_mw = self._incumbent.try_all(self._number, allowed)
        if least_mw is not None:
            self._close(SURE_SHARE * least_mw)
        return least_mw is not None

    def _close(self, bound_mw: float) -> None:
        self._closed_mw = min(self._closed_mw, bound_mw)

    def _learn(self, case: Case, split: Split, bounds_mw: list[float]) -> None:
        """A half that was closed without a solve counts as having risen all the way."""
        room_mw = self._enough_mw - case.bound_mw if self.loss_mw < math.inf else case.bound_mw
        rises = [min(max(bound - case.bound_mw, 1e-3 * room_mw), 2 * room_mw) for bound in bounds_mw]
        if room_mw > 0:
            self._branching.learn(split, math.sqrt(math.prod([*rises, room_mw, room_mw][:2])))

    def _keep(self, allowed: Allowed, relaxed: Relaxed, parent_mw: float, stopped: bool) -> None:
        bound_mw = max(parent_mw, relaxed.bound_mw)
        if bound_mw < self._enough_mw and not stopped:
            self._incumbent.try_near(self._number, allowed, [blend.weights for blend in relaxed.blends])
        # A single state cannot be split. If its solve was cut short, it stays open.
        if bound_mw >= self._enough_mw or (all(len(states) == 1 for states in allowed) and not stopped):
            self._close(bound_mw)
            return
        kept = [
            self._affordable(*each, relaxed.bound_mw) for each in zip(allowed, relaxed.blends, strict=True)
        ]
        allowed, blends = tuple(states for states, _ in kept), [blend for _, blend in kept]
        if all(allowed):
            single = all(len(states) == 1 for states in allowed)
            splits = [] if single else self._branching.options(allowed, blends)
            heapq.heappush(self._open, Case(bound_mw, next(self._numbers), allowed, splits))

    def _affordable(
        self, states: tuple[int, ...], blend: Blend, bound_mw: float
    ) -> tuple[tuple[int, ...], Blend]:
        """Close the states whose price alone lifts the bound far enough."""
        cheap = bound_mw + blend.prices_mw < self._enough_mw
        if cheap.all():
            return states, blend
        self._close(bound_mw + float(blend.prices_mw[~cheap].min()))
        weights = blend.weights[cheap]
        return tuple(compress(states, cheap)), Blend(
            weights / weights.sum(), blend.prices_mw[cheap], blend.passed_on_mva
        )
