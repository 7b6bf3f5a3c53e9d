"""The parts of a summary, which the terminal, Markdown and the HTML page each show in their own way."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields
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
WORST_FIRST: tuple[Tone, ...] = ("bad", "warning", "plain", "good", "quiet", "heading")


@dataclass(frozen=True)
class Verdict:
    """The decision that a result asks for. Every output gives its lines in the order of these fields."""

    warnings: Sequence[Line] = ()
    """What nobody may miss, with the worst news first."""
    result: Sequence[Line] = ()
    """The answer, in one sentence."""
    action: Sequence[Line] = ()
    cost: Sequence[Line] = ()
    gain: Sequence[Line] = ()
    sensitivity: Sequence[Line] = ()
    checked: Sequence[Line] = ()
    unchecked: Sequence[Line] = ()

    def __add__(self, other: "Verdict") -> "Verdict":
        merged = {each.name: [*getattr(self, each.name), *getattr(other, each.name)] for each in fields(self)}
        merged["warnings"].sort(key=lambda line: WORST_FIRST.index(line.tone))
        return Verdict(**merged)

    @property
    def lines(self) -> list[Line]:
        """All of it, in order."""
        return [line for each in fields(self) for line in getattr(self, each.name)]

    @property
    def topics(self) -> list[tuple[str, Sequence[Line]]]:
        """What follows the result, under the titles that a page gives it."""
        titled = {
            "Do this": self.action,
            "It costs": self.cost,
            "It gains": self.gain,
            "What would change it": self.sensitivity,
            "Checked": self.checked,
            "Not checked": self.unchecked,
        }
        return [(title, lines) for title, lines in titled.items() if lines]


def plain(text: str) -> str:
    """Text on one line, with nothing that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0].isspace() else "\N{REPLACEMENT CHARACTER}", text)
