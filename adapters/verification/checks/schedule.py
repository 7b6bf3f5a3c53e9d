"""Whether a schedule adds up, and which of its periods pandapower solves."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from adapters.verification.checks.converters import check_set_points, check_sites
from adapters.verification.checks.limits import check_operations, check_verdict
from adapters.verification.checks.switching import SwitchingRules, check_steps
from schemas.feeder import Feeder
from schemas.profiles import Profiles
from schemas.schedule import Schedule
from schemas.study import Study

SHORT_HORIZON_PERIODS = 200


def periods_to_solve(schedule: Schedule, extremes: set[int]) -> list[int]:
    """All of a short horizon. Of a long one, the extremes and the period of most loss in each state."""
    periods = schedule.periods
    if len(periods) <= SHORT_HORIZON_PERIODS:
        return list(range(len(periods)))
    by_loss = sorted(range(len(periods)), key=lambda index: periods[index].loss_kw)
    return sorted(extremes.union({periods[index].state: index for index in by_loss}.values()))


def extreme_periods(schedule: Schedule, feeder: Feeder, profiles: Profiles) -> set[int]:
    """Those of most loss and loading, and of highest and lowest voltage, load, generation and net load."""
    loads = len(feeder.loads)
    scale_kw = profiles.p_scale_kw * [part.in_service for part in (*feeder.loads, *feeder.generators)]
    load_kw, generation_kw = (
        profiles.values @ np.bincount(profiles.p_series[part], scale_kw[part], profiles.values.shape[1])
        for part in (slice(loads), slice(loads, None))
    )
    figures = np.array(
        [(p.loss_kw, -p.vmin_pu, p.vmax_pu, p.max_loading_percent or 0) for p in schedule.periods]
    )
    powers_kw = np.column_stack([load_kw, generation_kw, load_kw - generation_kw])
    return set(np.hstack([figures, powers_kw, -powers_kw]).argmax(axis=0).tolist())


def check_shape(schedule: Schedule, profiles: Profiles) -> Iterator[str]:
    """The periods are those of the profiles, and each has a state."""
    periods = schedule.periods
    if len(periods) != len(profiles.times) or not np.allclose([p.hours for p in periods], profiles.hours):
        yield "its periods are not those of the profiles"
    if not all(0 <= period.state < len(schedule.states) for period in periods):
        yield "a period has no switch state"


def check_schedule(schedule: Schedule, rules: SwitchingRules) -> Iterator[str]:
    """All that needs no power flow, in every period."""
    for index, state in enumerate(schedule.states):
        yield from (f"in state {index}, {problem}" for problem in rules.check_state(state))
    yield from _check_sops(schedule, rules)
    yield from _check_changes(schedule, rules)
    yield from _check_energy(schedule)
    yield from check_verdict(schedule.feasible, schedule.violations)
    if schedule.feasible and not all(period.feasible for period in schedule.periods):
        yield "it is marked feasible, but has periods that are not"


def _check_sops(schedule: Schedule, rules: SwitchingRules) -> Iterator[str]:
    """The converters of all periods together must be one set, whose sites are open in every state."""
    units = {
        (s.site, s.end, s.rating_mva, s.installed): s for period in schedule.periods for s in period.sops
    }
    always_open = set.intersection(*map(set, schedule.states))
    yield from check_sites(list(units.values()), always_open, rules)
    for index, period in enumerate(schedule.periods):
        yield from (f"in period {index}, {problem}" for problem in check_set_points(period.sops, rules.study))


def _check_changes(schedule: Schedule, rules: SwitchingRules) -> Iterator[str]:
    states = [frozenset(state) for state in schedule.states]
    steps = {event.period: event.steps for event in schedule.events}
    changes: dict[int, frozenset[str]] = {}
    sequence = [rules.given, *(states[period.state] for period in schedule.periods)]
    for index, (before, after) in enumerate(pairwise(sequence)):
        if before is not after and before != after:
            changes[index] = before ^ after
        if index in changes or index in steps:
            problems = check_steps(before, steps.get(index, ()), after)
            yield from (f"in period {index}, {problem}" for problem in problems)
    counted = sum(map(len, changes.values()))
    too_many = _breaks_operation_limits(schedule, changes, rules.study)
    yield from check_operations(schedule.switch_ops, counted, too_many, schedule.violations)


def _breaks_operation_limits(schedule: Schedule, changes: dict[int, frozenset[str]], study: Study) -> bool:
    settings = study.schedule
    by_switch = Counter(switch for moved in changes.values() for switch in moved)
    by_day = Counter(schedule.periods[index].time.date() for index, moved in changes.items() for _ in moved)
    counts = (
        (by_switch.total(), study.max_switch_ops),
        (max(by_switch.values(), default=0), settings.max_ops_per_switch),
        (max(by_day.values(), default=0), settings.max_ops_per_day),
    )
    starts_h = np.cumsum([0.0, *(period.hours for period in schedule.periods)])[list(changes)]
    too_soon = bool((np.diff(starts_h) < settings.min_hours_between - 1e-6).any())
    return too_soon or any(limit is not None and count > limit for count, limit in counts)


def _check_energy(schedule: Schedule) -> Iterator[str]:
    energy_kwh = math.fsum(period.loss_kw * period.hours for period in schedule.periods)
    if not math.isclose(schedule.energy_loss_kwh, energy_kwh, rel_tol=1e-9, abs_tol=1e-6):
        yield f"its energy loss is {schedule.energy_loss_kwh:.3f} kWh, but adds up to {energy_kwh:.3f}"
