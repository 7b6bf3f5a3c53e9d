"""The rows of an .xlsx workbook."""

import warnings
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from adapters.archives import member_names, opened
from adapters.tables.rows import Cell, Row
from schemas.findings import InputError

MAX_CELLS = 50_000_000


def read_sheets(path: Path, wanted: Callable[[str], bool]) -> dict[str, list[Row]]:
    """The rows of every sheet by its name. Sheets that are not wanted have none."""
    import openpyxl

    member_names(path)  # Applies the limits on unpacking.
    with opened(path) as stream, warnings.catch_warnings(action="ignore"):
        try:
            with (
                closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as values,
                closing(openpyxl.load_workbook(stream, read_only=True)) as formulas,
            ):
                return {
                    sheet.title: _rows(path, sheet, formulas[sheet.title]) if wanted(sheet.title) else []
                    for sheet in values.worksheets
                }
        except InputError:
            raise
        except Exception as error:  # openpyxl raises whatever a damaged file happens to cause.
            cause, fix = f"It is not a whole .xlsx workbook ({error}).", "Save it again as .xlsx."
            raise InputError.of("unreadable_file", cause, fix, file=str(path)) from None


def _rows(path: Path, values: Any, formulas: Any) -> list[Row]:
    # Some writers state a sheet's size wrongly.
    values.reset_dimensions()
    formulas.reset_dimensions()
    file, rows, cells_read = f"{path}/{values.title}", [], 0
    for number, (shown, typed) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        cells_read += len(shown) + 1
        if cells_read > MAX_CELLS:
            cause = f"The sheet passes the limit of {MAX_CELLS:,} cells."
            raise InputError.of("too_large", cause, "Delete the cells beyond the table.", file=file)
        for value, formula in zip(shown, typed, strict=True):
            if formula.data_type == "f" and value.value is None and value.data_type != "str":
                cause, fix = "The formula has no saved result.", "Open the workbook and save it again."
                raise InputError.of(
                    "bad_value", cause, fix, file=file, row=number, column=formula.column_letter
                )
        cells = [_cell(cell) for cell in shown]
        if any(cell != "" for cell in cells):
            rows.append((number, cells))
    return rows


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    if isinstance(value, int) and set(cell.number_format) == {"0"}:  # 7 shown as 007
        return str(value).zfill(len(cell.number_format))
    if "%" in cell.number_format:
        return f"{100 * value:.12e} %"
    return str(value) if isinstance(value, int) else value
