"""The relaxation of what is the same in every plan: a node's own demand, and the spurs that it feeds."""

from typing import NamedTuple

from hsop.bounds.blocks import ONE, Linear, Packed
from hsop.bounds.equipment import Equipment, Power
from hsop.bounds.layout import Part
from hsop.bounds.ranges import Ranges
from hsop.model.arrays import Grid

SMALLEST_FLOW_MVA = 1e-4


class Spurs(NamedTuple):
    """A node with its spurs."""

    block: Packed
    voltage: Linear
    taken: Power
    size: float
    spread: tuple[float, float]
    """The most by which the active and the reactive power can exceed their least."""


def relax_spurs(grid: Grid, part: Part, ranges: Ranges, root: int) -> Spurs:
    block = Equipment(grid, ranges)
    voltages, arcs = {root: block.voltage(root, ONE)}, list(part.spurs[root])
    taken = {root: block.own_demand(root, voltages[root], ONE)}
    received = {}
    for arc in arcs:
        size = max(float(ranges.flow_size[arc.far]), SMALLEST_FLOW_MVA)
        flow = block.conduct(
            arc, voltages[arc.near], ONE, size, None if ranges.current[arc.edge] else Power()
        )
        voltages[arc.far] = block.shortened(flow.voltage, 0.0, float(ranges.high[arc.far]))
        falls = any(block.falls_along(each, ranges.least_taken[each.far]) for each in part.spurs[arc.far])
        block.within_limits(arc.far, voltages[arc.far], ONE, falls_further=falls)
        taken[arc.near] = taken[arc.near].plus(flow.sent)
        taken[arc.far] = block.own_demand(arc.far, voltages[arc.far], ONE)
        received[arc.far] = flow.received, size
        arcs += part.spurs[arc.far]
    for node, (power, size) in received.items():
        block.balance(power.plus(taken[node], -1), size)
    packed, least = block.packed, complex(ranges.least_taken[root])
    spread = packed.highest(taken[root].p) - least.real, packed.highest(taken[root].q) - least.imag
    size = max(float(ranges.flow_size[root]), SMALLEST_FLOW_MVA)
    return Spurs(packed, voltages[root], taken[root], size, spread)
