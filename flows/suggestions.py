"""What the user may have meant."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_LISTED = 12


def suggest(word: str, known: Iterable[str], otherwise: str) -> str:
    """A fix that names the nearest of `known`, or all of them if they are few, or else is `otherwise`."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7):
        return f"Did you mean {by_folded[nearest[0]]!r}?"
    if 0 < len(by_folded) <= _MOST_LISTED:
        return f"Choose from {', '.join(by_folded.values())}."
    return otherwise
