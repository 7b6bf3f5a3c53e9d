"""Places wall-clock times on the line of real time, across clock changes."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.stamps import DAY_S, EPOCH, Stamps
from schemas.findings import InputError

Seconds = NDArray[np.int64]

# One zone for each widespread rule of when clocks change.
COMMON_ZONES = (
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "Australia/Sydney",
    "Pacific/Auckland",
)


@dataclass(frozen=True)
class Instants:
    """For each stamp, the Unix time that it means before a clock change and after one.

    They differ only in the hour that clocks repeat (`before_s < after_s`) or skip (`before_s > after_s`).
    """

    before_s: Seconds
    after_s: Seconds

    def of_series(self, stamps: NDArray[np.int32]) -> Seconds:
        """The times of one series. In the repeated hour, the second pass begins where time steps back."""
        times_s, after_s = self.before_s[stamps], self.after_s[stamps]
        latest_s: dict[int, int] = {}
        for at in np.flatnonzero(times_s < after_s):
            night = int(times_s[at] // (7 * DAY_S))
            if night in latest_s and times_s[at] <= latest_s[night]:
                times_s[at] = after_s[at]
            latest_s[night] = times_s[at]
        return times_s


def named_zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        cause, fix = f"'{name}' is not a time zone.", "Give an IANA name, such as Europe/Stockholm or UTC."
        raise InputError.of("unknown_time_zone", cause, fix, column="input.time_zone") from None


def locate(stamps: Stamps, zone: tzinfo) -> Instants:
    """A stamp's own offset counts where it has one, and the zone's otherwise."""
    bare = np.isnan(stamps.offset_s)
    offsets_s = np.tile(np.nan_to_num(stamps.offset_s).astype(np.int64), (2, 1))
    days = stamps.wall_s // DAY_S
    known_days, day_of = np.unique(days, return_inverse=True)
    at_start, at_end = (
        np.array([_offset_s(day * DAY_S + edge, zone, fold) for day in known_days.tolist()])[day_of]
        for edge, fold in ((0, 0), (DAY_S, 1))
    )
    offsets_s[:, bare] = at_start[bare]
    for at in np.flatnonzero(bare & (at_start != at_end)):
        offsets_s[:, at] = [_offset_s(int(stamps.wall_s[at]), zone, fold) for fold in (0, 1)]
    return Instants(*(stamps.wall_s + stamps.elapsed_s - offsets_s))


def _offset_s(wall_s: int, zone: tzinfo, fold: int) -> int:
    return _seconds(zone.utcoffset((EPOCH + timedelta(seconds=wall_s)).replace(fold=fold)))


def offsets_in(zone: tzinfo, times_s: Seconds) -> Seconds:
    return np.array([_seconds(datetime.fromtimestamp(at, zone).utcoffset()) for at in times_s.tolist()])


def _seconds(offset: timedelta | None) -> int:
    return int(offset.total_seconds()) if offset else 0


def local_times(times_s: Seconds, offsets_s: Seconds) -> tuple[datetime, ...]:
    """Times with fixed offsets: two that shared a named zone would subtract wrongly across a clock change."""
    pairs = zip(times_s.tolist(), offsets_s.tolist(), strict=True)
    return tuple(datetime.fromtimestamp(at, _fixed_zone(offset)) for at, offset in pairs)


@cache
def _fixed_zone(offset_s: int) -> tzinfo:
    return timezone(timedelta(seconds=offset_s)) if offset_s else UTC
