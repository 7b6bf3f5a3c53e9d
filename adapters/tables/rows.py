"""Finds the header of a table among title rows, and splits delimited text into cells."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from schemas.findings import InputError

Cell = str | float
"""A workbook's numbers stay numbers. An empty cell is empty text."""
Row = tuple[int, list[Cell]]
"""A row's number, as an editor counts, and its cells."""
IsHeading = Callable[[str], bool]

DELIMITERS = ",;\t|"
MOST_TITLE_ROWS = 50
_DECLARED_DELIMITER = re.compile(r'"?sep=([^"\r\n])"?[\r\n]', re.IGNORECASE)
PADDING = "\u200b \t\r\n\xa0\u202f"
# These are a spreadsheet's error values, and so no comments.
_COMMENT = re.compile(r"[ \t]*#(?!N/A|NV\b|[A-Z]+[!?]|DIV/0)")


class Comment(list[Cell]):
    """The cells of a row that begins with `#`."""


class Merged(str):
    """An empty cell of a workbook, over which another cell is merged."""

    row: int
    shown: Cell


@dataclass(frozen=True)
class Table:
    """A header, and the rows below it that hold anything, each as wide as the header."""

    file: str
    header_row: int
    header: list[str]
    rows: list[Row] = field(default_factory=list)
    delimiter: str | None = None
    titles: list[Row] = field(default_factory=list)
    """The rows above the header."""
    commented: list[Row] = field(default_factory=list)
    """The comments that have the form of a row of data."""
    merged: set[tuple[int, int]] = field(default_factory=set)
    """The row and column of each cell that has its value from a merged one."""

    def take(self, rows: Iterable[Row]) -> None:
        """Add rows from below the header, less comments, ruled lines and repeats of the header."""
        width = len(self.header)
        for number, cells in rows:
            first, alone, fits = str(cells[0]), _filled(cells) == 1, not _filled(cells[width:])
            fitted = cells[:width] + [""] * (width - len(cells))
            if fitted == self.header or (alone and first.startswith("#")) or _is_ruled(cells):
                continue
            if isinstance(cells, Comment):
                if fits and (len(cells) >= width or " " not in first):
                    self.commented.append((number, fitted))
            elif not fits:
                cause = f"The row has {len(cells)} cells, but the header has {width}."
                fix = f"Put quotes around any value that holds {self.delimiter!r}, such as a decimal comma."
                raise InputError.of("bad_row", cause, fix, file=self.file, row=number)
            else:
                self.rows.append((number, fitted if self.delimiter else self._unmerged(number, fitted)))

    def _unmerged(self, number: int, cells: list[Cell]) -> list[Cell]:
        for at, cell in enumerate(cells):
            if isinstance(cell, Merged) and cell.row > self.header_row:
                cells[at] = cell.shown
                self.merged.add((number, at))
        return cells


def marked(cells: list[Cell]) -> list[Cell]:
    """The cells, as a comment if they begin as one."""
    return Comment(cells) if _COMMENT.match(str(cells[0])) else cells


def _is_ruled(cells: list[Cell]) -> bool:
    """Whether a row holds only dashes, as database tools write under a header."""
    return not any(str(cell).strip("-") for cell in cells)


def _filled(cells: list[Cell]) -> int:
    return len(cells) - cells.count("")


def split_text(file: str, text: str, is_heading: IsHeading) -> Table:
    """The table in a file's text."""
    delimiter = find_delimiter(file, text, is_heading)
    rows = list(split_rows(file, text, delimiter))
    table = find_table(file, rows, is_heading, delimiter)
    refuse_cut_short(table, rows, text)
    return table


def find_delimiter(file: str, text: str, is_heading: IsHeading) -> str:
    """The delimiter that the text declares, or else the one under which most headings are known."""

    def merit(delimiter: str) -> tuple[int, int]:
        try:
            top = list(islice(split_rows(file, text, delimiter), MOST_TITLE_ROWS))
        except InputError:
            top = list(split_rows(file, text[:4096].replace('"', ""), delimiter))
        if not top:
            return 0, 0
        header = top[_header_place(top, is_heading)][1]
        return _known(header, is_heading), len(header)

    declared = _DECLARED_DELIMITER.match(text)
    return declared[1] if declared else max(DELIMITERS, key=merit)


def refuse_cut_short(table: Table, rows: list[Row], text: str) -> None:
    """Refuse a text whose last row has no line end, and fewer cells than all others."""
    body = [row for row in rows if row[0] > table.header_row and not isinstance(row[1], Comment)]
    if len(body) > 1 and body[-1] is rows[-1] and text[-1] not in "\r\n":
        *widths, last = (len(cells) for _, cells in body)
        if last < min(*widths, len(table.header)):
            cause, fix = "The file ends in the middle of this row.", "Export or copy it again."
            raise InputError.of("cut_short", cause, fix, file=table.file, row=rows[-1][0])


def split_rows(file: str, text: str, delimiter: str, first_row: int = 1) -> Iterator[Row]:
    """The rows that hold anything."""
    # Spaces after a closing quote are padding, which a strict reader would refuse.
    if '" ' in text:
        padded = rf'(?<![^{re.escape(delimiter)}\r\n]) *("(?:[^"]|"")*+") *'
        text = re.sub(padded, r"\1", text)
    number, is_comment = first_row, False

    def lines() -> Iterator[str]:
        nonlocal is_comment
        for count, line in enumerate(io.StringIO(text, newline=""), first_row):
            if count == number:
                is_comment = "#" in line and _COMMENT.match(line) is not None
            # A stray quote in a comment must not swallow the rows below it.
            yield line.replace('"', "") if is_comment and not _splits(line, delimiter) else line

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            trimmed: list[Cell] = [cell.strip(PADDING) for cell in cells]
            if any(trimmed):
                yield number, Comment(trimmed) if is_comment else trimmed
            number = first_row + reader.line_num
    except csv.Error as error:
        cause, fix = f"The row cannot be split into cells: {error}.", "Look for a stray or missing quote."
        raise InputError.of("bad_row", cause, fix, file=file, row=number) from None


def _splits(line: str, delimiter: str) -> bool:
    try:
        return bool(list(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)))
    except csv.Error:
        return False


def _known(cells: Iterable[Cell], is_heading: IsHeading) -> int:
    return sum(isinstance(cell, str) and is_heading(cell) for cell in cells)


def _header_place(top: list[Row], is_heading: IsHeading) -> int:
    """The first row with the most known headings. A comment's count for half, as it may be an old header."""
    merits = [
        (
            _known(cells, is_heading) * (1 + (plain := not isinstance(cells, Comment))),
            plain,
            _filled(cells) > 1,
        )
        for _, cells in top
    ]
    return merits.index(max(merits))


def find_table(file: str, rows: list[Row], is_heading: IsHeading, delimiter: str | None = None) -> Table:
    """The table among title rows and comments."""
    if not rows:
        return Table(file, 1, [], [], delimiter)
    at = _header_place(rows[:MOST_TITLE_ROWS], is_heading)
    header_row, header = rows[at]
    table = Table(file, header_row, [as_text(cell) for cell in header], [], delimiter, rows[:at])
    table.take(rows[at + 1 :])
    return table


def as_text(cell: Cell) -> str:
    """A cell as its owner sees it."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
