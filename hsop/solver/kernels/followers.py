"""Generators that follow Q(U).

Each answers the voltage that all the others raise, so they must move together. On a tree, one pass up and one
down solves that for any number of them.
"""

from hsop.model.arrays import NONE, Q_OF_U, Array, Grid
from hsop.solver.kernels.arithmetic import span, unsigned
from hsop.solver.kernels.compiler import inlined, part
from hsop.solver.kernels.layout import Record, Work
from hsop.solver.kernels.power_flow import voltage_at

VOLTAGE, POWER = range(2)
# A step counts as at least this much voltage per Mvar, so that one at a stiff bus is made too.
LEAST_PU_PER_MVAR = 0.01


@inlined
def _on_curve(curves: Array, control: Record, voltage: float) -> tuple[float, float, int]:
    """The reactive power, how steeply it falls, and the first point above this voltage."""
    above = control.first_point
    while above < control.end_point and curves[above, VOLTAGE] <= voltage:
        above += 1
    if above in (control.first_point, control.end_point):
        return curves[min(above, control.end_point - 1), POWER], 0.0, above
    fall = curves[above - 1, POWER] - curves[above, POWER]
    slope = fall / (curves[above, VOLTAGE] - curves[above - 1, VOLTAGE])
    return curves[above, POWER] + slope * (curves[above, VOLTAGE] - voltage), slope, above


@inlined
def _aim(curves: Array, control: Record, voltage: float, present: float) -> tuple[float, float]:
    """The power that the curve asks for, and the slope from there to where it asks for the present power.

    The answer lies between the two. The curve's own slope would jump to and fro between its flat ends.
    """
    wanted, slope, above = _on_curve(curves, control, voltage)
    way = 1 if present < wanted else -1
    point = above if way == 1 else above - 1
    nearest = point
    while control.first_point <= point < control.end_point and present != wanted:
        if (curves[point, POWER] - present) * way <= 0:
            if point != nearest:
                share = (curves[point, POWER] - present) / (curves[point, POWER] - curves[point - way, POWER])
                there = curves[point, VOLTAGE] + share * (
                    curves[point - way, VOLTAGE] - curves[point, VOLTAGE]
                )
                slope = abs(wanted - present) / max(abs(there - voltage), 1e-12)
            break
        point += way
    return wanted, max(slope, 0.0)


@inlined
def _find_rises(work: Work, sources: int) -> float:
    """Gives the largest."""
    links, subtrees, count, largest = (
        work.flow.links,
        work.controls.subtrees,
        work.flow.size[0].positions,
        0.0,
    )
    for step in range(count - sources):
        position = unsigned(count - 1 - step)
        here, above = subtrees[position], subtrees[links[position].parent]
        passed = 1.0 / (1.0 + here.slope * abs(links[position].impedance.imag))
        here.offset, here.slope = here.offset * passed, here.slope * passed
        above.offset, above.slope = above.offset + here.offset, above.slope + here.slope
    for position in span(sources, count):
        here, at_parent = subtrees[position], subtrees[links[position].parent].rise
        here.rise = at_parent + abs(links[position].impedance.imag) * (here.offset - here.slope * at_parent)
        largest = abs(here.rise) if abs(here.rise) > largest else largest
    return largest


@part
def aim_followers(grid: Grid, work: Work) -> None:
    """Find what each one lacks to its curve, and how steeply it answers the voltage."""
    for index in range(len(grid.controls)):
        control, setting = grid.controls[index], work.controls.settings[index]
        if setting.watched != NONE and control.kind == Q_OF_U:
            wanted, setting.slope = _aim(
                grid.curves, control, voltage_at(work.flow, setting.watched), setting.value
            )
            setting.lacking = wanted - setting.value


@part
def answer(grid: Grid, work: Work, own_share: float, raised: Array) -> float:
    """Their steps toward this share of what they lack, if others raise each position's voltage by `raised`.

    The steps' own effect is left in `subtrees`. Gives about the largest.
    """
    flow, settings, subtrees = work.flow, work.controls.settings, work.controls.subtrees
    for position in range(flow.size[0].positions):
        subtrees[position].offset = subtrees[position].slope = subtrees[position].rise = 0.0
    for index in range(len(settings)):
        setting = settings[index]
        if setting.watched != NONE and grid.controls[index].kind == Q_OF_U:
            setting.step = own_share * setting.lacking - setting.slope * raised[setting.watched]
            subtrees[setting.at].slope += setting.slope
            subtrees[setting.at].offset += setting.step
    gap = _find_rises(work, grid.rules[0].sources)
    for index in range(len(settings)):
        setting = settings[index]
        if setting.watched != NONE and grid.controls[index].kind == Q_OF_U:
            gap = max(gap, LEAST_PU_PER_MVAR * abs(setting.lacking))
            setting.step -= setting.slope * subtrees[setting.at].rise
    return gap
