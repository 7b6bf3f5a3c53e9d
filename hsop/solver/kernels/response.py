"""How loss, voltages and currents respond to a little more power."""

from hsop.model.arrays import Array, Grid
from hsop.solver.kernels.arithmetic import inverse, scaled
from hsop.solver.kernels.compiler import kernel
from hsop.solver.kernels.layout import Flow, Response
from hsop.solver.kernels.linear import respond


@kernel
def find_unit_responses(grid: Grid, flow: Flow, response: Response) -> None:
    """Voltages and currents for one unit of current drawn at each SOP terminal."""
    for position in range(flow.size[0].positions):
        flow.drawn[position] = 0.0
    for index in range(flow.size[0].terminals):
        position = response.terminals[index].position
        flow.drawn[position] = 1.0
        respond(
            flow, grid.rules[0].sources, response.unit_voltage[index], response.unit_current[index], False
        )
        flow.drawn[position] = 0.0


@kernel
def find_rough_prices(flow: Flow, prices: Array) -> None:
    """Marginal losses if no voltage and no other loss were to change."""
    for position in range(flow.size[0].positions):
        link, here = flow.links[position], flow.sweep[position]
        own = scaled(here.power, 2.0 * link.impedance.real / here.voltage_squared)
        prices[position] = prices[link.parent] + own if link.parent != position else 0j


@kernel
def improve_prices(grid: Grid, flow: Flow, response: Response, prices: Array, passes: int) -> None:
    """Make marginal losses exact, about a digit a pass, by solving the adjoint of the power flow."""
    count, sources, adjoint = flow.size[0].positions, grid.rules[0].sources, response.adjoint[0]
    for position in range(count):
        adjoint[position] = (prices[position].conjugate() + 1.0) * flow.voltage[position]
    for source in range(sources):
        adjoint[source] = flow.voltage[source]
    for _ in range(passes):
        for position in range(count):
            link, voltage = flow.links[position], flow.voltage[position]
            per_voltage = scaled(voltage.conjugate(), 1.0 / flow.sweep[position].voltage_squared)
            drawn = -(adjoint[position] * flow.load[position] * per_voltage * per_voltage).conjugate()
            if link.shunt != 0:
                not_loss = 2.0 * grid.nodes[link.node].load_conductance * link.turns_squared
                drawn += link.shunt.conjugate() * adjoint[position] - scaled(voltage, not_loss)
            flow.drawn[position] = drawn
        respond(flow, sources, adjoint, response.adjoint[1], True)
    for position in range(count):
        prices[position] = (adjoint[position] * inverse(flow.voltage[position])).conjugate() - 1.0
