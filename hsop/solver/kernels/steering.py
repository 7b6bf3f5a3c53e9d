"""What dispatch needs besides, where controls answer an SOP.

A generator that holds its voltage may undo all that an SOP's reactive power does. So the model of the loss
comes from trying each set-point with the controls acting.
"""

import math

from hsop.model.arrays import Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.arithmetic import dot, scaled
from hsop.solver.kernels.balance import balance
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.convex import CURVATURE, GRADIENT
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.limits import end_currents
from hsop.solver.kernels.power_flow import find_phasors, network_loss, voltage_at

# This share of the plain network's curvature is kept, so that a set-point without effect stays where it is.
PLAIN_CURVATURE = 0.02


@kernel
def _row_value(grid: Grid, flow: Flow, row: Record) -> complex:
    if not row.is_disc:
        return complex(row.factor * voltage_at(flow, row.link), 0.0)
    entering, leaving = end_currents(grid, flow.links, row.link, flow.voltage, flow.current)
    return scaled(entering if row.at_from else leaving, row.factor)


@inlined
def _nudge(work: Work, variable: int, size: float) -> None:
    sop, kind, load = variable // 3, variable % 3, work.controls.nominal_load
    first, second = work.response.terminals[2 * sop].position, work.response.terminals[2 * sop + 1].position
    load[first] += complex(size * (kind == 0), size * (kind == 1))
    load[second] += complex(-size * (kind == 0), size * (kind == 2))


@inlined
def _loss_current(flow: Flow, index: int) -> complex:
    """Its square is the link's loss, however the taps above it stand."""
    return scaled(flow.current[index], math.sqrt(abs(flow.links[index].impedance.real)))


@part
def model_responses(grid: Grid, stage: Record, candidate: Candidate, work: Work, row: int) -> None:
    """Replace the slopes of the loss and of the limits by those with the controls acting."""
    flow, size, convex, currents = work.flow, work.flow.size[0], work.convex, work.controls.currents
    sources, links, order = grid.rules[0].sources, size.positions + size.chords, 3 * size.terminals // 2
    loss, curvature = network_loss(grid, flow), convex.matrices[CURVATURE]
    for index in range(sources, links):
        currents[order, index] = _loss_current(flow, index)
    for index in range(size.terminals, size.rows):
        convex.rows[index].value = _row_value(grid, flow, convex.rows[index])
    for variable in range(order):
        rating = candidate.sops[work.response.terminals[2 * (variable // 3)].slot].rating
        nudge = 10.0 * math.sqrt(stage.flow_tolerance) * min(rating, 1.0)
        _nudge(work, variable, nudge)
        if not balance(grid, candidate, work, row, stage.flow_tolerance):
            return
        find_phasors(grid, flow)
        _nudge(work, variable, -nudge)
        bend = 0.0
        for index in range(sources, links):
            slope = currents[variable, index] = scaled(
                _loss_current(flow, index) - currents[order, index], 1 / nudge
            )
            bend += dot(slope, slope)
        convex.vectors[GRADIENT, variable] = (network_loss(grid, flow) - loss) / nudge - bend * nudge
        for index in range(size.terminals, size.rows):
            change = _row_value(grid, flow, convex.rows[index]) - convex.rows[index].value
            convex.slopes[index, variable] = scaled(change, 1 / nudge)
    for one in range(order):
        for other in range(one + 1):
            shared = PLAIN_CURVATURE * curvature[one, other]
            for index in range(sources, links):
                shared += 2.0 * dot(currents[one, index], currents[other, index])
            curvature[one, other] = curvature[other, one] = shared
