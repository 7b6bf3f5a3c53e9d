"""The study's limits on operations, and how a path stands to them."""

from collections.abc import Iterator

import numpy as np

from hsop.model.arrays import Array
from hsop.model.problem import Problem
from hsop.search.schedule.paths import Calendar, OpLimits
from schemas.plan import Violation
from schemas.profiles import Profiles
from schemas.study import Study

SAME_HOURS = 1e-7


def calendar_of(study: Study, profiles: Profiles) -> Calendar:
    """Days follow the profiles' own clock, and the time between changes their lengths."""
    days = np.array([time.toordinal() for time in profiles.times])
    starts_h = np.cumsum(profiles.hours) - profiles.hours
    released = np.searchsorted(starts_h, starts_h + study.schedule.min_hours_between - SAME_HOURS)
    return Calendar(days - days.min(), np.maximum(released, np.arange(1, len(days) + 1)))


def limits_of(study: Study) -> OpLimits:
    """As the study states them."""
    return OpLimits(study.max_switch_ops, study.schedule.max_ops_per_day, study.schedule.max_ops_per_switch)


def allows(limits: OpLimits, ops: int) -> bool:
    """Whether one change may move this many switches."""
    needs = ops, ops, min(ops, 1)
    return all(limit is None or need <= limit for need, limit in zip(needs, limits, strict=True))


def broken_limits(problem: Problem, days: Array, moved: Array) -> Iterator[Violation]:
    """`days` and `moved` give the day and the edges of each change."""
    limits, by_edge = limits_of(problem.study), moved.sum(axis=0)
    counts: list[tuple[str | None, int, int | None]] = [
        (None, moved.sum(), limits.total),
        (None, np.bincount(days, moved.sum(axis=1), 1).max(), limits.per_day),
        *(
            (problem.network.parts[edge].id, by_edge[edge], limits.per_switch)
            for edge in np.flatnonzero(by_edge)
        ),
    ]
    for element, count, limit in counts:
        if limit is not None and count > limit:
            yield Violation(kind="switch_ops", element=element, value=count, limit=limit)
