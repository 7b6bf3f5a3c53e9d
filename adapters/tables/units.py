"""Finds the units that an operator's own heading names."""

import re
import unicodedata

from adapters.tables.text import plain

# These are units wherever they stand, even at the end of a word, as in LastMW.
_DISTINCT = r"(?i:[km](?:wh|w|varh|var|va)|kv|m?(?:ohms?|Ω)|km|[nμ]f|μs|%)(?![a-z]|[A-Z](?![a-z]))"
# These are units only as words of their own.
_WORDS = (
    r"(?<![^\W_])(?i:wh|varh|var|va|ka|us|ms|uf|p\.?u|percent|deg|degrees?|hours|min|miles?|ft|kft)(?![^\W_])"
)
# A letter is a unit only in brackets, after "in", or at the end.
_LETTERS = r"(?:(?<=[(\[])|(?<=\bin ))(?i:[wvamsh])(?![^\W_])|(?<=[\W_])(?i:[wvamsh])(?=\W*$)"
_UNIT = re.compile(f"{_DISTINCT}|{_WORDS}|{_LETTERS}")
_PER_LENGTH = re.compile(
    r"(?:/|(?<![a-z])(?:per|pro|je)|(?<=ohm)(?=_km))[ _]*(km|m|mi|mile|k?ft)(?![a-z])", re.IGNORECASE
)
# In "Load at 11 kV" or "Last 15 min" the unit is that of the number, not of the column.
_AMOUNT = re.compile(r"(?<![\d.,])\d{1,3}([.,]\d+)?[ -]?(kv|v|min|h)(?![a-z])", re.IGNORECASE)


def units_in(heading: str) -> list[str]:
    """The units in a heading, spelt as hsop's are. One that is per length ends in `_km` or the like."""
    text = _AMOUNT.sub("", unicodedata.normalize("NFKC", heading))
    per = _PER_LENGTH.search(text)
    units = [plain(unit).replace("p_u", "pu") for unit in _UNIT.findall(_PER_LENGTH.sub("", text))]
    if per:
        return [f"{unit}_{per[1].lower()}" for unit in units or [""]]
    return list(dict.fromkeys(units))
