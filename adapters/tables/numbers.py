"""Numbers as people write them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_NUMBER = re.compile(r"([+-]?)\s*([0-9.,' ]*[0-9][.,]?)([eE][+-]?[0-9]+)?\s*(.*)", re.DOTALL)
_SPELLINGS = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"}
)
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FORMS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(\2[0-9]{{3}})*)([{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}


class AmbiguousNumberError(ValueError):
    """A number such as 1,234, with nothing to tell which it is."""


class Number(NamedTuple):
    value: float
    unit: str = ""
    """Whatever followed the digits."""
    grouped: bool = False
    """Whether a mark that might have been a decimal one was taken to part thousands."""


def list_items(text: str) -> list[str]:
    """The numbers of a curve, which are parted by spaces, semicolons or bars."""
    return [item for item in re.split(r",?\s+|[;|]", text.lstrip("'").strip("[]()")) if item]


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers leave in no doubt."""
    marks = set()
    for text in set(texts):
        found = _NUMBER.fullmatch(text.translate(_SPELLINGS))
        if found and len(fitting := _fitting_marks(found[2], found[3])) == 1:
            marks.update(fitting)
    return marks


def _fitting_marks(digits: str, exponent: str | None) -> list[str]:
    if exponent and _EITHER.fullmatch(digits):
        return [digits[-4]]
    return [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]


def parse_number(text: str, decimal: str | None) -> Number:
    """`decimal` settles what the number itself leaves open."""
    found = _NUMBER.fullmatch(text.translate(_SPELLINGS))
    if not found or not (marks := _fitting_marks(found[2], found[3])):
        raise ValueError(text)
    sign, digits, exponent, unit = found.groups("")
    in_doubt = len(marks) > 1 and bool(_EITHER.fullmatch(digits))
    if in_doubt and decimal is None:
        raise AmbiguousNumberError(text)
    mark = str(decimal) if in_doubt else marks[0]
    whole, _, fraction = digits.partition(mark)
    value = float(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction}{exponent}")
    return Number(value, unit, in_doubt and mark not in digits)


def settle_decimal(own: set[str], beside: set[str], delimiter: str | None) -> str | None:
    """A file's decimal mark, from the marks in it, in the files beside it, and from its delimiter."""
    marks = own or beside or ({"."} if delimiter == "," else set())
    return next(iter(marks)) if len(marks) == 1 else None
