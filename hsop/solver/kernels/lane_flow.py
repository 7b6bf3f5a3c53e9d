"""The power flows of one tree in eight periods at once, each in a lane of the processor's vectors.

The methods are those of `power_flow`. Each link has a block of rows in one array of vectors.
"""

import math

from hsop.model.arrays import Array, Grid
from hsop.solver.kernels.arithmetic import span, squared, unsigned
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.layout import Flow
from hsop.solver.kernels.power_flow import (
    COLLAPSED_VOLTAGE_SQUARED,
    MAX_ITERATIONS,
    RUNAWAY_VOLTAGE_SQUARED,
    is_converged,
)
from hsop.solver.kernels.vectors import Vector, any_above, fetch, largest, put, sizes, spread, where_above

# A complex number takes two rows. `POWER` arrives from the parent.
LOAD, POWER, SQUARE, DROP, BLOCK = 0, 2, 4, 5, 6
# Trees with chords have a second array.
VOLTAGE, CURRENT, DRAWN = 0, 2, 4
Pair = tuple[Vector, Vector]


@inlined
def larger(one: Vector, other: Vector) -> Vector:
    return where_above(one, other, one, other)


@inlined
def fetch_pair(rows: Array, link: int, first: int) -> Pair:
    return fetch(rows, BLOCK * link + first), fetch(rows, BLOCK * link + first + 1)


@inlined
def put_pair(rows: Array, link: int, first: int, value: Pair) -> None:
    put(rows, BLOCK * link + first, value[0])
    put(rows, BLOCK * link + first + 1, value[1])


@inlined
def _plus(base: Pair, factor: complex, value: Pair) -> Pair:
    return (
        base[0] + factor.real * value[0] - factor.imag * value[1],
        base[1] + factor.real * value[1] + factor.imag * value[0],
    )


@inlined
def _add(rows: Array, link: int, first: int, value: Pair) -> None:
    real, imaginary = fetch_pair(rows, link, first)
    put_pair(rows, link, first, (real + value[0], imaginary + value[1]))


@inlined
def _sweep_up(flow: Flow, rows: Array, sources: int, has_shunts: bool) -> None:
    """A position's first child to report begins from its load, so that no pass has to clear the sums."""
    count = flow.size[0].positions
    for step in range(count - sources):
        position = count - 1 - step
        link, square = flow.links[unsigned(position)], fetch(rows, BLOCK * position + SQUARE)
        active, reactive = fetch_pair(rows, position, link.own_sum)
        if has_shunts:
            active, reactive = active + link.shunt.real * square, reactive - link.shunt.imag * square
            put_pair(rows, position, POWER, (active, reactive))
        current_squared = (active * active + reactive * reactive) / square
        resistance, reactance = link.impedance.real, link.impedance.imag
        above = fetch_pair(rows, link.parent, link.parent_sum)
        sent = active + resistance * current_squared, reactive + reactance * current_squared
        put_pair(rows, link.parent, POWER, (above[0] + sent[0], above[1] + sent[1]))
        put(rows, BLOCK * position + DROP, resistance * (active + sent[0]) + reactance * (reactive + sent[1]))


@kernel
def mark_sums(flow: Flow, sources: int) -> None:
    """Say for each link in which rows its own power is summed, and that of its parent so far."""
    for position in range(flow.size[0].positions):
        flow.links[position].own_sum = LOAD
    for position in range(flow.size[0].positions - 1, sources - 1, -1):
        link = flow.links[position]
        link.parent_sum, flow.links[link.parent].own_sum = flow.links[link.parent].own_sum, POWER


@inlined
def _is_sound(flow: Flow, rows: Array) -> bool:
    middle, strays = 0.5 * (RUNAWAY_VOLTAGE_SQUARED + COLLAPSED_VOLTAGE_SQUARED), False
    for position in range(flow.size[0].positions):
        distance = sizes(fetch(rows, BLOCK * position + SQUARE) - middle)
        strays |= any_above(distance, middle - COLLAPSED_VOLTAGE_SQUARED)
    return not strays


@kernel
def sum_powers(grid: Grid, flow: Flow, rows: Array, tolerance: float) -> bool:
    """Solve a radial tree from a flat start. Says whether all lanes converged."""
    sources, count, last_change = grid.rules[0].sources, flow.size[0].positions, math.inf
    for position in range(count):
        source = grid.nodes[position if position < sources else 0].source_voltage
        put(rows, BLOCK * position + SQUARE, squared(source))
        put_pair(rows, position, POWER, fetch_pair(rows, position, LOAD))
    for iteration in range(MAX_ITERATIONS):
        if grid.rules[0].has_shunts:
            _sweep_up(flow, rows, sources, True)
        else:
            _sweep_up(flow, rows, sources, False)
        changes = spread(0.0)
        for position in range(sources, count):
            above, first = (
                fetch(rows, BLOCK * flow.links[unsigned(position)].parent + SQUARE),
                BLOCK * position,
            )
            updated = above - fetch(rows, first + DROP)
            changes = larger(sizes(updated - fetch(rows, first + SQUARE)), changes)
            put(rows, first + SQUARE, updated)
        change = largest(changes)
        if is_converged(iteration, change, last_change, 2.0 * tolerance):
            return _is_sound(flow, rows)
        if iteration >= 2 and change > last_change:
            break
        last_change = change
    return False


