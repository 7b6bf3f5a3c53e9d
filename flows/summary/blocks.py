"""The parts of a summary, which a terminal and Markdown each show in their own way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["plain", "heading", "good", "warning", "bad", "quiet"]

# Control characters, and those that reorder text, would let an equipment name redraw the screen.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Line:
    """A sentence or a heading."""

    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Table:
    """Rows of text. A column whose header begins with `>` holds figures, and is set to the right."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    tones: Sequence[Tone] = ()
    """One for each row, or none."""


Block = Line | Table


def plain(text: str) -> str:
    """Text on one line, with nothing that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0].isspace() else "\N{REPLACEMENT CHARACTER}", text)
