"""The summary of a schedule."""

from flows.summary.blocks import Block, Line, Table
from flows.summary.context import export_command, limits_verdict, verification_line
from flows.summary.states import sop_place, violation_table
from flows.summary.steps import step_warnings
from flows.summary.words import Names, change, count, figure, listing, shortened
from schemas import Run
from schemas.plan import Sop
from schemas.schedule import Period, Schedule

_MOST_EVENTS = 24


def describe_schedule(run: Run, schedule: Schedule, names: Names) -> list[Block]:
    """The changes of state, what the SOPs do, and the totals. Its length does not grow with the horizon."""
    periods = schedule.periods
    hours = sum(period.hours for period in periods)
    gain = change(schedule.given_energy_loss_kwh, schedule.energy_loss_kwh, "kWh")
    means = (
        f"{count(schedule.switch_ops, 'switch operation')} and {count(len(schedule.states), 'switch state')}"
    )
    return [
        *_events(run, schedule, names),
        *_sop_ranges(schedule, names),
        *violation_table(schedule.violations, names, "Limits that the schedule breaks, at their worst"),
        Line(f"{count(len(periods), 'period')}, {hours:,g} hours from {_when(periods[0])}", "heading"),
        _extremes(periods),
        Line("Result", "heading"),
        Line(f"Energy lost {gain}, with {means}."),
        *_free_switching(run, schedule),
        limits_verdict(schedule),
        *step_warnings(schedule),
        *verification_line([period.verification for period in periods]),
    ]


def _free_switching(run: Run, schedule: Schedule) -> list[Block]:
    study, settings = run.study, run.study.schedule
    limits = study.max_switch_ops, settings.max_ops_per_day, settings.max_ops_per_switch
    if settings.cost_per_op or any(limit is not None for limit in limits) or len(schedule.events) < 2:
        return []
    return [
        Line(
            "Switching is taken as free. For fewer operations, set --cost-per-op or --max-ops-per-day.",
            "quiet",
        )
    ]


def _when(period: Period) -> str:
    return period.time.isoformat(" ", "minutes")


def _events(run: Run, schedule: Schedule, names: Names) -> list[Block]:
    if not schedule.events:
        return []
    rows = [
        [
            _when(schedule.periods[event.period]),
            *(
                listing([names.part(step.switch) for step in event.steps if step.action == action], most=4)
                for action in ("close", "open")
            ),
        ]
        for event in schedule.events
    ]
    table = Table(["Time", "Close", "Open"], rows)
    return [
        Line("Changes of switch state", "heading"),
        *shortened(table, _MOST_EVENTS, "change", "The switching sheet has all."),
        Line(f"For the order of the steps: {export_command(run)} --format steps", "quiet"),
    ]


def _sop_ranges(schedule: Schedule, names: Names) -> list[Block]:
    by_site: dict[str, list[Sop]] = {}
    for period in schedule.periods:
        for sop in period.sops:
            by_site.setdefault(sop.site, []).append(sop)
    rows = [
        [
            *sop_place(settings[0], names),
            _span([sop.p_from_mw for sop in settings]),
            _span([sop.q_from_mvar for sop in settings]),
            _span([sop.q_to_mvar for sop in settings]),
        ]
        for settings in by_site.values()
    ]
    headers = ["Site", "End", ">Rating MVA", ">P from MW", ">Q from Mvar", ">Q to Mvar"]
    return [Line("SOPs, and the range of their set-points", "heading"), Table(headers, rows)] if rows else []


def _span(values: list[float]) -> str:
    return f"{figure(min(values), 2)} to {figure(max(values), 2)}"


def _extremes(periods: tuple[Period, ...]) -> Table:
    lossiest = max(periods, key=lambda period: period.loss_kw)
    lowest = min(periods, key=lambda period: period.vmin_pu)
    highest = max(periods, key=lambda period: period.vmax_pu)
    fullest = max(periods, key=lambda period: period.max_loading_percent or 0)
    rows = [
        ["Highest loss, kW", figure(lossiest.loss_kw, 3), _when(lossiest)],
        ["Lowest voltage, pu", figure(lowest.vmin_pu, 4), _when(lowest)],
        ["Highest voltage, pu", figure(highest.vmax_pu, 4), _when(highest)],
    ]
    if fullest.max_loading_percent is not None:
        rows.append(["Highest loading, %", figure(fullest.max_loading_percent), _when(fullest)])
    if broken := [period for period in periods if not period.feasible]:
        rows.append(["Periods that break a limit", f"{len(broken):,}", _when(broken[0])])
    return Table(["", ">Scheduled", "First at"], rows)
