"""Whether a schedule adds up. Nothing here takes a power flow, so it covers every period."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from adapters.verification.checks.converters import check_set_points, check_sites
from adapters.verification.checks.figures import compare
from adapters.verification.checks.limits import check_operations, check_verdict
from adapters.verification.checks.switching import SwitchingRules, listed
from schemas.profiles import Profiles
from schemas.schedule import Schedule
from schemas.study import Study

ROUNDING_SHARE = 1e-9


def check_shape(schedule: Schedule, profiles: Profiles) -> Iterator[str]:
    """The periods are those of the profiles, each has a state, and each event has a period."""
    periods, starts = schedule.periods, [event.period for event in schedule.events]
    if tuple(p.time for p in periods) != profiles.times or not np.allclose(
        [p.hours for p in periods], profiles.hours
    ):
        yield "its periods are not those of the profiles"
    if not all(0 <= period.state < len(schedule.states) for period in periods):
        yield "a period has no switch state"
    if any(earlier >= later for earlier, later in pairwise([-1, *starts, len(periods)])):
        yield "its events are not in periods of the profiles, one to a period and in order"


def check_schedule(schedule: Schedule, rules: SwitchingRules) -> Iterator[str]:
    """Its states, SOPs, operations, sums and verdicts."""
    for index, state in enumerate(schedule.states):
        yield from (f"in state {index}, {problem}" for problem in rules.check_state(state))
    yield from _check_sops(schedule, rules)
    yield from _check_changes(schedule, rules)
    periods = schedule.periods
    for what, energy_kwh, powers_kw in (
        ("its energy loss", schedule.energy_loss_kwh, [period.loss_kw for period in periods]),
        ("the given grid's energy loss", schedule.given_energy_loss_kwh, [p.given_loss_kw for p in periods]),
        ("the energy drawn", schedule.source_energy_kwh, [period.source_kw for period in periods]),
    ):
        yield from _check_sum(what, energy_kwh, powers_kw, [period.hours for period in periods])
    yield from check_verdict(schedule.feasible, schedule.violations)
    if schedule.feasible and not all(period.feasible for period in periods):
        yield "it is marked feasible, but has periods that are not"
    if schedule.safe != all(step.safe for event in schedule.events for step in event.steps):
        yield f"it is marked {'safe' if schedule.safe else 'unsafe'}, but its steps say otherwise"


def _check_sum(
    what: str, energy_kwh: float | None, powers_kw: Sequence[float | None], hours: Sequence[float]
) -> Iterator[str]:
    parts_kwh = [power * length for power, length in zip(powers_kw, hours, strict=True) if power is not None]
    total_kwh = math.fsum(parts_kwh) if len(parts_kwh) == len(hours) else None
    yield from compare(what, energy_kwh, total_kwh, 1e-6 + ROUNDING_SHARE * sum(map(abs, parts_kwh)), "kWh")


def _check_sops(schedule: Schedule, rules: SwitchingRules) -> Iterator[str]:
    """All periods have the same converters, whose sites are open in every state."""
    sets = {
        tuple((s.site, s.end, s.rating_mva, s.installed) for s in p.sops): p.sops for p in schedule.periods
    }
    always_open = set.intersection(*map(set, schedule.states))
    for sops in sets.values():
        yield from check_sites(sops, always_open, rules)
    if len(sets) > 1:
        yield "its SOPs are not the same in every period"
    for index, period in enumerate(schedule.periods):
        yield from (f"in period {index}, {problem}" for problem in check_set_points(period.sops, rules.study))


def _check_changes(schedule: Schedule, rules: SwitchingRules) -> Iterator[str]:
    states = [frozenset(state) for state in schedule.states]
    sequence = [rules.given, *(states[period.state] for period in schedule.periods)]
    changes = {
        index: before ^ after
        for index, (before, after) in enumerate(pairwise(sequence))
        if before is not after and before != after
    }
    with_steps = {event.period for event in schedule.events}
    for index in sorted(changes.keys() - with_steps):
        yield f"in period {index}, its steps leave {listed(changes[index])} in the wrong state"
    if 0 not in with_steps and any(not sop.installed for sop in schedule.periods[0].sops):
        yield "no step starts its new SOPs"
    starts_h = np.cumsum([0.0, *(period.hours for period in schedule.periods)])[list(changes)]
    if (np.diff(starts_h) < rules.study.schedule.min_hours_between - 1e-6).any():
        yield "it breaks a limit on switch operations: the least time between two changes"
    broken = _broken_limits(schedule, changes, rules.study)
    yield from check_operations(
        schedule.switch_ops, sum(map(len, changes.values())), broken, schedule.violations
    )


def _broken_limits(
    schedule: Schedule, changes: dict[int, frozenset[str]], study: Study
) -> set[tuple[str | None, float, float]]:
    by_switch = Counter(switch for moved in changes.values() for switch in moved)
    by_day = Counter(schedule.periods[index].time.date() for index, moved in changes.items() for _ in moved)
    counts: list[tuple[str | None, int, int | None]] = [
        (None, by_switch.total(), study.max_switch_ops),
        (None, max(by_day.values(), default=0), study.schedule.max_ops_per_day),
        *((switch, count, study.schedule.max_ops_per_switch) for switch, count in by_switch.items()),
    ]
    return {(switch, count, limit) for switch, count, limit in counts if limit is not None and count > limit}
