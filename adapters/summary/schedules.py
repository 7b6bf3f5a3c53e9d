"""The summary of a schedule. Its length in a terminal does not grow with the horizon."""

from collections.abc import Sequence

from adapters.summary.blocks import Block, Line, Table, Verdict
from adapters.summary.checks import fault_level_verdict, limits_verdict, verification_verdict
from adapters.summary.states import control_place, sop_place, violation_section
from adapters.summary.steps import is_safe, step_cells, step_tone, steps_of, steps_verdict
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import (
    NOTHING,
    change,
    count,
    figure,
    listing,
    moment,
    section,
    short,
    shortened,
    table_of,
)
from schemas.plan import ControlState
from schemas.schedule import Period, Schedule

_MOST_EVENTS = 24
_UNPRICED = "A schedule does not price its new SOPs. `hsop pareto --profiles` says whether they pay."
_FREE = "Switching is taken as free. For fewer operations, set --cost-per-op or --max-ops-per-day."


def _verdict(subject: Subject[Schedule]) -> Verdict:
    run, schedule, names = subject.run, subject.answer, subject.names
    steps, periods = steps_of(schedule), schedule.periods
    lost = change(schedule.given_energy_loss_kwh, schedule.energy_loss_kwh, "kWh")
    means = (
        f"{count(schedule.switch_ops, 'switch operation')} and {count(len(schedule.states), 'switch state')}"
    )
    drawn = Line(f"Energy drawn at the sources is {figure(schedule.source_energy_kwh)} kWh.")
    own = Verdict(
        result=[Line(f"Energy lost {lost}, with {means}.")],
        action=_action(subject),
        cost=_cost(subject),
        gain=[] if schedule.source_energy_kwh is None else [drawn],
    )
    return (
        own
        + steps_verdict(schedule, names)
        + limits_verdict(run, schedule, names, safe=is_safe(schedule))
        + fault_level_verdict(run, None, steps)
        + verification_verdict(run, [period.verification for period in periods])
    )


def _action(subject: Subject[Schedule]) -> list[Line]:
    schedule, periods = subject.answer, subject.answer.periods
    sound = is_safe(schedule) and all(violation.out_of_reach for violation in schedule.violations)
    changes = f"change the switch state {count(len(schedule.events), 'time')}"
    sops = [
        f"{short(sop.rating_mva)} MVA at {subject.names.part(sop.site)}{'' if sop.installed else ' (new)'}"
        for sop in periods[0].sops
    ]
    text = (
        f"{'' if sound else 'Do not carry this out as it stands. '}"
        f"In the {short(sum(period.hours for period in periods))} hours from {moment(periods[0].time)}, "
        f"{changes if schedule.switch_ops else 'leave the switches as they are'}."
    )
    return [Line(f"{text} Run SOPs at each period's set-points: {listing(sops, 6)}." if sops else text)]


def _cost(subject: Subject[Schedule]) -> list[Line]:
    study, settings = subject.run.study, subject.run.study.schedule
    limits = study.max_switch_ops, settings.max_ops_per_day, settings.max_ops_per_switch
    lines = []
    if settings.cost_per_op:
        lines.append(Line(f"An operation costs {short(settings.cost_per_op)} {study.economics.currency}."))
    elif all(limit is None for limit in limits) and len(subject.answer.events) > 1:
        lines.append(Line(_FREE, "quiet"))
    if not all(sop.installed for sop in subject.answer.periods[0].sops):
        lines.append(Line(_UNPRICED, "warning"))
    return lines


def _details(subject: Subject[Schedule]) -> list[Block]:
    schedule = subject.answer
    changes = [
        Line("Changes of switch state", "heading"),
        *shortened(_changes(subject), _MOST_EVENTS, "change", "The switching sheet has all."),
        Line(f"For the order of the steps: {subject.export_command} --format steps", "quiet"),
    ]
    return [
        *(changes if schedule.events else []),
        *section("SOPs, and the range of their set-points", sop_ranges(subject), noun="SOP"),
        *section("Voltage controls, and their range", control_ranges(subject), noun="control"),
        *violation_section("Violations, at their worst", schedule.violations, subject.names),
        Line(f"Extremes of {count(len(schedule.periods), 'period')}", "heading"),
        extremes(schedule.periods),
    ]


