"""Solves states that have no SOP and no control in many periods, eight at a time."""

import math
from typing import NamedTuple

from hsop.model.arrays import Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.arithmetic import span, unsigned
from hsop.solver.kernels.compiler import entry, fetch_and_add, inlined, kernel, part
from hsop.solver.kernels.lane_flow import (
    BLOCK,
    LOAD,
    POWER,
    SQUARE,
    fetch_pair,
    larger,
    mark_sums,
    put_pair,
    sum_currents,
    sum_powers,
)
from hsop.solver.kernels.layout import Extremes, Flow, Record
from hsop.solver.kernels.limits import NEGLIGIBLE_EXCESS, SHARE_OF_OTHER_EXCESSES, ends_of
from hsop.solver.kernels.references import pass_by_reference
from hsop.solver.kernels.tree import build_tree
from hsop.solver.kernels.vectors import (
    LANES,
    Vector,
    any_above,
    fetch,
    largest,
    put,
    roots,
    spread,
    where_above,
)

# The rows of `Lanes.totals`.
LOSS, SOURCE, LOWEST, HIGHEST, LOADING, VOLTAGE_EXCESS, WORST, SUMMED = TOTALS = range(8)
# Each link's rows of `Lanes.extremes`, all squared. The lowest voltage has its sign turned.
LEAST, MOST, HEAVIEST, EXTREMES = range(4)


class Runs(NamedTuple):
    """Runs of pairs that share a state, and each node's demand as a sparse sum of the profiles' series."""

    runs: Array  # [run]: the member, and the range of `pairs`
    pairs: Array
    periods: Array  # [pair]
    figures: Array  # [pair]
    queue: Array
    values: Array  # [period, series]
    first_term: Array  # [node], and one more for the end
    series: Array  # [term]
    scales: Array  # [term]


class Lanes(NamedTuple):
    """One thread's arrays of vectors."""

    values: Array  # [series]
    rows: Array
    phasors: Array
    extremes: Array
    totals: Array


pass_by_reference(Runs, Lanes)


@inlined
def _apply_loads(runs: Runs, flow: Flow, lanes: Lanes, first: int, end: int) -> None:
    """Lanes past the end of a run repeat its last period."""
    for lane in span(0, LANES):
        values = runs.values[runs.periods[runs.pairs[min(first + int(lane), end - 1)]]]
        for series in span(0, len(values)):
            lanes.values[series, lane] = values[series]
    total = spread(0.0)
    for position in range(flow.size[0].positions):
        node, active, reactive = flow.links[unsigned(position)].node, spread(0.0), spread(0.0)
        for term in span(runs.first_term[node], runs.first_term[node + 1]):
            value, scale = fetch(lanes.values, runs.series[term]), runs.scales[term]
            active, reactive = active + scale.real * value, reactive + scale.imag * value
        put_pair(lanes.rows, position, LOAD, (active, reactive))
        total += active
    put(lanes.totals, SOURCE, total)


@inlined
def _raise(rows: Array, row: int, value: Vector) -> None:
    put(rows, row, larger(value, fetch(rows, row)))


@inlined
def _note_excess(totals: Array, excess: Vector) -> None:
    excess = where_above(excess, NEGLIGIBLE_EXCESS, excess, 0.0)
    _raise(totals, WORST, excess)
    put(totals, SUMMED, fetch(totals, SUMMED) + excess)


@kernel
def _measure(grid: Grid, every_limit: Grid, flow: Flow, lanes: Lanes) -> None:
    """Loss and voltages."""
    size, rows, totals = flow.size[0], lanes.rows, lanes.totals
    loss, shunts, least, most = spread(0.0), spread(0.0), spread(-math.inf), spread(0.0)
    for index in span(0, size.positions + size.chords):
        link = flow.links[index]
        square, (active, reactive) = (
            fetch(rows, BLOCK * link.child + SQUARE),
            fetch_pair(rows, int(index), POWER),
        )
        loss += link.impedance.real * (active * active + reactive * reactive) / square
        if link.child != index:
            continue
        if link.shunt.real:
            as_load = grid.nodes[link.node].load_conductance * link.turns_squared
            loss, shunts = loss + (link.shunt.real - as_load) * square, shunts + as_load * square
        band, stated = grid.nodes[link.band], every_limit.nodes[link.band]
        if band.has_band:
            square *= link.turns_squared
            turned = 0.0 - square
            least, most = larger(turned, least), larger(square, most)
            _raise(lanes.extremes, EXTREMES * link.child + LEAST, turned)
            _raise(lanes.extremes, EXTREMES * link.child + MOST, square)
            floor, ceiling = max(band.vmin, stated.vmin), min(band.vmax, stated.vmax)
            if any_above(larger(turned + floor * floor, square - ceiling * ceiling), 0.0):
                voltage = roots(square)
                _raise(totals, VOLTAGE_EXCESS, larger(stated.vmin - voltage, voltage - stated.vmax))
                _note_excess(totals, larger(band.vmin - voltage, voltage - band.vmax))
    put(totals, LOSS, loss)
    put(totals, SOURCE, fetch(totals, SOURCE) + loss + shunts)
    put(totals, LOWEST, roots(0.0 - least))
    put(totals, HIGHEST, roots(most))


