"""Finds the times and the series in a table, whether it is wide or long."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.labels import OWNERS, QUANTITIES, Label, Owner, Quantity
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.tables.text import plain

DURATION = "duration_h"
_DATE_HEADINGS = ("date", "datum", "dato", "day", "fecha")
_TIME_HEADINGS = (
    *("time", "timestamp", "datetime", "date_time", "time_stamp", "start", "start_time", "period_start"),
    *("zeit", "zeitstempel", "uhrzeit", "tid", "tidpunkt", "heure", "hora", "hour"),
)
_KEY_HEADINGS: dict[str, Owner | None] = {
    **dict.fromkeys(("element_id", "element", "mrid"), "element"),
    **{"load_id": "load", "load": "load", "generator_id": "generator", "generator": "generator"},
    **dict.fromkeys(("profile", "profile_name", "profile_id", "id", "name", "series", "variable"), None),
}
_UTC_HEADING = re.compile(r"(^|_)(utc|gmt)($|_)")


@dataclass(frozen=True, eq=False)
class Series:
    """One run of values: a column of a wide table, or some cells of a column of a long one."""

    title: str
    """What messages call it."""
    label: Label
    column: int
    places: NDArray[np.int64]
    """Its rows, as indices into the sheet. Series on the same rows share this array."""


@dataclass(frozen=True)
class Layout:
    time_heading: str
    times: list[str]
    """The time of every row, as text."""
    in_utc: bool
    """Whether the heading says that the times are in UTC."""
    series: list[Series]
    long: bool
    duration_column: int | None


def find_layout(sheet: Sheet, units: Mapping[str, str], remarks: Remarks) -> Layout:
    headings = [plain(heading) for heading in sheet.header]
    time_columns = _time_columns(sheet, headings)
    duration_column = _first_of([DURATION], headings)
    rest = [column for column in range(len(headings)) if column not in (*time_columns, duration_column)]
    quantities = _declared_units(sheet, units, remarks)
    keys = [column for key in _KEY_HEADINGS for column in rest if headings[column] == key]
    values = [column for column in rest if headings[column] in ("value", *QUANTITIES)]
    long = bool(keys and values)
    if long:
        series = list(_long_series(sheet, headings, keys, values, quantities, remarks))
    else:
        places = np.arange(len(sheet.rows))
        series = [
            Series(sheet.header[at], Label(sheet.header[at], None, quantities.get(at)), at, places)
            for at in rest
            if sheet.header[at] or not sheet.blank(at).all()
        ]
    time_heading = sheet.header[time_columns[-1]]
    in_utc = _UTC_HEADING.search(plain(time_heading)) is not None
    return Layout(time_heading, _time_texts(sheet, time_columns), in_utc, series, long, duration_column)


def names_times(heading: str) -> bool:
    return _UTC_HEADING.sub("", plain(heading)) in (*_TIME_HEADINGS, *_DATE_HEADINGS)


def _first_of(wanted: Iterable[str], headings: list[str]) -> int | None:
    return next((headings.index(heading) for heading in wanted if heading in headings), None)


def _time_columns(sheet: Sheet, headings: list[str]) -> list[int]:
    """The column of times, or one of dates and one of times of day."""
    bare = [_UTC_HEADING.sub("", heading) for heading in headings]
    dates, times = _first_of(_DATE_HEADINGS, bare), _first_of(_TIME_HEADINGS, bare)
    if dates is not None and times is not None:
        if ":" in sheet.text(dates)[0] and ":" not in sheet.text(times)[0]:
            return [dates]
        return [times] if re.search(r"\d{4}|\d[ T]\d\d?:", sheet.text(times)[0]) else [dates, times]
    return [next(column for column in (times, dates, sheet.typed_time_column, 0) if column is not None)]


def _time_texts(sheet: Sheet, columns: list[int]) -> list[str]:
    times = sheet.text(columns[-1])
    if plain(sheet.header[columns[-1]]) == "hour" and all(re.fullmatch(r"\d\d?", text) for text in times):
        # Hours 1 to 24 are the first to the last of the day.
        first = int(min(map(int, times)) == 1 and max(map(int, times)) == 24)
        times = [f"{int(text) - first}:00" for text in times]
    if len(columns) == 1:
        return times
    dates = (re.sub(r"[T ]00:00(:00)?$", "", date) for date in sheet.text(columns[0]))
    return [f"{date} {time}" if date and time else "" for date, time in zip(dates, times, strict=True)]


def _declared_units(sheet: Sheet, units: Mapping[str, str], remarks: Remarks) -> dict[int, Quantity]:
    """The quantities that the study gives for columns."""
    declared = {}
    for heading, unit in units.items():
        column = _first_of([plain(heading)], [plain(each) for each in sheet.header])
        if column is None:
            cause = f"The study gives a unit for the column '{heading}', which the file lacks."
            remarks.add("error", "missing_column", cause, "Correct [input.units.profiles] in the study.")
        elif quantity := _quantity(unit, remarks, None, heading):
            declared[column] = quantity
    return declared


def _quantity(word: str, remarks: Remarks, row: int | None, column: str) -> Quantity | None:
    if word and plain(word) not in QUANTITIES:
        cause, fix = f"'{word}' is not a quantity.", "Use factor, p_kw, q_kvar, or a unit such as MW or kWh."
        remarks.add("error", "unknown_quantity", cause, fix, row=row, column=column)
    return QUANTITIES.get(plain(word))


def _long_series(
    sheet: Sheet,
    headings: list[str],
    keys: list[int],
    values: list[int],
    quantities: Mapping[int, Quantity],
    remarks: Remarks,
) -> Iterator[Series]:
    owner_column = _first_of(("table", "element_type", "type", "kind"), headings)
    unit_column = _first_of(("unit", "quantity"), headings)
    blank = {column: sheet.blank(column) for column in values}
    for (owner_word, unit, *names), places in _group_rows(sheet, [owner_column, unit_column, *keys]).items():
        row = sheet.rows[places[0]]
        key, name = next(((key, name) for key, name in zip(keys, names, strict=True) if name), (keys[0], ""))
        if not name:
            cause, fix = "The row names no profile or element.", "Fill the cell in, or delete the row."
            remarks.add("error", "missing_value", cause, fix, row=row, column=sheet.header[key])
            continue
        owner = OWNERS.get(plain(owner_word), _KEY_HEADINGS[headings[key]])
        for column in values:
            quantity = quantities.get(column) or QUANTITIES.get(headings[column])
            if quantity is None and unit_column is not None:
                quantity = _quantity(unit, remarks, row, sheet.header[unit_column])
            if len(values) == 1 or not blank[column][places].all():
                title = " ".join(filter(None, (name, unit, sheet.header[column] * (len(values) > 1))))
                yield Series(title, Label(name, owner, quantity), column, places)


def _group_rows(sheet: Sheet, columns: list[int | None]) -> dict[tuple[str, ...], NDArray[np.int64]]:
    cells = [[""] * len(sheet.rows) if column is None else sheet.text(column) for column in columns]
    groups = defaultdict(list)
    for place, key in enumerate(zip(*cells, strict=True)):
        groups[key].append(place)
    return {key: np.array(places) for key, places in groups.items()}
