"""The AC power flow of one tree under constant-power loads."""

import math

from hsop.kernels.arithmetic import dot, inverse, magnitude, scaled, squared
from hsop.kernels.compiler import kernel
from hsop.kernels.layout import Flow, Grid
from hsop.kernels.linear import respond

MAX_ITERATIONS = 200
COLLAPSED_VOLTAGE_SQUARED = 0.3**2
RUNAWAY_VOLTAGE_SQUARED = 3.0**2


@kernel
def start_voltages(grid: Grid, flow: Flow) -> None:
    """Start each node from its last solution, or else from its source."""
    for position in range(flow.size[0].positions):
        link = flow.links[position]
        if link.parent == position:
            flow.voltage[position] = grid.nodes[position].source_voltage
            flow.sweep[position].voltage_squared = squared(flow.voltage[position])
        else:
            last = flow.last_voltage_squared[link.node]
            flow.voltage[position] = flow.voltage[link.parent]
            flow.sweep[position].voltage_squared = (
                last if last > 0 else flow.sweep[link.parent].voltage_squared
            )


@kernel
def remember_voltages(flow: Flow) -> None:
    for position in range(flow.size[0].positions):
        flow.last_voltage_squared[flow.links[position].node] = flow.sweep[position].voltage_squared


@kernel
def forget_voltages(flow: Flow) -> None:
    """So that a result never depends on what its thread solved before."""
    for node in range(len(flow.last_voltage_squared)):
        flow.last_voltage_squared[node] = 0.0


@kernel
def _sum_powers(flow: Flow, sources: int, tolerance: float) -> bool:
    """Baran and Wu's branch flow equations, which need half the iterations that summing currents does."""
    links, sweep, count = flow.links, flow.sweep, flow.size[0].positions
    for position in range(count):
        sweep[position].carried = flow.load[position]
    for _ in range(MAX_ITERATIONS):
        for position in range(count - 1, sources - 1, -1):
            link, here = links[position], sweep[position]
            power = here.carried + scaled(link.shunt.conjugate(), here.voltage_squared)
            current_squared = squared(power) * (1.0 / here.voltage_squared)
            sweep[link.parent].carried += power + scaled(link.impedance, current_squared)
            here.drop = 2.0 * dot(link.impedance, power) + squared(link.impedance) * current_squared
            here.power, here.carried = power, flow.load[position]
        change, lowest = 0.0, 1.0
        for position in range(sources, count):
            here = sweep[position]
            updated = sweep[links[position].parent].voltage_squared - here.drop
            change, lowest = max(change, abs(updated - here.voltage_squared)), min(lowest, updated)
            here.voltage_squared = updated
        if not (lowest > COLLAPSED_VOLTAGE_SQUARED and change < RUNAWAY_VOLTAGE_SQUARED):
            return False
        if change < 2.0 * tolerance:
            return True
    return False


@kernel
def _find_phasors(flow: Flow, sources: int) -> None:
    for position in range(sources, flow.size[0].positions):
        link, here = flow.links[position], flow.sweep[position]
        turn = here.voltage_squared + link.impedance.conjugate() * here.power
        voltage = flow.voltage[link.parent] * scaled(turn, 1.0 / flow.sweep[link.parent].voltage_squared)
        flow.voltage[position] = voltage
        flow.current[position] = scaled(here.power.conjugate() * voltage, 1.0 / here.voltage_squared)


@kernel
def _sum_currents(flow: Flow, sources: int, tolerance: float) -> bool:
    """The implicit Z-bus method, for trees with chords."""
    count = flow.size[0].positions
    for _ in range(MAX_ITERATIONS):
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
                return False
            change = max(change, squared(voltage - here.carried))
        # It converges more slowly, so the same step leaves a larger error.
        if math.sqrt(change) < 0.1 * tolerance:
            return True
    return False


@kernel
def _solve_at_flat_voltage(grid: Grid, flow: Flow) -> None:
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


@kernel
def solve_flow(grid: Grid, flow: Flow, tolerance: float) -> bool:
    """Solve for `flow.load` from the voltages at hand, and say whether it converged."""
    sources = grid.rules[0].sources
    if flow.size[0].chords:
        converged = _sum_currents(flow, sources, tolerance)
    else:
        converged = _sum_powers(flow, sources, tolerance)
        if converged:
            _find_phasors(flow, sources)
    if not converged:
        _solve_at_flat_voltage(grid, flow)
    return converged


@kernel
def network_loss(grid: Grid, flow: Flow) -> float:
    """Loss in conductors, copper and iron."""
    size, loss = flow.size[0], 0.0
    for index in range(grid.rules[0].sources, size.positions + size.chords):
        loss += flow.links[index].impedance.real * squared(flow.current[index])
    for position in range(size.positions):
        link = flow.links[position]
        if link.shunt.real != 0.0:
            conductance = link.shunt.real - grid.nodes[link.node].load_conductance * link.turns_squared
            loss += conductance * flow.sweep[position].voltage_squared
    return loss
