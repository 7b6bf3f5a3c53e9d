"""The relaxation of a part of the grid, for any choice of the states that its chains may still take."""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hsop.bounds.blocks import ONE, Block, Packed, total
from hsop.bounds.cases import Allowed
from hsop.bounds.chains import Mix, Port, mix_states
from hsop.bounds.equipment import Equipment, Power
from hsop.bounds.layout import SOURCES, Part
from hsop.bounds.program import Program
from hsop.bounds.ranges import Ranges
from hsop.bounds.spurs import SMALLEST_FLOW_MVA, relax_spurs
from hsop.model.arrays import Array, Grid

BLOCKS_KEPT = 4000
# A chain's flows are scaled to at least this share of what a feeder carries.
TYPICAL_SHARE = 0.5


class Blend(NamedTuple):
    """How a solution runs one chain. Arrays run over the states that are allowed."""

    weights: Array
    prices_mw: Array
    """The least that the bound rises by if that state is chosen."""
    passed_on_mva: tuple[float, ...]
    """What each side sends through to the other side's junction."""


class Relaxed(NamedTuple):
    """No plan of a case loses less than the bound. It is infinite if none meets the limits."""

    bound_mw: float
    blends: list[Blend]


class Relaxation:
    """Builds each block once, so that a new case costs only the chains and hubs in which it differs."""

    def __init__(self, grid: Grid, part: Part, ranges: Ranges) -> None:
        self._grid, self._part, self._ranges = grid, part, ranges
        self._sources = int(grid.rules[0]["sources"])
        inner = (arc.far for chain in part.chains for arc in chain.arcs[:-1])
        roots = (*part.hubs, *(node for node in inner if part.spurs[node]))
        self._spurs = {node: relax_spurs(grid, part, ranges, node) for node in roots}
        self._ends: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for number, chain in enumerate(part.chains):
            for side in (0, 1):
                self._ends[chain.hubs[side]].append((number, side))
        self._junctions: dict[int, list[int]] = defaultdict(list)
        for node, hub in part.hubs.items():
            self._junctions[hub].append(node)
        self._mixes: dict[tuple[int, tuple[int, ...]], Mix] = {}
        self._hubs: dict[tuple[int, ...], Packed] = {}

    def task(
        self, allowed: Allowed, loss_mw: float, tolerance: float, stopped: Callable[[], bool]
    ) -> Callable[[], Relaxed]:
        """The solve of one case, which any thread may run. Its loss is of about this size."""
        if len(self._mixes) + len(self._hubs) > BLOCKS_KEPT + 4 * len(allowed):
            self._mixes.clear()
            self._hubs.clear()
        mixes = [self._mix(number, states) for number, states in enumerate(allowed)]
        blocks = [spurs.block for spurs in self._spurs.values()] + [mix.block for mix in mixes]
        blocks += [*(self._hub(hub, mixes) for hub in self._junctions), self._budgets(mixes)]

        def solve() -> Relaxed:
            program = Program(blocks)
            bound_mw, values, prices = program.least_loss(loss_mw, tolerance, stopped)
            firsts = (program.first_variable(mix.block) for mix in mixes)
            chains = zip(mixes, map(len, allowed), firsts, strict=True)
            return Relaxed(
                bound_mw, [_blend(mix, count, values[at:], prices[at:]) for mix, count, at in chains]
            )

        return solve

    def _mix(self, number: int, states: tuple[int, ...]) -> Mix:
        if (number, states) not in self._mixes:
            chain, ranges = self._part.chains[number], self._ranges
            own = float(ranges.flow_size[[arc.far for arc in chain.arcs[:-1]]].sum())
            size = max(own, TYPICAL_SHARE * ranges.feeder_mva, SMALLEST_FLOW_MVA)
            chosen = [chain.states[state] for state in states]
            self._mixes[number, states] = mix_states(self._grid, ranges, chain, chosen, self._spurs, size)
        return self._mixes[number, states]

    def _hub(self, hub: int, mixes: list[Mix]) -> Packed:
        key = hub, *(mixes[number].block.first_key for number, _ in self._ends[hub])
        if key not in self._hubs:
            ports = [
                (self._part.chains[number].junction(side), mixes[number].ports[side])
                for number, side in self._ends[hub]
            ]
            self._hubs[key] = self._join(hub, ports)
        return self._hubs[key]

    def _join(self, hub: int, ports: list[tuple[int, Port]]) -> Packed:
        """Each junction has one voltage and a balance of power, and one chain feeds the hub."""
        block, nodes = Equipment(self._grid, self._ranges), self._junctions[hub]
        size = max(self._ranges.feeder_mva, SMALLEST_FLOW_MVA)
        voltages = {node: self._spurs[node].voltage for node in nodes}
        surplus = {node: Power().plus(self._spurs[node].taken, -1) for node in nodes}
        for arc in (arc for arc in self._part.mesh if arc.near in surplus):
            flow = block.conduct(arc, voltages[arc.near], ONE, size, None)
            block.zero(flow.voltage - voltages[arc.far])
            surplus[arc.near] = surplus[arc.near].plus(flow.sent, -1)
            surplus[arc.far] = surplus[arc.far].plus(flow.received)
        for node, port in ports:
            surplus[node] = surplus[node].plus(port.fed).plus(port.drawn, -1)
            if node >= self._sources:
                block.zero(port.drawn_voltage + port.fed_voltage - voltages[node])
        for node in (node for node in nodes if node >= self._sources):
            block.balance(surplus[node], size)
        feeding = [port for _, port in ports if port.fed_weight.terms]
        if hub != SOURCES and len(feeding) > 1:
            block.zero(total(port.fed_weight for port in feeding) - ONE)
        if hub != SOURCES and len(feeding) > 1 and len(nodes) == 1:
            block.zero(total(port.fed_voltage for port in feeding) - voltages[nodes[0]])
            _part_inflows(block, feeding, complex(self._ranges.least_inflow[nodes[0]]), size)
        return block.packed

    def _budgets(self, mixes: list[Mix]) -> Packed:
        block, part = Block(), self._part
        if (new_sops := total(mix.new_sops for mix in mixes)).terms:
            block.nonnegative(ONE * part.most_new_sops - new_sops)
        if part.most_ops < len(part.edges):
            block.nonnegative(ONE * part.most_ops - total(mix.ops for mix in mixes))
        return block.packed


def _part_inflows(block: Block, feeding: list[Port], least: complex, size: float) -> None:
    """A chain that feeds a junction brings all that it needs. One that draws from it is served by another."""
    for port in feeding:
        served = Power().plus(port.drawn, -1)
        for other in feeding:
            served = served if other is port else served.plus(other.fed)
        for power, weight in ((port.fed, port.fed_weight), (served, ONE - port.fed_weight)):
            for above_least in power.plus_times(weight, -least):
                block.nonnegative(above_least * (1 / size))


def _blend(mix: Mix, states: int, values: Array, prices: Array) -> Blend:
    if states == 1:
        return Blend(np.ones(1), np.zeros(1), (0.0, 0.0))
    weights = np.clip(values[:states], 1e-12, 1.0)
    passed_on = (
        math.hypot(*(mix.block.value(each, values) for each in port.fed)) for port in mix.ports[::-1]
    )
    return Blend(weights / weights.sum(), prices[:states], tuple(passed_on))
