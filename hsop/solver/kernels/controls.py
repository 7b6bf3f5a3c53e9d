"""Where the controls come to rest in one period.

Taps and banks move one position a round, all at once, from where the feeder has them. Within each round,
`balance` solves the power flow together with all that follows the voltage without steps.
"""

import math

from hsop.model.arrays import BANK, NONE, TAP, Grid
from hsop.model.candidates import Candidate
from hsop.solver.kernels.arithmetic import scaled
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.followers import aim_followers, answer
from hsop.solver.kernels.holders import step_holders
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.power_flow import iterate, solve_at_flat_voltage, voltage_at
from hsop.solver.kernels.tree import fit_tree

MOST_STEPS = 150
# After this many steps with one sweep each, a power flow is solved for each step, and steps may be shortened.
HASTY_STEPS = 14
STEPS_BETWEEN_SENSING = 7
# Only after this many steps do holders reckon with how Q(U) answers them, which is dear and seldom needed.
UNCOUPLED_STEPS = 4
LONGEST_STEP_PU = 0.05
# Rounds are solved to this tolerance where no voltage is so near the edge of its band that it could matter.
ROUGH_PU = 1e-3


@inlined
def _place_tap(grid: Grid, work: Work, control: Record, steps: float) -> None:
    """The tap changer is an ideal transformer at the terminals of its winding."""
    edge, given, ratio = grid.edges[control.element], work.controls.given_edges[control.element], 1.0
    ratio += steps * control.step_ratio
    if control.on_to_side:
        edge.tap, edge.impedance = scaled(given.tap, 1.0 / ratio), scaled(given.impedance, ratio * ratio)
        edge.to_shunt = scaled(given.to_shunt, 1.0 / (ratio * ratio))
        grid.nodes[edge.to_node].shunt += edge.to_shunt - given.to_shunt
    else:
        edge.tap, edge.from_shunt = scaled(given.tap, ratio), scaled(given.from_shunt, 1.0 / (ratio * ratio))
        grid.nodes[edge.from_node].shunt += edge.from_shunt - given.from_shunt


@part
def _place(grid: Grid, work: Work) -> bool:
    """Write the positions into this thread's grid, and say whether any has changed."""
    settings, given, changed = work.controls.settings, work.controls.given_nodes, False
    for index in range(len(settings)):
        changed |= grid.controls[index].kind <= BANK and settings[index].value != settings[index].in_place
    # Each starts from the grid as given, so that no rounding carries over from one candidate to the next.
    for control in grid.controls[: len(settings) * changed]:
        if control.kind <= BANK:
            other = int(grid.edges[control.element].from_node) if control.kind == TAP else control.node
            for node in (control.node, other):
                grid.nodes[node].shunt = given[node].shunt
                grid.nodes[node].load_conductance = given[node].load_conductance
    for index in range(len(settings) * changed):
        control, setting = grid.controls[index], settings[index]
        setting.in_place = setting.value
        if control.kind == TAP:
            _place_tap(grid, work, control, setting.value - control.given)
        elif control.kind == BANK:
            added = scaled(control.step_shunt, setting.value - control.given)
            grid.nodes[control.node].shunt += added
            grid.nodes[control.node].load_conductance += added.real
    return changed


@part
def return_to_start(grid: Grid, work: Work) -> bool:
    """Put taps and banks where they settle from, and say whether any has moved."""
    for index in range(len(grid.controls)):
        work.controls.settings[index].value = grid.controls[index].start
    return _place(grid, work)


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


@inlined
def _take_steps(grid: Grid, work: Work, share: float) -> None:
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
        _take_steps(grid, work, share * LONGEST_STEP_PU / max(gap, LONGEST_STEP_PU))
        if holders and _place(grid, work):
            fit_tree(grid, candidate, flow)
    for index in range(len(grid.controls)):
        setting = work.controls.settings[index]
        setting.hunts = progress.unsettled and abs(setting.step) > tolerance
    # Where loads alone find no rest, the voltage collapses.
    return not progress.unsettled or gap >= tolerance


@kernel
def _next_positions(grid: Grid, work: Work) -> tuple[int, int, float]:
    """Find each step. Gives fingerprints of the positions before and after, and how near a band's edge is."""
    now, after, nearest = 0, 0, math.inf
    for index in range(len(grid.controls)):
        control, setting = grid.controls[index], work.controls.settings[index]
        if control.steps and setting.watched != NONE:
            lacking = control.target - voltage_at(work.flow, setting.watched)
            way = math.copysign(1.0, lacking * control.direction) * (abs(lacking) > control.half_band)
            wanted = min(max(setting.value + way, control.lowest), control.highest)
            setting.step, nearest = (
                wanted - setting.value,
                min(nearest, abs(abs(lacking) - control.half_band)),
            )
            now, after = 1_000_003 * now + int(64 * setting.value), 1_000_003 * after + int(64 * wanted)
    return now, after, nearest


@inlined
def _step_in_rounds(grid: Grid, candidate: Candidate, work: Work, row: int, tolerance: float) -> bool:
    """It ends where the next round would repeat an earlier one. Those that would still move then hunt."""
    rounds, settings = work.controls.rounds, work.controls.settings
    progress, done, rough = work.controls.progress[0], 0, len(rounds) > 1
    # In the first round the others see a tap changer without steps where it stands, as they see each other.
    progress.taps_wait = rough and grid.rules[0].holders > 0 and grid.controls[0].kind == TAP
    while True:
        allowed = ROUGH_PU if rough else tolerance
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
        if rough and (ends or nearest < 2 * ROUGH_PU):
            rough = False
            continue
        for index in range(len(settings)):
            if grid.controls[index].steps:
                settings[index].hunts = settings[index].step != 0
                settings[index].value += 0.0 if ends else settings[index].step
        if ends:
            return True
        _place(grid, work)
        fit_tree(grid, candidate, work.flow)
        done, rough, progress.taps_wait = done + (not progress.taps_wait), True, False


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
