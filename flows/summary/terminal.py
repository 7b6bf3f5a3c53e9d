"""Summaries for a terminal, a pipe or a log."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import TextIO

import rich.box
import rich.table
from rich.console import Console
from rich.text import Text

from flows.summary.blocks import Block, Table, Tone, plain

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


def write_blocks(blocks: Iterable[Block], file: TextIO, *, wrap: bool = True) -> None:
    """Write blocks, with colour and wrapping if `file` is a terminal."""
    console = Console(file=file, width=None if wrap and file.isatty() else _UNWRAPPED, highlight=False)
    with console.capture() as capture:
        for number, block in enumerate(blocks):
            if isinstance(block, Table):
                console.print(_table(block))
                continue
            if number and block.tone == "heading":
                console.line()
            console.print(Text(plain(block.text), _STYLES[block.tone]))
    file.writelines(f"{line.rstrip()}\n" for line in capture.get().splitlines())


def _table(table: Table) -> rich.table.Table:
    grid = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1), header_style="")
    for header in table.headers:
        title = Text(plain(header.removeprefix(">")))
        grid.add_column(title, justify="right" if header.startswith(">") else "left", overflow="fold")
    for row, tone in zip_longest(table.rows, table.tones):
        grid.add_row(*(Text(plain(cell)) for cell in row), style=_STYLES.get(tone))
    return grid
