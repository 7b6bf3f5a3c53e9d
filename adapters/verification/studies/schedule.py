"""A schedule: its periods, the grid as it stands beside them, and its events."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks import controls, figures, horizon, limits
from adapters.verification.checks.replay import COLLAPSED_PU, Sheet, replay_sheets
from adapters.verification.checks.schedule import check_schedule, check_shape
from adapters.verification.checks.short_time import RESPONSE_WIDENS
from adapters.verification.checks.start import sheet_from, sheet_from_given
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.grid import State
from schemas.run import Outcome
from schemas.schedule import Period, Schedule

SUBJECT = "the schedule"


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """The periods that pandapower solved get their differences."""
    schedule = outcome.schedule
    if schedule is None:
        return outcome
    audit.require(
        SUBJECT, check_shape(schedule, audit.profiles) if audit.profiles else ["there are no profiles"]
    )
    audit.require(SUBJECT, check_schedule(schedule, audit.rules))
    for index, period in enumerate(schedule.periods):
        if period.controls:
            audit.require(f"period {index} of {SUBJECT}", controls.check_listed(audit.grid, period.controls))
    if outcome.given and outcome.given.feasible and not schedule.feasible:
        audit.require(SUBJECT, ["the grid as it stands meets the limits, and the schedule does not"])
    opened = [frozenset(state) for state in schedule.states]
    states = [
        State.of(opened[p.state], p.sops, p.controls, index) for index, p in enumerate(schedule.periods)
    ]
    periods = _check_periods(audit, schedule, states)
    _check_given_loss(audit, schedule)
    replay_sheets(audit, list(_sheets(audit, schedule, states)), SUBJECT)
    return outcome.model_copy(update={"schedule": schedule.model_copy(update={"periods": periods})})


def _check_periods(audit: Audit, schedule: Schedule, states: Sequence[State]) -> tuple[Period, ...]:
    periods, worst = list(schedule.periods), dict[limits.Key, limits.Breach]()
    circuits = len({state.circuit_key for state in states})
    chosen = _periods_to_solve(
        audit, schedule, audit.most_periods if circuits <= audit.most_states else audit.most_states
    )
    with audit.solving(SUBJECT):
        for places, flows in audit.grid.solve_each([states[index] for index in chosen]):
            breaches = limits.find_breaches(audit.grid, flows)
            limits.keep_worst(worst, breaches.worst)
            audit.require(
                f"period {chosen[places[0]]} of {SUBJECT}", figures.check_layout(flows, schedule.loops)
            )
            for column, summary in enumerate(figures.summaries(flows)):
                index = chosen[places[column]]
                period = periods[index]
                audit.require(
                    f"period {index} of {SUBJECT}",
                    figures.check_summary(period, summary),
                    controls.check_settled(audit, states[index], flows, column),
                    _check_verdict(period, breaches, column),
                )
                periods[index] = period.model_copy(
                    update={"verification": figures.differences(period, summary)}
                )
    audit.require(SUBJECT, limits.check_reported(worst, schedule.violations))
    if len(chosen) == len(periods):
        audit.require(SUBJECT, limits.check_real(worst, schedule.violations))
    else:
        audit.admit(
            f"Of {len(periods):,} periods, {len(chosen):,} were solved again: the extremes, and a sample."
        )
    return tuple(periods)


def _check_verdict(period: Period, breaches: limits.Breaches, column: int) -> Iterator[str]:
    if period.feasible and breaches.certain[column]:
        yield "it is marked feasible, but breaks a limit"
    if not period.feasible and not breaches.possible[column]:
        yield "it is marked infeasible, but breaks no limit"


def _periods_to_solve(audit: Audit, schedule: Schedule, most: int) -> list[int]:
    """Beyond `most`: the extremes, the period of most loss in each state, and a seeded sample."""
    periods, profiles, injections = schedule.periods, audit.profiles, audit.grid.injections
    assert profiles is not None
    if len(periods) <= most:
        return list(range(len(periods)))
    load_kw, generation_kw = (
        profiles.values
        @ np.bincount(profiles.p_series, profiles.p_scale_kw * counts, profiles.values.shape[1])
        for counts in (
            injections.in_service & injections.is_load,
            injections.in_service & ~injections.is_load,
        )
    )
    powers_kw = np.column_stack([load_kw, generation_kw, load_kw - generation_kw])
    strains = np.array([(p.loss_kw, -p.vmin_pu, p.vmax_pu, p.max_loading_percent or 0) for p in periods])
    chosen = set(np.hstack([strains, powers_kw, -powers_kw]).argmax(axis=0).tolist())
    chosen.update({periods[index].state: index for index in strains[:, 0].argsort().tolist()}.values())
    drawn = np.random.default_rng(0).choice(len(periods), max(0, most - len(chosen)), replace=False)
    return sorted(chosen.union(drawn.tolist()))


def _check_given_loss(audit: Audit, schedule: Schedule) -> None:
    """Savings are counted from this figure."""
    grid, periods, subject = audit.grid, schedule.periods, "the grid as it stands"
    if audit.study.sites.installed:
        audit.admit(
            "The loss of the grid as it stands was not checked: its SOPs' set-points are not published."
        )
        return
    chosen = _periods_to_solve(audit, schedule, horizon.most_settled(audit))
    if len(chosen) < len(periods):
        audit.admit(f"The grid as it stands was solved again in {len(chosen):,} of {len(periods):,} periods.")
    stated = [index for index in chosen if periods[index].given_loss_kw is not None]
    for index in sorted(set(chosen).difference(stated))[:1]:
        with suppress(NoSolutionError):
            if grid.solve(State(audit.rules.given, period=index)).vmin_pu[0] > COLLAPSED_PU + 0.1:
                audit.require(
                    f"{subject} in period {index}", ["it has a solution, but its loss is not given"]
                )
    apart_kw = figures.POWER_KW * (
        RESPONSE_WIDENS if grid.has_responding_generators or grid.regulators else 1
    )
    with audit.solving(subject):
        for places, flows in horizon.solve_settled(grid, audit.rules.given, stated):
            doubt = horizon.doubt_once_settled(grid, "The loss of the grid as it stands")
            for index, loss_kw in zip(
                (stated[place] for place in places), flows.loss_kw.tolist(), strict=True
            ):
                problems = figures.compare("the loss", periods[index].given_loss_kw, loss_kw, apart_kw, "kW")
                audit.confirm_or_admit(f"{subject} in period {index}", problems, doubt)


def _sheets(audit: Audit, schedule: Schedule, states: Sequence[State]) -> Iterator[Sheet]:
    """A change is made under the load of the period that begins, from the set-points of the one that ends."""
    for event in schedule.events:
        subject, goal = f"the event in period {event.period}", states[event.period]
        if event.period == 0:
            yield sheet_from_given(audit, subject, event.steps, goal)
        else:
            before = states[event.period - 1]
            start = State(before.open, before.sops, period=event.period)
            yield sheet_from(audit, subject, start, event.steps, goal)
