"""Every switch state of a small grid and every order of steps, by a power flow of its own."""

import cmath
import math
from functools import cache
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import numpy as np


class Flow(NamedTuple):
    voltage: dict
    current_a: dict
    loading: dict
    loss_kw: float

    @property
    def vmin_pu(self):
        return min(map(abs, self.voltage.values()))

    @property
    def feasible(self):
        in_band = all(0.95 <= abs(each) <= 1.05 for each in self.voltage.values())
        return in_band and max(self.loading.values(), default=0) <= 1


class BruteForce:
    """A state is the set of branches that are open."""

    def __init__(self, feeder, study):
        self.feeder, self.rules, self.given = feeder, study.switching, frozenset(feeder.open_ids)
        self.movable = {each.id for each in feeder.branches if each.switchable} - set(study.scope.locked)
        self.kv = {bus.id: bus.vn_kv for bus in feeder.buses}
        self.solve, self.shape = cache(self._solve), cache(self._shape)

    def radial_states(self):
        """Those that supply all that can be supplied, with as few loops as the fixed branches leave."""
        fixed_open = self.given - self.movable
        live = self.shape(fixed_open)[0]
        ends = {each.id: each.from_bus for each in self.feeder.branches}
        free = {each for each in self.movable if ends[each] in live}
        for count in range(len(self.shape(fixed_open)[2]), -1, -1):
            states = (self.given - free | frozenset(opened) for opened in combinations(sorted(free), count))
            if found := [state for state in states if self.shape(state)[0] == live]:
                return found
        raise AssertionError

    def reachable(self, start, goal):
        """Whether some order moves each switch once, with one new loop at a time, no risk and nobody dark."""

        @cache
        def from_state(state, new_loop):
            if state == goal:
                return True
            for switch in (state ^ goal) & new_loop if new_loop else state ^ goal:
                after = state ^ {switch}
                if self._is_safe(start, goal, state, after, switch):
                    closes_loop = len(self.shape(after)[2]) > len(self.shape(state)[2])
                    if from_state(after, self.shape(after)[1] if closes_loop else frozenset()):
                        return True
            return False

        return from_state(start, frozenset())

    def _shape(self, state):
        """The buses with supply, the branches on loops, and a basis of the loops."""
        graph = nx.Graph(("ground", source.bus) for source in self.feeder.sources)
        parts = [each for each in (*self.feeder.branches, *self.feeder.transformers) if each.id not in state]
        graph.add_edges_from((each.from_bus, each.to_bus) for each in parts)
        live = nx.node_connected_component(graph, "ground")
        loops = nx.cycle_basis(graph.subgraph(live))
        sides = {frozenset(pair) for loop in loops for pair in zip(loop, loop[1:] + loop[:1], strict=True)}
        return live - {"ground"}, frozenset(e.id for e in parts if {e.from_bus, e.to_bus} in sides), loops

    def _is_safe(self, start, goal, before, after, switch):
        first, flow = self.solve(start), self.solve(after)
        if flow is None or not self.shape(before)[0] <= self.shape(after)[0]:
            return False
        was_pu, was_loading = (
            ({bus: abs(v) for bus, v in first.voltage.items()}, first.loading) if first else ({}, {})
        )
        for bus, voltage in flow.voltage.items():
            was = was_pu.get(bus, 1.0)
            if not (was - 0.005 if was < 0.9 else 0.9) <= abs(voltage) <= (was + 0.005 if was > 1.1 else 1.1):
                return False
        most = self.rules.max_loading_percent / 100
        for part, loading in flow.loading.items():
            if loading > (was_loading[part] + 0.02 if was_loading.get(part, 0) > most else most):
                return False
        if set(self.rules.never_parallel) & self.shape(after)[1] - self.shape(start)[1]:
            return False
        if len(self.shape(after)[2]) > len(self.shape(before)[2]) and switch in self.shape(after)[1]:
            branch, earlier = next(e for e in self.feeder.branches if e.id == switch), self.solve(before)
            sides = (
                [earlier.voltage.get(bus) for bus in (branch.from_bus, branch.to_bus)] if earlier else [None]
            )
            if None not in sides and abs(cmath.phase(sides[0] / sides[1])) > math.radians(10):
                return False
        if len(self.shape(after)[2]) <= len(self.shape(goal)[2]):
            return True
        in_service_a = max(
            max(each.current_a.values(), default=0) for each in (first, self.solve(goal)) if each
        )
        unrated_a = (current for part, current in flow.current_a.items() if part not in flow.loading)
        return max(unrated_a, default=0) <= max(200, 2 * in_service_a)

    def _solve(self, state):
        """The implicit Z-bus method on a dense matrix, per unit on 1 MVA. None with no solution."""
        feeder, held = self.feeder, [source.bus for source in self.feeder.sources]
        buses = held + sorted(self.shape(state)[0] - set(held))
        at, matrix = {bus: row for row, bus in enumerate(buses)}, np.zeros((len(buses),) * 2, complex)
        parts = []
        for each in (*feeder.branches, *feeder.transformers):
            if each.id not in state and each.from_bus in at:
                if each in feeder.branches:
                    admittance, ratio = self.kv[each.to_bus] ** 2 / complex(each.r_ohm, each.x_ohm), 1.0
                else:
                    admittance = (
                        100 * each.sn_mva / complex(each.r_percent, each.x_percent) / each.to_tap_ratio**2
                    )
                    ratio = cmath.rect(1 / each.to_tap_ratio, math.radians(each.shift_degree))
                ends, turns = [at[each.from_bus], at[each.to_bus]], np.array([1 / ratio, -1])
                matrix[np.ix_(ends, ends)] += admittance * np.outer(turns.conj(), turns)
                parts.append((each, ends, admittance, turns))
        injected = np.zeros(len(buses), complex)
        for sign, table in ((-1e-3, feeder.loads), (1e-3, feeder.generators)):
            for each in (each for each in table if each.bus in at):
                injected[at[each.bus]] += sign * complex(each.p_kw, each.q_kvar)
        fixed = np.array([cmath.rect(each.vm_pu, math.radians(each.va_degree)) for each in feeder.sources])
        impedance = np.linalg.inv(matrix[len(held) :, len(held) :])
        free = no_load = -impedance @ matrix[len(held) :, : len(held)] @ fixed
        for _ in range(200):
            free, last = no_load + impedance @ (injected[len(held) :] / free).conj(), free
            if np.abs(free - last).max(initial=0) < 1e-11:
                return self._flow(buses, np.concatenate((fixed, free)), parts)
        return None

    def _flow(self, buses, voltage, parts):
        current_a, loading, loss_mw = {}, {}, 0.0
        for part, ends, admittance, turns in parts:
            current = abs(admittance * (turns @ voltage[ends]))
            loss_mw += current**2 * (1 / admittance).real
            if part in self.feeder.branches:
                current_a[part.id] = 1000 * current / (math.sqrt(3) * self.kv[part.to_bus])
                loading |= {part.id: current_a[part.id] / part.max_i_a} if part.max_i_a else {}
            else:
                loading[part.id] = current * max(1, abs(turns[0])) / part.sn_mva
        return Flow(dict(zip(buses, voltage.tolist(), strict=True)), current_a, loading, 1000 * loss_mw)
