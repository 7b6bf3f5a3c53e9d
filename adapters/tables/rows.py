"""Finds the header of a table among title rows, and splits delimited text into cells."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from schemas.findings import InputError

Cell = str | float
"""A workbook's numbers stay numbers. An empty cell is empty text."""
Row = tuple[int, list[Cell]]
"""A row's number, as an editor counts, and its cells."""
IsHeading = Callable[[str], bool]

DELIMITERS = ",;\t|"
MOST_TITLE_ROWS = 50
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)
_PADDING = "\u200b \t\r\n\xa0\u202f"


@dataclass(frozen=True)
class Table:
    """A header, and the rows below it that hold anything, each as wide as the header."""

    file: str
    header_row: int
    header: list[str]
    rows: list[Row]
    delimiter: str | None = None


def split_text(file: str, text: str, is_heading: IsHeading) -> Table:
    """The table in a file, by the delimiter under which most headings are known."""

    def merit(delimiter: str) -> tuple[int, int]:
        try:
            top = list(islice(_rows(file, text, delimiter), MOST_TITLE_ROWS))
        except InputError:
            top = list(_rows(file, text[:4096].replace('"', ""), delimiter))
        return max(((_known(cells, is_heading), len(cells)) for _, cells in top), default=(0, 0))

    declared = _DECLARED_DELIMITER.match(text)
    delimiter = declared[1] if declared else max(DELIMITERS, key=merit)
    rows = list(_rows(file, text, delimiter))
    table = find_table(file, rows, is_heading, delimiter)
    widths = [len(cells) for number, cells in rows if number > table.header_row]
    if len(widths) > 1 and widths[-1] < min(*widths[:-1], len(table.header)) and text[-1] not in "\r\n":
        cause = "The file ends in the middle of this row."
        raise InputError.of("cut_short", cause, "Export or copy it again.", file=file, row=rows[-1][0])
    return table


def _rows(file: str, text: str, delimiter: str) -> Iterator[Row]:
    # Spaces after a closing quote are padding, which a strict reader would refuse.
    if '" ' in text:
        padded = rf'(?<![^{re.escape(delimiter)}\r\n]) *("(?:[^"]|"")*+") *'
        text = re.sub(padded, r"\1", text)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    number = 1
    try:
        for cells in reader:
            trimmed: list[Cell] = [cell.strip(_PADDING) for cell in cells]
            if any(trimmed):
                yield number, trimmed
            number = reader.line_num + 1
    except csv.Error as error:
        cause, fix = f"The row cannot be split into cells: {error}.", "Look for a stray or missing quote."
        raise InputError.of("bad_row", cause, fix, file=file, row=number) from None


def _known(cells: Iterable[Cell], is_heading: IsHeading) -> int:
    return sum(isinstance(cell, str) and is_heading(cell) for cell in cells)


def find_table(file: str, rows: list[Row], is_heading: IsHeading, delimiter: str | None = None) -> Table:
    """The header is the first row with the most known headings. Comments and repeated headers are skipped."""
    if not rows:
        return Table(file, 1, [], [], delimiter)
    top = rows[:MOST_TITLE_ROWS]
    counts = [(_known(cells, is_heading), sum(cell != "" for cell in cells) > 1) for _, cells in top]
    at = counts.index(max(counts))
    header_row, header = rows[at]
    width, body = len(header), []
    for number, cells in rows[at + 1 :]:
        if cells == header or (str(cells[0]).startswith("#") and not any(cells[1:])):
            continue
        if delimiter and any(cell != "" for cell in cells[width:]):
            cause = f"The row has {len(cells)} cells, but the header has {width}."
            fix = f"Put quotes around any value that holds {delimiter!r}, such as a decimal comma."
            raise InputError.of("bad_row", cause, fix, file=file, row=number)
        body.append((number, cells[:width] + [""] * (width - len(cells))))
    return Table(file, header_row, [as_text(cell) for cell in header], body, delimiter)


def as_text(cell: Cell) -> str:
    """A cell as its owner sees it."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