@inlined
def _end_currents_squared(flow: Flow, rows: Array, index: int, edge: Record) -> tuple[Vector, Vector]:
    """At the child's end and at the parent's."""
    link, (active, reactive) = flow.links[index], fetch_pair(rows, index, POWER)
    series = (active * active + reactive * reactive) / fetch(rows, BLOCK * link.child + SQUARE)
    child_turns = flow.links[link.child].turns_squared
    if not (edge.charged or edge.tapped):
        return series * (1.0 / child_turns), series * (1.0 / child_turns)
    near = fetch(rows, BLOCK * link.child + SQUARE) * child_turns
    far = fetch(rows, BLOCK * link.parent + SQUARE) * flow.links[link.parent].turns_squared
    (near_shunt, _), (far_shunt, _) = ends_of(edge, edge, link.forward)
    leaving = active - near_shunt.real * near, reactive + near_shunt.imag * near
    active += link.impedance.real * series + far_shunt.real * far
    reactive += link.impedance.imag * series - far_shunt.imag * far
    return (leaving[0] * leaving[0] + leaving[1] * leaving[1]) / near, (
        active * active + reactive * reactive
    ) / far


@inlined
def _loading_squared(currents: tuple[Vector, Vector], limits: Record, forward: bool) -> Vector:
    (_, near), (_, far) = ends_of(limits, limits, forward)
    return larger(near * near * currents[0], far * far * currents[1])


@part
def _measure_currents(grid: Grid, every_limit: Grid, flow: Flow, lanes: Lanes) -> None:
    heaviest = spread(0.0)
    for index in range(grid.rules[0].sources, flow.size[0].positions + flow.size[0].chords):
        link = flow.links[unsigned(index)]
        stated = every_limit.edges[link.edge]
        if stated.to_per_limit:
            currents = _end_currents_squared(flow, lanes.rows, index, stated)
            square = _loading_squared(currents, stated, link.forward)
            heaviest = larger(square, heaviest)
            _raise(lanes.extremes, EXTREMES * index + HEAVIEST, square)
            square = _loading_squared(currents, grid.edges[link.edge], link.forward)
            if any_above(square, 1.0):
                _note_excess(lanes.totals, roots(square) - 1.0)
    put(lanes.totals, LOADING, roots(heaviest))


@inlined
def _write_figures(runs: Runs, totals: Array, first: int, end: int) -> None:
    for lane in range(min(LANES, end - first)):
        figures, of_lane = runs.figures[runs.pairs[first + lane]], totals[:, lane]
        figures.loss, figures.source, figures.converged = of_lane[LOSS], of_lane[SOURCE], True
        figures.vmin, figures.vmax, figures.loading = of_lane[LOWEST], of_lane[HIGHEST], of_lane[LOADING]
        figures.voltage_excess = of_lane[VOLTAGE_EXCESS]
        figures.violation = of_lane[WORST] + SHARE_OF_OTHER_EXCESSES * (of_lane[SUMMED] - of_lane[WORST])


@kernel
def _gather_extremes(grid: Grid, flow: Flow, rows: Array, extremes: Extremes) -> None:
    """Move a run's extremes from its links' lanes to the nodes and edges."""
    for index in range(flow.size[0].positions + flow.size[0].chords):
        link, first = flow.links[index], EXTREMES * index
        highest = math.sqrt(largest(fetch(rows, first + MOST)))
        if highest:
            lowest = math.sqrt(-largest(fetch(rows, first + LEAST)))
            extremes.lowest[link.node] = min(extremes.lowest[link.node], lowest)
            extremes.highest[link.node] = max(extremes.highest[link.node], highest)
        if index >= grid.rules[0].sources:
            loading = math.sqrt(largest(fetch(rows, first + HEAVIEST)))
            extremes.loading[link.edge] = max(extremes.loading[link.edge], loading)


@entry
def score_runs(
    grid: Grid,
    every_limit: Grid,
    tolerance: float,
    states: Candidate,
    runs: Runs,
    flow: Flow,
    lanes: Lanes,
    extremes: Extremes,
) -> None:
    """Solve runs until none is left. Eight periods of which one has no solution are left as not converged."""
    while True:
        run = fetch_and_add(runs.queue, runs.queue[1])
        if run >= len(runs.runs):
            return
        member, end = runs.runs[run, 0], runs.runs[run, 2]
        build_tree(
            grid,
            Candidate(states.closed[member], states.sops[member], states.set_points[member]),
            flow,
            False,
        )
        mark_sums(flow, grid.rules[0].sources)
        for row in range(EXTREMES * (flow.size[0].positions + flow.size[0].chords)):
            put(lanes.extremes, row, -math.inf if row % EXTREMES == LEAST else 0.0)
        for first in range(runs.runs[run, 1], end, LANES):
            for row in range(len(lanes.totals)):
                put(lanes.totals, row, 0.0)
            _apply_loads(runs, flow, lanes, first, end)
            if flow.size[0].chords:
                converged = sum_currents(grid, flow, lanes.rows, lanes.phasors, tolerance)
            else:
                converged = sum_powers(grid, flow, lanes.rows, tolerance)
            if converged:
                _measure(grid, every_limit, flow, lanes)
                if grid.rules[0].has_ratings:
                    _measure_currents(grid, every_limit, flow, lanes)
                _write_figures(runs, lanes.totals, first, end)
        _gather_extremes(grid, flow, lanes.extremes, extremes)
