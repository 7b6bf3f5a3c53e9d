"""Which operations matter: the saving reached at each step after which a crew may stop."""

from itertools import takewhile
from typing import NamedTuple

from adapters.summary.blocks import Line
from adapters.summary.words import figure
from schemas import Plan

_FEW_OPERATIONS = 4
# The verdict names the first stop that passes each of these shares of the saving.
_MILESTONES_PERCENT = (50, 90)


class Stop(NamedTuple):
    """A step that leaves the grid radial, supplied and within its limits."""

    step: int
    """Counted from 1."""
    saving_kw: float
    saving_percent: float
    """Of the whole plan's saving."""


def stops_of(plan: Plan, given: Plan | None) -> list[Stop]:
    """The stops of a plan that saves loss by more than a few operations, up to its first unsafe step."""
    return [stop for stop in _after_each_pair(plan, given) if plan.steps[stop.step - 1].may_stop]


def saved_by_step(plan: Plan, given: Plan | None) -> dict[int, str]:
    """The cells of the sheet's column of savings."""
    return {
        step: f"{'' if plan.steps[step - 1].may_stop else 'no stop: '}{figure(kw)} ({figure(percent, 0)} %)"
        for step, kw, percent in _after_each_pair(plan, given)
    }


def _after_each_pair(plan: Plan, given: Plan | None) -> list[Stop]:
    if given is None or given.period != plan.period or plan.switch_ops <= _FEW_OPERATIONS:
        return []
    whole_kw = given.loss_kw - plan.loss_kw
    return [
        Stop(number, given.loss_kw - step.loss_kw, 100 * (given.loss_kw - step.loss_kw) / whole_kw)
        for number, step in enumerate(takewhile(lambda step: step.safe, plan.steps), 1)
        if step.loss_kw is not None and whole_kw > 0 and not (step.loop_closed or step.interrupted_buses)
    ]


def early_stop_lines(plan: Plan, given: Plan | None) -> list[Line]:
    """Where most of the saving is won, if that is before the last step."""
    early = [stop for stop in stops_of(plan, given) if stop.step < len(plan.steps)]
    firsts = (next((stop for stop in early if stop.saving_percent > at), None) for at in _MILESTONES_PERCENT)
    reached = [
        f"{figure(stop.saving_percent, 0)} % after step {stop.step}" for stop in dict.fromkeys(firsts) if stop
    ]
    text = f"A crew may stop early, within the limits: of the saving in {len(plan.steps)} steps, it has"
    return [Line(f"{text} {' and '.join(reached)}.")] if reached else []
