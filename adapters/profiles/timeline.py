"""Puts the rows of every series in time, checks them, and finds the periods that they make together."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo

import numpy as np
from numpy.typing import NDArray

from adapters.profiles import clock
from adapters.profiles.clock import Seconds
from adapters.profiles.layout import DURATION, Layout, Series
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.profiles.stamps import HOUR_S, read_stamps
from adapters.profiles.steps import is_even
from adapters.profiles.track import Fault, Track
from schemas.findings import Severity
from schemas.reading import InputSettings

_SET_ZONE = "Set `time_zone` under [input] in the study"


@dataclass(frozen=True)
class Timeline:
    times: tuple[datetime, ...]
    hours: NDArray[np.float64]
    starts_s: Seconds
    tracks: dict[Series, Track]

    def holding(self, series: Series) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """For each period, which of the series' own rows holds, and for how many hours that row does."""
        track = self.tracks[series]
        rows = np.searchsorted(track.times_s, self.starts_s, side="right") - 1
        return track.order[rows], track.lengths_s[rows] / HOUR_S


def build_timeline(
    sheet: Sheet, layout: Layout, used: list[Series], settings: InputSettings, remarks: Remarks
) -> Timeline:
    column = _TimeColumn(sheet, layout, used, settings.day_first, remarks)
    zone: tzinfo | None = clock.named_zone(settings.time_zone) if settings.time_zone else None
    tracks = column.tracks(zone or UTC)
    if zone is None and column.bare.all():
        zone, tracks = column.infer_zone(tracks)
    elif zone is None and column.bare.any():
        column.refuse_mixed_offsets()
    column.report(fault for track in tracks.values() for fault in track.faults())
    starts_s = np.unique(np.concatenate([track.times_s for track in tracks.values()]))
    end_s = max(tracks.values(), key=lambda track: (track.times_s[-1], len(track.rows))).end_s
    offsets_s = clock.offsets_in(zone, starts_s) if zone else column.written_offsets_s(tracks, starts_s)
    times = clock.local_times(starts_s, offsets_s)
    column.report(fault for track in tracks.values() for fault in track.shortfalls(starts_s, times, end_s))
    column.note_lengths(tracks.values())
    by_series = {series: tracks[column.key(series)] for series in used}
    return Timeline(times, np.diff(starts_s, append=end_s) / HOUR_S, starts_s, by_series)


class _TimeColumn:
    """The times of the rows in use. A long table repeats each, so every distinct text is read once."""

    def __init__(
        self, sheet: Sheet, layout: Layout, used: list[Series], day_first: bool | None, remarks: Remarks
    ) -> None:
        self.layout, self.remarks = layout, remarks
        self.rows = np.array(sheet.rows)
        self.leaders = {self.key(series): series for series in reversed(used)}
        in_use = np.unique(np.concatenate([series.places for series in self.leaders.values()]))
        numbers: dict[str, int] = {}
        self.stamp_of = np.zeros(len(self.rows), dtype=np.int64)
        self.stamp_of[in_use] = [numbers.setdefault(layout.times[at], len(numbers)) for at in in_use.tolist()]
        self.texts = np.array(list(numbers), dtype=object)
        self.first_rows = self.rows[in_use[np.unique(self.stamp_of[in_use], return_index=True)[1]]].tolist()
        self.durations_s = None
        if layout.duration_column is not None:
            self.durations_s = np.zeros(len(self.rows))
            with remarks.essential():
                self.durations_s[in_use] = sheet.numbers(layout.duration_column, in_use, remarks) * HOUR_S
        self.stamps = read_stamps(list(numbers), self.first_rows, layout.time_heading, day_first, remarks)
        if layout.in_utc:
            self.stamps = replace(self.stamps, offset_s=np.nan_to_num(self.stamps.offset_s))
        self.bare = np.isnan(self.stamps.offset_s)

    @staticmethod
    def key(series: Series) -> int:
        """The same for all series that stand on the same rows."""
        return int(series.places[0])

    def tracks(self, zone: tzinfo) -> dict[int, Track]:
        instants = clock.locate(self.stamps, zone)
        return {key: self._track(series, instants, zone) for key, series in sorted(self.leaders.items())}

    def _track(self, series: Series, instants: clock.Instants, zone: tzinfo) -> Track:
        stamps = self.stamp_of[series.places]
        order = np.arange(len(stamps))
        if 2 * np.count_nonzero(np.diff(instants.before_s[stamps]) < 0) >= len(stamps):  # newest first
            order = order[::-1]
        times_s = instants.of_series(stamps[order])
        if self.layout.long:
            by_time = np.argsort(times_s, kind="stable")
            order, times_s = order[by_time], times_s[by_time]
        places, stamps = series.places[order], stamps[order]
        return Track(
            title=series.title if self.layout.long else None,
            zone=str(zone),
            order=order,
            rows=self.rows[places],
            texts=self.texts[stamps],
            times_s=times_s,
            offsets_s=self.stamps.wall_s[stamps] - times_s,
            clock_shift_s=(instants.after_s - instants.before_s)[stamps],
            durations_s=None if self.durations_s is None else self.durations_s[places].round(),
        )

    def infer_zone(self, in_utc: dict[int, Track]) -> tuple[tzinfo, dict[int, Track]]:
        """UTC, unless the times skip or repeat an hour just when the clocks of some zone do."""
        faults = _faults(in_utc)
        for name in clock.COMMON_ZONES if faults else ():
            tracks = self.tracks(zone := clock.named_zone(name))
            left = {fault.row for fault in _faults(tracks)}
            if left < {fault.row for fault in faults}:
                row = next(fault.row for fault in faults if fault.row not in left)
                cause = (
                    f"The times give no zone, but here their clock changes as in {name}. They are read so."
                )
                self._add("warning", Fault("time_zone_assumed", cause, f"{_SET_ZONE}.", row))
                return zone, tracks
        cause = "The times give no zone, so they are read as UTC."
        self.remarks.add("info", "time_zone_assumed", cause, f"{_SET_ZONE} if they are local.")
        return UTC, in_utc

    def refuse_mixed_offsets(self) -> None:
        at = int(self.bare.argmax())
        cause = f"'{self.texts[at]}' has no UTC offset, though other times have one."
        self.report([Fault("mixed_offsets", cause, f"{_SET_ZONE}, or add the offset.", self.first_rows[at])])

    def written_offsets_s(self, tracks: dict[int, Track], starts_s: Seconds) -> Seconds:
        offsets_s = np.zeros_like(starts_s)
        for track in reversed(tracks.values()):
            offsets_s[np.searchsorted(starts_s, track.times_s)] = track.offsets_s
        return offsets_s

    def note_lengths(self, tracks: Iterable[Track]) -> None:
        """Says so where the lengths of periods rest on a rule that the writer may not have meant."""
        for track in tracks if self.durations_s is None else ():
            if len(track.rows) == 1:
                cause, fix = "There is only one time. It holds for an hour.", f"Or add a column {DURATION}."
                self._add("warning", Fault("single_period", cause, fix, int(track.rows[0])))
                return
            if not is_even(track.lengths_s):
                self._add("warning", track.unevenness())
                return

    def report(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            self._add("error", fault)
        self.remarks.stop_on_error()

    def _add(self, severity: Severity, fault: Fault) -> None:
        heading = self.layout.time_heading
        self.remarks.add(severity, fault.code, fault.cause, fault.fix, row=fault.row, column=heading or None)


def _faults(tracks: dict[int, Track]) -> list[Fault]:
    """Those of the first track, which are enough to tell one zone from another."""
    return list(next(iter(tracks.values())).faults())
