"""Dates as people write them."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

_MONTH_NAMES = (
    "january januar januari janvier enero gennaio",
    "february februar februari février febrero febbraio",
    "march märz mrz mars marts maart mrt marzo",
    "april avril abril aprile",
    "may mai maj mei mayo maggio",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august augusti augustus août agosto",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember desember décembre diciembre dicembre",
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\W*")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b( of)?")
_PARTS = re.compile(r"\d+|[^\W\d_]+")
_DOTTED = re.compile(r"\d+\. ?\d+\. ?\d+\.?")


class DateReadings(NamedTuple):
    """What a text means if its day comes first, and if its month does. Either is empty where impossible."""

    day_first: date | None
    month_first: date | None


def read_date(text: str) -> DateReadings:
    parts = _PARTS.findall(_ORDINAL.sub("", _WEEKDAY.sub("", text.casefold())))
    if len(parts) == 1 and len(digits := parts[0]) == 8:
        parts = [digits[:4], digits[4:6], digits[6:]]
    if len(parts) != 3:
        return DateReadings(None, None)
    first, second, third = parts
    if not first.isdecimal():
        only = _date(third, first, second)
    elif len(first) == 4:
        only = _date(first, second, third)
    elif not second.isdecimal():
        only = _date(third, second, first)
    else:
        return DateReadings(_date(third, second, first), _date(third, first, second))
    return DateReadings(only, only)


def is_dotted(text: str) -> bool:
    """Whether it looks like 01.02.2026, a form in which no country puts the month first."""
    return _DOTTED.fullmatch(text) is not None


def _date(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError, OverflowError):
        full_year = int(year) + 2000 * (len(year) == 2)
        if 1900 <= full_year <= 2200:
            return date(full_year, int(month) if month.isdecimal() else _month_number(month), int(day))
    return None


def _month_number(word: str) -> int:
    """The month that a name or an abbreviation means, or 0."""
    months = [
        number
        for number, names in enumerate(_MONTH_NAMES, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else 0
