"""What the charts show of one plan, or of one switch state of a schedule."""

from collections.abc import Sequence
from heapq import nlargest
from typing import Any

from adapters.report.grid import Grid
from adapters.report.words import figure, rounded
from schemas.plan import Plan, Sop
from schemas.schedule import Schedule

BUSIEST = 12
"""How many pieces of equipment the loading chart shows."""


def plan_state(plan: Plan, given: Plan | None, grid: Grid) -> dict[str, Any]:
    voltages = dict(zip(plan.buses.id, plan.buses.vm_pu, strict=True))
    after, before = _loading(plan, grid), _loading(given, grid)
    highest = {id_: max(after.get(id_, 0.0), before.get(id_, 0.0)) for id_ in before | after}
    busiest = nlargest(BUSIEST, highest, key=highest.__getitem__)
    return {
        "open": grid.switch_numbers(plan.open),
        "sops": _sops(plan.sops, grid, with_set_points=True),
        "voltage": rounded((voltages.get(bus.id) for bus in grid.buses), 4),
        "loading": rounded((after.get(link.part.id) for link in grid.links), 1),
        "busiest": {
            "label": [grid.names.part(id_) for id_ in busiest],
            "before": rounded((before.get(id_) for id_ in busiest), 1),
            "after": rounded((after.get(id_) for id_ in busiest), 1),
        },
    }


def schedule_states(schedule: Schedule, grid: Grid) -> list[dict[str, Any]]:
    sops = {period.state: period.sops for period in schedule.periods}
    return [
        {"open": grid.switch_numbers(state), "sops": _sops(sops.get(number, ()), grid, with_set_points=False)}
        for number, state in enumerate(schedule.states)
    ]


def _loading(plan: Plan | None, grid: Grid) -> dict[str, float]:
    """Percent of the limit, or amperes in a grid with no limits."""
    if plan is None:
        return {}
    values = plan.branches.loading_percent if grid.rated else plan.branches.i_a
    return {id_: value for id_, value in zip(plan.branches.id, values, strict=True) if value is not None}


def _sops(sops: Sequence[Sop], grid: Grid, *, with_set_points: bool) -> list[dict[str, Any]]:
    return [
        {"switch": number, "lines": _describe(sop, with_set_points)}
        for sop in sops
        for number in grid.switch_numbers((sop.site,))
    ]


def _describe(sop: Sop, with_set_points: bool) -> list[str]:
    rating = f"{sop.rating_mva:g} MVA, {'installed' if sop.installed else 'new'}"
    terminals = (("From", sop.p_from_mw, sop.q_from_mvar), ("To", sop.p_to_mw, sop.q_to_mvar))
    set_points = [f"{side} side: {figure(p, 3)} MW, {figure(q, 3)} Mvar" for side, p, q in terminals]
    return [rating, *set_points] if with_set_points else [rating]
