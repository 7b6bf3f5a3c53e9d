"""What can be done next in a state, the most promising first.

A move is a few operations that leave no loop of their own closed, and nobody waiting for supply.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.graphs import Forest
from hsop.switching.simulator import Operation, Simulator, differs
from hsop.switching.states import Converter, State, States

# Losing supply counts for something even at a bus with no load.
LEAST_INTERRUPTION_KW = 1e-3
# A set-point that must be changed again is worth this much voltage, in per unit.
PASSING_SET_POINT_PU = 0.02
RAMP_STAGES = (2, 4, 8)
NODES_TO_COMPARE = 20_000


class Move(NamedTuple):
    """Operations, and what speaks against them, in order of weight."""

    excess: float
    interrupted_kw: float
    extra_excess: float
    operations: list[Operation]


class Moves:
    """Every move brings a switch or an SOP to its goal, so every chain of them arrives."""

    def __init__(self, states: States) -> None:
        self.states, self._skeleton, self._simulator = states, states.skeleton, Simulator(states)
        self._goal = goal = states.goal
        self._targets = [each for each in goal.converters.values() if goal.live_sides(each.switch) == 2]
        self._failures: Counter[int] = Counter()

    def preparation(self) -> list[Operation]:
        """What comes first in any order: SOPs that go are stopped, and dead switches open at no current."""
        operations, state = [], self.states.start
        for switch, converter in state.converters.items():
            kept = self._goal.converters.get(switch)
            if kept is None or kept.at_to_end != converter.at_to_end:
                operations.append(self._simulator.stop_sop(state, switch, for_good=True))
                state = operations[-1].after
        for switch in np.flatnonzero(state.closed & ~self._goal.closed).tolist():
            if state.live_sides(switch) == 0:
                operations.append(self._simulator.toggle(state, switch))
                state = operations[-1].after
        return operations

    def arrived(self, state: State) -> bool:
        """Whether nothing is left to do."""
        return bool((state.closed == self._goal.closed).all()) and not self._unset(state)

    def from_state(self, state: State) -> Iterator[Move]:
        """Each move is solved only when it is asked for."""
        forest, simulator = self._skeleton.forest(state.closed), self._simulator
        to_open = set(np.flatnonzero(state.closed & ~self._goal.closed).tolist())
        on_loops = sorted(to_open & forest.looped_edges(), key=lambda switch: _current_a(state, switch))
        for switch in on_loops:
            yield from self._with_help(state, [switch], partial(self._single, simulator.toggle_loop, switch))
        closings, second_choices = self._closings(state, forest, to_open), []
        for closes in closings:
            opening = self._ways_to_open(state, forest, closes, to_open)
            if opening:
                yield from self._exchanges(state, closes, opening[0])
                second_choices += [(rank, closes, opens) for rank, opens in enumerate(opening[1:])]
            else:
                toggle = simulator.toggle if opening is None else simulator.toggle_loop
                yield from self._with_help(state, [closes], partial(self._single, toggle, closes))
        yield from self._settings(state)
        for _, closes, opens in sorted(second_choices, key=lambda choice: choice[0]):
            yield from self._exchanges(state, closes, opens)
        if not closings and not on_loops:
            yield from (self._priced(simulator.cut(state, switch)) for switch in sorted(to_open))

    def _closings(self, state: State, forest: Forest, to_open: set[int]) -> list[int]:
        """Supply comes first, then the most saving. A switch that failed waits its turn."""
        switches = np.flatnonzero(~state.closed & self._goal.closed)
        sizes = np.abs(state.voltages[switches])
        dead_sides = np.isnan(sizes).sum(axis=1)
        gap = np.nan_to_num(np.abs(sizes[:, 0] - sizes[:, 1]), nan=1.0)
        failures = np.array([self._failures[switch] for switch in switches.tolist()])
        # The difference in voltage tells roughly what an exchange saves, so only the largest are solved.
        likeliest = np.argsort(-gap, kind="stable")[: NODES_TO_COMPARE // len(self.states.problem.grid.nodes)]
        exchanges = [
            (at, (closes, opens))
            for at, closes in zip(likeliest.tolist(), switches[likeliest].tolist(), strict=True)
            for opens in to_open.intersection(forest.path(*self._skeleton.ends[closes]) or ())
        ]
        loss_kw = np.where(dead_sides == 1, 0.0, np.inf)
        if len(switches) > 1 and exchanges:
            rows, pairs = zip(*exchanges, strict=True)
            np.minimum.at(loss_kw, list(rows), self.states.losses_kw(state, pairs))
        return switches[np.lexsort((-gap, loss_kw, failures, dead_sides == 2))].tolist()

    def _ways_to_open(self, state: State, forest: Forest, closes: int, to_open: set[int]) -> list[int] | None:
        """The switches that can open this one's loop, the least loaded first. None if it closes no loop."""
        loop = forest.path(*self._skeleton.ends[closes])
        if loop is None:
            return None
        opening = sorted(to_open.intersection(loop))
        if len(opening) > 1:
            barred = self._simulator.obstacle_to_closing(state, closes).excess
            when_opening = state if barred else self._simulator.toggle(state, closes).after
            opening.sort(key=lambda switch: _current_a(when_opening, switch))
        return opening

    def _exchanges(self, state: State, closes: int, opens: int) -> Iterator[Move]:
        def exchange(state: State, helpers: list[Converter]) -> list[Operation]:
            return self._simulator.exchange(state, closes, opens, helpers)

        return self._with_help(state, [closes, opens], exchange)

    def _single(
        self, toggle: Callable[[State, int], Operation], switch: int, state: State, helpers: list[Converter]
    ) -> list[Operation]:
        before = self._simulator.set_sops(state, helpers)
        operation = toggle(before[-1].after if before else state, switch)
        return [*before, operation, *self._simulator.set_sops(operation.after, helpers)]

    def _with_help(
        self,
        state: State,
        switches: list[int],
        carry_out: Callable[[State, list[Converter]], list[Operation]],
    ) -> Iterator[Move]:
        """Try the move alone. If that fails, try it with SOPs at their goal, and then dispatched for it."""
        move = self._priced(carry_out(state, []))
        self._failures[switches[0]] += bool(move.excess or move.interrupted_kw or move.extra_excess)
        yield move
        if not (move.excess or move.interrupted_kw):
            return
        closed = state.closed.copy()
        closed[switches] ^= True
        helpers = {each.switch: each for each in self._targets if not closed[each.switch]}
        if not helpers:
            return
        if any(differs(state.converters.get(switch), each) for switch, each in helpers.items()):
            move = self._priced(carry_out(state, list(helpers.values())))
            yield move
        if move.excess:
            yield self._priced(carry_out(state, list(self.states.dispatched(closed, helpers).values())))

    def _unset(self, state: State) -> list[Converter]:
        return [each for each in self._targets if differs(state.converters.get(each.switch), each)]

    def _settings(self, state: State) -> Iterator[Move]:
        """Each SOP straight to its goal. At the very end, SOPs that lean on each other go there in stages."""
        ready = [
            each
            for each in self._unset(state)
            if not state.closed[each.switch] and state.live_sides(each.switch) == 2
        ]
        for target in ready:
            yield self._priced(self._simulator.set_sops(state, [target]))
        if len(ready) > 1 and (state.closed == self._goal.closed).all():
            for stages in RAMP_STAGES:
                yield self._priced(self._simulator.set_sops(state, _ramp(state, ready, stages)))

    def _priced(self, operations: list[Operation]) -> Move:
        lost = (
            frozenset().union(*(each.after.dead_nodes for each in operations))
            - operations[0].before.dead_nodes
        )
        buses = len(self.states.problem.network.bus_nodes)
        lost_buses = [node for node in lost if node < buses]
        passing = sum(
            differs(each.after.converters[each.switch], self._goal.converters[each.switch])
            for each in operations
            if each.action in ("start_sop", "set_sop")
        )
        return Move(
            excess=sum(each.violation.excess for each in operations),
            interrupted_kw=max(self.states.load_kw(lost_buses), LEAST_INTERRUPTION_KW) if lost_buses else 0.0,
            extra_excess=max(each.after.extra_excess for each in operations) + PASSING_SET_POINT_PU * passing,
            operations=operations,
        )


def _current_a(state: State, switch: int) -> float:
    return float(np.nan_to_num(state.currents_a[switch]))


def _ramp(state: State, targets: list[Converter], stages: int) -> Iterator[Converter]:
    def set_point(converter: Converter | None) -> Array:
        return np.array((converter and converter.set_point) or (0.0, 0.0, 0.0))

    for stage in range(1, stages):
        for target in targets:
            first = set_point(state.converters.get(target.switch))
            yield target._replace(set_point=tuple(first + (set_point(target) - first) * stage / stages))
    yield from targets
