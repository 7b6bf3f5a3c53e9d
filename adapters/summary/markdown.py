"""Summaries as Markdown, for Prefect's artifacts and for notebooks."""

import re
from collections.abc import Iterable, Sequence

from adapters.summary.blocks import Block, Line, Table, plain

_MARKUP = re.compile(r"[\\`*_\[\]<>|&#~$@]|:(?=/)|(?<=www)\.")


def to_markdown(blocks: Iterable[Block]) -> str:
    """Blocks as Markdown, in which the user's text stays text."""
    return "\n\n".join(_table(block) if isinstance(block, Table) else _line(block) for block in blocks) + "\n"


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", plain(text).strip())


def _line(line: Line) -> str:
    text = _escape(line.text)
    return {"heading": f"### {text}", "bad": f"**{text}**"}.get(line.tone, text)


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(_escape, cells))} |"


def _table(table: Table) -> str:
    rule = _row(["--:" if header.startswith(">") else "---" for header in table.headers])
    return "\n".join(
        [_row([header.removeprefix(">") for header in table.headers]), rule, *map(_row, table.rows)]
    )
