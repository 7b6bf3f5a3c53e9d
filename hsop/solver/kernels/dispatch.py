"""The least-loss set-points of a candidate's SOPs in one period, under all limits.

Each round solves the power flow, models the loss with its exact gradient, and minimises that model.
"""

import math

from hsop.model.arrays import Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.converter import hold_to_rating
from hsop.solver.kernels.convex import POINT, START, STEP, curvature_along, minimise
from hsop.solver.kernels.layout import Record, Work
from hsop.solver.kernels.limits import NEGLIGIBLE_EXCESS, loading_squared, voltage_excess
from hsop.solver.kernels.loss_model import model_limit, model_loss, model_ratings
from hsop.solver.kernels.one_period import solve_period
from hsop.solver.kernels.power_flow import network_loss
from hsop.solver.kernels.response import find_rough_prices, improve_prices
from hsop.solver.kernels.steering import model_responses

# The model's curvature is right to about a seventh, so a round leaves this share of its gain to the next.
GAIN_LEFT_BY_A_ROUND = 0.02
EXPECTED_FIRST_GAIN = 0.02
# Shorter steps would only close in on the very point at which a tap moves.
SHORTEST_STEP_SHARE = 1 / 32


@inlined
def _is_modelled(rows: Array, count: int, link: int, is_current: bool) -> bool:
    for index in range(count):  # noqa: SIM110 - numba compiles no generators
        if rows[index].link == link and rows[index].is_disc == is_current:
            return True
    return False


@kernel
def _watch_broken_limits(grid: Grid, work: Work, is_current: bool) -> float:
    """Add a row for the worst unwatched excess of each feeder. Gives the worst excess of all."""
    flow, size, rows, worst = work.flow, work.flow.size[0], work.convex.rows, 0.0
    for index in range(grid.rules[0].sources, size.positions + (size.chords if is_current else 0)):
        if is_current:
            square = loading_squared(grid, flow, index)
            excess = math.sqrt(square) - 1.0 if square > 1.0 else 0.0
        else:
            excess = voltage_excess(grid, flow, index)
        if excess > NEGLIGIBLE_EXCESS:
            worst = max(worst, excess)
            feeder = flow.places[flow.places[flow.links[index].child].feeder]
            if excess > feeder.worst_excess and not _is_modelled(rows, size.rows, index, is_current):
                feeder.worst_excess, feeder.worst_link = excess, index
    for position in range(size.positions if worst else 0):
        feeder = flow.places[position]
        if feeder.worst_excess and size.rows < len(rows) and _feels_an_sop(work, feeder.worst_link):
            row = rows[size.rows]
            row.link, row.is_disc, row.dual = feeder.worst_link, is_current, 0.0
            size.rows += 1
        feeder.worst_excess = 0.0
    return worst


@inlined
def _feels_an_sop(work: Work, link: int) -> bool:
    position = work.flow.links[link].child
    for terminal in range(work.flow.size[0].terminals):
        if (
            work.response.unit_voltage[terminal, position] != 0
            or work.response.unit_current[terminal, link] != 0
        ):
            return True
    return False


@kernel
def _take_point(grid: Grid, sops: Array, set_points: Array, work: Work, step_share: float) -> float:
    """Move the set-points toward the model's minimum. Gives about the loss that the move is worth."""
    vectors, count = work.convex.vectors, work.flow.size[0].terminals // 2
    for sop in range(count):
        slot = work.response.terminals[2 * sop].slot
        for index in range(3):
            variable = 3 * sop + index
            vectors[STEP, variable] = step_share * (vectors[POINT, variable] - vectors[START, variable])
            set_points[slot, index] = vectors[START, variable] + vectors[STEP, variable]
        hold_to_rating(set_points[slot], sops[slot].rating, grid.rules[0].converter_loss)
    return curvature_along(work.convex, vectors[STEP], 3 * count)


@inlined
def _copy(source: Array, target: Array) -> None:
    for slot in range(len(source)):
        for index in range(3):
            target[slot, index] = source[slot, index]


@part
def dispatch(grid: Grid, stage: Record, candidate: Candidate, work: Work, period: int, row: int) -> bool:
    """Solve one period, whose demand is in `row`, with its best set-points. Says whether it converged."""
    flow, size, rules = work.flow, work.flow.size[0], grid.rules[0]
    set_points, prices = candidate.set_points[period], work.response.prices[period]
    terminals = work.response.terminals[: size.terminals]
    rounds = stage.dispatch_rounds if size.terminals else 0
    tolerance, gain, step_share = stage.dispatch_tolerance * rules.loss_scale_mw, math.inf, 1.0
    size.rows, failures, priced, converged = size.terminals, 0, False, False
    for index in range(size.terminals):
        work.convex.rows[index].dual, terminals[index].direction = 0.0, 0.0
    full_gain = loss = least_loss = math.inf
    for done in range(rounds + 1):
        converged, watched, excess = solve_period(grid, stage, candidate, work, period, row), size.rows, 0.0
        failures += not converged
        for kind in range(2 if converged and not stage.soft_limits else 0):
            excess = max(excess, _watch_broken_limits(grid, work, kind == 1))
        loss = network_loss(grid, flow) + size.converters_mw if converged and not excess else math.inf
        if loss < least_loss:
            least_loss = loss
            _copy(set_points, work.convex.best_set_points)
        if done == rounds or (failures > 1 and not priced):
            break
        if priced and not converged:
            step_share *= 0.5
            gain = _take_point(grid, candidate.sops, set_points, work, step_share)
            continue
        if converged:
            left = gain if size.rows > size.terminals else gain * GAIN_LEFT_BY_A_ROUND
            mendable = excess > 0 and size.rows > size.terminals and gain > 1e-4 * tolerance
            if left < tolerance and size.rows == watched and not mendable:
                break
            if rules.has_controls and step_share < SHORTEST_STEP_SHARE:
                break
        if not priced:
            find_rough_prices(flow, prices)
        if converged:
            improve_prices(grid, flow, work.response, prices, 1 if priced else 2)
        priced = converged
        model_loss(grid, set_points, work, prices)
        model_ratings(grid, candidate.sops, set_points, work)
        for index in range(size.terminals, size.rows):
            model_limit(grid, work, index, stage.limit_margin)
        if converged and rules.has_responses:
            model_responses(grid, stage, candidate, work, row)
        expected = min(gain * GAIN_LEFT_BY_A_ROUND, EXPECTED_FIRST_GAIN * rules.loss_scale_mw)
        minimise(
            work.convex,
            terminals,
            size.rows,
            rules.converter_loss,
            (rules.loss_scale_mw, expected, tolerance),
        )
        gain = _take_point(grid, candidate.sops, set_points, work, step_share)
        # Steps that do not shrink go to and fro across a step of a tap, or a bend in a curve.
        stalls, full_gain = gain > 0.9 * full_gain * step_share**2, gain / step_share**2
        if rules.has_controls and stalls and size.rows == watched:
            step_share *= 0.5
    # Far from the usual load, or where a tap moves, the last round can be worse than an earlier one.
    if least_loss < loss - tolerance:
        _copy(work.convex.best_set_points, set_points)
        converged = solve_period(grid, stage, candidate, work, period, row)
    for index in range(size.terminals, size.rows):
        flow.places[flow.links[work.convex.rows[index].link].child].troubled = True
    return converged
