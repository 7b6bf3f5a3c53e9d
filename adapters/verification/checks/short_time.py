"""What makes a switching step unsafe, as far as it takes a power flow to see."""

import cmath
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from adapters.verification.checks.figures import ANGLE_DEGREE, CURRENT_A, margin
from adapters.verification.checks.limits import WORSE, Breach, Key, find_breaches
from adapters.verification.physics.fault_level import fault_currents_ka
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from adapters.verification.physics.wiring import Array
from schemas.feeder import Switch
from schemas.switching import Step

# What is past its short-time limit at the start may get this much worse.
SLACK = {"undervoltage": 0.005, "overvoltage": 0.005, "overload": 2.0}
FAULT_SLACK = 1.01
SHORT_CIRCUIT_A = 20_000.0
LEAST_UNRATED_LIMIT_A = 200.0
RESPONSE_WIDENS = 20
"""Two solvers agree this much less closely where each finds the generators' response for itself."""


Solver = Callable[[State], Flows | None]
"""Gives None for a state without a solution."""


class Danger(NamedTuple):
    """A reason to call a step unsafe."""

    words: str
    certain: bool = True
    """If not, it lies too near its limit for two solvers to agree, and either verdict passes."""


class ShortTimeLimits:
    """The limits on the way from one state to another."""

    def __init__(self, grid: Grid, start: State, goal: State, solve: Solver) -> None:
        self._grid, self._settings = grid, grid.study.switching
        self._start, self._goal, self._solve = start, goal, solve
        self.widen = RESPONSE_WIDENS if grid.has_responding_generators else 1

    def of_flows(self, step: Step, before: State, after: State, flows: Flows) -> Iterator[Danger]:
        """Given the power flow after the step."""
        yield from self._of_state(flows)
        if step.action in ("open", "close") and self._is_on_live_loop(
            step, before if step.action == "close" else after
        ):
            yield from self._of_switch(step, before, after)
        if step.loop_closed:
            yield from self._of_unrated(flows)
        yield from self._of_fault_level(step, flows)

    def _is_on_live_loop(self, step: Step, when_open: State) -> bool:
        wiring = self._grid.wiring
        return bool(self._grid.layout(when_open).supplied[wiring.ends[wiring.edge_of[step.switch]]].all())

    def _breaches(self, flows: Flows) -> dict[Key, Breach]:
        limits = self._settings.voltage_margin_pu, self._settings.max_loading_percent
        return find_breaches(self._grid, flows, *limits, self.widen).worst

    @cached_property
    def _breaches_at_start(self) -> dict[Key, Breach]:
        flows = self._solve(self._start)
        return self._breaches(flows) if flows else {}

    def _of_state(self, flows: Flows) -> Iterator[Danger]:
        for (kind, element), breach in self._breaches(flows).items():
            words = f"it gives an {kind} of {breach.value:.5g} at {element}, against {breach.limit:g}"
            at_start = self._breaches_at_start.get((kind, element))
            if at_start is None:
                yield Danger(words, breach.certain)
                continue
            excess, apart = (
                WORSE[kind] * (breach.value - at_start.value) - SLACK[kind],
                breach.margin + at_start.margin,
            )
            if excess > -apart or not at_start.certain:
                yield Danger(words, excess > apart)

    def _of_switch(self, step: Step, before: State, after: State) -> Iterator[Danger]:
        wiring, closes = self._grid.wiring, step.action == "close"
        flows = self._solve(before)
        if closes and flows:
            one, other = flows.voltage_pu[wiring.ends[wiring.edge_of[step.switch]], 0]
            angle = abs(math.degrees(cmath.phase(one / other)))
            words = f"the angle across the switch is {angle:.1f} degrees"
            yield from _above(words, angle, self._settings.max_angle_degree, self.widen * ANGLE_DEGREE)
        current_a = self.switch_current_a(step, after if closes else before)
        if flows is None or current_a is None:
            yield Danger("the state on the other side of the step has no determined solution", certain=False)
        if current_a is not None:
            limit_a = min(self._settings.max_switch_current_a or math.inf, SHORT_CIRCUIT_A)
            words = f"it switches a loop current of {current_a:.0f} A, above {limit_a:g}"
            yield from _above(words, current_a, limit_a, self.widen * margin(CURRENT_A, current_a))

    def switch_current_a(self, step: Step, when_closed: State) -> float | None:
        """What a switch makes or breaks. None if there is no solution, or the current is undetermined."""
        edge, flows = self._grid.wiring.edge_of[step.switch], self._solve(when_closed)
        if flows is None or flows.circuit.undetermined[edge]:
            return None
        for sop, nodes, power_mva in zip(
            when_closed.sops, flows.circuit.layout.sop_nodes, flows.sop_mva, strict=True
        ):
            if sop.site == step.switch and nodes[0] == nodes[1] and flows.circuit.layout.live[edge]:
                # An SOP across the switch at one end of a branch feeds part of the conductor's current.
                side = int(sop.end == "to")
                fed_pu = (power_mva[1 - side, 0] / flows.voltage_pu[nodes[0], 0]).conjugate()
                return float(abs(flows.current_pu[edge, side, 0] - fed_pu) * flows.base_a[edge, side])
        return float(flows.i_a[edge, 0])

    @cached_property
    def _unrated_limit_a(self) -> Array:
        """For each edge, far more than the branches at its voltage carry in service."""
        grid = self._grid
        _, level = np.unique(grid.wiring.vn_kv[grid.wiring.ends[:, 0]], return_inverse=True)
        limit_a = np.full(
            level.max() + 1, max(LEAST_UNRATED_LIMIT_A, self._settings.max_switch_current_a or 0)
        )
        for flows in filter(None, map(self._solve, (self._start, self._goal))):
            np.maximum.at(limit_a, level, 2 * flows.i_a[:, 0] * grid.equipment.is_branch)
        return limit_a[level]

    def _of_unrated(self, flows: Flows) -> Iterator[Danger]:
        equipment, i_a = self._grid.equipment, flows.i_a[:, 0]
        unrated = equipment.is_branch & ~equipment.is_rated
        if (unrated & flows.circuit.undetermined).any():
            yield Danger("the current in a branch without a rating is undetermined", certain=False)
        for edge in np.flatnonzero(
            unrated & ~flows.circuit.undetermined & (i_a > 0.9 * LEAST_UNRATED_LIMIT_A)
        ):
            words = f"{self._grid.wiring.parts[edge].id} has no rating, and carries {i_a[edge]:.0f} A"
            apart_a = 3 * self.widen * margin(CURRENT_A, i_a[edge])
            yield from _above(words, i_a[edge], self._unrated_limit_a[edge], apart_a)

    def level_of(self, step: Step) -> Array:
        """For each node, whether it is a bus at the nominal voltage of the step's switch."""
        wiring = self._grid.wiring
        is_bus = np.isin(np.arange(len(wiring.buses)), wiring.banded_nodes)
        return is_bus & (wiring.vn_kv == wiring.vn_kv[wiring.ends[wiring.edge_of[step.switch], 0]])

    @cached_property
    def _switch_ratings_ka(self) -> Array:
        """For each node, the lowest short-circuit rating of the switches there."""
        wiring = self._grid.wiring
        ratings_ka = np.full(len(wiring.buses), np.inf)
        for part in wiring.parts:
            if isinstance(part, Switch) and part.short_circuit_ka:
                np.minimum.at(ratings_ka, wiring.node_of[part.bus], part.short_circuit_ka)
        return ratings_ka

    def _of_fault_level(self, step: Step, flows: Flows) -> Iterator[Danger]:
        if self._grid.equipment.in_short_circuit_pu is None:
            return
        limit_ka = np.where(self.level_of(step), self._settings.max_fault_current_ka or np.inf, np.inf)
        limit_ka = np.minimum(limit_ka, self._switch_ratings_ka)
        if np.isinf(limit_ka).all():
            return
        now_ka, at_start_ka = map(fault_currents_ka, (flows.circuit, self._grid.circuit(self._start)))
        assert now_ka is not None and at_start_ka is not None
        limit_ka = np.maximum(limit_ka, FAULT_SLACK * at_start_ka)
        node = int((now_ka / limit_ka).argmax())
        words = f"the fault current at bus {self._grid.wiring.buses[node].id} is {now_ka[node]:.2f} kA"
        yield from _above(words, now_ka[node], limit_ka[node], 2 * margin(0, now_ka[node]))


def _above(words: str, value: float, limit: float, apart: Array | float) -> Iterator[Danger]:
    if value > limit - apart:
        yield Danger(words, bool(value > limit + apart))
