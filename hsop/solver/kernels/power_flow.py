"""The AC power flow of one tree for given loads."""

import math

from hsop.model.arrays import Array, Grid
from hsop.solver.kernels.arithmetic import dot, inverse, magnitude, scaled, span, squared, unsigned
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.converter import converter_loss, link_power
from hsop.solver.kernels.layout import Flow
from hsop.solver.kernels.linear import respond

MAX_ITERATIONS = 200
SAFETY = 0.25
# A change that falls by more than this follows a wild one, and says nothing of the next.
FASTEST_SHRINKING = 1e3
COLLAPSED_VOLTAGE_SQUARED = 0.3**2
RUNAWAY_VOLTAGE_SQUARED = 3.0**2


@kernel
def apply_loads(grid: Grid, set_points: Array, terminals: Array, flow: Flow, row: int) -> None:
    """Put a row of demand and the SOPs' power on the tree."""
    demand, size = grid.demand[row], flow.size[0]
    for position in span(0, size.positions):
        flow.load[position] = demand[flow.links[position].node]
    size.converters_mw = 0.0
    for index in range(size.terminals):
        link = link_power(set_points[terminals[index].slot], index % 2)
        loss = converter_loss(link, grid.rules[0].converter_loss)
        flow.load[terminals[index].position] += link + loss
        size.converters_mw += loss


@inlined
def start_voltages(grid: Grid, flow: Flow, warm: bool) -> None:
    """A warm start takes each node's last solution where it has one. Any other start is flat."""
    size, sources = flow.size[0], grid.rules[0].sources
    for source in range(sources):
        flow.voltage[source] = grid.nodes[source].source_voltage
        flow.sweep[source].voltage_squared = squared(flow.voltage[source])
    flat = flow.sweep[0].voltage_squared
    for position in span(sources, size.positions):
        last = flow.last_voltage_squared[flow.links[position].node] if warm else 0.0
        flow.sweep[position].voltage_squared = last if last > 0 else flat
    for position in span(sources, size.positions if size.chords else 0):
        flow.voltage[position] = flow.voltage[flow.links[position].parent]


@kernel
def remember_voltages(flow: Flow) -> None:
    for position in range(flow.size[0].positions):
        flow.last_voltage_squared[flow.links[position].node] = flow.sweep[position].voltage_squared


@inlined
def forget_voltages(flow: Flow) -> None:
    """So that a result never depends on what its thread solved before."""
    for node in range(len(flow.last_voltage_squared)):
        flow.last_voltage_squared[node] = 0.0


@inlined
def _sweep_up(flow: Flow, sources: int, has_shunts: bool) -> None:
    links, sweep, count = flow.links, flow.sweep, flow.size[0].positions
    for step in range(count - sources):
        position = unsigned(count - 1 - step)
        link, here = links[position], sweep[position]
        impedance, above = link.impedance, sweep[link.parent]
        power, square = here.carried, here.voltage_squared
        if has_shunts:
            power += scaled(link.shunt.conjugate(), square)
        # The parent waits for this sum, so all that does not depend on `power` is worked out beside it.
        per_square, size = scaled(impedance, 1.0 / square), squared(power)
        above.carried = (above.carried + power) + scaled(per_square, size)
        here.drop = dot(impedance, power + power) + dot(impedance, per_square) * size
        here.power, here.carried = power, flow.load[position]


@inlined
def _sweep_down(flow: Flow, sources: int) -> float:
    """Gives the largest change of a squared voltage."""
    links, sweep, change = flow.links, flow.sweep, 0.0
    for position in span(sources, flow.size[0].positions):
        here = sweep[position]
        updated = sweep[links[position].parent].voltage_squared - here.drop
        step = abs(updated - here.voltage_squared)
        change, here.voltage_squared = step if step > change else change, updated
    return change


@inlined
def is_converged(iteration: int, change: float, last_change: float, tolerance: float) -> bool:
    """Changes shrink by a steady factor, so the error that is left is about the next change."""
    before = last_change if last_change < FASTEST_SHRINKING * change else FASTEST_SHRINKING * change
    return change < tolerance or (iteration >= 2 and change * change < SAFETY * tolerance * (before - change))


@inlined
def _sum_powers(flow: Flow, sources: int, has_shunts: bool, tolerance: float) -> float:
    """Baran and Wu's branch flow equations, which need half the iterations that summing currents does."""
    for position in span(0, flow.size[0].positions):
        flow.sweep[position].carried = flow.load[position]
    first_change = last_change = math.inf
    for iteration in range(MAX_ITERATIONS):
        # Each call is compiled for its constant, which takes the test out of the loop.
        if has_shunts:
            _sweep_up(flow, sources, True)
        else:
            _sweep_up(flow, sources, False)
        change = _sweep_down(flow, sources)
        first_change = first_change if iteration else change
        if is_converged(iteration, change, last_change, tolerance):
            return first_change if _is_sound(flow) else math.inf
        if iteration >= 2 and change > last_change:
            break
        last_change = change
    return math.inf


