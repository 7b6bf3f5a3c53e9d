"""Reads a text file of profiles block by block, since a year of readings does not fit as Python text."""

import io
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
from numpy.typing import NDArray

from adapters.archives import opened
from adapters.tables.rows import PADDING, Row, Table, refuse_cut_short, split_rows
from adapters.tables.text import cleaned, decode, read_bytes

FIRST_LINES = 200
LEAST_BLOCK_CHARACTERS = 2**18
_BLOCK_CHARACTERS_PER_COLUMN = 2**12
_MOST_LINES_IN_QUOTES = 1000


class Block(NamedTuple):
    """Some rows, column by column, with None for an empty cell."""

    rows: NDArray[np.int32]
    columns: list[pa.Array]


def read_blocks(
    path: Path, encoding: str, read_top: Callable[[str], Table], take_rows: Callable[[Table], Block]
) -> Iterator[Block]:
    """`read_top` finds the table in the first lines. `take_rows` empties a table's rows into a block."""
    try:
        with opened(path) as stream, io.TextIOWrapper(stream, encoding, newline="") as text:
            lines = _with_quotes_closed(list(islice(text, FIRST_LINES)), text)
            table, number = read_top(cleaned(str(path), "".join(lines))), 1 + len(lines)
            yield take_rows(table)
            size = max(LEAST_BLOCK_CHARACTERS, _BLOCK_CHARACTERS_PER_COLUMN * len(table.header))
            while lines := _with_quotes_closed(text.readlines(size), text):
                block = cleaned(str(path), "".join(lines))
                plain = _plain_block(block, number, len(lines), table)
                yield plain or take_rows(_any_block(block, number, table))
                number += len(lines)
    except (UnicodeError, LookupError):
        decode({str(path): read_bytes(path)}, encoding)  # It names the row and the fix.
        raise


def _with_quotes_closed(lines: list[str], text: TextIO) -> list[str]:
    """A block must not end inside a cell that spans lines."""
    quotes, most = "".join(lines).count('"'), len(lines) + _MOST_LINES_IN_QUOTES
    while quotes % 2 and len(lines) < most and (line := text.readline()):
        lines.append(line)
        quotes += line.count('"')
    return lines


def _plain_block(text: str, first_row: int, count: int, table: Table) -> Block | None:
    """The block as pyarrow reads it, many times faster, unless it holds anything but whole rows of data."""
    if '"' in text or text.startswith("#") or not table.header:
        return None
    names = [str(at) for at in range(len(table.header))]
    data = text.encode()
    try:
        read = pyarrow.csv.read_csv(
            pa.BufferReader(data),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            pyarrow.csv.ParseOptions(delimiter=table.delimiter),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except ValueError:
        return None
    columns = [pc.utf8_trim(cells.combine_chunks(), PADDING) for cells in read.columns]
    odd = pc.or_(pc.is_in(columns[0], pa.array(["", table.header[0]])), pc.starts_with(columns[0], "#"))
    if len(read) != count or pc.any(odd).as_py():
        return None
    empty, nothing = pa.scalar(""), pa.scalar(None, pa.string())
    columns = [pc.if_else(pc.equal(cells, empty), nothing, cells) for cells in columns]
    return Block(np.arange(first_row, first_row + count, dtype=np.int32), columns)


def _any_block(text: str, first_row: int, top: Table) -> Table:
    rows: list[Row] = list(split_rows(top.file, text, str(top.delimiter), first_row))
    table = replace(top, rows=[], commented=[])
    table.take(rows)
    refuse_cut_short(table, rows, text)
    return table
