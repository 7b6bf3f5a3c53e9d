"""Puts the rows of every series in time, checks them, and finds the periods that they make together."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo
from functools import reduce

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
from adapters.profiles.zones import StatedZone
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
    zone, tracks = column.place(clock.named_zone(settings.time_zone) if settings.time_zone else None)
    column.report(fault for track in tracks.values() for fault in track.faults())
    starts_s = reduce(np.union1d, {id(track.times_s): track.times_s for track in tracks.values()}.values())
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
        self.rows = sheet.rows
        self.leaders = {self.key(series): series for series in reversed(used)}
        times, unused = layout.times, len(self.rows)
        first_places = np.full(len(times.texts), unused, dtype=np.int32)
        for series in self.leaders.values():
            np.minimum.at(first_places, times.text_of[series.places], series.places)
        in_use = np.argsort(first_places)[: np.count_nonzero(first_places < unused)]
        self.stamp_of_text = np.zeros(len(times.texts), dtype=np.int32)
        self.stamp_of_text[in_use] = np.arange(len(in_use))
        self.texts = np.array(times.texts, dtype=object)[in_use]
        self.first_rows = self.rows[first_places[in_use]].tolist()
        self.durations_s: dict[int, NDArray[np.float64]] = {}
        if layout.duration_column is not None:
            with remarks.essential():
                for key, series in self.leaders.items():
                    durations = sheet.numbers(layout.duration_column, series.places, remarks)
                    self.durations_s[key] = (
                        durations.clip(-1e6, 1e6) * layout.duration_unit_h * HOUR_S
                    ).round()
        self.stamps = read_stamps(self.texts.tolist(), self.first_rows, times.heading, day_first, remarks)
        self.bare = np.isnan(self.stamps.offset_s)

    @staticmethod
    def key(series: Series) -> int:
        """The same for all series that stand on the same rows."""
        return int(series.places[0])

    def place(self, named: tzinfo | None) -> tuple[tzinfo | None, dict[int, Track]]:
        """The zone in which days begin, unless each time's own offset sets that, and the tracks."""
        stated = self.layout.times.zone if self.bare.any() else None
        if stated and stated.certain:
            return named or stated.zone, self.tracks(stated.zone or UTC)
        if named or not self.bare.any():
            zone, tracks = named, self.tracks(named or UTC)
        elif stated or self.bare.all():
            zone, tracks = self._infer_zone(stated)
        else:
            self.refuse_mixed_offsets()
        if stated:
            cause = f"The heading's {stated.name} may or may not have summer time. Times are read in {zone}."
            fix = f"If that is wrong, s{_SET_ZONE[1:]}, or put the offset in the heading, as in (UTC+1)."
            self.remarks.add("warning", "time_zone_assumed", cause, fix, column=self.layout.times.heading)
        return zone, tracks

    def tracks(self, zone: tzinfo) -> dict[int, Track]:
        """Series with the same times share their arrays, or a long table would need them for every row."""
        instants = clock.locate(self.stamps, zone)
        tracks, by_stamps = {}, dict[bytes, Track]()
        for key, series in sorted(self.leaders.items()):
            stamps = self.stamp_of_text[self.layout.times.text_of[series.places]]
            if (like := by_stamps.get(stamps.tobytes())) is None:
                like = by_stamps[stamps.tobytes()] = self._track(stamps, instants, zone)
            tracks[key] = replace(
                like,
                title=series.title if self.layout.long else None,
                rows=self.rows[series.places[like.order]],
                durations_s=self.durations_s[key][like.order] if self.durations_s else None,
            )
        return tracks

    def _track(self, stamps: NDArray[np.int32], instants: clock.Instants, zone: tzinfo) -> Track:
        order = np.arange(len(stamps))
        if 2 * np.count_nonzero(np.diff(instants.before_s[stamps]) < 0) >= len(stamps):  # newest first
            order = order[::-1]
        times_s = instants.of_series(stamps[order])
        if self.layout.long:
            by_time = np.argsort(times_s, kind="stable")
            order, times_s = order[by_time], times_s[by_time]
        stamps = stamps[order]
        return Track(
            zone=str(zone),
            order=order,
            texts=self.texts[stamps],
            times_s=times_s,
            offsets_s=(self.stamps.wall_s + self.stamps.elapsed_s)[stamps] - times_s,
            clock_shift_s=(instants.after_s - instants.before_s)[stamps],
        )

    def _infer_zone(self, stated: StatedZone | None) -> tuple[tzinfo, dict[int, Track]]:
        """The heading's offset or UTC, unless the times skip or repeat an hour when some zone's clocks do."""
        fixed = stated.zone if stated and stated.zone else UTC
        unchanging = self.tracks(fixed)
        faults = _faults(unchanging)
        for name in filter(None, (stated and stated.civil, *clock.COMMON_ZONES)) if faults else ():
            tracks = self.tracks(zone := clock.named_zone(name))
            left = {fault.row for fault in _faults(tracks)}
            if left < {fault.row for fault in faults}:
                row = next(fault.row for fault in faults if fault.row not in left)
                cause = (
                    f"The times give no zone, but here their clock changes as in {name}. They are read so."
                )
                self._add("warning", Fault("time_zone_assumed", cause, f"{_SET_ZONE}.", row))
                return zone, tracks
        if not stated:
            cause = "The times give no zone, so they are read as UTC."
            self.remarks.add("info", "time_zone_assumed", cause, f"{_SET_ZONE} if they are local.")
        return fixed, unchanging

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
        for track in () if self.durations_s else tracks:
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
        heading = self.layout.times.heading
        self.remarks.add(severity, fault.code, fault.cause, fault.fix, row=fault.row, column=heading or None)


def _faults(tracks: dict[int, Track]) -> list[Fault]:
    """Those of the first track, which are enough to tell one zone from another."""
    return list(next(iter(tracks.values())).faults())
