"""A table of profiles, column by column, whatever file it came from."""

from dataclasses import dataclass
from datetime import date, datetime, time

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from adapters.profiles.remarks import Remarks


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    columns: list[pa.Array]
    rows: list[int]
    """The number of each row in the file."""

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

    def numbers(
        self, column: int, places: NDArray[np.int64], remarks: Remarks, percent: float = np.nan
    ) -> NDArray[np.float64]:
        """The numbers in some rows of a column. `percent` is what a cell of "1 %" stands for, if anything."""
        cells = self.columns[column].take(places)
        try:
            numbers = np.array(cells.cast(pa.float64(), safe=False))
        except pa.ArrowException:
            numbers = np.array([_number(_as_text(cell), percent) for cell in cells.to_pylist()])
        for at in np.flatnonzero(~np.isfinite(numbers)).tolist():
            text = _as_text(cells[at].as_py())
            code, cause = (
                ("bad_number", f"'{text}' is not a number.")
                if text
                else ("missing_value", "The value is missing.")
            )
            remarks.add(
                "error", code, cause, "Give a number.", row=self.rows[places[at]], column=self.header[column]
            )
        return numbers


def _number(text: str, percent: float) -> float:
    try:
        return float(text.removesuffix("%").replace(",", ".")) * (percent if text.endswith("%") else 1)
    except ValueError:
        return np.nan


def _as_text(cell: object) -> str:
    if isinstance(cell, datetime | date | time):
        return cell.isoformat()
    if isinstance(cell, float):
        return "" if np.isnan(cell) else repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell).strip()
