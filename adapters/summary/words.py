"""Figures, names and long lists, as a summary writes them."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from adapters.summary.blocks import Block, Line, Table, Tone
from schemas import Feeder
from schemas.feeder import Element

NOTHING = "-"
_PLURALS = {"bus": "buses", "branch": "branches", "switch": "switches"}


def figure(value: float | None, decimals: int = 1) -> str:
    """A number with its thousands marked, and never minus zero."""
    return NOTHING if value is None else f"{value:z,.{decimals}f}"


def short(value: float | None, digits: int = 6) -> str:
    """A number with no trailing zeros."""
    return NOTHING if value is None else f"{value:z,.{digits}g}"


def moment(time: datetime) -> str:
    """A time to the minute, with its UTC offset."""
    return time.isoformat(" ", "minutes")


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


def table_of(rows: Sequence[Mapping[str, str]], tones: Sequence[Tone] = ()) -> Table:
    """A table of rows that are keyed by header. A column with nothing in it is left out."""
    headers = [header for row in rows[:1] for header in row]
    used = [header for header in headers if any(row[header] not in ("", NOTHING) for row in rows)]
    return Table(used, [[row[header] for header in used] for row in rows], tones)


def section(title: str, table: Table, most: int = 20, noun: str = "row") -> list[Block]:
    """The first rows of a table under a heading, or nothing if it has none."""
    shown = shortened(table, most, noun, "--json lists all.")
    return [Line(title, "heading"), *shown] if table.rows else []


def shortened(table: Table, most: int, noun: str, see: str) -> list[Block]:
    """The first rows of a table, and where to `see` the rest."""
    if len(table.rows) <= most:
        return [table]
    return [
        Table(table.headers, table.rows[:most], table.tones[:most]),
        Line(f"Only the first {most:,} of {count(len(table.rows), noun)} are shown. {see}", "warning"),
    ]


def label(element: Element) -> str:
    """The operator's name with the id, or the id alone."""
    return element.id if element.name in (None, "", element.id) else f"{element.name} ({element.id})"


class Names:
    """The operator's names for a feeder's equipment, each with its id."""

    def __init__(self, feeder: Feeder | None) -> None:
        def labels(*tables: str) -> dict[str, str]:
            return {each.id: label(each) for table in tables for each in getattr(feeder, table, ())}

        self._buses, self._parts = labels("buses"), labels("branches", "transformers", "switches")
        self._controls = {"tap": self._parts, "shunt": labels("shunts"), "generator": labels("generators")}

    def bus(self, id_: str) -> str:
        """What to call a bus."""
        return self._buses.get(id_, id_)

    def part(self, id_: str) -> str:
        """What to call a branch, transformer or switch."""
        return self._parts.get(id_, id_)

    def control(self, kind: str, id_: str) -> str:
        """What to call the equipment that a voltage control moves."""
        return self._controls[kind].get(id_, id_)
