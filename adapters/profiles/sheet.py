"""A table of profiles, column by column, whatever file it came from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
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
_LARGEST_READING = 1e15
_CELLS_AT_ONCE = 2**16


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    written: list[str]
    """The header as the file has it, before the study's mapping."""
    columns: list[pa.Array]
    """A column whose values repeat may be a dictionary array."""
    rows: NDArray[np.int32]
    """The number of each row in the file."""
    delimiter: str | None = None
    decimal: str | None = None

    @property
    def typed_time_column(self) -> int | None:
        return next((at for at, cells in enumerate(self.columns) if pa.types.is_temporal(cells.type)), None)

    def distinct(self, columns: Sequence[int | None]) -> tuple[list[tuple[str, ...]], NDArray[np.int32]]:
        """The combinations of text in some columns, in order of appearance, and which each row has."""
        combinations: list[tuple[str, ...]] = [()]
        codes = np.zeros(len(self.rows), dtype=np.int32)
        for column in columns:
            if column is None:
                combinations = [(*each, "") for each in combinations]
                continue
            texts, own = self._coded(column)
            if len(combinations) == 1:
                combinations, codes = [(*combinations[0], text) for text in texts], own
                continue
            pairs = pc.dictionary_encode(codes.astype(np.int64) * len(texts) + own)
            parted = (divmod(pair, len(texts)) for pair in pairs.dictionary.to_pylist())
            combinations = [(*combinations[earlier], texts[text]) for earlier, text in parted]
            codes = pairs.indices.to_numpy()
        return combinations, codes

    def _coded(self, column: int) -> tuple[list[str], NDArray[np.int32]]:
        cells, values = self.columns[column], None
        if pa.types.is_dictionary(cells.type):
            cells, values = cells.indices, cells.dictionary
        encoded = pc.dictionary_encode(cells, null_encoding="encode")
        values = encoded.dictionary if values is None else values.take(encoded.dictionary)
        if pa.types.is_timestamp(values.type):
            values = values.cast(pa.timestamp("us", values.type.tz), safe=False)
        numbers: dict[str, int] = {}
        codes = [numbers.setdefault(_as_text(cell), len(numbers)) for cell in values.to_pylist()]
        return list(numbers), np.array(codes, dtype=np.int32)[encoded.indices.to_numpy()]

    def first(self, column: int) -> str:
        """The text of a column's first cell."""
        return replace(self, columns=[self.columns[column][:1]])._coded(0)[0][0]

    def blank(self, column: int) -> NDArray[np.bool_]:
        return np.array(pc.is_null(self.columns[column], nan_is_null=True))

    def with_decimal(self, named: str | None, columns: Iterable[int]) -> "Sheet":
        """The sheet with the decimal mark that the study has `named`, or that these columns show."""
        if named:
            return replace(self, decimal=named)
        kept = (self.columns[at] for at in columns)
        texts = filter(is_text, (getattr(cells, "dictionary", cells) for cells in kept))
        marks = decimal_marks(text for cells in texts for text in _telling_cells(cells))
        return replace(self, decimal=settle_decimal(marks, set(), self.delimiter))

    def numbers(
        self, column: int, places: NDArray[np.int32], remarks: Remarks, percent: float = np.nan
    ) -> NDArray[np.float64]:
        """The numbers in some rows of a column. `percent` is what a cell of "1 %" stands for, if anything."""
        cells = self.columns[column].take(places)
        cells = cells.dictionary_decode() if pa.types.is_dictionary(cells.type) else cells
        numbers = _simple_numbers(cells, self.decimal)
        for at in np.flatnonzero(~(np.abs(numbers) < _LARGEST_READING)).tolist():
            say = partial(remarks.add, row=int(self.rows[places[at]]), column=self.written[column])
            numbers[at] = _number(_as_text(cells[at].as_py()), self.decimal, percent, say)
        return numbers


def is_text(cells: pa.Array | pa.Field) -> bool:
    return bool(pa.types.is_string(cells.type) or pa.types.is_large_string(cells.type))


def _telling_cells(cells: pa.Array) -> Iterator[str]:
    """A few cells with each mark, other than those such as 1,234 that it leaves in doubt."""
    for mark in ".,":
        telling: list[str] = []
        for start in range(0, len(cells), _CELLS_AT_ONCE):
            some = cells[start : start + _CELLS_AT_ONCE]
            marked = some.filter(pc.match_substring(some, mark))
            doubtful = pc.match_substring_regex(marked, r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$")
            telling += marked.filter(pc.invert(doubtful))[:_TELLING_CELLS].to_pylist()
            if len(telling) >= _TELLING_CELLS:
                break
        yield from telling


def _simple_numbers(cells: pa.Array, decimal: str | None) -> NDArray[np.float64]:
    """Nearly every number at once, since a year has too many to take singly. The rest are NaN."""
    if is_text(cells):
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
    elif abs(value) >= _LARGEST_READING:
        say("error", "bad_number", f"{text[:40]!r} is too large to be a reading.", "Give the true value.")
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
