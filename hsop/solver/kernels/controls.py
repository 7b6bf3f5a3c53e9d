"""Where the controls come to rest in one period.

Taps and banks move one position a round, all at once, from where the feeder has them. Within each round,
`balance` solves the power flow together with all that follows the voltage without steps.
"""

import math

from hsop.model.arrays import BANK, NONE, TAP, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.balance import balance, take_steps
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.layout import Flow, Work
from hsop.solver.kernels.positions import place, return_to_start
from hsop.solver.kernels.power_flow import iterate, solve_at_flat_voltage, voltage_at
from hsop.solver.kernels.tree import fit_tree

# A round is solved to this tolerance, and more exactly only while a voltage is near the edge of its band.
ROUGH_PU, SAFE_DISTANCE = 3e-3, 2.0


@inlined
def _live_position(flow: Flow, node: int) -> int:
    position = NONE if node == NONE else int(flow.position[node])
    return NONE if position == NONE or flow.links[position].idle else position


@kernel
def _wake(grid: Grid, candidate: Candidate, work: Work, row: int) -> None:
    """Find the controls that have supply and can act. Generators start from their stated power."""
    flow = work.flow
    for position in range(flow.size[0].positions):
        work.controls.nominal_load[position] = flow.load[position]
    for index in range(len(grid.controls)):
        control, setting = grid.controls[index], work.controls.settings[index]
        setting.at, setting.step, setting.hunts = _live_position(flow, control.node), 0.0, False
        if control.kind == TAP:
            far_end = _live_position(flow, int(grid.edges[control.element].from_node))
            setting.at = setting.at if candidate.closed[control.element] and far_end != NONE else NONE
        acts = setting.at != NONE and control.direction != 0
        setting.watched = _live_position(flow, control.watched) if acts else NONE
        if control.kind > BANK:
            stated = grid.stated_mvar[row, index]
            setting.value = (
                stated if setting.watched == NONE else min(max(stated, control.lowest), control.highest)
            )
    work.controls.progress[0].sensed = work.controls.progress[0].unsettled = False


@kernel
def _next_positions(grid: Grid, work: Work) -> tuple[int, int, float]:
    """Find each step. Gives fingerprints of the positions before and after, and how near a band's edge is."""
    now, after, nearest = 0, 0, math.inf
    for index in range(len(grid.controls)):
        control, setting = grid.controls[index], work.controls.settings[index]
        if control.steps and setting.watched != NONE:
            lacking = control.target - voltage_at(work.flow, setting.watched)
            way = math.copysign(1.0, lacking * control.direction)
            way = min(max(way, control.lowest - setting.value), control.highest - setting.value)
            setting.step = way * (abs(lacking) > control.half_band)
            wanted, distance = setting.value + setting.step, abs(abs(lacking) - control.half_band)
            nearest = min(nearest, distance if way else abs(lacking) + control.half_band)
            now, after = 1_000_003 * now + int(64 * setting.value), 1_000_003 * after + int(64 * wanted)
    return now, after, nearest


@inlined
def _step_in_rounds(grid: Grid, candidate: Candidate, work: Work, row: int, tolerance: float) -> bool:
    """It ends where the next round would repeat an earlier one. Those that would still move then hunt."""
    rounds, settings = work.controls.rounds, work.controls.settings
    progress, done, allowed = work.controls.progress[0], 0, ROUGH_PU if len(rounds) > 1 else tolerance
    # In the first round the others see a tap changer without steps where it stands, as they see each other.
    progress.taps_wait = len(rounds) > 1 and grid.rules[0].holders > 0 and grid.controls[0].kind == TAP
    while True:
        if grid.rules[0].has_responses:
            converged = balance(grid, candidate, work, row, allowed)
        else:
            converged = iterate(grid, work.flow, allowed) < math.inf
        if not converged:
            return False
        rounds[done], after, nearest = _next_positions(grid, work)
        ends = done + 1 == len(rounds)
        for earlier in range(0 if progress.taps_wait else done + 1):
            ends |= rounds[earlier] == after
        if allowed > tolerance and (ends or nearest < SAFE_DISTANCE * allowed):
            allowed = tolerance if ends else max(0.5 * nearest / SAFE_DISTANCE, tolerance)
            continue
        for index in range(len(settings)):
            if grid.controls[index].steps:
                settings[index].hunts = settings[index].step != 0
                settings[index].value += 0.0 if ends else settings[index].step
        if ends:
            return True
        take_steps(grid, work, 0.0 if progress.unsettled else 1.0)
        place(grid, work)
        fit_tree(grid, candidate, work.flow)
        done, allowed, progress.taps_wait = done + (not progress.taps_wait), ROUGH_PU, False


@part
def settle(grid: Grid, candidate: Candidate, work: Work, row: int, tolerance: float) -> bool:
    """Solve for the nominal `flow.load` with every control acting, and say whether it converged."""
    flow = work.flow
    if return_to_start(grid, work):
        fit_tree(grid, candidate, flow)
    _wake(grid, candidate, work, row)
    if _step_in_rounds(grid, candidate, work, row, tolerance):
        return True
    for position in range(flow.size[0].positions):
        flow.load[position] = work.controls.nominal_load[position]
    solve_at_flat_voltage(grid, flow)
    return False
