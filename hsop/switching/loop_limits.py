"""What a closed loop may not do, whichever switch closes it."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np

from hsop.model.arrays import Array
from hsop.model.fault_level import fault_currents_ka, has_fault_data
from hsop.model.network import Network, base_current_a
from hsop.model.problem import Problem
from hsop.model.topology import named_edges
from hsop.solver import Solution
from hsop.switching.loops import Skeleton
from hsop.switching.short_time_limits import StepViolation

# A conductor with no rating is taken to bear this many times the most that its voltage level carries in
# service, and at least what a thin one does.
UNRATED_OVER_SERVICE, LEAST_UNRATED_A = 2.0, 200.0
# A fault current that is too high already may rise by this share.
FAULT_SLACK = 0.01


class NeverParallel:
    """The parts that the study keeps off every loop. One that is on a loop from the start may stay there."""

    def __init__(self, problem: Problem, switches: Array, stays_closed: Array, start_closed: Array) -> None:
        self._network = network = problem.network
        named = named_edges(network, problem.study.switching.never_parallel)
        self._edges = np.concatenate((switches, np.setdiff1d(np.flatnonzero(named & stays_closed), switches)))
        self._watched = set(np.flatnonzero(named[self._edges]).tolist())
        if self._watched:
            sources = np.arange(len(network.source_voltages))
            self._skeleton = Skeleton(network, self._edges, stays_closed & ~named, sources)
            self._watched -= self._on_loops(start_closed)

    def of_state(self, closed: Array) -> StepViolation:
        """Whether a loop of these switch states runs through one of the parts."""
        if not (self._watched and (looped := self._watched & self._on_loops(closed))):
            return StepViolation()
        part = self._network.parts[self._edges[min(looped)]]
        return StepViolation(1.0, f"the study allows no loop through {part.name or part.id}")

    def _on_loops(self, closed: Array) -> set[int]:
        return self._skeleton.forest(
            np.append(closed, np.ones(len(self._edges) - len(closed)))
        ).looped_edges()


def currents_in_service_a(network: Network, first_and_last: Iterable[Solution]) -> dict[float, float]:
    """For each voltage level, the most that any of its conductors carries before or after all steps."""
    branches = _branches(network)
    level_kv, currents = network.vn_kv[network.ends[branches, 1]], np.zeros(len(branches))
    for solution in first_and_last:
        currents = np.maximum(currents, np.abs(solution.end_currents[branches]).max(axis=1, initial=0.0))
    return {
        kv: float(currents[level_kv == kv].max() * base_current_a(kv)) for kv in np.unique(level_kv).tolist()
    }


def _branches(network: Network) -> Array:
    return np.flatnonzero(~(network.edges["is_switch"] | network.edges["is_transformer"]))


class UnratedCurrents:
    """A loop can drive far more current than any load does, and a missing rating does not make that safe."""

    def __init__(self, problem: Problem, in_service_a: Mapping[float, float]) -> None:
        self._network = network = problem.network
        branches, least_a = (
            _branches(network),
            max(LEAST_UNRATED_A, problem.study.switching.max_switch_current_a or 0.0),
        )
        self._unrated = branches[network.edges["to_per_limit"][branches] == 0]
        level_kv = network.vn_kv[network.ends[self._unrated, 1]]
        self._base_a, self._limits_a = base_current_a(level_kv), np.full(len(level_kv), least_a)
        for kv, current_a in in_service_a.items():
            self._limits_a[level_kv == kv] = max(UNRATED_OVER_SERVICE * current_a, least_a)

    def of_state(self, solution: Solution) -> StepViolation:
        """The worst of the conductors with no rating, in a state that has a loop closed."""
        currents_a = np.abs(solution.end_currents[self._unrated]).max(axis=1, initial=0.0) * self._base_a
        if not (currents_a > self._limits_a).any():
            return StepViolation()
        worst = (currents_a / self._limits_a).argmax()
        part, current_a, limit_a = (
            self._network.parts[self._unrated[worst]],
            currents_a[worst],
            self._limits_a[worst],
        )
        words = f"{part.name or part.id} has no rating and carries {current_a:.0f} A, above {limit_a:.0f} A"
        return StepViolation(current_a / limit_a - 1, words)


class FaultLevels:
    """Fault currents, against the switches' ratings and the study's limit."""

    def __init__(self, problem: Problem, start_closed: Array) -> None:
        self._network = network = problem.network
        self._start_closed, self._limit_ka = (
            start_closed,
            problem.study.switching.max_fault_current_ka or np.inf,
        )
        self.known, self._is_bus = (
            has_fault_data(network),
            problem.grid.nodes["has_band"][: len(network.buses)],
        )
        self._rated = [
            (switch, network.bus_nodes[switch.bus], switch.short_circuit_ka)
            for switch in (network.feeder.switches if self.known else ())
            if switch.short_circuit_ka and switch.id in network.part_edges
        ]
        self.limited = self.known and (bool(self._rated) or self._limit_ka < np.inf)
        self._currents_ka = lru_cache(64)(lambda key: fault_currents_ka(network, np.frombuffer(key, bool)))

    def highest_ka(self, closed: Array, level_kv: float) -> float:
        """The highest fault current at a bus of this voltage level."""
        return float(self._currents_ka(closed.tobytes())[self._buses_at(level_kv)].max(initial=0.0))

    def of_step(self, closed: Array, edge: int) -> StepViolation:
        """The worst fault current that has risen past a limit, once this edge is operated."""
        now_ka, start_ka = (self._currents_ka(each.tobytes()) for each in (closed, self._start_closed))
        risen_ka = np.where(now_ka > (1 + FAULT_SLACK) * start_ka, now_ka, 0.0)
        level = self._buses_at(self._network.vn_kv[self._network.ends[edge, 0]])
        node = level[risen_ka[level].argmax()]
        places = [(self._network.buses[node], node, self._limit_ka), *self._rated]
        part, node, limit_ka = max(places, key=lambda place: risen_ka[place[1]] / place[2])
        if risen_ka[node] <= limit_ka:
            return StepViolation()
        words = (
            f"the fault current at {part.name or part.id} is {risen_ka[node]:.1f} kA, above {limit_ka:g} kA"
        )
        return StepViolation(risen_ka[node] / limit_ka - 1, words)

    def _buses_at(self, level_kv: float) -> Array:
        return np.flatnonzero(self._is_bus & (self._network.vn_kv == level_kv))
