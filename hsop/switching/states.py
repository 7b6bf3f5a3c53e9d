"""The solved states between a start and a goal.

A *switch* is an index into `States.edges`: the edges that move, and the sites of SOPs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import SOP, Candidate, take, terminal_injections
from hsop.model.network import KW_PER_MW, base_current_a
from hsop.model.problem import Problem
from hsop.model.topology import supplied
from hsop.solver import (
    DISPATCH,
    POWER_FLOW,
    Evaluator,
    PowerFlow,
    Solution,
    holding_positions,
    limit_excesses,
)
from hsop.switching.loop_limits import FaultLevels, NeverParallel, UnratedCurrents, currents_in_service_a
from hsop.switching.loops import Skeleton
from hsop.switching.short_time_limits import NO_SOLUTION, ShortTimeLimits, StepViolation, worst_of
from schemas.feeder import Branch

SetPoint = tuple[float, ...]


class Converter(NamedTuple):
    """An SOP that is connected. While it is stopped, it has no set-point."""

    switch: int
    at_to_end: bool
    rating_mva: float
    set_point: SetPoint | None


@dataclass(frozen=True, eq=False)
class State:
    """What ordering needs of one power flow. It is small, since a search keeps thousands."""

    closed: Array
    """For each switch."""
    converters: dict[int, Converter]
    """By their switches."""
    voltages: Array
    """At both sides of each switch; NaN without supply. With no solution, those at no load."""
    currents_a: Array
    """Through each switch; NaN with no solution."""
    dead_nodes: frozenset[int]
    loop_closed: bool
    """Whether it has a loop that the goal does not."""
    violation: StepViolation
    """The worst short-time violation that neither the start nor the goal has. An order may avoid it."""
    new_violation: StepViolation
    """The worst short-time violation that the start does not have."""
    extra_excess: float = 0.0
    """How much further it strays from the lasting limits than the start and the goal do."""
    vmin_pu: float | None = None
    loading: float | None = None
    loss_kw: float | None = None
    within_limits: bool = False
    """Whether every lasting limit holds."""

    def live_sides(self, switch: int) -> int:
        """How many sides of a switch have supply."""
        return sum(voltage == voltage for voltage in self.voltages[switch].tolist())


class States:
    """Solves each state once."""

    def __init__(
        self,
        problem: Problem,
        start: Candidate,
        goal: Candidate,
        in_service_a: Mapping[float, float] | None = None,
    ) -> None:
        """A part of a grid is told the whole grid's `currents_in_service_a`."""
        self.problem = problem = holding_positions(problem.with_any_state_allowed(), start)
        sites = np.concatenate((start.sops["edge"][0], goal.sops["edge"][0]))
        self.edges = np.union1d(np.flatnonzero(start.closed[0] != goal.closed[0]), sites[sites != NONE])
        self.stays_closed, self.solves = start.closed[0] & goal.closed[0], 0
        self._ends = problem.network.ends[self.edges]
        self._base_a = base_current_a(problem.network.vn_kv[self._ends[:, 1]])
        self._start_closed, self._solver = start.closed, PowerFlow(problem)
        self._known: dict[tuple, State] = {}
        settings = [(each.closed[0, self.edges], self._converters(each)) for each in (start, goal)]
        solutions = [self._solve(*setting) for setting in settings]
        solved = list(filter(None, solutions))
        self.limits, self._limits_at_start = (
            ShortTimeLimits(problem, solved),
            ShortTimeLimits(problem, filter(None, solutions[:1])),
        )
        self.skeleton = Skeleton.by_level(problem, self.edges, self.stays_closed, infeeds_joined=True)
        self._lasting_loops = self.skeleton.loops(settings[1][0])
        self._never_parallel = NeverParallel(problem, self.edges, self.stays_closed, settings[0][0])
        self._unrated, self.fault_levels = (
            UnratedCurrents(problem, in_service_a or currents_in_service_a(problem.network, solved)),
            FaultLevels(problem, start.closed[0]),
        )
        self._usual_violation = max((each.score["violation"] for each in solutions if each), default=0.0)
        self.start, self.goal = (
            self._known.setdefault(_key(*setting), self._assess(*setting, solution))
            for setting, solution in zip(settings, solutions, strict=True)
        )

    def get(self, closed: Array, converters: dict[int, Converter]) -> State:
        """The state with these switches closed and these SOPs connected."""
        key = _key(closed, converters)
        if key not in self._known:
            self._known[key] = self._assess(closed, converters, self._solve(closed, converters))
        return self._known[key]

    def closed_edges(self, state: State) -> Array:
        """For each edge of the grid, whether it is closed in a state."""
        closed = self._start_closed[0].copy()
        closed[self.edges] = state.closed
        return closed

    def dispatched(self, closed: Array, converters: dict[int, Converter]) -> dict[int, Converter]:
        """The same SOPs, at the set-points that suit these switch states best."""
        candidate = self._candidate(closed, converters)
        self.solves += DISPATCH[0].dispatch_rounds // 3
        self._dispatcher.score(candidate, DISPATCH)
        return self._converters(candidate)

    def losses_kw(self, state: State, exchanges: Sequence[tuple[int, int]]) -> Array:
        """The loss after each of these pairs of a closing and an opening. Infinite with no solution."""
        at_open = {switch: each for switch, each in state.converters.items() if not state.closed[switch]}
        trials = take(self._candidate(state.closed, at_open), [0] * len(exchanges))
        trials.closed[np.arange(len(exchanges))[:, None], self.edges[np.array(exchanges)]] ^= True
        scores = self._dispatcher.score(trials, POWER_FLOW)
        return np.where(scores["converged"], KW_PER_MW * scores["loss"], np.inf)

    def injections(self, converter: Converter) -> Array:
        """The complex power that an SOP feeds in at its `from` and `to` terminals."""
        set_point = np.array(converter.set_point or (0.0, 0.0, 0.0))
        return terminal_injections(set_point, self.problem.study.loss_share)

    def load_kw(self, nodes: list[int]) -> float:
        """The load at these nodes. Generation there does not lessen it."""
        return float(self._node_loads_kw[nodes].sum()) if nodes else 0.0

    @cached_property
    def _node_loads_kw(self) -> Array:
        network, power_kva = self.problem.network, self.problem.power_kva
        is_load = np.arange(power_kva.shape[1]) < len(network.feeder.loads)
        return KW_PER_MW * network.demand(np.maximum(power_kva.real, 0.0) * is_load)[0].real

    @cached_property
    def _dispatcher(self) -> Evaluator:
        return Evaluator(self.problem)

    @cached_property
    def _no_load_solver(self) -> PowerFlow:
        return PowerFlow(self.problem.with_periods(0 * self.problem.power_kva))

    def _converters(self, candidate: Candidate) -> dict[int, Converter]:
        sops, set_points = candidate.sops[0], candidate.set_points[0, 0].tolist()
        switches = np.searchsorted(self.edges, sops["edge"]).tolist()
        return {
            switch: Converter(switch, bool(sop["at_to_end"]), float(sop["rating"]), tuple(set_point))
            for switch, sop, set_point in zip(switches, sops, set_points, strict=True)
            if sop["edge"] != NONE
        }

    def _candidate(self, closed: Array, converters: dict[int, Converter]) -> Candidate:
        slots = self.problem.sop_slots
        candidate = Candidate(
            self._start_closed.copy(), np.zeros((1, slots), SOP), np.zeros((1, 1, slots, 3))
        )
        candidate.closed[0, self.edges], candidate.sops["edge"] = closed, NONE
        for slot, (switch, each) in enumerate(sorted(converters.items())):
            candidate.sops[0, slot] = (self.edges[switch], each.rating_mva, each.at_to_end, False)
            candidate.set_points[0, 0, slot] = each.set_point or 0.0
        return candidate

    def _is_bridged_at_one_bus(self, converter: Converter) -> bool:
        """A physical SOP on a branch lies across the switch at one end, and not across the conductor."""
        part = self.problem.network.parts[self.edges[converter.switch]]
        return self.problem.study.sop_model == "physical" and isinstance(part, Branch)

    def _solve(self, closed: Array, converters: dict[int, Converter]) -> Solution | None:
        """Kernels know SOPs only at open sites, so one across a closed switch becomes demand."""
        self.solves += 1
        at_open = {switch: each for switch, each in converters.items() if not closed[switch]}
        solver, grid = self._solver, self.problem.grid
        if len(at_open) < len(converters):
            demand = grid.demand.copy()
            for each in (converters[switch] for switch in converters.keys() - at_open.keys()):
                sides = [int(each.at_to_end)] * 2 if self._is_bridged_at_one_bus(each) else [0, 1]
                np.subtract.at(demand[0], self._ends[each.switch, sides], self.injections(each))
            solver = PowerFlow(replace(self.problem, grid=grid._replace(demand=demand)))
        return solver.solve(self._candidate(closed, at_open))

    def _assess(self, closed: Array, converters: dict[int, Converter], solution: Solution | None) -> State:
        voltage = solution.voltage if solution else self._no_load_voltage(closed)
        dead = frozenset(np.flatnonzero(np.isnan(voltage[: len(self.problem.network.buses)])).tolist())
        sides, loop_closed = voltage[self._ends], self.skeleton.loops(closed) > self._lasting_loops
        if solution is None:
            unknown = np.full(len(closed), np.nan)
            return State(closed, converters, sides, unknown, dead, loop_closed, NO_SOLUTION, NO_SOLUTION)
        currents = np.abs(solution.end_currents[self.edges]).max(axis=1, initial=0.0)
        for switch, each in converters.items():
            if closed[switch] and self._is_bridged_at_one_bus(each):
                end = int(each.at_to_end)
                into_conductor = solution.end_currents[self.edges[switch], end] * (1 - 2 * end)
                currents[switch] = abs(
                    into_conductor - np.conj(self.injections(each)[1 - end] / sides[switch, end])
                )
        of_loop = self._unrated.of_state(solution) if loop_closed else StepViolation()
        of_loop = worst_of(of_loop, self._never_parallel.of_state(closed))
        bridged_mva = sum(
            np.abs(self.injections(each)).sum() for switch, each in converters.items() if closed[switch]
        )
        excesses = limit_excesses(self.problem.grid, solution.envelope).values()
        return State(
            closed=closed,
            converters=converters,
            voltages=sides,
            currents_a=currents * self._base_a,
            dead_nodes=dead,
            loop_closed=loop_closed,
            vmin_pu=float(solution.score["vmin"]),
            loading=float(solution.loading.max(initial=0.0)),
            loss_kw=KW_PER_MW * float(solution.score["loss"] + self.problem.study.loss_share * bridged_mva),
            within_limits=not any(each.any() for each in excesses),
            violation=worst_of(self.limits.of_state(solution), of_loop),
            new_violation=self._limits_at_start.of_state(solution),
            extra_excess=max(0.0, solution.score["violation"] - self._usual_violation),
        )

    def _no_load_voltage(self, closed: Array) -> Array:
        """Still shows what has supply, and the transformers' phase shifts."""
        candidate, network = self._candidate(closed, {}), self.problem.network
        if solution := self._no_load_solver.solve(candidate):
            return solution.voltage
        return np.where(supplied(network, candidate.closed[0]), 1.0 + 0j, np.nan)


def _key(closed: Array, converters: dict[int, Converter]) -> tuple:
    return closed.tobytes(), frozenset(converters.values())
