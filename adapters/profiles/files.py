"""Opens a file of profiles, telling its format from its content."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from adapters import archives
from adapters.foreign import refuse_foreign
from adapters.profiles.delimited import Block, read_blocks
from adapters.profiles.headings import renamed, stacked_header
from adapters.profiles.parquet import read_parquet
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.profiles.time_columns import names_times
from adapters.tables.asides import comment_findings
from adapters.tables.files import table_named
from adapters.tables.rows import (
    DELIMITERS,
    MOST_TITLE_ROWS,
    Cell,
    IsHeading,
    Row,
    Table,
    find_table,
    split_text,
)
from adapters.tables.text import find_encodings, plain, telling_bytes
from adapters.tables.workbook import read_sheets
from schemas.findings import InputError
from schemas.reading import InputSettings
from schemas.wording import first_few

TABLE = "profiles"
_MOST_LONG_COLUMNS = 12
# pandas gives its index no heading.
_EMPTY_CORNER = re.compile(f'("")?(?=[{re.escape(DELIMITERS)}])')


def open_sheet(path: Path, settings: InputSettings, ids: Container[str], remarks: Remarks) -> Sheet:
    """The table in a text file, a workbook or a Parquet file, under hsop's headings.

    A row that begins with one of `ids` is no comment, even if that begins with `#`.
    """
    own_headings = settings.columns.get(TABLE, {})
    own = {plain(heading) for heading in own_headings.values()}

    def is_heading(cell: str) -> bool:
        return names_times(cell) or plain(cell) in own

    archives.check_limits([path])
    head, collector = archives.head_of(path), _Collector(ids, remarks)
    try:
        if head.startswith(b"PAR1"):
            sheet = read_parquet(path, remarks)
        elif archives.is_archive(path.name, head):
            sheet = collector.sheet(
                [collector.take_rows(_workbook_table(path, settings, is_heading, remarks))]
            )
        else:
            sheet = collector.sheet(_text_blocks(path, settings, is_heading, collector))
    except InputError:
        refuse_foreign(path)
        raise
    if not len(sheet.rows):
        cause, fix = "The file has no rows of profiles.", "Give a header, and then a row for each time."
        raise InputError.of("empty_table", cause, fix, file=str(path))
    return replace(sheet, header=renamed(sheet.header, own_headings, remarks))


class _Collector:
    """Turns a table, whole or piece by piece, into columns."""

    def __init__(self, ids: Container[str], remarks: Remarks) -> None:
        self.ids, self.remarks = ids, remarks
        self.top: Table | None = None
        self.header: list[str] = []
        self.comments: list[Row] = []

    def take_rows(self, table: Table) -> Block:
        if self.top is None:
            self.top, self.header = table, stacked_header(table)
        kept = [row for row in table.commented if row[1][0] in self.ids]
        self.comments += [
            (number, cells[:1]) for number, cells in table.commented if cells[0] not in self.ids
        ]
        rows = sorted(table.rows + kept, key=lambda row: row[0])
        if table.merged:
            row, at = min(table.merged)
            cause = "A merged cell counts for each row and column that it covers."
            self.remarks.add("info", "merged_cell", cause, row=row, column=table.header[at])
        columns = [_column([cells[at] for _, cells in rows]) for at in range(len(table.header))]
        return Block(np.array([number for number, _ in rows], dtype=np.int32), columns)

    def sheet(self, blocks: list[Block]) -> Sheet:
        assert self.top is not None
        self.remarks.extend(comment_findings(replace(self.top, commented=self.comments), []))
        # Each column's pieces are let go as it is joined, so that the table is never held twice.
        columns = [pa.concat_arrays([block.columns.pop(0) for block in blocks]) for _ in self.header]
        rows = np.concatenate([block.rows for block in blocks])
        return Sheet(self.header, self.header, columns, rows, self.top.delimiter)


def _text_blocks(
    path: Path, settings: InputSettings, is_heading: IsHeading, collector: _Collector
) -> list[Block]:
    def read_top(text: str) -> Table:
        table = split_text(str(path), text, is_heading)
        if not any(map(is_heading, table.header)) and (corner := _EMPTY_CORNER.match(text)):
            return split_text(str(path), f"time{text[corner.end() :]}", is_heading)
        return table

    encodings, guesses = find_encodings({str(path): telling_bytes(path)}, settings.encoding)
    collector.remarks.extend(guesses)
    return list(map(_compact, read_blocks(path, encodings[str(path)], read_top, collector.take_rows)))


def _compact(block: Block) -> Block:
    """A narrow table may be a long one, which repeats each time and name. These are then kept once."""
    if len(block.columns) > _MOST_LONG_COLUMNS:
        return block
    return Block(block.rows, [cells.dictionary_encode() for cells in block.columns])


def _workbook_table(path: Path, settings: InputSettings, is_heading: IsHeading, remarks: Remarks) -> Table:
    titles = list(read_sheets(path, lambda _: False))
    fitting = [title for title in titles if table_named(title, settings) == TABLE] or titles
    sheets = read_sheets(path, fitting.__contains__)
    if len(fitting) > 1:
        fitting = [title for title in fitting if _has_times(sheets[title], is_heading)] or fitting
    if len(fitting) != 1:
        cause = f"The profiles may be in any of the sheets {first_few(fitting)}."
        raise InputError.of("missing_table", cause, f"Name one of them {TABLE}.", file=str(path))
    if others := [title for title in titles if title not in fitting and not table_named(title, settings)]:
        cause = f"Only the sheet {fitting[0]} is read for profiles, and not {first_few(others)}."
        remarks.add("warning", "unused_table", cause, "Put all series in that sheet.")
    rows = sheets[fitting[0]]
    table = find_table(str(path), rows, is_heading)
    if not any(map(is_heading, table.header)) and rows and rows[0][1][0] == "":
        rows[0][1][0] = "time"
        return find_table(str(path), rows, is_heading)
    return table


def _has_times(rows: list[Row], is_heading: IsHeading) -> bool:
    return any(is_heading(str(cell)) for _, cells in rows[:MOST_TITLE_ROWS] for cell in cells)


def _column(cells: Sequence[Cell]) -> pa.Array:
    """Text, unless it holds a workbook's own numbers, whose decimal mark must not come into doubt."""
    if float not in set(map(type, cells)):
        return pa.array([cell or None for cell in cells], pa.string())
    if all(isinstance(cell, float) or re.fullmatch(r"(-?[0-9]+)?", cell) for cell in cells):
        return pa.array([None if cell == "" else float(cell) for cell in cells], pa.float64())
    return pa.array(
        [f"{cell:.16e}" if isinstance(cell, float) else cell or None for cell in cells], pa.string()
    )
