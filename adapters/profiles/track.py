"""The times of one series, and all that can be wrong with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.clock import Seconds
from adapters.profiles.layout import DURATION
from adapters.profiles.stamps import HOUR_S
from adapters.profiles.steps import find_gaps, in_words, is_even

# A duration such as 0.333 hours is not exact.
_DURATION_TOLERANCE_S = 30
_NO_CLOCK_CHANGES = (
    "If the file ignores clock changes, give a zone that has none, such as Etc/GMT-1 for UTC+1."
)


class Fault(NamedTuple):
    code: str
    cause: str
    fix: str
    row: int


@dataclass(frozen=True)
class Track:
    """Rows that follow one another in time. Every array has an entry for each of them."""

    zone: str
    order: NDArray[np.int64]
    """Where each stands among the series' rows in the file."""
    texts: NDArray[np.object_]
    times_s: Seconds
    offsets_s: Seconds
    clock_shift_s: Seconds
    """Positive in the hour that clocks repeat, and negative in the one that they skip."""
    title: str | None = None
    """The series, where the file's other rows belong to others."""
    rows: Sequence[int] | NDArray[np.int32] = ()
    durations_s: NDArray[np.float64] | None = None

    @property
    def lengths_s(self) -> Seconds:
        """A row holds until the next, and the last as long as the one before."""
        steps_s = np.diff(self.times_s)
        if self.durations_s is not None:
            return np.append(steps_s, int(self.durations_s[-1]))
        return np.append(steps_s, steps_s[-1] if len(steps_s) else HOUR_S)

    @property
    def end_s(self) -> int:
        return int(self.times_s[-1] + self.lengths_s[-1])

    def faults(self) -> Iterator[Fault]:
        real = self.clock_shift_s >= 0
        for at in np.flatnonzero(~real):
            cause = f"{self._name(at)} does not exist in {self.zone}, where the clocks skip it."
            yield self._fault("skipped_time", cause, f"Delete the row. {_NO_CLOCK_CHANGES}", at)
        _, first_seen = np.unique(self.times_s[real], return_index=True)
        by_time = np.flatnonzero(real)[first_seen]
        yield from self._repeats(by_time, real)
        yield from self._disorder(np.sort(by_time))
        yield from (
            self._gaps(by_time) if self.durations_s is None else self._misfits(by_time, self.durations_s)
        )

    def _repeats(self, by_time: NDArray[np.int64], real: NDArray[np.bool_]) -> Iterator[Fault]:
        repeats = np.setdiff1d(np.flatnonzero(real), by_time)
        firsts = by_time[np.searchsorted(self.times_s[by_time], self.times_s[repeats])]
        fix = "Delete or correct one of the two. If a clock change repeats it, set `time_zone` under [input]."
        for at, first in zip(repeats, firsts, strict=True):
            yield self._fault("repeated_time", f"{self._name(at)} repeats row {self.rows[first]}.", fix, at)

    def _disorder(self, kept: NDArray[np.int64]) -> Iterator[Fault]:
        for step in np.flatnonzero(np.diff(self.times_s[kept]) < 0):
            before, at = kept[step : step + 2]
            cause = f"{self._name(at)} is earlier than '{self.texts[before]}' in row {self.rows[before]}."
            yield self._fault("time_out_of_order", cause, "Correct the time, or sort the rows by time.", at)

    def _gaps(self, by_time: NDArray[np.int64]) -> Iterator[Fault]:
        steps_s = np.diff(self.times_s[by_time])
        for step, usual_s in find_gaps(steps_s):
            before, at = by_time[step : step + 2]
            cause = f"{self._distance(before, at)}, where the step is {in_words(usual_s)}."
            fix = f"Fill the gap. If that row is meant to hold so long, add a column {DURATION}."
            if self.clock_shift_s[before] > 0:
                fix = f"In {self.zone} that hour comes twice: add its second pass. {_NO_CLOCK_CHANGES}"
            yield self._fault("time_gap", cause, fix, at)

    def _misfits(self, by_time: NDArray[np.int64], durations_s: NDArray[np.float64]) -> Iterator[Fault]:
        for at in np.flatnonzero(durations_s <= 0):
            yield self._fault("bad_duration", f"Its {DURATION} is not above zero.", "Give it in hours.", at)
        excess_s = np.diff(self.times_s[by_time]) - durations_s[by_time[:-1]]
        for step in np.flatnonzero(np.abs(excess_s) > _DURATION_TOLERANCE_S):
            before, at = by_time[step : step + 2]
            cause = f"{self._distance(before, at)}, whose {DURATION} is {durations_s[before] / HOUR_S:g}."
            code = "time_gap" if excess_s[step] > 0 else "bad_duration"
            yield self._fault(code, cause, "Make each row last until the next.", at)

    def shortfalls(self, starts_s: Seconds, times: Sequence[datetime], end_s: int) -> Iterator[Fault]:
        """A series may be coarser than the others, but only evenly so, and over the same horizon."""
        if self.times_s[0] > starts_s[0]:
            missing = 0
        elif self.end_s <= starts_s[-1]:
            missing = int(np.searchsorted(starts_s, self.end_s))
        elif len(self.times_s) < len(starts_s) and self.durations_s is None and not self._fills_evenly(end_s):
            missing = int(np.isin(starts_s, self.times_s).argmin())
        else:
            return
        cause = f"'{self.title}' has no value for {times[missing]:%Y-%m-%d %H:%M%z}, though others have."
        near = min(int(np.searchsorted(self.times_s, starts_s[missing])), len(self.rows) - 1)
        yield self._fault("time_gap", cause, "Add the row, so that all series cover the same times.", near)

    def _fills_evenly(self, end_s: int) -> bool:
        return self.end_s == end_s and is_even(self.lengths_s)

    def unevenness(self) -> Fault:
        at = int(self.lengths_s.argmax())
        shortest, longest = in_words(self.lengths_s.min()), in_words(self.lengths_s[at])
        cause = (
            f"The steps are uneven, from {shortest} up to {longest} in this row. Each holds until the next."
        )
        return self._fault("uneven_steps", cause, f"If that is meant, a column {DURATION} says so.", at)

    def _distance(self, before: int, at: int) -> str:
        step = in_words(self.times_s[at] - self.times_s[before])
        return f"{self._name(at)} comes {step} after '{self.texts[before]}' in row {self.rows[before]}"

    def _name(self, at: int | np.integer) -> str:
        return f"'{self.texts[at]}'" + (f" of '{self.title}'" if self.title else "")

    def _fault(self, code: str, cause: str, fix: str, at: int | np.integer) -> Fault:
        return Fault(code, cause, fix, int(self.rows[int(at)]))
