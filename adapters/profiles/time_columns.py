"""Finds the columns that tell a row's time, and puts them together as one text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.profiles.stamps import elapsed
from adapters.profiles.zones import StatedZone, stated_zone, without_zone
from adapters.tables.asides import TOTALS
from adapters.tables.text import plain

_HEADINGS = {
    "date": ("date", "datum", "dato", "fecha", "settlement_date", "day", "tag"),
    "time": (
        *("time", "timestamp", "datetime", "date_time", "time_stamp", "start", "start_time", "period_start"),
        *("zeit", "zeitstempel", "uhrzeit", "tid", "tidpunkt", "heure", "hora", "hour"),
        *("from", "time_from", "von", "zeit_von", "begin", "beginn", "från", "fra", "van", "stunde", "hr"),
        "hour_ending",
    ),
    "end": (
        *("to", "time_to", "end", "end_time", "period_end", "until"),
        *("bis", "zeit_bis", "ende", "till", "til"),
    ),
    "period": ("period", "periode", "settlement_period", "interval", "slot", "quarter_hour", "viertelstunde"),
    "year": ("year", "jahr", "år", "année", "año"),
    "month": ("month", "monat", "månad", "mois", "mes"),
    "minute": ("minute", "minutes", "minut"),
}
_HOURS = ("hour", "stunde", "hr", "heure", "hora", "hour_ending")
_HOUR_SPAN = re.compile(r"([0-9]{1,2}) ?[-\u2013] ?[0-9]{1,2}")
_STATISTICS = re.compile(r"\W*(mean|average|avg|mittel(wert)?|min(imum)?|max(imum)?)\b.*", re.IGNORECASE)
_MIDNIGHT = re.compile(r"[T ]00:00(:00)?$")
_COUNT = re.compile(r"[0-9]{1,6}")
_PERIODS_IN_A_DAY = (24, 48, 96, 144, 288)


@dataclass(frozen=True)
class TimeColumns:
    columns: list[int]
    heading: str
    zone: StatedZone | None
    texts: list[str]
    """The different times."""
    text_of: NDArray[np.int32]
    """Which of them each row has."""
    is_total: NDArray[np.bool_]
    """For each of them, whether it is a word such as Total in place of a time."""


def names_times(heading: str) -> bool:
    """Whether a heading alone shows its row to be a header."""
    return plain(without_zone(heading)) in (*_HEADINGS["time"], *_HEADINGS["date"])


def is_time_heading(heading: str) -> bool:
    """Whether a heading names a time or a part of one."""
    return any(plain(without_zone(heading)) in words for words in _HEADINGS.values())


def find_time_columns(sheet: Sheet, remarks: Remarks) -> TimeColumns:
    bare = [plain(without_zone(heading)) for heading in sheet.header]
    roles = _roles(sheet, bare, remarks)
    combinations, text_of = sheet.distinct(list(roles.values()))
    is_total = np.array([is_total_label(" ".join(parts)) for parts in combinations])
    parts = {
        role: [parts[at] for parts, total in zip(combinations, is_total, strict=True) if not total]
        for at, role in enumerate(roles)
    }
    last = roles.get("time", roles.get("period", next(iter(roles.values()))))
    with remarks.essential():
        joined = iter(_joined(parts, bare[last] in _HOURS, sheet.written[last], remarks))
    texts = ["" if total else next(joined) for total in is_total]
    zones = filter(None, (stated_zone(sheet.written[column]) for column in (last, *roles.values())))
    return TimeColumns(list(roles.values()), sheet.written[last], next(zones, None), texts, text_of, is_total)


def is_total_label(text: str) -> bool:
    """Whether a row that begins so sums up others."""
    return bool(TOTALS.fullmatch(text) or _STATISTICS.fullmatch(text))


def _first_of(wanted: Iterable[str], headings: list[str]) -> int | None:
    return next((headings.index(heading) for heading in wanted if heading in headings), None)


def _roles(sheet: Sheet, headings: list[str], remarks: Remarks) -> dict[str, int]:
    """The column of each part of a time that is needed."""
    found = {role: at for role, words in _HEADINGS.items() if (at := _first_of(words, headings)) is not None}
    first = {role: sheet.first(at) for role, at in found.items()}
    counted = {role for role, text in first.items() if _COUNT.fullmatch(text) and len(text) <= 4}
    if "time" not in found and "end" in found and ":" in first["end"] and ":" not in first.get("date", ""):
        found["time"], first["time"] = found["end"], first["end"]
        cause = "These times may be the ends of periods, but they are read as their starts."
        fix = "If they are ends, add a column of starts."
        remarks.add("warning", "period_end", cause, fix, column=sheet.written[found["end"]])
    if "time" in found and "time" not in counted and re.search(r"\d{4}|\d[ T]\d\d?:", first["time"]):
        needed = ["time"]
    elif (
        ":" in first.get("date", "") and ":" not in first.get("time", "") and _has_clock(sheet, found["date"])
    ):
        needed = ["date"]
    else:
        needed = ["year", "month"] if "date" in counted else []
        needed += ["date", "time", *(["minute"] if "time" in counted else [])]
        needed += ["period"] if "time" not in found and ("date" in found or found.get("period") == 0) else []
    return {role: found[role] for role in needed if role in found} or {"time": sheet.typed_time_column or 0}


def _has_clock(sheet: Sheet, column: int) -> bool:
    """A spreadsheet gives plain dates a time too, but then it is always midnight."""
    return any(":" in text and not _MIDNIGHT.search(text) for (text,) in sheet.distinct([column])[0])


def _joined(parts: dict[str, list[str]], in_hours: bool, heading: str, remarks: Remarks) -> list[str]:
    dates = parts.get("date")
    if dates is not None and "month" in parts:
        if "year" not in parts:
            remarks.add("error", "bad_time", "The dates have no year.", "Add a column year.", column=heading)
            return []
        dates = ["-".join(date) for date in zip(parts["year"], parts["month"], dates, strict=True)]
    clocks = parts.get("time", parts.get("period"))
    if clocks is None:
        return dates or []
    is_ending = plain(without_zone(heading)) == "hour_ending"
    if is_ending:
        clocks = [text.removesuffix(":00") for text in clocks]
    elif in_hours:
        clocks = [f"{span[1]}:00" if (span := _HOUR_SPAN.fullmatch(text)) else text for text in clocks]
    if is_ending and not all(_COUNT.fullmatch(text) and int(text) for text in clocks):
        cause, fix = "Hours that end a period must be whole, from 1 on.", "Or give the start of each period."
        remarks.add("error", "bad_time", cause, fix, column=heading)
    elif clocks and all(map(_COUNT.fullmatch, clocks)):
        counts = list(map(int, clocks))
        if "period" in parts:
            clocks = _periods(counts, dates is not None, heading, remarks)
        elif in_hours:
            clocks = _hours(counts, parts.get("minute"), is_ending)
    if dates is None:
        return clocks
    days = (_MIDNIGHT.sub("", date) for date in dates)
    return [f"{day} {clock}" if day and clock else "" for day, clock in zip(days, clocks, strict=True)]


def _hours(hours: list[int], minutes: list[str] | None, is_ending: bool) -> list[str]:
    # Hours 1 to 24 are the first to the last of the day.
    first = int(is_ending or (min(hours) == 1 and max(hours) >= 24))
    if max(hours) > 24 and minutes is None:
        return [elapsed(60 * (hour - first)) for hour in hours]
    past = minutes or ["0"] * len(hours)
    return [f"{hour - first}:{minute.zfill(2)}" for hour, minute in zip(hours, past, strict=True)]


def _periods(numbers: list[int], dated: bool, heading: str, remarks: Remarks) -> list[str]:
    """Periods are counted from midnight. Their number in a day, give or take an hour, shows their length."""
    first = min(*numbers, 1)
    count = max(numbers) - first + 1
    per_day = next(
        (n for n in _PERIODS_IN_A_DAY if count in ((n, n - n // 24, n + n // 24) if dated else (n,))), 0
    )
    if not per_day:
        cause = f"The periods are numbered up to {max(numbers)}, which does not show how long each is."
        fix = "Give whole days with their dates, or the time at which each period starts."
        remarks.add("error", "bad_time", cause, fix, column=heading)
        return [""] * len(numbers)
    cause = f"The periods are read as {1440 // per_day} minutes each, and period {first} begins at midnight."
    remarks.add("info", "period_length_assumed", cause, "If not, give the time of each.", column=heading)
    return [elapsed((number - first) * 1440 // per_day) for number in numbers]
