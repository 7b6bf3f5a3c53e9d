"""Opens a file of profiles, telling its format from its content."""

import csv
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from adapters.profiles.labels import plain
from adapters.profiles.layout import names_times
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from schemas.findings import InputError
from schemas.reading import InputSettings

Rows = list[tuple[int, list[str]]]


def open_sheet(
    path: Path, settings: InputSettings, own_headings: Mapping[str, str], remarks: Remarks
) -> Sheet:
    """`own_headings` maps hsop's headings to the operator's."""
    try:
        with path.open("rb") as file:
            signature = file.read(4)
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        cause, fix = f"The profiles cannot be read: {error.strerror}.", "Name a CSV or Parquet file."
        raise InputError.of("unreadable_file", cause, fix, file=str(path)) from None
    if signature == b"PAR1":
        sheet = _from_parquet(path)
    else:
        sheet = _from_rows(_text_rows(path), own_headings, remarks)
    if not sheet.rows:
        cause, fix = "The file has no rows of profiles.", "Give a header, and then a row for each time."
        raise InputError.of("empty_table", cause, fix, file=str(path))
    return replace(sheet, header=_renamed(sheet.header, own_headings, remarks))


def _text_rows(path: Path) -> Rows:
    lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    reader = csv.reader(lines, delimiter=max(",;\t", key="".join(lines[:1]).count))
    return [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader if any(cells)]


def _from_parquet(path: Path) -> Sheet:
    try:
        table = pq.ParquetFile(path).read()
    except (pa.ArrowException, OSError) as error:
        cause, fix = f"It is not a whole Parquet file: {error}", "Write it again."
        raise InputError.of("unreadable_file", cause, fix, file=str(path)) from None
    header, columns = [], []
    for name, chunks in zip(table.column_names, table.columns, strict=True):
        cells = chunks.combine_chunks()
        # pandas keeps its row numbers in a column once they are out of order.
        if not pa.types.is_nested(cells.type) and not (
            name.startswith("__index") and pa.types.is_integer(cells.type)
        ):
            header.append(name.strip())
            columns.append(cells.dictionary_decode() if pa.types.is_dictionary(cells.type) else cells)
    return Sheet(header, columns, list(range(1, len(table) + 1)) if columns else [])


def _from_rows(rows: Rows, own_headings: Mapping[str, str], remarks: Remarks) -> Sheet:
    if not rows:
        return Sheet([], [], [])
    start = _header_place(rows, own_headings.get("time"))
    header, body = rows[start][1], [(number, cells) for number, cells in rows[start + 1 :] if any(cells)]
    for number, cells in body:
        if any(cells[len(header) :]):
            cause = f"The row has {len(cells)} cells, but the header has {len(header)}."
            remarks.add(
                "error",
                "extra_cells",
                cause,
                "Put quotes around a cell that holds the separator.",
                row=number,
            )
    remarks.stop_on_error()
    padded = (cells + [""] * (len(header) - len(cells)) for _, cells in body)
    columns = [
        pa.array([cell or None for cell in cells], pa.string()) for cells in zip(*padded, strict=False)
    ]
    return Sheet(header, columns[: len(header)], [number for number, _ in body])


def _header_place(rows: Rows, own_time_heading: str | None) -> int:
    """Past any titles: the first row that is about as full as the data, or else that names the time."""
    top = [cells for _, cells in rows[:30]]
    filled = [sum(map(bool, cells)) for cells in top]
    full = [at for at, count in enumerate(filled) if count > 1 and 2 * count > max(filled)]
    named = (
        at
        for at in full
        if any(
            names_times(cell) or (cell and plain(cell) == plain(own_time_heading or "")) for cell in top[at]
        )
    )
    return next(named, 0 if not top[0][0] and filled[0] == max(filled) - 1 else full[0] if full else 0)


def _renamed(header: list[str], own_headings: Mapping[str, str], remarks: Remarks) -> list[str]:
    folded, renamed = [heading.casefold() for heading in header], list(header)
    for heading, own in own_headings.items():
        if (wanted := own.strip().casefold()) in folded:
            renamed[folded.index(wanted)] = heading
        else:
            cause = f"The study reads {heading} from the column '{own}', which the file lacks."
            remarks.add("error", "missing_column", cause, "Correct [input.columns.profiles] in the study.")
    remarks.stop_on_error()
    return renamed