@part
def find_phasors(grid: Grid, flow: Flow) -> None:
    """Complete what `iterate` has found. With chords it has found them itself."""
    for position in span(grid.rules[0].sources, 0 if flow.size[0].chords else flow.size[0].positions):
        link, here = flow.links[position], flow.sweep[position]
        square, power = here.voltage_squared, here.power
        turn = scaled(
            square + link.impedance.conjugate() * power, 1.0 / flow.sweep[link.parent].voltage_squared
        )
        voltage = flow.voltage[position] = flow.voltage[link.parent] * turn
        flow.current[position] = scaled(power.conjugate() * voltage, 1.0 / square)


@inlined
def _is_sound(flow: Flow) -> bool:
    """Whether the voltages are those of a working grid."""
    for position in span(0, flow.size[0].positions):
        if not COLLAPSED_VOLTAGE_SQUARED < flow.sweep[position].voltage_squared < RUNAWAY_VOLTAGE_SQUARED:
            return False
    return True


@part
def _sum_currents(flow: Flow, sources: int, tolerance: float) -> float:
    """The implicit Z-bus method, for trees with chords."""
    count, first_change = flow.size[0].positions, 0.0
    for iteration in range(MAX_ITERATIONS):
        for position in range(count):
            voltage = flow.voltage[position]
            load_current = (flow.load[position] * inverse(voltage)).conjugate()
            flow.drawn[position] = load_current + flow.links[position].shunt * voltage
            flow.sweep[position].carried = voltage
        respond(flow, sources, flow.voltage, flow.current, False)
        change = 0.0
        for position in range(count):
            here, voltage = flow.sweep[position], flow.voltage[position]
            here.voltage_squared, here.power = squared(voltage), voltage * flow.current[position].conjugate()
            if not COLLAPSED_VOLTAGE_SQUARED < here.voltage_squared < RUNAWAY_VOLTAGE_SQUARED:
                return math.inf
            change = max(change, squared(voltage - here.carried))
        first_change = first_change if iteration else math.sqrt(change)
        # It converges more slowly, so the same step leaves a larger error.
        if math.sqrt(change) < 0.1 * tolerance:
            return first_change
    return math.inf


@part
def solve_at_flat_voltage(grid: Grid, flow: Flow) -> None:
    """Lossless flows, which still show a search the way out of a state that has no solution."""
    count, sources = flow.size[0].positions, grid.rules[0].sources
    for position in range(count):
        flow.drawn[position] = flow.load[position].conjugate()
        flow.voltage[position] = 1.0
    respond(flow, sources, flow.voltage, flow.current, False)
    for position in range(count):
        here = flow.sweep[position]
        voltage = (
            grid.nodes[position].source_voltage
            if position < sources
            else flow.voltage[flow.links[position].parent]
        )
        flow.voltage[position] = scaled(voltage, 1.0 / magnitude(voltage)) if position >= sources else voltage
        here.voltage_squared, here.power = squared(flow.voltage[position]), flow.current[position].conjugate()


@part
def iterate(grid: Grid, flow: Flow, tolerance: float) -> float:
    """Solve the sizes of the voltages. Gives how far the first step moved them; infinity if they diverge."""
    sources = grid.rules[0].sources
    if flow.size[0].chords:
        return _sum_currents(flow, sources, tolerance)
    # A squared voltage moves twice as far as the voltage does.
    return 0.5 * _sum_powers(flow, sources, grid.rules[0].has_shunts, 2.0 * tolerance)


@inlined
def solve_flow(grid: Grid, flow: Flow, tolerance: float) -> bool:
    """Solve for `flow.load` from the voltages at hand, and say whether it converged."""
    converged = iterate(grid, flow, tolerance) < math.inf
    if not converged:
        solve_at_flat_voltage(grid, flow)
    return converged


@inlined
def voltage_at(flow: Flow, position: int) -> float:
    """The actual size of a position's voltage."""
    return math.sqrt(flow.sweep[position].voltage_squared * flow.links[position].turns_squared)


@inlined
def network_loss(grid: Grid, flow: Flow) -> float:
    """Loss in conductors, copper and iron."""
    size, loss = flow.size[0], 0.0
    for position in span(grid.rules[0].sources, size.positions):
        here = flow.sweep[position]
        loss += flow.links[position].impedance.real * squared(here.power) / here.voltage_squared
    for index in span(size.positions, size.positions + size.chords):
        loss += flow.links[index].impedance.real * squared(flow.current[index])
    for position in range(size.positions if grid.rules[0].has_shunts else 0):
        link = flow.links[position]
        if link.shunt.real != 0.0:
            conductance = link.shunt.real - grid.nodes[link.node].load_conductance * link.turns_squared
            loss += conductance * flow.sweep[position].voltage_squared
    return loss


@inlined
def source_power(grid: Grid, flow: Flow) -> float:
    """The active power that all sources give."""
    power = network_loss(grid, flow)
    for position in range(flow.size[0].positions):
        link = flow.links[position]
        square = flow.sweep[position].voltage_squared * link.turns_squared
        power += flow.load[position].real + grid.nodes[link.node].load_conductance * square
    return power
