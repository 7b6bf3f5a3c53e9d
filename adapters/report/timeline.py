"""The view of a schedule: its switch states, and series over time."""

from collections import defaultdict
from datetime import timedelta
from itertools import groupby, pairwise
from typing import Any

from adapters.report.grid import Grid
from adapters.report.states import sop_symbols
from adapters.report.view import Data, View, rounded
from adapters.summary.schedules import control_ranges, extremes, schedule_sheet, sop_ranges
from adapters.summary.subject import Subject
from schemas.schedule import Schedule

MOST_SWITCHES = 30
_SET_POINTS = ("p_from_mw", "q_from_mvar", "q_to_mvar")


def _schedule_data(subject: Subject[Schedule], grid: Grid) -> Data:
    schedule = subject.answer
    sops = {period.state: period.sops for period in schedule.periods}
    states = [
        {
            "open": grid.switch_numbers(state),
            "sops": sop_symbols(sops.get(at, ()), grid, with_set_points=False),
        }
        for at, state in enumerate(schedule.states)
    ]
    return {
        "states": states,
        "choices": [f"State {number}" for number in range(len(states))],
        "selected": schedule.periods[0].state,
        "timeline": _timeline(schedule, grid),
    }


def _timeline(schedule: Schedule, grid: Grid) -> dict[str, Any]:
    periods = schedule.periods
    # The axis keeps the first period's UTC offset, since it could not repeat an hour when the clocks do.
    offset = periods[0].time.utcoffset() or timedelta()
    starts_s = [round(period.time.timestamp() + offset.total_seconds()) for period in periods]
    switches = _moving_switches(schedule, grid)
    return {
        "edges_s": [*starts_s, starts_s[-1] + round(periods[-1].hours * 3600)],
        "zone": f"UTC{periods[0].time.isoformat()[19:]}",
        "state": [period.state for period in periods],
        "loss": rounded((period.loss_kw for period in periods), 2),
        "given_loss": rounded((period.given_loss_kw for period in periods), 2),
        "vmin": rounded((period.vmin_pu for period in periods), 4),
        "vmax": rounded((period.vmax_pu for period in periods), 4),
        "loading": rounded((period.max_loading_percent for period in periods), 1),
        "infeasible": _spans([not period.feasible for period in periods]),
        "sops": _set_points(schedule, grid),
        "switches": switches[:MOST_SWITCHES],
        "more_switches": max(len(switches) - MOST_SWITCHES, 0),
    }


def _spans(flags: list[bool]) -> list[tuple[int, int]]:
    """The first period of each stretch in which a flag is set, and the period after its last."""
    edges = [at for at, (one, other) in enumerate(pairwise([False, *flags, False])) if one != other]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _moving_switches(schedule: Schedule, grid: Grid) -> list[dict[str, Any]]:
    """The switches that are operated, the busiest first, each with the spans in which it is open."""
    operations: dict[str, list[int]] = defaultdict(list)
    given = before = set(grid.feeder.open_ids)
    for state, stretch in groupby(enumerate(schedule.periods), key=lambda each: each[1].state):
        first, now = next(stretch)[0], set(schedule.states[state])
        for id_ in sorted(before ^ now):
            operations[id_].append(first)
        before = now
    rows = []
    for id_, moments in sorted(operations.items(), key=lambda each: -len(each[1])):
        edges = [*[0] * (id_ in given), *moments, len(schedule.periods)]
        spans = [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=False) if start < end]
        rows.append({"label": grid.names.part(id_), "open": spans})
    return rows


def _set_points(schedule: Schedule, grid: Grid) -> list[dict[str, Any]]:
    by_site: dict[str, dict[str, list[float | None]]] = defaultdict(
        lambda: {field: [None] * len(schedule.periods) for field in _SET_POINTS}
    )
    for number, period in enumerate(schedule.periods):
        for sop in period.sops:
            for field, values in by_site[sop.site].items():
                values[number] = round(getattr(sop, field), 3)
    return [{"label": grid.names.part(site), **series} for site, series in by_site.items()]


SCHEDULE = View(
    "schedule.html", ("timeline.js",), _schedule_data, (control_ranges, extremes, schedule_sheet, sop_ranges)
)
