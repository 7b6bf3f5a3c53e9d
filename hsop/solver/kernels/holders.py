"""Controls that hold a voltage exactly: generators within their limits, and tap changers without steps.

They move together, by Newton's method on the linear network. One that meets a limit stays there while
its voltage pushes it outward.
"""

import math

from hsop.model.arrays import NONE, Q_OF_U, TAP, Array, Grid
from hsop.solver.kernels.arithmetic import dot, inverse, scaled, squared
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.followers import answer
from hsop.solver.kernels.layout import Flow, Record, Work
from hsop.solver.kernels.linear import NO_IMPEDANCE, respond
from hsop.solver.kernels.power_flow import find_phasors, voltage_at

RISES, SYSTEM = range(2)
# A little of each control's own, per Mvar and per tap position. Those that hold one bus then move alike.
LEAST_RISE = 1e-7


@inlined
def _clear(flow: Flow, change: Array) -> None:
    for position in range(flow.size[0].positions):
        flow.drawn[position] = change[position] = 0.0


@inlined
def _current_per_mvar(flow: Flow, position: int) -> complex:
    return 1j * inverse(flow.voltage[position]).conjugate()


@inlined
def _rise(flow: Flow, change: Array, position: int) -> float:
    """Of the actual voltage's size, from a small change of the referred phasor."""
    turns = math.sqrt(flow.links[position].turns_squared / flow.sweep[position].voltage_squared)
    return turns * dot(flow.voltage[position], change[position])


@inlined
def _drive_tap(flow: Flow, control: Record) -> None:
    """One position is a voltage in series with the transformer, which acts as a current across it."""
    size = flow.size[0]
    for index in range(size.positions + size.chords):
        link = flow.links[index]
        if link.edge == control.element and link.parent != link.child:
            at_from, at_to = (link.parent, link.child) if link.forward else (link.child, link.parent)
            rise = control.step_ratio if control.on_to_side else -control.step_ratio
            current = scaled(flow.voltage[at_to] * inverse(link.impedance), rise)
            flow.drawn[at_to], flow.drawn[at_from] = -current, current


@part
def _find_effects(grid: Grid, work: Work) -> None:
    flow, settings, rules, change = work.flow, work.controls.settings, grid.rules[0], work.response.adjoint[0]
    find_phasors(grid, flow)
    for holder in range(rules.holders):
        control, setting = grid.controls[holder], settings[holder]
        if setting.watched == NONE:
            continue
        _clear(flow, change)
        if control.kind == TAP:
            _drive_tap(flow, control)
        else:
            flow.drawn[setting.at] = _current_per_mvar(flow, setting.at)
        respond(flow, rules.sources, change, work.response.adjoint[1], False)
        for position in range(flow.size[0].positions):
            work.controls.effects[holder, position] = _rise(flow, change, position)
        if control.kind != TAP and squared(change[setting.at]) < NO_IMPEDANCE**2:
            setting.watched = NONE  # A source holds its bus.


@kernel
def _let_followers_answer(grid: Grid, work: Work, own_share: float, raised: Array) -> None:
    """Followers see only the tree. Holders must see loops too, or those in parallel would drift apart."""
    flow, change = work.flow, work.response.adjoint[0]
    answer(grid, work, own_share, raised)
    if flow.size[0].chords:
        _clear(flow, change)
        for index in range(len(grid.controls)):
            setting = work.controls.settings[index]
            if setting.watched != NONE and grid.controls[index].kind == Q_OF_U:
                flow.drawn[setting.at] += scaled(_current_per_mvar(flow, setting.at), setting.step)
        respond(flow, grid.rules[0].sources, change, work.response.adjoint[1], False)
        for setting in work.controls.settings[: grid.rules[0].holders]:
            at = max(setting.watched, 0)
            work.controls.subtrees[at].rise = _rise(flow, change, at)


@kernel
def _find_rises(grid: Grid, work: Work, with_followers: bool) -> None:
    """How each one's voltage rises with each one's setting."""
    controls, count = work.controls, grid.rules[0].holders
    for column in range(count):
        if controls.settings[column].watched == NONE:
            continue
        rises, direction = controls.matrices[RISES], grid.controls[column].direction
        if with_followers:
            _let_followers_answer(grid, work, 0.0, controls.effects[column])
        for row in range(count):
            at = max(controls.settings[row].watched, 0)
            rises[row, column] = controls.effects[column, at] + with_followers * controls.subtrees[at].rise
        rises[column, column] = direction * (max(direction * rises[column, column], 0.0) + LEAST_RISE)


