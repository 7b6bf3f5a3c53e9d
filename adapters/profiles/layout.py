"""Finds the series in a table, whether it is wide or long."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.labels import KEY_HEADINGS, OWNERS, QUANTITIES, Label, Quantity, quantity_headed
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.profiles.time_columns import TimeColumns, find_time_columns, is_time_heading, is_total_label
from adapters.tables.text import plain
from adapters.tables.units import units_in
from schemas.wording import first_few

DURATION = "duration_h"
_OWNER_HEADINGS = ("table", "element_type", "type", "kind")
_UNIT_HEADINGS = ("unit", "quantity")
_OTHER_UNITS = {"va", "kva", "mva", "a", "ka", "v", "kv"}

_CLOCK = re.compile(r"(^|[ T])\d\d?:\d\d\b")

Places = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Series:
    """One run of values: a column of a wide table, or some cells of a column of a long one."""

    title: str
    """What messages call it."""
    label: Label
    column: int
    places: Places
    """Its rows, as indices into the sheet. Series on the same rows share this array."""


@dataclass(frozen=True)
class Layout:
    times: TimeColumns
    series: list[Series]
    long: bool
    duration_column: int | None
    duration_unit_h: float


def find_layout(sheet: Sheet, units: Mapping[str, str], remarks: Remarks) -> Layout:
    headings = [plain(heading) for heading in sheet.header]
    times = find_time_columns(sheet, remarks)
    duration = _first_of([DURATION], headings)
    rest = [column for column in range(len(headings)) if column not in (*times.columns, duration)]
    declared = _declared_units(sheet, units, remarks)
    quantities = _mapped_units(sheet, [at for at in rest if at not in declared], remarks) | declared
    keys = [column for key in KEY_HEADINGS for column in rest if headings[column] == key]
    values = _value_columns(sheet, rest)
    _refuse_times_across(sheet, rest, remarks)
    is_data = _data_rows(sheet, times, keys if values else [], remarks)
    if long := bool(keys and values):
        owner, unit = _first_of(_OWNER_HEADINGS, headings), _first_of(_UNIT_HEADINGS, headings)
        series = list(_long_series(sheet, is_data, [owner, unit, *keys], values, quantities, remarks))
        _note_unused(sheet, [at for at in rest if at not in (owner, unit, *keys, *values)], remarks)
    else:
        places = np.flatnonzero(is_data).astype(np.int32)
        series = [
            Series(
                sheet.header[at] or f"column {at + 1}",
                Label(sheet.header[at], None, quantities.get(at)),
                at,
                places,
            )
            for at in rest
            if (sheet.header[at] or not sheet.blank(at).all()) and not _repeats_time(sheet, at)
        ]
        _note_unused(sheet, [at for at in rest if _repeats_time(sheet, at)], remarks)
    in_minutes = duration is not None and "min" in units_in(sheet.written[duration])
    return Layout(times, series, long, duration, 1 / 60 if in_minutes else 1.0)


def _refuse_times_across(sheet: Sheet, columns: list[int], remarks: Remarks) -> None:
    """Read as a wide table, such a file would be refused for a cause that is not the real one."""
    if sum(bool(_CLOCK.search(sheet.header[at])) for at in columns) > max(1, len(columns) // 2):
        cause = "The times run across the header, with a row for each day or meter."
        remarks.add(
            "error", "bad_layout", cause, "Transpose or unpivot the table, so that each time has a row."
        )
        remarks.stop_on_error()


def _first_of(wanted: Iterable[str], headings: list[str]) -> int | None:
    return next((headings.index(heading) for heading in wanted if heading in headings), None)


def _repeats_time(sheet: Sheet, column: int) -> bool:
    """Whether a column holds times that are not needed, such as the end of each period."""
    return is_time_heading(sheet.header[column]) and ":" in sheet.first(column)


def _value_columns(sheet: Sheet, columns: list[int]) -> list[int]:
    """Those under hsop's headings, and those under others for a part of the power that is not given yet."""
    values = [at for at in columns if plain(sheet.header[at]) in ("value", *QUANTITIES)]
    given = {quantity.part for at in values if (quantity := quantity_headed(sheet.header[at]))}
    others = {at: quantity_headed(sheet.header[at]) for at in columns if at not in values}
    return values + [at for at, quantity in others.items() if quantity and quantity.part not in given]


