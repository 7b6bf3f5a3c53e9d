"""How a solved power flow stands to the limits on voltage and current."""

import math

from hsop.model.arrays import Array, Grid
from hsop.solver.kernels.arithmetic import inverse, scaled, span, squared
from hsop.solver.kernels.compiler import inlined, part
from hsop.solver.kernels.layout import Flow, Record

# Smaller than the tolerances of a published plan, so that what passes here passes there.
NEGLIGIBLE_EXCESS = 2e-7
# The worst excess decides which plan is nearest. The others count a little, so that mending them pays.
SHARE_OF_OTHER_EXCESSES = 0.01
Excesses = tuple[float, float, float]  # the worst, their sum, and the sum of their squares


@inlined
def end_currents(
    grid: Grid, links: Array, index: int, voltage: Array, current: Array
) -> tuple[complex, complex]:
    """The actual currents into a link's `from` end and out of its `to` end."""
    link = links[index]
    edge = grid.edges[link.edge]
    at_from, at_to = (link.parent, link.child) if link.forward else (link.child, link.parent)
    series = (current[index] if link.forward else -current[index]) * inverse(links[at_to].turns).conjugate()
    entering = (
        series * inverse(edge.tap).conjugate() + edge.from_shunt * links[at_from].turns * voltage[at_from]
    )
    return entering, series - edge.to_shunt * links[at_to].turns * voltage[at_to]


@inlined
def ends_of(
    edge: Record, limits: Record, forward: bool
) -> tuple[tuple[complex, float], tuple[complex, float]]:
    """The shunt and one over the current limit, at the child's end and at the parent's."""
    at_from, at_to = (edge.from_shunt, limits.from_per_limit), (edge.to_shunt, limits.to_per_limit)
    return (at_to, at_from) if forward else (at_from, at_to)


@inlined
def loading_squared(grid: Grid, flow: Flow, index: int) -> float:
    return loading_squared_by(grid, grid.edges, flow, index)


@inlined
def loading_squared_by(grid: Grid, limits: Array, flow: Flow, index: int) -> float:
    """By the limits of another table of edges."""
    link = flow.links[index]
    edge = limits[link.edge]
    if edge.to_per_limit == 0.0 or link.idle:
        return 0.0
    child, above = flow.links[link.child], flow.links[link.parent]
    square = flow.sweep[link.child].voltage_squared
    is_chord = link.child != index
    power = (
        flow.voltage[link.child] * flow.current[index].conjugate() if is_chord else flow.sweep[index].power
    )
    if not (edge.charged or edge.tapped):
        return squared(power) * edge.to_per_limit**2 / (square * child.turns_squared)
    sent = power + scaled(link.impedance, squared(power) / square)
    near, far = square * child.turns_squared, flow.sweep[link.parent].voltage_squared * above.turns_squared
    (near_shunt, near_per_limit), (far_shunt, far_per_limit) = ends_of(
        grid.edges[link.edge], edge, link.forward
    )
    return max(
        squared(power - scaled(near_shunt.conjugate(), near)) * near_per_limit**2 / near,
        squared(sent + scaled(far_shunt.conjugate(), far)) * far_per_limit**2 / far,
    )


@inlined
def voltage_excess(grid: Grid, flow: Flow, position: int) -> float:
    """How far a voltage lies outside its band; zero inside."""
    link = flow.links[position]
    node, square = grid.nodes[link.band], flow.sweep[position].voltage_squared * link.turns_squared
    if node.vmin * node.vmin <= square <= node.vmax * node.vmax or link.idle:
        return 0.0
    return max(node.vmin - math.sqrt(square), math.sqrt(square) - node.vmax)


@inlined
def _noted(flow: Flow, position: int, excess: float, sums: Excesses) -> Excesses:
    if not excess > NEGLIGIBLE_EXCESS:
        return sums
    flow.places[position].troubled = True
    return excess if excess > sums[0] else sums[0], sums[1] + excess, sums[2] + excess * excess


@inlined
def _add_to(score: Record, sums: Excesses) -> float:
    """Gives the worst excess, which is yet to be added in full."""
    score.violation += SHARE_OF_OTHER_EXCESSES * sums[1]
    score.squared_violation += sums[2]
    return sums[0]


@part
def _assess_currents(grid: Grid, flow: Flow, score: Record, worst: float) -> float:
    size, heaviest, sums = flow.size[0], score.loading * score.loading, (worst, 0.0, 0.0)
    plain = not (
        grid.rules[0].has_shunts or grid.rules[0].has_taps or grid.rules[0].has_spares or size.chords
    )
    for index in span(grid.rules[0].sources, size.positions + size.chords):
        if plain:
            here, per_limit = flow.sweep[index], grid.edges[flow.links[index].edge].to_per_limit
            square = squared(here.power) * per_limit * per_limit / here.voltage_squared
        else:
            square = loading_squared(grid, flow, index)
        heaviest = square if square > heaviest else heaviest
        if square > 1.0:
            sums = _noted(flow, flow.links[index].child, math.sqrt(square) - 1.0, sums)
    score.loading = math.sqrt(heaviest)
    return _add_to(score, sums)


@inlined
def assess_limits(grid: Grid, flow: Flow, score: Record) -> None:
    """Fold one period's extremes and excesses into a score, and mark where the trouble lies."""
    lowest, highest, sums = score.vmin * score.vmin, score.vmax * score.vmax, (0.0, 0.0, 0.0)
    for position in span(0, flow.size[0].positions):
        link = flow.links[position]
        node = grid.nodes[link.band]
        if node.has_band or link.band != link.node:
            square = flow.sweep[position].voltage_squared * link.turns_squared
            lowest, highest = square if square < lowest else lowest, square if square > highest else highest
            if square < node.vmin * node.vmin and not link.idle:
                sums = _noted(flow, link.child, node.vmin - math.sqrt(square), sums)
            elif square > node.vmax * node.vmax and not link.idle:
                sums = _noted(flow, link.child, math.sqrt(square) - node.vmax, sums)
    score.vmin, score.vmax, worst = math.sqrt(lowest), math.sqrt(highest), _add_to(score, sums)
    if grid.rules[0].has_ratings:
        worst = _assess_currents(grid, flow, score, worst)
    score.violation += (1.0 - SHARE_OF_OTHER_EXCESSES) * worst