@inlined
def _left_lacking(settings: Array, rises: Array, row: int, of_free: bool) -> float:
    """What a voltage lacks after the steps of those at a limit, and perhaps of the free ones too."""
    lacking = settings[row].lacking
    for column in range(len(rises)):
        if settings[column].step and (of_free or not settings[column].free):
            lacking -= rises[row, column] * settings[column].step
    return lacking


@kernel
def _solve_free(grid: Grid, work: Work) -> None:
    """Gauss-Jordan for the steps of those that are free, given the steps of the others."""
    settings, rises, system = (
        work.controls.settings,
        work.controls.matrices[RISES],
        work.controls.matrices[SYSTEM],
    )
    count = len(rises)
    for row in range(count):
        system[row, count] = _left_lacking(settings, rises, row, False)
        for column in range(count):
            system[row, column] = rises[row, column] if settings[column].free else 0.0
    for pivot in range(count):
        # Behind a series capacitor a control may work backward. It still moves the way that it is built to.
        system[pivot, pivot] = grid.controls[pivot].direction * abs(system[pivot, pivot])
        for row in range(count if settings[pivot].free else 0):
            if row != pivot and settings[row].free and system[row, pivot]:
                factor = system[row, pivot] / system[pivot, pivot]
                for column in range(pivot, count + 1):
                    system[row, column] -= factor * system[pivot, column]
    for row in range(count):
        if settings[row].free:
            settings[row].step = system[row, count] / system[row, row]


@inlined
def _may_move(grid: Grid, work: Work, index: int) -> bool:
    waits = work.controls.progress[0].taps_wait and grid.controls[index].kind == TAP
    return work.controls.settings[index].watched != NONE and not waits


@kernel
def _revise_limits(grid: Grid, work: Work, only_first: bool) -> bool:
    """Stop those that pass a limit, or free one that its voltage draws back. Says whether any was."""
    settings, rises, revised = work.controls.settings, work.controls.matrices[RISES], False
    for index in range(len(rises)):
        control, setting = grid.controls[index], settings[index]
        if not _may_move(grid, work, index) or (revised and only_first):
            continue
        least, most = control.lowest - setting.value, control.highest - setting.value
        if setting.free and not least <= setting.step <= most:
            setting.step, setting.free, revised = min(max(setting.step, least), most), False, True
        elif not (setting.free or revised):
            pull = control.direction * _left_lacking(settings, rises, index, True)
            revised = setting.free = setting.step < most if pull > 0 else setting.step > least
    return revised


@part
def step_holders(grid: Grid, work: Work, with_followers: bool) -> float:
    """Work out each one's step, and the effect of all. Gives the most that a voltage is still to move."""
    controls, count, gap = work.controls, grid.rules[0].holders, 0.0
    settings, raised = controls.settings, controls.effects[count]
    if not controls.progress[0].sensed:
        _find_effects(grid, work)
        controls.progress[0].sensed = True
    _find_rises(grid, work, with_followers)
    for position in range(work.flow.size[0].positions):
        raised[position] = 0.0
    if with_followers:
        _let_followers_answer(grid, work, 1.0, raised)
    for index in range(count):
        control, setting = grid.controls[index], settings[index]
        setting.step, setting.free = 0.0, _may_move(grid, work, index)
        if setting.free:
            setting.lacking = control.target - voltage_at(work.flow, setting.watched)
            setting.lacking -= with_followers * controls.subtrees[setting.watched].rise
            upward = setting.lacking * control.direction > 0
            setting.free = setting.value < control.highest if upward else setting.value > control.lowest
    # Revising only the first ends for certain (Murty 1974), but all at once is mostly quicker.
    for attempt in range(4 * count + 4):
        _solve_free(grid, work)
        if not _revise_limits(grid, work, attempt >= 3):
            break
    for index in range(count):
        setting = settings[index]
        if setting.step:
            by_step = abs(setting.step * controls.matrices[RISES, index, index])
            gap = max(gap, abs(setting.lacking) if setting.free else by_step)
            for position in range(work.flow.size[0].positions if len(grid.curves) else 0):
                raised[position] += setting.step * controls.effects[index, position]
    return gap
