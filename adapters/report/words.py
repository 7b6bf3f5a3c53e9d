"""Figures and names as the report writes them."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from schemas.feeder import Element, Feeder
from schemas.plan import Violation

NOTHING = "\N{EN DASH}"
_PLURALS = {"bus": "buses", "branch": "branches", "switch": "switches"}


def label(element: Element) -> str:
    """The operator's name with the id, or the id alone."""
    return f"{element.name} ({element.id})" if element.name not in (None, "", element.id) else element.id


class Names:
    """What to call equipment. Buses have one set of ids; branches, transformers and switches another."""

    def __init__(self, feeder: Feeder | None) -> None:
        parts = (*feeder.branches, *feeder.transformers, *feeder.switches) if feeder else ()
        self._parts = {part.id: label(part) for part in parts}
        self._buses = {bus.id: label(bus) for bus in feeder.buses} if feeder else {}

    def bus(self, id_: str) -> str:
        return self._buses.get(id_, id_)

    def part(self, id_: str) -> str:
        return self._parts.get(id_, id_)


def figure(value: float | None, decimals: int = 1) -> str:
    return NOTHING if value is None else f"{value:z,.{decimals}f}".replace("-", "\N{MINUS SIGN}")


def short(value: float | None, digits: int = 6) -> str:
    """A number with no trailing zeros."""
    return NOTHING if value is None else f"{value:,.{digits}g}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def change(after: float, before: float | None, unit: str) -> str:
    """How a loss moves, as the rest of a sentence about it."""
    if not before or figure(before) == figure(after):
        return f"is {figure(after)} {unit}"
    verb, percent = "falls" if after < before else "rises", abs(100 * (after / before - 1))
    return f"{verb} by {percent:.1f} %, from {figure(before)} to {figure(after)} {unit}"


def moment(time: datetime) -> str:
    return time.isoformat(" ", "minutes")


def worst_first(violations: Iterable[Violation]) -> list[Violation]:
    """Those that a plan could mend come before those out of its reach."""
    return sorted(violations, key=lambda v: (v.out_of_reach, -abs(v.value - v.limit) / (v.limit or 1)))


def without(ids: Iterable[str], others: Sequence[str]) -> list[str]:
    excluded = set(others)
    return [id_ for id_ in ids if id_ not in excluded]


def rounded(values: Iterable[float | None], decimals: int) -> list[float | None]:
    """Values for a chart, no longer than it can show."""
    return [None if value is None else round(value, decimals) for value in values]


FILTERS: dict[str, Callable[..., Any]] = {
    function.__name__: function for function in (figure, short, count, change, moment, worst_first, without)
}
