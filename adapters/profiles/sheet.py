"""A table of profiles, column by column, whatever file it came from."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from adapters.profiles.remarks import Remarks
from adapters.tables.numbers import AmbiguousNumberError, decimal_marks, parse_number, settle_decimal

_TELLING_CELLS = 20


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    columns: list[pa.Array]
    rows: list[int]
    """The number of each row in the file."""
    delimiter: str | None = None
    decimal: str | None = None

    @property
    def typed_time_column(self) -> int | None:
        return next((at for at, cells in enumerate(self.columns) if pa.types.is_temporal(cells.type)), None)

    def text(self, column: int) -> list[str]:
        cells = self.columns[column]
        if pa.types.is_timestamp(cells.type):
            cells = cells.cast(pa.timestamp("us", cells.type.tz), safe=False)
        encoded = pc.dictionary_encode(cells, null_encoding="encode")
        texts = [_as_text(cell) for cell in encoded.dictionary.to_pylist()]
        return [texts[index] for index in encoded.indices.to_pylist()]

    def blank(self, column: int) -> NDArray[np.bool_]:
        return np.array(pc.is_null(self.columns[column], nan_is_null=True))

    def with_decimal(self, named: str | None, columns: Iterable[int]) -> "Sheet":
        """The sheet with the decimal mark that the study has `named`, or that these columns show."""
        if named:
            return replace(self, decimal=named)
        texts = [self.columns[at] for at in columns if _is_text(self.columns[at])]
        marks = decimal_marks(text for cells in texts for text in _telling_cells(cells))
        return replace(self, decimal=settle_decimal(marks, set(), self.delimiter))

    def numbers(
        self, column: int, places: NDArray[np.int64], remarks: Remarks, percent: float = np.nan
    ) -> NDArray[np.float64]:
        """The numbers in some rows of a column. `percent` is what a cell of "1 %" stands for, if anything."""
        cells = self.columns[column].take(places)
        numbers = _simple_numbers(cells, self.decimal)
        for at in np.flatnonzero(~np.isfinite(numbers)).tolist():
            say = partial(remarks.add, row=self.rows[places[at]], column=self.header[column])
            numbers[at] = _number(_as_text(cells[at].as_py()), self.decimal, percent, say)
        return numbers


def _is_text(cells: pa.Array) -> bool:
    return bool(pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type))


def _telling_cells(cells: pa.Array) -> Iterator[str]:
    """A few cells with each mark, other than those such as 1,234 that it leaves in doubt."""
    for mark in ".,":
        marked = cells.filter(pc.match_substring(cells, mark))
        doubtful = pc.match_substring_regex(marked, r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$")
        yield from marked.filter(pc.invert(doubtful))[:_TELLING_CELLS].to_pylist()


def _simple_numbers(cells: pa.Array, decimal: str | None) -> NDArray[np.float64]:
    """Nearly every number at once, since a year has too many to take singly. The rest are NaN."""
    if _is_text(cells):
        fraction = rf"([{decimal}]\d+)?" if decimal else ""
        simple = pc.match_substring_regex(cells, rf"^-?\d+{fraction}([eE][+-]?\d\d?)?$")
        cells = pc.replace_substring(pc.if_else(simple, cells, None), ",", ".")
    try:
        return np.array(cells.cast(pa.float64(), safe=False))
    except pa.ArrowException:
        return np.full(len(cells), np.nan)


def _number(text: str, decimal: str | None, percent: float, say: Callable[..., None]) -> float:
    try:
        value, unit, grouped = parse_number(text, decimal)
    except AmbiguousNumberError:
        cause = f"In {text!r} the mark may part decimals or thousands."
        say("error", "ambiguous_number", cause, "Name the decimal mark with --decimal.")
        return np.nan
    except ValueError:
        value, unit, grouped = np.nan, "", False
    value *= {"": 1.0, "%": percent}.get(unit, np.nan)
    if not text:
        say("error", "missing_value", "The value is missing.", "Give a number.")
    elif not np.isfinite(value):
        say("error", "bad_number", f"{text[:40]!r} is not a finite number.", "Give a number.")
    elif grouped:
        cause = f"{text!r} is read as {value:g}, since the decimal mark is {decimal!r}."
        say("warning", "thousands_mark", cause, "If that is wrong, name the decimal mark with --decimal.")
    return value


def _as_text(cell: object) -> str:
    if isinstance(cell, datetime | date | time):
        return cell.isoformat()
    if isinstance(cell, float):
        return "" if np.isnan(cell) else repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell).strip()
