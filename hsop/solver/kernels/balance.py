"""The power flow, together with all that follows the voltage without steps."""

import math

from hsop.model.arrays import BANK, NONE, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.arithmetic import scaled
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.followers import aim_followers, answer
from hsop.solver.kernels.holders import step_holders
from hsop.solver.kernels.layout import Work
from hsop.solver.kernels.positions import place
from hsop.solver.kernels.power_flow import iterate, voltage_at
from hsop.solver.kernels.tree import fit_tree

MOST_STEPS = 150
# After this many steps with one sweep each, a power flow is solved for each step, and steps may be shortened.
HASTY_STEPS = 14
STEPS_BETWEEN_SENSING = 7
# Only after this many steps do holders reckon with how Q(U) answers them, which is dear and seldom needed.
UNCOUPLED_STEPS = 4
LONGEST_STEP_PU = 0.05


@inlined
def _load_at_voltage(grid: Grid, work: Work, row: int) -> None:
    flow, nominal, varying = work.flow, work.controls.nominal_load, grid.varying[row]
    for position in range(flow.size[0].positions):
        flow.load[position] = nominal[position]
    for position in range(flow.size[0].positions if len(varying) else 0):
        node, voltage = flow.links[position].node, voltage_at(flow, position)
        flow.load[position] += scaled(
            varying[node, 0] + scaled(varying[node, 1], voltage + 1.0), voltage - 1.0
        )
    for index in range(len(grid.controls)):
        control, setting = grid.controls[index], work.controls.settings[index]
        if control.kind > BANK and setting.at != NONE:
            more = setting.value - grid.stated_mvar[row, index]
            if control.current_share or control.impedance_share:
                voltage = voltage_at(flow, setting.at)
                more *= 1.0 + (control.current_share + control.impedance_share * (voltage + 1.0)) * (
                    voltage - 1.0
                )
            flow.load[setting.at] -= complex(0.0, more)


@inlined
def _find_steps(grid: Grid, work: Work, coupled: bool) -> float:
    """Gives the most that a voltage is still to move."""
    holders, gap = grid.rules[0].holders, 0.0
    if len(grid.curves):
        aim_followers(grid, work)
    if holders:
        gap = step_holders(grid, work, coupled and len(grid.curves) > 0)
    if len(grid.curves):
        gap = max(gap, answer(grid, work, 1.0, work.controls.effects[holders]))
    return gap


@kernel
def take_steps(grid: Grid, work: Work, share: float) -> None:
    for index in range(len(grid.controls)):
        control, setting = grid.controls[index], work.controls.settings[index]
        if setting.watched != NONE and not control.steps:
            # One that is stopped by a limit must land on it, whatever the rounding.
            value = setting.value + share * setting.step * (1.0 + 1e-12)
            setting.value = min(max(value, control.lowest), control.highest)


@part
def balance(grid: Grid, candidate: Candidate, work: Work, row: int, tolerance: float) -> bool:
    """Solve with the stepping controls held, and say whether the power flow converged."""
    flow, progress, holders = work.flow, work.controls.progress[0], grid.rules[0].holders
    share, last_gap, last_error, sweep_tolerance = 1.0, math.inf, 0.0, LONGEST_STEP_PU
    for step in range(MOST_STEPS):
        _load_at_voltage(grid, work, row)
        change = iterate(grid, flow, sweep_tolerance)
        if not change < math.inf:
            return False
        progress.sensed &= (step + 1) % STEPS_BETWEEN_SENSING != 0
        gap = _find_steps(grid, work, step >= UNCOUPLED_STEPS)
        # Changes shrink by a steady factor, so the error that is left is about the next change.
        left = change * min(1.0, 4.0 * change / last_error) if last_error else change
        progress.unsettled, last_error = not max(left, gap) < tolerance, max(change, gap)
        if not progress.unsettled or step + 1 == MOST_STEPS:
            break
        if step >= HASTY_STEPS:
            share = max(0.5 * share, 0.05) if gap > last_gap else min(1.2 * share, 1.0)
            sweep_tolerance = max(0.01 * last_error, 0.1 * tolerance)
        last_gap = gap
        take_steps(grid, work, share * LONGEST_STEP_PU / max(gap, LONGEST_STEP_PU))
        if holders and place(grid, work):
            fit_tree(grid, candidate, flow)
    for index in range(len(grid.controls)):
        setting = work.controls.settings[index]
        setting.hunts = progress.unsettled and abs(setting.step) > tolerance
    # Where loads alone find no rest, the voltage collapses.
    return not progress.unsettled or gap >= tolerance
