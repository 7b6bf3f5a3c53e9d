"""Opens a file of profiles, telling its format from its content."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from adapters import archives
from adapters.profiles.layout import names_times
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.tables.files import table_named
from adapters.tables.rows import DELIMITERS, Cell, IsHeading, Table, find_table, split_text
from adapters.tables.text import decode, plain, read_bytes
from adapters.tables.workbook import read_sheets
from schemas.findings import InputError
from schemas.reading import InputSettings
from schemas.wording import first_few

TABLE = "profiles"
# pandas gives its index no heading.
_EMPTY_CORNER = re.compile(f'("")?(?=[{re.escape(DELIMITERS)}])')


def open_sheet(path: Path, settings: InputSettings, remarks: Remarks) -> Sheet:
    """The table in a text file, a workbook or a Parquet file, under hsop's headings."""
    own_headings = settings.columns.get(TABLE, {})
    own = {plain(heading) for heading in own_headings.values()}

    def is_heading(cell: str) -> bool:
        return names_times(cell) or plain(cell) in own

    head = archives.head_of(path)
    if head.startswith(b"PAR1"):
        sheet = _from_parquet(path)
    elif archives.is_archive(path.name, head):
        sheet = _from_table(_workbook_table(path, settings, is_heading))
    else:
        sheet = _from_table(_text_table(path, settings, is_heading, remarks))
    if not sheet.rows:
        cause, fix = "The file has no rows of profiles.", "Give a header, and then a row for each time."
        raise InputError.of("empty_table", cause, fix, file=str(path))
    return replace(sheet, header=_renamed(sheet.header, own_headings, remarks))


def _text_table(path: Path, settings: InputSettings, is_heading: IsHeading, remarks: Remarks) -> Table:
    texts, guesses = decode({str(path): read_bytes(path)}, settings.encoding)
    for guess in guesses:
        remarks.add(guess.severity, guess.code, guess.cause, guess.fix)
    text = texts[str(path)]
    table = split_text(str(path), text, is_heading)
    if not any(map(is_heading, table.header)) and (corner := _EMPTY_CORNER.match(text)):
        return split_text(str(path), f"time{text[corner.end() :]}", is_heading)
    return table


def _workbook_table(path: Path, settings: InputSettings, is_heading: IsHeading) -> Table:
    titles = list(read_sheets(path, lambda _: False))
    fitting = [title for title in titles if table_named(title, settings) == TABLE] or titles
    if len(fitting) != 1:
        cause = f"The profiles may be in any of the sheets {first_few(fitting)}."
        raise InputError.of("missing_table", cause, f"Name one of them {TABLE}.", file=str(path))
    rows = read_sheets(path, fitting.__contains__)[fitting[0]]
    table = find_table(str(path), rows, is_heading)
    if not any(map(is_heading, table.header)) and rows and rows[0][1][0] == "":
        rows[0][1][0] = "time"
        return find_table(str(path), rows, is_heading)
    return table


def _from_table(table: Table) -> Sheet:
    columns = [_column(cells) for cells in zip(*(cells for _, cells in table.rows), strict=True)]
    return Sheet(table.header, columns, [number for number, _ in table.rows], table.delimiter)


def _column(cells: Sequence[Cell]) -> pa.Array:
    """Text, unless it holds a workbook's own numbers, whose decimal mark must not come into doubt."""
    if float not in set(map(type, cells)):
        return pa.array([cell or None for cell in cells], pa.string())
    if all(isinstance(cell, float) or re.fullmatch(r"(-?[0-9]+)?", cell) for cell in cells):
        return pa.array([None if cell == "" else float(cell) for cell in cells], pa.float64())
    return pa.array(
        [f"{cell:.16e}" if isinstance(cell, float) else cell or None for cell in cells], pa.string()
    )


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
