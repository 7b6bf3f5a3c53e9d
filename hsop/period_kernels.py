"""Kernels for time series: states solved period by period, and the cheapest way through a table of costs."""

import math
from typing import NamedTuple

import numpy as np

from hsop.kernels.compiler import entry, fetch_and_add, inlined
from hsop.kernels.evaluate import evaluate
from hsop.kernels.layout import NONE, Array, Candidate, Flow, Grid, Record, Work
from hsop.kernels.limits import loading_squared

# `violation` leaves out the limits that are excused. The other figures leave out nothing.
FIGURES = np.dtype(
    [(name, "f8") for name in ("loss", "violation", "vmin", "vmax", "loading", "voltage_excess")]
    + [("converged", "?")],
    align=True,
)


class Batch(NamedTuple):
    """Pairs of a state and a period, and the room for their results."""

    members: Array  # [pair]: a row of the population
    rows: Array  # [pair]: a row of the grid's demand
    figures: Array  # [pair]
    set_points: Array  # [pair, slot, 3]
    queue: Array  # the next pair, and how many a thread takes at a time


class Envelope(NamedTuple):
    """The extremes over all that was solved."""

    lowest: Array  # [node]: voltage
    highest: Array  # [node]
    loading: Array  # [edge]


class Trellis(NamedTuple):
    """A choice of state in every period. A *level* stands for what is left of the limits on operations."""

    costs: Array  # [period, state]
    held_costs: Array  # [period, state]: from that period until a change is allowed again
    released: Array  # [period]: when that is
    days: Array  # [period], and one more for the end
    change_costs: Array  # [to, from]
    change_kinds: Array  # [to, from]
    after_change: Array  # [level, kind]: the next level, or NONE if the change is not allowed
    at_dawn: Array  # [level]: the next level when a day begins


@inlined
def _measure(grid: Grid, flow: Flow, figures: Record, envelope: Envelope) -> None:
    size = flow.size[0]
    figures.vmin, figures.vmax, figures.loading, figures.voltage_excess = math.inf, 0.0, 0.0, 0.0
    for position in range(size.positions):
        link = flow.links[position]
        node = grid.nodes[link.node]
        if node.is_bus and not link.idle:
            voltage = math.sqrt(flow.sweep[position].voltage_squared * link.turns_squared)
            figures.vmin, figures.vmax = min(figures.vmin, voltage), max(figures.vmax, voltage)
            figures.voltage_excess = max(figures.voltage_excess, node.vmin - voltage, voltage - node.vmax)
            envelope.lowest[link.node] = min(envelope.lowest[link.node], voltage)
            envelope.highest[link.node] = max(envelope.highest[link.node], voltage)
    for index in range(grid.rules[0].sources, size.positions + size.chords):
        edge, loading = flow.links[index].edge, math.sqrt(loading_squared(grid, flow, index))
        figures.loading, envelope.loading[edge] = (
            max(figures.loading, loading),
            max(envelope.loading[edge], loading),
        )


@entry
def score_pairs(
    grid: Grid,
    unexcused: Grid,
    effort: Array,
    states: Candidate,
    batch: Batch,
    work: Work,
    envelope: Envelope,
) -> None:
    """Dispatch and solve pairs until none is left. Each starts afresh, so their order changes nothing."""
    while True:
        first = fetch_and_add(batch.queue, batch.queue[1])
        if first >= len(batch.rows):
            return
        for pair in range(first, min(first + batch.queue[1], len(batch.rows))):
            member, row, figures, score = (
                batch.members[pair],
                batch.rows[pair],
                batch.figures[pair],
                work.scores[0],
            )
            demand = grid.demand[row : row + 1]
            period = Grid(
                grid.nodes, grid.neighbours, grid.edges, grid.given_closed, demand, grid.weights, grid.rules
            )
            state = Candidate(states.closed[member], states.sops[member], batch.set_points[pair : pair + 1])
            evaluate(period, effort[0], state, work, score)
            figures.loss, figures.violation, figures.converged = score.loss, score.violation, score.converged
            if score.converged:
                _measure(unexcused, work.flow, figures, envelope)


@inlined
def _level_at(trellis: Trellis, level: int, period: int, later: int) -> int:
    return trellis.at_dawn[level] if trellis.days[later] != trellis.days[period] else level


@inlined
def _offer_changes(trellis: Trellis, period: int, level: int, values: Array, choices: Array) -> None:
    released, after_change = trellis.released[period], trellis.after_change[level]
    later, best = values[released % len(values)], values[period % len(values), level]
    dawns = trellis.days[released] != trellis.days[period]
    for target in range(len(best)):
        held = trellis.held_costs[period, target]
        # Having fewer operations left is never better, so this bounds what a change can give.
        floor = held + later[trellis.at_dawn[level] if dawns else level, target]
        costs, kinds = trellis.change_costs[target], trellis.change_kinds[target]
        for state in range(len(best)):
            if floor + costs[state] < best[state] and after_change[kinds[state]] != NONE:
                after = after_change[kinds[state]]
                offer = held + costs[state] + later[trellis.at_dawn[after] if dawns else after, target]
                if offer < best[state]:
                    best[state], choices[state] = offer, target


@entry
def find_cheapest_path(trellis: Trellis, start: int, values: Array, choices: Array, path: Array) -> float:
    """Dynamic programming from the end back. Gives the cost of the path, which starts at level 0.

    `values` [ring, level, state] starts as zeros, and outlasts any hold. `choices` is [period, level, state].
    """
    periods, states = trellis.costs.shape
    for period in range(periods - 1, -1, -1):
        now, following = values[period % len(values)], values[(period + 1) % len(values)]
        for level in range(len(now)):
            stayed = following[_level_at(trellis, level, period, period + 1)]
            for state in range(states):
                now[level, state] = trellis.costs[period, state] + stayed[state]
                choices[period, level, state] = state
            _offer_changes(trellis, period, level, values, choices[period, level])
    period, level, state = 0, 0, start
    while period < periods:
        target, until = choices[period, level, state], period + 1
        if target != state:
            level, until = (
                trellis.after_change[level, trellis.change_kinds[target, state]],
                trellis.released[period],
            )
        for held in range(period, until):
            path[held] = target
        level, period, state = _level_at(trellis, level, period, until), until, target
    return values[0, 0, start]
