"""The time zone that the heading of a time column names."""

import re
from contextlib import suppress
from datetime import timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from adapters.profiles.stamps import ZONE_HOURS

# People write these for local time all year, though they mean winter time.
_CIVIL_ZONES = {
    **{"CET": "Europe/Berlin", "MEZ": "Europe/Berlin", "EET": "Europe/Helsinki", "WET": "Europe/Lisbon"},
    **{"EST": "America/New_York", "CST": "America/Chicago", "MST": "America/Denver"},
    **{"PST": "America/Los_Angeles", "AEST": "Australia/Sydney", "NZST": "Pacific/Auckland"},
}
_NAMED = re.compile(r"[A-Z][a-z]+(/[A-Z][\w+-]+)+")
_OFFSET = re.compile(
    r"(?:(?:utc|gmt) ?|(?<=[ (\[]))([-+\u2212\u2013]) ?(1[0-4]|0?\d)(?::?([0-5]\d))?(?!\d)(?: ?h\b)?",
    re.IGNORECASE,
)
_ABBREVIATION = re.compile(rf"(?<![a-z])({'|'.join(ZONE_HOURS.keys() - {'Z'})})(?![a-z])", re.IGNORECASE)
_UTC_AT_END = re.compile(r"(?<=[a-z])(UTC|Utc|GMT)\b")
_BRACKETS = re.compile(r"[(\[].*")
_OTHER_ABBREVIATION = re.compile(r"(?<=[(\[])[A-Z]{1,4}T(?=[)\]])")


class StatedZone(NamedTuple):
    """`zone` is empty where hsop does not know the name."""

    name: str
    zone: tzinfo | None
    certain: bool = True
    civil: str | None = None
    """The zone with clock changes that an uncertain name may stand for."""


def stated_zone(heading: str) -> StatedZone | None:
    """The zone in a heading such as `Time (UTC+1)`, `Zeit CET` or `time [Europe/Oslo]`."""
    if named := _NAMED.search(heading):
        with suppress(ZoneInfoNotFoundError, ValueError, OSError):
            return StatedZone(named[0], ZoneInfo(named[0]))
    names = [name.upper() for name in _ABBREVIATION.findall(_UTC_AT_END.sub(r" \1", heading))]
    civil = next((_CIVIL_ZONES[name] for name in names if name in _CIVIL_ZONES), None)
    if civil and len({ZONE_HOURS[name] for name in names if name not in ("UTC", "GMT")}) > 1:  # CET/CEST
        return StatedZone("/".join(names), ZoneInfo(civil))
    if offset := _OFFSET.search(heading):
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return StatedZone(offset[0], timezone(size if offset[1] == "+" else -size))
    if len(set(names)) == 1:
        return StatedZone(
            names[0], timezone(timedelta(hours=ZONE_HOURS[names[0]])), names[0] in ("UTC", "GMT"), civil
        )
    unknown = "/".join(names) or "".join(_OTHER_ABBREVIATION.findall(heading))
    return StatedZone(unknown, None, certain=False) if unknown else None


def without_zone(heading: str) -> str:
    """A heading less its zone, and less whatever it has in brackets."""
    text = _OFFSET.sub("", _BRACKETS.sub("", _UTC_AT_END.sub("", heading)))
    return _ABBREVIATION.sub(
        "", re.sub(r"\b(Europe|America|Asia|Africa|Australia|Pacific|Etc)/\S+", "", text)
    )