def _document(subject: Subject[Schedule]) -> Document:
    document = subject.answer.model_dump(mode="json")
    for period in document["periods"]:
        period["open"] = document["states"][period["state"]]
    for event in document["events"]:
        event["time"] = document["periods"][event["period"]]["time"]
    return document | {"safe": is_safe(subject.answer)}


def _changes(subject: Subject[Schedule]) -> Table:
    schedule, names = subject.answer, subject.names
    rows = [
        [
            moment(schedule.periods[event.period].time),
            *(
                listing([names.part(step.switch) for step in event.steps if step.action == action], most=4)
                for action in ("close", "open")
            ),
        ]
        for event in schedule.events
    ]
    return Table(["Time", "Close", "Open"], rows)


def schedule_sheet(subject: Subject[Schedule]) -> Table:
    """The steps of every change. Its first step has its time, and the state that it leads to."""
    rows = [
        {"Time": moment(period.time) if number == 1 else "", ">To state": str(period.state) * (number == 1)}
        | step_cells(step, number, subject.names)
        for event in subject.answer.events
        for period in [subject.answer.periods[event.period]]
        for number, step in enumerate(event.steps, 1)
    ]
    return table_of(rows, [step_tone(step) for step in steps_of(subject.answer)])


def sop_ranges(subject: Subject[Schedule]) -> Table:
    """Each SOP, with the least and the most of its set-points."""
    sops = [sop for period in subject.answer.periods for sop in period.sops]
    by_site = {
        site: [sop for sop in sops if sop.site == site] for site in dict.fromkeys(sop.site for sop in sops)
    }
    return table_of(
        [
            {
                **sop_place(settings[0], subject.names),
                ">P from, MW": _span([sop.p_from_mw for sop in settings], 2),
                ">Q from, Mvar": _span([sop.q_from_mvar for sop in settings], 2),
                ">Q to, Mvar": _span([sop.q_to_mvar for sop in settings], 2),
            }
            for settings in by_site.values()
        ]
    )


def control_ranges(subject: Subject[Schedule]) -> Table:
    """Each voltage control, with the least and the most of its position or reactive power."""
    histories: dict[tuple[str, str], list[ControlState]] = {}
    for period in subject.answer.periods:
        for control in period.controls:
            histories.setdefault((control.kind, control.element), []).append(control)
    return table_of(
        [
            {
                **control_place(history[0], subject.names),
                ">Position": _span([each.position for each in history], 0),
                ">Q, kvar": _span([each.q_kvar for each in history], 1),
            }
            for history in histories.values()
        ]
    )


def _span(values: Sequence[float | None], decimals: int) -> str:
    known = [value for value in values if value is not None]
    return f"{figure(min(known), decimals)} to {figure(max(known), decimals)}" if known else NOTHING


def extremes(periods: Sequence[Period]) -> Table:
    """The worst figures over the horizon, and when each first occurs."""
    lossiest = max(periods, key=lambda period: period.loss_kw)
    lowest = min(periods, key=lambda period: period.vmin_pu)
    highest = max(periods, key=lambda period: period.vmax_pu)
    fullest = max(periods, key=lambda period: period.max_loading_percent or 0)
    rows = [
        ["Highest loss, kW", figure(lossiest.loss_kw, 3), moment(lossiest.time)],
        ["Lowest voltage, pu", figure(lowest.vmin_pu, 4), moment(lowest.time)],
        ["Highest voltage, pu", figure(highest.vmax_pu, 4), moment(highest.time)],
    ]
    if fullest.max_loading_percent is not None:
        rows.append(["Highest loading, %", figure(fullest.max_loading_percent), moment(fullest.time)])
    if broken := [period for period in periods if not period.feasible]:
        rows.append(["Periods with a violation", f"{len(broken):,}", moment(broken[0].time)])
    return Table(["", ">Scheduled", "First at"], rows)


SCHEDULE = Kind("schedule", "Schedule", lambda run: run.outcome.schedule, _verdict, _details, _document)
