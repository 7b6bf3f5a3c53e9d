"""Grows the states that a schedule chooses from, on an outline of the horizon.

It grows for every budget of operations, so a looser limit never has less to choose from.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate, take
from hsop.model.grid import NO_OPS_LIMIT
from hsop.model.network import KW_PER_MW
from hsop.model.periods import Representatives
from hsop.model.problem import Problem
from hsop.search.schedule.costs import cost_scale_kwh, excess_steps, least_gain_kwh, period_costs
from hsop.search.schedule.paths import Calendar, Choices, OpLimits, changes, cheapest_path
from hsop.search.schedule.sitings import Siting
from hsop.solver import (
    DISPATCH,
    LOCAL_SEARCH,
    POWER_FLOW,
    UNSOLVED,
    Evaluator,
    Horizon,
    leave_spares_dead,
    neighbours,
    radial_states,
)

# The new states that one round tries: over all stretches of a path, and at least for each.
NEIGHBOURS_PER_ROUND, NEIGHBOURS_PER_STRETCH = 160, 8
MOST_ROUNDS, MOST_PER_SWITCH = 8, 4
ROUGH_WORK = 3e6
# Of the switches in which two states differ, this many of each kind are tried as a first exchange.
EXCHANGED_AT_MOST = 5
# Budgets rise by one exchange, or by this share if that is more.
BUDGET_GROWTH = 0.15


class Pool:
    """Radial states with one set of SOPs, each known by its number, and solved in the outline's periods."""

    def __init__(self, problem: Problem, horizon: Horizon, outline: Representatives, siting: Siting) -> None:
        self.problem = problem.with_rules({"max_ops": NO_OPS_LIMIT, "max_sops": len(siting.sites)})
        self.horizon, self.outline, self.siting = horizon, outline, siting
        self._power_kva = horizon.profiles.power_kva(outline.periods)
        self._checker = Evaluator(self.problem.with_periods(0 * self._power_kva[:1]))
        self._numbers: dict[bytes, int | None] = {}
        self._by_switching: dict[bytes, int] = {}
        self._spanning: list[Array] = []
        self._closed: list[Array] = []
        self._figures: list[Array] = []
        self._moves: dict[tuple[int, int, int], Array] = {}
        self._exchanges: dict[tuple[int, int], list[int]] = {}
        self.kept: dict[int, None] = {}
        """The states that proved useful, those for few operations first."""
        keys = ~problem.grid.given_closed + np.linspace(0.0, 0.5, len(problem.grid.edges))
        keys[siting.sites] = np.inf
        self._keep(self._add(np.array([*self._radial(keys[None]), *siting.closed])))
        self.nearest = next(iter(self.kept))
        self.fewest_ops = self._ops([self.nearest])
        self.has_every_state = False

    @property
    def solves(self) -> int:
        """Power flows spent on costing states."""
        return len(self._closed) * len(self.outline.periods)

    def closed(self, states: list[int]) -> Array:
        """The switch states that would be carried out, with spare parts left dead."""
        return np.array([self._closed[state] for state in states])

    def states(self, states: list[int]) -> Candidate:
        """The same as a population, for one period."""
        return self.siting.states(self.closed(states), 1)

    def costs(self, states: list[int]) -> Array:
        """For the outline, as [period, state]."""
        figures = np.column_stack([self._figures[state] for state in states])
        energy_kwh = KW_PER_MW * figures["loss"] * self.outline.hours[:, None]
        most_switching_kwh = least_gain_kwh(self.problem) * len(figures) * len(self.problem.grid.edges)
        return period_costs(
            energy_kwh, excess_steps(figures["violation"]), cost_scale_kwh(energy_kwh, most_switching_kwh)
        )

    def take_all(self, radial: Array) -> None:
        """In place of growing, keep each of the grid's radial states in which the SOPs' sites are open."""
        self._keep(self._add(radial[~radial[:, self.siting.sites].any(axis=1)]))
        self.has_every_state = True

    def grow(self, most_solves: float, control: Control) -> None:
        """Start from the best states of windows of time. Then improve the best path for each budget."""
        if not self.problem.scope.movable.any() or control.stopped:
            return
        steady = self._steady_states()
        self._keep(steady)
        known = [*self.kept, *self._window_states(steady[-1], control)]
        unlimited = self._improved_path(known, OpLimits(), most_solves, control)
        known += unlimited
        for budget in _budgets(self.fewest_ops, self._ops(unlimited)):
            if control.stopped:
                break
            self._keep(self._improved_path([*known, *self.kept], OpLimits(budget), most_solves, control))
        # Each looser limit on one switch goes through the tighter ones, and so has no less to choose from.
        for per_switch in range(
            1, min(self.problem.study.schedule.max_ops_per_switch or 0, MOST_PER_SWITCH) + 1
        ):
            limits = OpLimits(per_switch=per_switch)
            self._keep(
                self._improved_path([*known, *self.kept], limits, self.solves + most_solves / 4, control)
            )
        self._keep(self._improved_path([*known, *self.kept], OpLimits(), most_solves, control))
        self._keep(known)

    def best_in(self, period: int, state: int) -> list[int]:
        """Better states for one period of the profiles, found from this one and from the nearest."""
        return self._refined(Evaluator(self.horizon.snapshot(self.problem, period)), [state, self.nearest])

    def _keep(self, states: list[int]) -> None:
        self.kept |= dict.fromkeys(states)

    def _ops(self, path: list[int]) -> int:
        return int(changes(self.closed(path), self.problem.grid.given_closed, np.arange(len(path)))[1].sum())

    def _radial(self, keys: Array) -> Array:
        return radial_states(self.problem, keys[:, self.problem.scope.movable]).closed

    def _add(self, spanning: Array) -> list[int]:
        """The numbers of those that supply the whole grid."""
        new = {row.tobytes(): row for row in spanning if row.tobytes() not in self._numbers}
        if new:
            states, before = self.siting.states(np.array(list(new.values())), 1), len(self._closed)
            supplies_all = self._checker.score(states, POWER_FLOW)["violation"] < 2 * UNSOLVED
            for row, key in enumerate(new):
                self._numbers[key] = self._number(take(states, [row])) if supplies_all[row] else None
            if self._closed[before:]:
                added = self.states(list(range(before, len(self._closed))))
                self._figures += list(self.horizon.table(added, self.outline.periods, DISPATCH).T)
        return [number for row in spanning if (number := self._numbers[row.tobytes()]) is not None]

    def _number(self, state: Candidate) -> int:
        closed = leave_spares_dead(self._checker, state).closed[0]
        number = self._by_switching.setdefault(closed.tobytes(), len(self._closed))
        if number == len(self._closed):
            self._closed.append(closed)
            self._spanning.append(state.closed[0])
        return number

    def _during(self, first: int, end: int) -> Evaluator:
        return Evaluator(self.problem.with_periods(self._power_kva[first:end], self.outline.hours[first:end]))

    def _refined(self, evaluator: Evaluator, states: list[int]) -> list[int]:
        spanning = np.array([self._spanning[state] for state in dict.fromkeys(states)])
        population = self.siting.states(spanning, len(evaluator.problem.grid.weights))
        evaluator.score(population, LOCAL_SEARCH)
        return self._add(population.closed)

    def _steady_states(self) -> list[int]:
        """The best states to hold throughout, for one exchange more each time."""
        evaluator, states = self._during(0, len(self.outline.periods)), [self.nearest]
        for budget in _budgets(self.fewest_ops, self.fewest_ops + 2 * self.problem.ties)[1:]:
            states += self._refined(evaluator.with_rules({"max_ops": budget}), states[-1:])
            if states[-1] == states[-2]:
                break
        known = [*self.kept, *states]
        return [*states, known[self.costs(known).sum(axis=0).argmin()]]

    def _window_states(self, steady: int, control: Control) -> list[int]:
        """The best states for the halves of the outline, for their halves, and so on."""
        states, windows = [steady], [(0, len(self.outline.periods))]
        for first, end in windows:
            if control.stopped:
                break
            best = states[self.costs(states)[first:end].sum(axis=0).argmin()]
            states += [
                each
                for each in self._refined(self._during(first, end), [best, self.nearest])
                if each not in states
            ]
            middle = (first + end) // 2
            windows += [(first, middle), (middle, end)] if end - first > 1 else []
        return states

    def _path(self, states: list[int], limits: OpLimits) -> list[int]:
        states, grid = list(dict.fromkeys(states)), self.problem.grid
        calendar = Calendar.free(len(self.outline.periods))
        choices = Choices(
            self.closed(states), grid.given_closed, self.costs(states), least_gain_kwh(self.problem), calendar
        )
        # Growing a pool takes many paths, and a rough one leads to good states too.
        path = cheapest_path(replace(choices, most_work=ROUGH_WORK) if limits.per_switch else choices, limits)
        assert path is not None
        return [states[index] for index in path]

    def _improved_path(
        self, known: list[int], limits: OpLimits, most_solves: float, control: Control
    ) -> list[int]:
        """Let the dynamic programme choose among all states near the path, until it keeps the path."""
        path = self._path(known, limits)
        for _ in range(MOST_ROUNDS):
            if control.stopped or self.solves > most_solves:
                break
            before, path = path, self._path([*path, *self._near(path)], limits)
            if set(path) <= set(before):
                break
        return path

    def _near(self, path: list[int]) -> Iterator[int]:
        starts = np.flatnonzero(np.diff(path, prepend=-1)).tolist()
        most = max(NEIGHBOURS_PER_ROUND // (len(starts) + 1), NEIGHBOURS_PER_STRETCH)
        yield from self._neighbours(self.nearest, 0, len(path), most)
        for first, end in pairwise([*starts, len(path)]):
            yield from self._neighbours(path[first], first, end, most)
        for one, other in pairwise([self.nearest, *(path[first] for first in starts)]):
            yield from self._toward(one, other)
            yield from self._toward(other, one)

    def _neighbours(self, state: int, first: int, end: int, most: int) -> list[int]:
        """One exchange away, the most promising for a window."""
        if (state, first, end) not in self._moves:
            plan = self.siting.states(self._spanning[state][None], end - first)
            self._moves[state, first, end] = neighbours(
                self._during(first, end), plan, NEIGHBOURS_PER_ROUND
            ).closed
        return self._add(self._moves[state, first, end][:most])

    def _toward(self, state: int, goal: int) -> list[int]:
        """One exchange away, on the way to another state."""
        if (state, goal) not in self._exchanges:
            here, there = self._spanning[state], self._spanning[goal]
            closings, openings = (
                np.flatnonzero(each)[:EXCHANGED_AT_MOST] for each in (there & ~here, here & ~there)
            )
            pairs = np.array(list(product(closings, openings)), int).reshape(-1, 2)
            keys, rows = np.tile(3.0 * ~here + (here & ~there), (len(pairs), 1)), np.arange(len(pairs))
            keys[rows, pairs[:, 0]], keys[rows, pairs[:, 1]] = 0.0, 2.0
            self._exchanges[state, goal] = self._add(self._radial(keys))
        return self._exchanges[state, goal]


def _budgets(fewest: int, enough: int) -> list[int]:
    budgets = [fewest]
    while (budget := budgets[-1] + 2 * max(1, int(BUDGET_GROWTH * budgets[-1] / 2))) <= enough:
        budgets.append(budget)
    return budgets
