"""The convex model of one solved period: its loss, and its limits, as functions of the set-points."""

import math

from hsop.model.arrays import NONE, Array, Grid
from hsop.solver.kernels.arithmetic import inverse, magnitude, scaled
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.converter import link_power
from hsop.solver.kernels.convex import CURVATURE, GRADIENT, START
from hsop.solver.kernels.layout import Work
from hsop.solver.kernels.limits import end_currents


@kernel
def model_loss(grid: Grid, set_points: Array, work: Work, prices: Array) -> None:
    flow, terminals, convex = work.flow, work.response.terminals, work.convex
    count, share, curvature = flow.size[0].terminals, grid.rules[0].converter_loss, convex.matrices[CURVATURE]
    for row in range(3 * count // 2):
        convex.vectors[START, row] = set_points[terminals[2 * (row // 3)].slot, row % 3]
        convex.vectors[GRADIENT, row] = 0.0
        for column in range(3 * count // 2):
            curvature[row, column] = 0.0
    for one in range(count):
        position, link, sign = terminals[one].position, 3 * (one // 2), 1 - 2 * (one % 2)
        price = terminals[one].price = prices[position]
        convex.vectors[GRADIENT, link] += sign * (price.real + share * share * (1.0 + price.real))
        convex.vectors[GRADIENT, link + 1 + one % 2] = price.imag
        for other in range(count):
            place, other_link = terminals[other].position, 3 * (other // 2)
            squares = flow.sweep[position].voltage_squared * flow.sweep[place].voltage_squared
            resistance = -0.5 * (
                work.response.unit_voltage[one, place] + work.response.unit_voltage[other, position]
            )
            weight = 2.0 * resistance.real / math.sqrt(squares)
            curvature[link, other_link] += sign * (1 - 2 * (other % 2)) * weight
            curvature[link + 1 + one % 2, other_link + 1 + other % 2] = weight


@kernel
def model_ratings(grid: Grid, sops: Array, set_points: Array, work: Work) -> None:
    """With its own loss, a terminal's rating is a disc whose centre lies a little off zero."""
    for index in range(work.flow.size[0].terminals):
        row, slopes, side = work.convex.rows[index], work.convex.slopes[index], index % 2
        slot, link = work.response.terminals[index].slot, 3 * (index // 2)
        per_rating = 1.0 / sops[slot].rating
        row.constant = scaled(link_power(set_points[slot], side), per_rating) + grid.rules[0].converter_loss
        row.first, row.end, row.link, row.is_disc = link, link + 3, NONE, True
        slopes[link], slopes[link + 1 + side], slopes[link + 2 - side] = (
            (1 - 2 * side) * per_rating,
            1j * per_rating,
            0j,
        )


@inlined
def _set_slopes(slopes: Array, terminal: int, per_active: complex, per_reactive: complex) -> None:
    link = 3 * (terminal // 2)
    slopes[link] = slopes[link] - per_active if terminal % 2 else per_active
    slopes[link + 1 + terminal % 2] = per_reactive


@kernel
def model_limit(grid: Grid, work: Work, index: int, margin: float) -> None:
    flow, response, row, slopes = work.flow, work.response, work.convex.rows[index], work.convex.slopes[index]
    link, at_from, factor = flow.links[row.link], False, 0j
    row.first, row.end = 0, 3 * flow.size[0].terminals // 2
    if row.is_disc:
        edge = grid.edges[link.edge]
        entering, leaving = end_currents(grid, flow.links, row.link, flow.voltage, flow.current)
        at_from = magnitude(entering) * edge.from_per_limit > magnitude(leaving) * edge.to_per_limit
        row.factor = (edge.from_per_limit if at_from else edge.to_per_limit) * (1.0 + margin)
        row.at_from, factor = at_from, row.factor + 0j
        row.constant = factor * (entering if at_from else leaving)
    else:
        node, voltage = grid.nodes[link.band], flow.voltage[row.link]
        size = magnitude(voltage * link.turns)
        row.factor = -1.0 if node.vmin - size > size - node.vmax else 1.0
        row.constant = max(node.vmin - size, size - node.vmax) + margin
        factor = scaled(voltage.conjugate(), row.factor * link.turns_squared / size)
    for terminal in range(flow.size[0].terminals):
        change = response.unit_voltage[terminal, row.link]
        if row.is_disc:
            ends = end_currents(
                grid, flow.links, row.link, response.unit_voltage[terminal], response.unit_current[terminal]
            )
            change = ends[0] if at_from else ends[1]
        slope = factor * change * inverse(flow.voltage[response.terminals[terminal].position]).conjugate()
        _set_slopes(slopes, terminal, slope, -1j * slope)
