"""Turns the text of a time column into wall-clock times and UTC offsets."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.dates import DateReadings, is_dotted, read_date
from adapters.profiles.remarks import Remarks

EPOCH = datetime(1970, 1, 1)
HOUR_S = 3600
DAY_S = 24 * HOUR_S
NOMINAL_DAY = date(2000, 1, 1)
"""Where a day's times are put when they come with no date."""

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
ZONE_HOURS = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1},
    **{"CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3},
    **{"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7},
    **{"AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13},
}
_STAMP = re.compile(
    r"""(?:(?P<date>.*?[\d.])(?:T|_|,?\ (?:(?:at|kl\.?|klo|-)\ )?))??
    (?P<hour>\d{1,2})
    (?:[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?|(?=\ ?[ap]\.?m))
    \ ?(?:(?P<half>[ap])\.?m\.?|uhr|h)?
    \ ?\(?(?P<zone>[a-z]{1,4})?
    \ ?(?P<offset>[+-]\d{1,2}(?::?\d\d)?)?\)?
    (?:\ [a-z]{3,4}|\[[\w/+-]+\])?""",
    re.IGNORECASE | re.VERBOSE,
)
_COMPACT = re.compile(r"^(\d{8})[T _]?(\d\d)(\d\d)(\d\d)?(?=$|[Z+-])")
# An interval, such as "01.01.2026 00:00 - 01.01.2026 01:00" or "00:00-00:15", is read by its start.
_INTERVAL = re.compile(r"(.*\d:\d\d.*?) [-\u2013] .*\d:\d\d.*|(\d\d?:\d\d)[-\u2013]\d\d?:\d\d")
_ELAPSED = re.compile(r"(.*)00:00 and (\d{1,8}) minutes")
_NUMBER = re.compile(r"\d{5,13}(?:[.,]\d+)?")
_LONGEST_STAMP = 100


@dataclass(frozen=True)
class Stamps:
    """Times as written: seconds from 1970 on the writer's clock, and its offset from UTC or NaN."""

    wall_s: NDArray[np.int64]
    offset_s: NDArray[np.float64]
    elapsed_s: NDArray[np.int64]
    """Real time that has passed since, which a clock change does not alter."""


class _Written(NamedTuple):
    date: str
    clock_s: int = 0
    offset_s: float = math.nan
    elapsed_s: int = 0


def elapsed(minutes: int) -> str:
    """The text for a time that is counted from midnight, as numbered periods are."""
    return f"00:00 and {minutes} minutes"


def read_stamps(
    texts: Sequence[str], rows: Sequence[int], column: str, day_first: bool | None, remarks: Remarks
) -> Stamps:
    written = [_take_apart(text) for text in texts]
    first_rows: dict[str, int] = {}
    for parts, row in zip(written, rows, strict=True):
        if parts:
            first_rows.setdefault(parts.date, row)
    with remarks.essential():
        days = _read_days(first_rows, column, day_first, remarks)
    wall_s, offset_s, elapsed_s = [], [], []
    for text, parts, row in zip(texts, written, rows, strict=True):
        if parts and (day := days[parts.date]):
            wall_s.append((day - EPOCH.date()).days * DAY_S + parts.clock_s)
            offset_s.append(parts.offset_s)
            elapsed_s.append(parts.elapsed_s)
        else:
            cause = f"'{text[:_LONGEST_STAMP]}' is not a date and time." if text else "The time is missing."
            fix = "Write it like 2026-06-17 14:30."
            remarks.add("error", "bad_time", cause, fix, row=row, column=column)
    if len(wall_s) < len(texts):
        remarks.stop_on_error()
    return Stamps(np.array(wall_s, dtype=np.int64), np.array(offset_s), np.array(elapsed_s, dtype=np.int64))


def _take_apart(text: str) -> _Written | None:
    text = " ".join(text.split())
    if not text or len(text) > _LONGEST_STAMP:
        return None
    if later := _ELAPSED.fullmatch(text):
        return _Written(later[1].strip(), elapsed_s=60 * int(later[2]))
    if interval := _INTERVAL.fullmatch(text):
        text = interval[1] or interval[2]
    text = _COMPACT.sub(lambda found: f"{found[1]} {found[2]}:{found[3]}:{found[4] or '00'}", text)
    if _NUMBER.fullmatch(text) and (counted := _from_number(float(text.replace(",", ".")))):
        return counted
    found = None if is_dotted(text) else _STAMP.fullmatch(text)
    if found is None:
        return _Written(text)
    clock_s, offset_s = _clock_s(found), _offset_s(found)
    return None if clock_s is None or offset_s is None else _Written(found["date"] or "", clock_s, offset_s)


def _from_number(number: float) -> _Written | None:
    """A spreadsheet's day number, or Unix time in seconds or milliseconds: their ranges lie far apart."""
    if 25_000 <= number < 80_000:
        return _Written(f"{_SPREADSHEET_EPOCH + timedelta(days=int(number)):%F}", _to_minute(number % 1))
    seconds = number / 1000 if number >= 1e11 else number
    # From 2030 on, Unix time could not be told from a date such as 2026061714.
    if 5e8 <= seconds < 1.9e9:
        return _Written(f"{EPOCH:%F}", round(seconds), 0.0)
    return None


def _to_minute(share_of_day: float) -> int:
    return round(share_of_day * DAY_S / 60) * 60


def _clock_s(found: re.Match[str]) -> int | None:
    hour, minute = int(found["hour"]), int(found["minute"] or 0)
    second = float((found["second"] or "0").replace(",", "."))
    if found["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    clock_s = hour * HOUR_S + minute * 60 + round(second)
    return clock_s if minute < 60 and second < 60 and clock_s <= DAY_S else None


def _offset_s(found: re.Match[str]) -> float | None:
    """NaN if the text gives no offset, and None if it gives one that is not understood."""
    if offset := found["offset"]:
        digits = offset[1:].replace(":", "")
        hours, minutes = (int(digits), 0) if len(digits) <= 2 else (int(digits[:-2]), int(digits[-2:]))
        sign = -1 if offset[0] == "-" else 1
        return sign * (hours * HOUR_S + minutes * 60) if hours <= 14 and minutes < 60 else None
    if not found["zone"]:
        return math.nan
    zone_hours = ZONE_HOURS.get(found["zone"].upper())
    return None if zone_hours is None else zone_hours * HOUR_S


def _read_days(
    first_rows: Mapping[str, int], column: str, day_first: bool | None, remarks: Remarks
) -> dict[str, date | None]:
    if list(first_rows) == [""]:
        cause = f"The times have no date, so results show them on {NOMINAL_DAY}."
        remarks.add("info", "times_without_date", cause, column=column)
        return {"": NOMINAL_DAY}
    readings = {text: read_date(text) for text in first_rows}
    if day_first is None:
        day_first = _is_day_first(readings, first_rows, column, remarks)
    for text, reading in readings.items():
        if any(reading) and not reading[not day_first]:
            cause = f"'{text}' is no date with the {'day' if day_first else 'month'} first."
            fix = "Write all dates in one order, and check `day_first` under [input] in the study."
            remarks.add("error", "date_order", cause, fix, row=first_rows[text], column=column)
    return {text: reading[not day_first] for text, reading in readings.items()}


def _is_day_first(
    readings: Mapping[str, DateReadings], first_rows: Mapping[str, int], column: str, remarks: Remarks
) -> bool:
    doubtful = {text: both for text, both in readings.items() if both.day_first != both.month_first}
    for both in doubtful.values():
        if not all(both):
            return both.day_first is not None
    if doubtful:
        text, (one, other) = next(iter(doubtful.items()))
        row = first_rows[text]
        if all(map(is_dotted, doubtful)):
            cause = f"'{text}' is read with the day first, as {one}."
            fix = "If the month comes first, set `day_first = false` under [input] in the study."
            remarks.add("info", "day_first_assumed", cause, fix, row=row, column=column)
        else:
            cause = (
                f"'{text}' is ambiguous: it is {one} if the day comes first, and {other} if the month does."
            )
            fix = "Write the year first, or set `day_first` to true or false under [input] in the study."
            remarks.add("error", "ambiguous_date", cause, fix, row=row, column=column)
    return True
