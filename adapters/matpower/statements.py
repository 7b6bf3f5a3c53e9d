"""Cuts MATLAB text into statements, without its comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from schemas.findings import InputError

# A quote straight after a name or a bracket is a transpose, and opens no string.
STRING = r"""(?<![\w)\]}.'])'(?:[^']|'')*+'|"(?:[^"]|"")*+\""""
_MARK = re.compile(rf"{STRING}|\.\.\.|[%#;,()\[\]{{}}]")
_QUOTED_LENGTH = 70


class Piece(NamedTuple):
    """Text up to a semicolon or the end of a line: a row, where it stands in a matrix."""

    line: int
    text: str


class Statement(NamedTuple):
    """One statement, in one piece unless it holds a matrix."""

    pieces: list[Piece]

    @property
    def line(self) -> int:
        return self.pieces[0].line

    @property
    def text(self) -> str:
        return "; ".join(piece.text for piece in self.pieces)


def quoted(text: str) -> str:
    """The start of some code, for a message."""
    words = " ".join(text[: 10 * _QUOTED_LENGTH].split())
    return f"`{words[:_QUOTED_LENGTH]}{'...' if len(words) > _QUOTED_LENGTH else ''}`"


def split_statements(text: str, file: str) -> Iterator[Statement]:
    pieces: list[Piece] = []
    parts: list[str] = []
    depth = first_line = 0
    for line, part, mark in _parts(text):
        first_line = first_line if parts else line
        depth += (mark in ("(", "[", "{")) - (mark in (")", "]", "}"))
        if mark not in (";", "\n") and (mark != "," or depth > 0):
            parts.append(part + (" " if mark == "..." else mark))
            continue
        if code := ("".join(parts) + part).strip():
            pieces.append(Piece(first_line, code))
        parts = []
        if pieces and depth <= 0:
            yield Statement(pieces)
            pieces, depth = [], 0
    if pieces:
        cause = f"A bracket in {quoted(pieces[0].text)} is never closed."
        fix = "Close it, or check that the file was not cut short."
        raise InputError.of("matpower_syntax", cause, fix, file=file, row=pieces[0].line)


def _parts(text: str) -> Iterator[tuple[int, str, str]]:
    """Each stretch of code with its line, and the mark that ends it."""
    block_comments = 0
    for line, code in enumerate(re.split(r"\r\n?|\n", text + "\n"), start=1):
        bare = code.strip()
        if block_comments or bare in ("%{", "#{"):
            block_comments += (bare in ("%{", "#{")) - (bare in ("%}", "#}"))
            continue
        start, stop, last_mark = 0, len(code), "\n"
        for match in _MARK.finditer(code):
            if match[0] in ("%", "#", "..."):
                stop, last_mark = match.start(), "..." if match[0] == "..." else "\n"
                break
            yield line, code[start : match.start()], match[0]
            start = match.end()
        yield line, code[start:stop], last_mark