@kernel
def _sweep_currents(flow: Flow, phasors: Array, sources: int, with_chords: bool) -> None:
    count = flow.size[0].positions
    for position in range(count):
        put_pair(phasors, position, CURRENT, fetch_pair(phasors, position, DRAWN))
    for index in range(flow.size[0].chords if with_chords else 0):
        link, through = flow.links[count + index], fetch_pair(phasors, count + index, CURRENT)
        sent = _plus(fetch_pair(phasors, link.parent, CURRENT), flow.chords[index].ratio.conjugate(), through)
        put_pair(phasors, link.parent, CURRENT, sent)
        put_pair(
            phasors, link.child, CURRENT, _plus(fetch_pair(phasors, link.child, CURRENT), -1 + 0j, through)
        )
    for position in range(count - 1, sources - 1, -1):
        _add(phasors, flow.links[position].parent, CURRENT, fetch_pair(phasors, position, CURRENT))
    for position in span(sources, count):
        link = flow.links[position]
        above, current = fetch_pair(phasors, link.parent, VOLTAGE), fetch_pair(phasors, link.child, CURRENT)
        put_pair(phasors, link.child, VOLTAGE, _plus(above, -link.impedance, current))


@kernel
def _find_chord_currents(flow: Flow, phasors: Array) -> None:
    count, chords, nothing = flow.size[0].positions, flow.size[0].chords, (spread(0.0), spread(0.0))
    for index in range(chords):
        link = flow.links[count + index]
        below = _plus(nothing, -1 + 0j, fetch_pair(phasors, link.child, VOLTAGE))
        mismatch = _plus(below, flow.chords[index].ratio, fetch_pair(phasors, link.parent, VOLTAGE))
        put_pair(phasors, count + index, DRAWN, mismatch)
    for index in range(chords):
        through = nothing
        for other in range(chords):
            through = _plus(
                through, flow.loop_matrices[2, index, other], fetch_pair(phasors, count + other, DRAWN)
            )
        put_pair(phasors, count + index, CURRENT, through)


@part
def sum_currents(grid: Grid, flow: Flow, rows: Array, phasors: Array, tolerance: float) -> bool:
    """Solve a tree with chords from a flat start. Says whether all lanes converged."""
    sources, count = grid.rules[0].sources, flow.size[0].positions
    for position in range(count):
        source = grid.nodes[min(position, sources - 1)].source_voltage
        flat = spread(source.real), spread(source.imag)
        above = flat if position < sources else fetch_pair(phasors, flow.links[position].parent, VOLTAGE)
        put_pair(phasors, position, VOLTAGE, above)
    for _ in range(MAX_ITERATIONS):
        for position in range(count):
            (real, imaginary), load = fetch_pair(phasors, position, VOLTAGE), fetch_pair(rows, position, LOAD)
            per_square = 1.0 / (real * real + imaginary * imaginary)
            drawn = (
                (load[0] * real + load[1] * imaginary) * per_square,
                (load[0] * imaginary - load[1] * real) * per_square,
            )
            put_pair(phasors, position, DRAWN, _plus(drawn, flow.links[position].shunt, (real, imaginary)))
            put_pair(rows, position, POWER, (real, imaginary))  # until the end, the voltage before the sweep
        _sweep_currents(flow, phasors, sources, False)
        _find_chord_currents(flow, phasors)
        _sweep_currents(flow, phasors, sources, True)
        changes = spread(0.0)
        for position in range(count):
            (real, imaginary), before = (
                fetch_pair(phasors, position, VOLTAGE),
                fetch_pair(rows, position, POWER),
            )
            changes = larger(sizes(real - before[0]) + sizes(imaginary - before[1]), changes)
            put(rows, BLOCK * position + SQUARE, real * real + imaginary * imaginary)
        if not _is_sound(flow, rows):
            break
        if not any_above(changes, 0.1 * tolerance):
            for index in range(count + flow.size[0].chords):
                voltage, current = (
                    fetch_pair(phasors, flow.links[index].child, VOLTAGE),
                    fetch_pair(phasors, index, CURRENT),
                )
                active = voltage[0] * current[0] + voltage[1] * current[1]
                put_pair(rows, index, POWER, (active, voltage[1] * current[0] - voltage[0] * current[1]))
            return True
    return False
