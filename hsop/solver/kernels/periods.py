"""Solves states period by period."""

import math
from typing import NamedTuple

from hsop.model.arrays import NONE, Array, Grid, fields
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import entry, fetch_and_add, inlined
from hsop.solver.kernels.evaluate import evaluate
from hsop.solver.kernels.layout import Extremes, Flow, Record, Work
from hsop.solver.kernels.limits import loading_squared_by
from hsop.solver.kernels.power_flow import source_power

# `violation` leaves out the limits that are exempt. The other figures leave out nothing.
FIGURES = fields(
    **dict.fromkeys(("loss", "source", "violation", "vmin", "vmax", "loading", "voltage_excess"), "f8"),
    converged="?",
)
# The setting is NaN for a control without supply.
SETTLED = fields(setting="f8", hunts="?")


class Batch(NamedTuple):
    """Pairs of a state and a period, and the room for their results."""

    pairs: Array  # those to solve
    rows: Array  # for each of those, a row of the grid's demand
    members: Array  # [pair]: a row of the population
    figures: Array  # [pair]
    set_points: Array  # [pair, slot, 3]
    controls: Array  # [pair, control]; it may have no controls
    queue: Array  # the next pair, and how many a thread takes at a time


@inlined
def _measure(grid: Grid, every_limit: Grid, flow: Flow, figures: Record, extremes: Extremes) -> None:
    size, figures.source = flow.size[0], source_power(grid, flow)
    figures.vmin, figures.vmax, figures.loading, figures.voltage_excess = math.inf, 0.0, 0.0, 0.0
    for position in range(size.positions):
        link = flow.links[position]
        node = every_limit.nodes[link.band]
        if (node.has_band or link.band != link.node) and not link.idle:
            voltage = math.sqrt(flow.sweep[position].voltage_squared * link.turns_squared)
            figures.vmin, figures.vmax = min(figures.vmin, voltage), max(figures.vmax, voltage)
            figures.voltage_excess = max(figures.voltage_excess, node.vmin - voltage, voltage - node.vmax)
            extremes.lowest[link.node] = min(extremes.lowest[link.node], voltage)
            extremes.highest[link.node] = max(extremes.highest[link.node], voltage)
    for index in range(grid.rules[0].sources, size.positions + size.chords):
        edge, loading = (
            flow.links[index].edge,
            math.sqrt(loading_squared_by(grid, every_limit.edges, flow, index)),
        )
        figures.loading, extremes.loading[edge] = (
            max(figures.loading, loading),
            max(extremes.loading[edge], loading),
        )


@entry
def score_pairs(
    grid: Grid,
    every_limit: Grid,
    mode: Array,
    states: Candidate,
    batch: Batch,
    work: Work,
    extremes: Extremes,
) -> None:
    """Dispatch and solve pairs until none is left. Each starts afresh, so their order changes nothing."""
    while True:
        first = fetch_and_add(batch.queue, batch.queue[1])
        if first >= len(batch.rows):
            return
        for turn in range(first, min(first + batch.queue[1], len(batch.rows))):
            pair, row, score = batch.pairs[turn], batch.rows[turn], work.scores[0]
            member, figures = batch.members[pair], batch.figures[pair]
            state = Candidate(states.closed[member], states.sops[member], batch.set_points[pair : pair + 1])
            evaluate(grid, mode[0], state, work, score, row)
            figures.loss, figures.violation, figures.converged = score.loss, score.violation, score.converged
            if score.converged:
                _measure(grid, every_limit, work.flow, figures, extremes)
            for index in range(batch.controls.shape[1]):
                settled, setting = batch.controls[pair, index], work.controls.settings[index]
                live = score.converged and setting.at != NONE
                settled.setting, settled.hunts = setting.value if live else math.nan, live and setting.hunts
