"""Phrases that messages share."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

_MOST_CHOICES = 12
_MOST_NAMED = 5


def suggest(word: str, known: Iterable[str], otherwise: str) -> str:
    """A fix that names the nearest of `known`, or all of them if they are few, or else is `otherwise`."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7):
        return f"Did you mean {by_folded[nearest[0]]!r}?"
    if 0 < len(by_folded) <= _MOST_CHOICES:
        return f"Choose from {', '.join(by_folded.values())}."
    return otherwise


def is_unicode(text: str) -> bool:
    """Whether text can be stored. A file name in a legacy code page cannot."""
    return printable(text) == text


def printable(text: str) -> str:
    """The text, with a question mark for each byte of a file name that is not UTF-8."""
    return text.encode(errors="replace").decode()


def first_few(names: Sequence[str]) -> str:
    """The first few names, and how many more there are."""
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
