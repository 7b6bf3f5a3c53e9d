"""Summaries for a terminal, a pipe or a log."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import TextIO

import rich.box
import rich.table
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from adapters.summary.blocks import Block, Table, Tone, plain

_STYLES: dict[Tone, str] = {
    "plain": "",
    "heading": "bold",
    "good": "green",
    "warning": "yellow",
    "bad": "bold red",
    "quiet": "dim",
}
# A file has no width, and wrapping there would only get in the way of grep.
_UNWRAPPED = 100_000
_NARROWEST_TEXT = 10
_GAP = 2


def write_blocks(blocks: Iterable[Block], file: TextIO, *, wrap: bool = True) -> None:
    """Write blocks, with colour and wrapping if `file` is a terminal."""
    console = Console(file=file, width=None if wrap and file.isatty() else _UNWRAPPED, highlight=False)
    with console.capture() as capture:
        for number, block in enumerate(blocks):
            if isinstance(block, Table):
                console.print(_table(block, console.width), crop=False)
                continue
            if number and block.tone == "heading":
                console.line()
            console.print(Text(plain(block.text), _STYLES[block.tone]))
    file.writelines(f"{line.rstrip()}\n" for line in capture.get().splitlines())


def _table(table: Table, room: int) -> rich.table.Table:
    grid = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1), header_style="")
    for header, width in zip(table.headers, _widths(table, room), strict=True):
        title = Text(plain(header.removeprefix(">")))
        grid.add_column(
            title, justify="right" if header.startswith(">") else "left", overflow="fold", width=width
        )
    grid.width = sum((column.width or 0) + _GAP for column in grid.columns) - 1
    for row, tone in zip_longest(table.rows, table.tones):
        grid.add_row(*(Text(plain(cell)) for cell in row), style=_STYLES.get(tone))
    return grid


def _widths(table: Table, room: int) -> list[int]:
    """To fit, wrap text and headers, the widest first. A figure is never cut or wrapped."""
    widths, narrowest = [], []
    for header, *cells in zip(table.headers, *table.rows, strict=True):
        title = plain(header.removeprefix(">"))
        body = max([1, *(cell_len(plain(cell)) for cell in cells), *map(cell_len, title.split())])
        widths.append(max(body, cell_len(title)))
        narrowest.append(body if header.startswith(">") else min(body, _NARROWEST_TEXT))
    while sum(widths) + _GAP * len(widths) - 1 > room and widths != narrowest:
        spare = [width - least for width, least in zip(widths, narrowest, strict=True)]
        widths[spare.index(max(spare))] -= 1
    return widths