def _data_rows(sheet: Sheet, times: TimeColumns, keys: list[int], remarks: Remarks) -> NDArray[np.bool_]:
    """Which rows are not totals. A total has its label in place of the time, or else of the id."""
    is_total = times.is_total[times.text_of]
    if keys and "" in times.texts:
        names, name_of = sheet.distinct(keys)
        untimed = np.array([not text for text in times.texts])[times.text_of]
        is_total |= untimed & np.array([is_total_label(" ".join(name)) for name in names])[name_of]
    if rows := sheet.rows[is_total].tolist():
        cause = f"These rows sum up others, and are left out: {first_few(list(map(str, rows)))}."
        remarks.add("info", "totals_row", cause, row=rows[0])
    if is_total.all():
        remarks.add("error", "empty_table", "The file has only totals.", "Give a row for each time.")
        remarks.stop_on_error()
    return ~is_total


def _note_unused(sheet: Sheet, columns: list[int], remarks: Remarks) -> None:
    for at in columns:
        if not sheet.blank(at).all():
            cause = f"The column '{sheet.written[at] or at + 1}' is not used."
            if _repeats_time(sheet, at):
                remarks.add("info", "unused_column", f"{cause} Each row holds until the next.")
            else:
                fix = "If it should count, head it p_kw or q_kvar, or map it under [input.columns.profiles]."
                remarks.add("warning", "unused_column", cause, fix)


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


def _mapped_units(sheet: Sheet, columns: list[int], remarks: Remarks) -> dict[int, Quantity]:
    """The quantities that the operator's own headings name, where the study maps them."""
    found = {}
    for at in columns:
        heading, own = sheet.header[at], sheet.written[at]
        units = [unit for unit in units_in(own) if unit in (*QUANTITIES, *_OTHER_UNITS)]
        if heading == own or plain(heading) in KEY_HEADINGS or not units:
            continue
        named = {QUANTITIES[unit] for unit in units if unit in QUANTITIES}
        readings = (label.quantity for label in Label(heading).readings())
        if mapped := quantity_headed(heading) or next(filter(None, readings), None):
            named = {each for each in named if (each.kind == "factor") == (mapped.kind == "factor")}
            named = {each._replace(part=mapped.part) for each in named if each.part in (mapped.part, "both")}
        if len(named) == 1:
            found[at] = named.pop()
        else:
            cause = f"'{own}' is read as {heading}, but names a unit that does not fit."
            fix = "Check the column, and state its unit under [input.units.profiles] in the study."
            remarks.add("warning", "unit_mismatch", cause, fix, column=own)
    return found


def _quantity(word: str, remarks: Remarks, row: int | None, column: str) -> Quantity | None:
    if word and plain(word) not in QUANTITIES:
        cause, fix = f"'{word}' is not a quantity.", "Use factor, p_kw, q_kvar, or a unit such as MW or kWh."
        remarks.add("error", "unknown_quantity", cause, fix, row=row, column=column)
    return QUANTITIES.get(plain(word))


def _long_series(
    sheet: Sheet,
    is_data: NDArray[np.bool_],
    naming: list[int | None],
    values: list[int],
    quantities: Mapping[int, Quantity],
    remarks: Remarks,
) -> Iterator[Series]:
    """`naming` has the columns of the owner and of the unit, if there are such, and then those of names."""
    unit_column, keys = naming[1], [key for key in naming[2:] if key is not None]
    blank = {column: sheet.blank(column) for column in values}
    for (owner_word, unit, *names), places in _group_rows(sheet, is_data, naming):
        row = int(sheet.rows[places[0]])
        key, name = next(((key, name) for key, name in zip(keys, names, strict=True) if name), (keys[0], ""))
        if not name:
            cause, fix = "The row names no profile or element.", "Fill the cell in, or delete the row."
            remarks.add("error", "missing_value", cause, fix, row=row, column=sheet.header[key])
            continue
        owner = OWNERS.get(plain(owner_word), KEY_HEADINGS[plain(sheet.header[key])])
        for column in values:
            quantity = quantities.get(column) or quantity_headed(sheet.header[column])
            if quantity is None and unit_column is not None:
                quantity = _quantity(unit, remarks, row, sheet.header[unit_column])
            elif len(values) == 1 and QUANTITIES.get(plain(unit), quantity) != quantity:
                cause = f"The column is read as {sheet.header[column]}, though rows give the unit '{unit}'."
                remarks.add(
                    "warning", "unit_mismatch", cause, "Head it value, so that each row's unit counts."
                )
            if len(values) == 1 or not blank[column][places].all():
                title = " ".join(filter(None, (name, unit, sheet.header[column] * (len(values) > 1))))
                yield Series(title, Label(name, owner, quantity), column, places)


def _group_rows(
    sheet: Sheet, is_data: NDArray[np.bool_], columns: list[int | None]
) -> Iterator[tuple[tuple[str, ...], Places]]:
    names, name_of = sheet.distinct(columns)
    in_order = np.argsort(name_of, kind="stable").astype(np.int32)
    for name, places in zip(names, np.split(in_order, np.cumsum(np.bincount(name_of))[:-1]), strict=True):
        if len(places := places[is_data[places]]):
            yield name, places
