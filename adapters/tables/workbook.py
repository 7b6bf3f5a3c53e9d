"""The rows of an .xlsx workbook."""

import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from adapters.archives import MIB, member_names, opened
from adapters.tables.rows import Cell, Merged, Row, marked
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
                for sheet in values.worksheets:
                    if wanted(sheet.title):
                        _refuse_too_many(_count_cells(sheet), f"{path}/{sheet.title}")
                return {
                    sheet.title: _rows(path, sheet, formulas[sheet.title]) if wanted(sheet.title) else []
                    for sheet in values.worksheets
                }
        except InputError:
            raise
        except Exception as error:  # openpyxl raises whatever a damaged file happens to cause.
            cause, fix = f"It is not a whole .xlsx workbook ({error}).", "Save it again as .xlsx."
            raise InputError.of("unreadable_file", cause, fix, file=str(path)) from None


def _count_cells(sheet: Any) -> int:
    """Counting tags is a hundred times faster than reading cells."""
    count = 0
    with sheet._get_source() as source:
        while count <= MAX_CELLS and (block := source.read(MIB)):
            count += block.count(b"<c ") + block.count(b"<c>")
    return count


def _refuse_too_many(cells: int, file: str) -> None:
    if cells > MAX_CELLS:
        cause = f"The sheet passes the limit of {MAX_CELLS:,} cells."
        raise InputError.of("too_large", cause, "Delete the cells beyond the table.", file=file)


def _stored_cells(sheet: Any, merges: list[Any]) -> Iterator[Any]:
    """The cells that the file holds. Fills `merges` at the end.

    openpyxl's own rows would hide merges, and be padded out to the last cell that has a format.
    """
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source,
            sheet._shared_strings,
            book.data_only,
            book.epoch,
            book._date_formats,
            book._timedelta_formats,
        )
        for _, cells in parser.parse():
            yield from (ReadOnlyCell(sheet, **cell) for cell in cells)
        merges += parser.merged_cells.mergeCell if parser.merged_cells else []


def _rows(path: Path, values: Any, formulas: Any) -> list[Row]:
    file = f"{path}/{values.title}"
    merges: list[Any] = []
    filled: dict[int, dict[int, Cell]] = {}
    for value, formula in zip(_stored_cells(values, merges), _stored_cells(formulas, []), strict=True):
        if formula.data_type == "f" and value.value is None and value.data_type != "str":
            cause, fix = "The formula has no saved result.", "Open the workbook and save it again."
            raise InputError.of("bad_value", cause, fix, file=file, row=value.row, column=value.column_letter)
        if (cell := _cell(value)) != "":
            filled.setdefault(value.row, {})[value.column] = cell
    numbers, columns = sorted(filled), sorted({column for cells in filled.values() for column in cells})
    _refuse_too_many(len(numbers) * len(columns), file)
    for merge in merges:
        covered = Merged()
        covered.row, covered.shown = merge.min_row, filled.get(merge.min_row, {}).get(merge.min_col, "")
        for number in _between(numbers, merge.min_row, merge.max_row) if covered.shown != "" else ():
            for column in _between(columns, merge.min_col, merge.max_col):
                filled[number].setdefault(column, covered)
    return [(number, marked([filled[number].get(column, "") for column in columns])) for number in numbers]


def _between(ordered: list[int], first: int, last: int) -> list[int]:
    return ordered[bisect_left(ordered, first) : bisect_right(ordered, last)]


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
