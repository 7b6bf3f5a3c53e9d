"""The rows of a feeder as the rules see them: possibly faulty, and each with its place."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from schemas.entries import Entry

CONDUCTORS = ("branches", "transformers")


class Tables:
    """The entries of a feeder."""

    def __init__(self, entries: Mapping[str, Sequence[Entry]]) -> None:
        self._entries = entries

    def of(self, *tables: str) -> Iterator[Entry]:
        """The entries of these tables, or of all."""
        return chain.from_iterable(self._entries[table] for table in tables or self._entries)

    @cached_property
    def buses(self) -> dict[str, Any]:
        """By id."""
        return {entry.element.id: entry.element for entry in self.of("buses") if entry.element.id}

    @cached_property
    def conductors(self) -> dict[str, Any]:
        """Branches and transformers by id."""
        return {entry.element.id: entry.element for entry in self.of(*CONDUCTORS) if entry.element.id}

    def in_service(self, entry: Entry) -> bool:
        """Whether an element and all of its buses are in service."""
        buses = (self.buses.get(bus) for _, bus in bus_links(entry))
        return entry.element.in_service and all(bus and bus.in_service for bus in buses)

    def live_sources(self) -> list[Entry]:
        """The sources in service."""
        return [entry for entry in self.of("sources") if self.in_service(entry)]


def bus_links(entry: Entry) -> list[tuple[str, str]]:
    """Each field that connects it to a bus, with that bus."""
    fields = vars(entry.element)
    return [(name, fields[name]) for name in ("bus", "from_bus", "to_bus") if fields.get(name)]


def reached(starts: Iterable[str], neighbours: Mapping[str, Sequence[str]]) -> dict[str, str | None]:
    """Each bus that can be reached, nearest first, with the bus from which it was reached."""
    parents: dict[str, str | None] = dict.fromkeys(starts)
    queue = list(parents)
    for bus in queue:
        for neighbour in neighbours.get(bus, ()):
            if neighbour not in parents:
                parents[neighbour] = bus
                queue.append(neighbour)
    return parents
