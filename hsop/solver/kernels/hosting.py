"""The most power that each of many nodes can take alone, in one switch state.

Each voltage and current is nearly linear in the power added. So two solves say where each limit is reached,
and the nearest of those is tried next, until a power that holds and one that does not lie close together.
"""

import math
from typing import NamedTuple

from hsop.model.arrays import Array, Grid, fields
from hsop.model.candidates import Candidate
from hsop.solver.kernels.compiler import entry, inlined, kernel
from hsop.solver.kernels.evaluate import evaluate
from hsop.solver.kernels.layout import Record, Work
from hsop.solver.kernels.limits import NEGLIGIBLE_EXCESS, loading_squared
from hsop.solver.kernels.power_flow import apply_loads, solve_flow, start_voltages

# What ends a node's capacity. The first three are also the rows of a table of excesses.
UNDERVOLTAGE, OVERVOLTAGE, OVERLOAD, NO_SOLUTION, UNLIMITED, BROKEN = range(6)
HOST = fields(added_mw="f8", node="i8", ending="i8", element="i8", period="i8")

RESOLUTION, COLLAPSE_RESOLUTION, LEAST_MW = 2e-4, 1e-2, 1e-9
FIRST_TRY_MW, LONGEST_STRIDE, PROBE = 0.01, 1e3, 1e-3
MOST_TRIES, TRIES_BEFORE_HALVING = 200, 10
NO_LIMIT = -1.0


class Hosting(NamedTuple):
    """What is asked, and the room to work it out."""

    hosts: Array
    periods: Array  # [row of demand]
    per_mw: Array  # the demand of one MW added, as its only entry
    excesses: Array  # [table, kind, link]: as the grid stands, and at the last try
    has_steps: bool  # whether taps or banks move


@kernel
def _solve(grid: Grid, stage: Record, state: Candidate, work: Work, row: int) -> bool:
    """Controls settle from where they stand as given. Without any, the last solution is the start."""
    if grid.rules[0].has_controls:
        evaluate(grid, stage, state, work, work.scores[0], row)
        return work.scores[0].converged and not work.controls.progress[0].unsettled
    apply_loads(grid, state.set_points[0], work.response.terminals, work.flow, row)
    if solve_flow(grid, work.flow, stage.flow_tolerance):
        return True
    start_voltages(grid, work.flow, False)
    return False


@inlined
def _excess(grid: Grid, work: Work, kind: int, index: int) -> float:
    """Above zero where a limit is broken. Squared voltages are the more linear."""
    flow = work.flow
    if kind == OVERLOAD:
        return math.sqrt(loading_squared(grid, flow, index)) - 1.0 - 0.5 * NEGLIGIBLE_EXCESS
    link = flow.links[index]
    node, square = grid.nodes[link.band], flow.sweep[index].voltage_squared * link.turns_squared
    if link.idle or not node.has_band:
        return NO_LIMIT
    beyond = node.vmin * node.vmin - square if kind == UNDERVOLTAGE else square - node.vmax * node.vmax
    return 0.5 * (beyond - NEGLIGIBLE_EXCESS)


@kernel
def _compare(
    grid: Grid, work: Work, before: Array, now: Array, step_mw: float
) -> tuple[float, int, int, float]:
    """Gives the worst excess, its kind and link, and how much more power reaches the nearest limit."""
    size, rules = work.flow.size[0], grid.rules[0]
    worst, worst_kind, worst_link, nearest_mw = -math.inf, 0, 0, math.inf
    for kind in range(OVERLOAD + rules.has_ratings):
        first, end = (
            (rules.sources, size.positions + size.chords) if kind == OVERLOAD else (0, size.positions)
        )
        for index in range(first, end):
            excess = _excess(grid, work, kind, index)
            rise, now[kind, index] = excess - before[kind, index], excess
            if excess > worst:
                worst, worst_kind, worst_link = excess, kind, index
            if rise * step_mw > 0:
                nearest_mw = min(nearest_mw, -excess * step_mw / rise)
    return worst, worst_kind, worst_link, nearest_mw


