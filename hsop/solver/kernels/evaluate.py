"""The score of one candidate over all periods, and the rule that says which of two is better."""

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.arithmetic import span
from hsop.solver.kernels.compiler import inlined, part
from hsop.solver.kernels.dispatch import dispatch
from hsop.solver.kernels.layout import LIST_MOVES, PER_EXCESS_OP, SOLVE, UNSETTLED, UNSOLVED, Record, Work
from hsop.solver.kernels.limits import assess_limits
from hsop.solver.kernels.one_period import solve_period
from hsop.solver.kernels.positions import return_to_start
from hsop.solver.kernels.power_flow import (
    network_loss,
    remember_voltages,
    start_voltages,
)
from hsop.solver.kernels.response import find_rough_prices, find_unit_responses, improve_prices
from hsop.solver.kernels.tree import build_tree, mark_feeders, terminal_node

SAME_VIOLATION = 1e-7


@inlined
def is_better(score: Record, other: Record) -> bool:
    """Feasibility first, then cost."""
    gap = score.violation - other.violation
    if abs(gap) > SAME_VIOLATION or (score.violation == 0) != (other.violation == 0):
        return gap < 0
    return score.cost < other.cost * (1.0 - 1e-10)


@inlined
def _find_terminals(grid: Grid, sops: Array, work: Work) -> int:
    """List the terminals of the SOPs that have supply on both sides. Gives the number of new SOPs."""
    count, new, terminals = 0, 0, work.response.terminals
    for slot in range(len(sops)):
        if sops[slot].edge == NONE:
            continue
        new += not sops[slot].installed
        for side in range(2):
            terminals[count + side].slot = slot
            terminals[count + side].position = work.flow.position[terminal_node(grid, sops, slot, side == 1)]
        if terminals[count].position != NONE and terminals[count + 1].position != NONE:
            count += 2
    work.flow.size[0].terminals = count
    return new


@inlined
def _count_ops(grid: Grid, closed: Array, work: Work) -> int:
    ops = 0
    for index in span(0, len(closed)):
        ops += closed[index] != grid.given_closed[index]
    for position in range(work.flow.size[0].positions if grid.rules[0].has_spares else 0):
        link = work.flow.links[position]
        ops -= link.idle and not grid.edges[link.edge].given_closed
    return ops


@part
def _trace(grid: Grid, work: Work) -> None:
    mark_feeders(grid, work.flow)
    find_unit_responses(grid, work.flow, work.response)


@part
def _keep_for_estimates(grid: Grid, work: Work, period: int, converged: bool) -> None:
    flow, response = work.flow, work.response
    find_rough_prices(flow, response.prices[period])
    if converged:
        improve_prices(grid, flow, response, response.prices[period], 1 + (flow.size[0].terminals > 0))
    for position in range(flow.size[0].positions):
        response.powers[period, position] = flow.sweep[position].power
        response.inverse_squares[period, position] = 1.0 / flow.sweep[position].voltage_squared


@part
def evaluate(
    grid: Grid, stage: Record, candidate: Candidate, work: Work, score: Record, first_row: int
) -> None:
    """Solve every period, dispatching the SOPs if the stage says so. The last period stays in `work`.

    The periods' demand begins at `first_row`.
    """
    flow, rules = work.flow, grid.rules[0]
    if rules.has_controls:
        return_to_start(grid, work)
    build_tree(grid, candidate, flow, flow.size[0].refining)
    score.sops, score.ops = (
        _find_terminals(grid, candidate.sops, work),
        _count_ops(grid, candidate.closed, work),
    )
    dispatching = flow.size[0].terminals > 0 and stage.dispatches
    if stage.task != SOLVE or dispatching:
        _trace(grid, work)
    score.violation, score.squared_violation, score.loss, score.converged = 0.0, 0.0, 0.0, True
    score.vmin, score.vmax, score.loading = 10.0, 0.0, 0.0
    start_voltages(grid, flow, stage.task >= LIST_MOVES)
    for period in range(len(grid.weights)):
        if dispatching:
            converged = dispatch(grid, stage, candidate, work, period, first_row + period)
        else:
            converged = solve_period(grid, stage, candidate, work, period, first_row + period)
        score.loss += grid.weights[period] * (network_loss(grid, flow) + flow.size[0].converters_mw)
        score.converged &= converged
        if converged:
            assess_limits(grid, flow, score)
            score.violation += UNSETTLED * work.controls.progress[0].unsettled
        if stage.task != SOLVE:
            _keep_for_estimates(grid, work, period, converged)
    if not score.converged:
        score.violation = UNSOLVED
    elif stage.task >= LIST_MOVES:
        remember_voltages(flow)
    if (
        flow.size[0].positions - (flow.size[0].terminals // 2 if rules.keeps_conductor else 0)
        < rules.supplied
    ):
        score.violation += 2 * UNSOLVED
    score.violation += PER_EXCESS_OP * max(0, score.ops - rules.max_ops)
    score.cost = score.loss + rules.op_cost_mw * score.ops + rules.sop_cost_mw * score.sops
    score.evaluations = 1
