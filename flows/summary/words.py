"""Figures, names and long lists, as a summary writes them."""

from collections.abc import Sequence

from flows.summary.blocks import Block, Line, Table
from schemas import Feeder
from schemas.feeder import Element

NOTHING = "-"
_PLURALS = {"bus": "buses", "branch": "branches", "switch": "switches"}


def figure(value: float | None, decimals: int = 1) -> str:
    """A number with its thousands marked, and never minus zero."""
    return NOTHING if value is None else f"{value:z,.{decimals}f}"


def count(number: int, noun: str) -> str:
    """Such as `1 bus` or `1,200 buses`."""
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def change(before: float | None, after: float, unit: str) -> str:
    """How a loss moves, as the rest of a sentence about it."""
    if not before or figure(before) == figure(after):
        return f"is {figure(after)} {unit}"
    verb = "falls" if after < before else "rises"
    return f"{verb} from {figure(before)} to {figure(after)} {unit} ({100 * (after / before - 1):+.1f} %)"


def listing(items: Sequence[str], most: int = 20) -> str:
    """The first few items, and how many follow."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest if items else "none"


def shortened(table: Table, most: int, noun: str, see: str) -> list[Block]:
    """The first rows of a table, and where to `see` the rest."""
    if len(table.rows) <= most:
        return [table]
    return [
        Table(table.headers, table.rows[:most], table.tones[:most]),
        Line(f"Only the first {most:,} of {count(len(table.rows), noun)} are shown. {see}", "warning"),
    ]


class Names:
    """The operator's names for a feeder's equipment, each with its id."""

    def __init__(self, feeder: Feeder) -> None:
        self._buses = _labels(feeder.buses)
        self._parts = _labels((*feeder.branches, *feeder.transformers, *feeder.switches))

    def bus(self, id_: str) -> str:
        """What to call a bus."""
        return self._buses.get(id_, id_)

    def part(self, id_: str) -> str:
        """What to call a branch, transformer or switch."""
        return self._parts.get(id_, id_)


def _labels(elements: Sequence[Element]) -> dict[str, str]:
    return {each.id: f"{each.name} ({each.id})" for each in elements if each.name and each.name != each.id}