@inlined
def _next_try(aim_mw: float, held: bool, low_mw: float, high_mw: float, tries: int) -> float:
    """Just past the aim from the side of the last try, so that the two sides close in."""
    next_mw = min(
        aim_mw * (1.0 + (0.4 if held else -0.4) * RESOLUTION), LONGEST_STRIDE * max(low_mw, FIRST_TRY_MW)
    )
    if high_mw == math.inf:
        return max(next_mw, low_mw * (1.0 + RESOLUTION * (1 + tries) ** 2 * (tries > TRIES_BEFORE_HALVING)))
    slow = tries > TRIES_BEFORE_HALVING and tries % 2 == 0
    return next_mw if low_mw < next_mw < high_mw and not slow else 0.5 * (low_mw + high_mw)


@kernel
def _find_capacity(
    grid: Grid, stage: Record, state: Candidate, work: Work, task: Hosting, host: Record, row: int
) -> None:
    """Lower a node's capacity to what it is in this period."""
    demand, most_mw, before = grid.demand[row, host.node], host.added_mw, task.excesses[0]
    low_mw, high_mw, last_mw, try_mw = 0.0, math.inf, 0.0, min(FIRST_TRY_MW, most_mw)
    ending, element, probing = UNLIMITED, 0, True
    for tries in range(MOST_TRIES):
        grid.demand[row, host.node] = demand + try_mw * task.per_mw[0]
        held, aim_mw = False, math.inf
        if _solve(grid, stage, state, work, row):
            worst, kind, link, more_mw = _compare(grid, work, before, task.excesses[1], try_mw - last_mw)
            held, aim_mw, before, last_mw = worst <= 0, try_mw + more_mw, task.excesses[1], try_mw
            if not held:
                ending, element = (
                    kind,
                    work.flow.links[link].edge if kind == OVERLOAD else work.flow.links[link].node,
                )
        else:
            ending = NO_SOLUTION
        low_mw, high_mw = (try_mw, high_mw) if held else (low_mw, try_mw)
        resolution = COLLAPSE_RESOLUTION if ending == NO_SOLUTION else RESOLUTION
        if low_mw == most_mw or high_mw - low_mw <= max(resolution * low_mw, LEAST_MW):
            break
        # A tap that moved between two tries hides how the voltages run, so a short step comes first.
        probing = task.has_steps and held and not probing and try_mw * (1.0 + PROBE) < high_mw
        try_mw = min(
            try_mw * (1.0 + PROBE) if probing else _next_try(aim_mw, held, low_mw, high_mw, tries), most_mw
        )
    grid.demand[row, host.node] = demand
    if low_mw < most_mw:
        host.added_mw, host.ending, host.element, host.period = low_mw, ending, element, task.periods[row]


@inlined
def _still_holds(
    grid: Grid, stage: Record, state: Candidate, work: Work, task: Hosting, host: Record, row: int
) -> bool:
    """Whether the capacity that other periods have left holds in this one."""
    demand, scratch = grid.demand[row, host.node], task.excesses[1]
    grid.demand[row, host.node] = demand + host.added_mw * task.per_mw[0]
    holds = _solve(grid, stage, state, work, row) and _compare(grid, work, scratch, scratch, 0.0)[0] <= 0
    grid.demand[row, host.node] = demand
    return holds


@entry
def lower_capacities(grid: Grid, mode: Array, state: Candidate, work: Work, task: Hosting) -> None:
    """Lower each host's capacity to what holds in every row of demand. The state must have no SOP."""
    stage, as_it_stands = mode[0], task.excesses[0]
    for row in range(len(task.periods)):
        evaluate(grid, stage, state, work, work.scores[0], row)
        holds = work.scores[0].converged and _compare(grid, work, as_it_stands, as_it_stands, 0.0)[0] <= 0
        for host in task.hosts:
            if not holds:
                host.added_mw, host.ending = 0.0, BROKEN
            elif host.ending == UNLIMITED or not _still_holds(grid, stage, state, work, task, host, row):
                _find_capacity(grid, stage, state, work, task, host, row)
