"""How a solved power flow stands to the limits on voltage and current."""

import math

from hsop.model.arrays import Array, Grid
from hsop.solver.kernels.arithmetic import inverse, span, squared
from hsop.solver.kernels.compiler import inlined
from hsop.solver.kernels.layout import Flow, Record

# Smaller than the tolerances of a published plan, so that what passes here passes there.
NEGLIGIBLE_EXCESS = 2e-7
# The worst excess decides which plan is nearest. The others count a little, so that mending them pays.
SHARE_OF_OTHER_EXCESSES = 0.01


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
def loading_squared(grid: Grid, flow: Flow, index: int) -> float:
    return loading_squared_by(grid, grid.edges, flow, index)


@inlined
def loading_squared_by(grid: Grid, limits: Array, flow: Flow, index: int) -> float:
    """By the limits of another table of edges."""
    link = flow.links[index]
    edge = limits[link.edge]
    if edge.to_per_limit == 0.0 or link.idle:
        return 0.0
    if not (edge.charged or edge.tapped):
        return squared(flow.current[index]) * edge.to_per_limit**2 / flow.links[link.child].turns_squared
    entering, leaving = end_currents(grid, flow.links, index, flow.voltage, flow.current)
    return max(squared(entering) * edge.from_per_limit**2, squared(leaving) * edge.to_per_limit**2)


@inlined
def voltage_excess(grid: Grid, flow: Flow, position: int) -> float:
    """How far a voltage lies outside its band; zero inside."""
    link = flow.links[position]
    node, square = grid.nodes[link.band], flow.sweep[position].voltage_squared * link.turns_squared
    if node.vmin**2 <= square <= node.vmax**2 or link.idle:
        return 0.0
    return max(node.vmin - math.sqrt(square), math.sqrt(square) - node.vmax)


@inlined
def _note_excess(flow: Flow, score: Record, index: int, excess: float, worst: float) -> float:
    if excess <= NEGLIGIBLE_EXCESS:
        return worst
    score.violation += SHARE_OF_OTHER_EXCESSES * excess
    score.squared_violation += excess * excess
    flow.places[flow.links[index].child].troubled = True
    return max(worst, excess)


@inlined
def assess_limits(grid: Grid, flow: Flow, score: Record) -> None:
    """Fold one period's extremes and excesses into a score, and mark where the trouble lies."""
    size, rules = flow.size[0], grid.rules[0]
    lowest, highest, heaviest, worst = score.vmin**2, score.vmax**2, score.loading**2, 0.0
    for position in range(size.positions):
        link = flow.links[position]
        node = grid.nodes[link.band]
        if node.has_band or link.band != link.node:
            square = flow.sweep[position].voltage_squared * link.turns_squared
            lowest, highest = square if square < lowest else lowest, square if square > highest else highest
            if not node.vmin * node.vmin <= square <= node.vmax * node.vmax:
                worst = _note_excess(flow, score, position, voltage_excess(grid, flow, position), worst)
    for index in span(rules.sources, size.positions + size.chords if rules.has_ratings else 0):
        square = loading_squared(grid, flow, index)
        heaviest = square if square > heaviest else heaviest
        if square > 1.0:
            worst = _note_excess(flow, score, index, math.sqrt(square) - 1.0, worst)
    score.vmin, score.vmax, score.loading = math.sqrt(lowest), math.sqrt(highest), math.sqrt(heaviest)
    score.violation += (1.0 - SHARE_OF_OTHER_EXCESSES) * worst
