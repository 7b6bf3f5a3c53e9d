"""Checks across the tables of a feeder. Each rule yields all that it finds."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from schemas.entries import Entry
from schemas.findings import Finding
from schemas.wording import suggest

CONDUCTORS = ("branches", "transformers")
HIGHEST_VOLTAGE_KV = 1200.0
SOURCE_VOLTAGES_PU = (0.5, 1.5)
# How far a winding's rated voltage may lie from its bus's before the two are taken to be mixed up.
MOST_WINDING_RATIO = 1.5
_MOST_SUGGESTIONS = 20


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
    """Each field that names a bus, with that bus."""
    fields = vars(entry.element)
    return [(name, fields[name]) for name in ("bus", "from_bus", "to_bus") if fields.get(name)]


def repeated_ids(tables: Tables) -> Iterator[Finding]:
    first: dict[tuple[str, str], Entry] = {}
    for entry in tables.of():
        family = "parts" if entry.table in (*CONDUCTORS, "switches") else entry.table
        earlier = first.setdefault((family, entry.element.id), entry)
        if earlier is not entry and entry.element.id:
            file, row, _ = earlier.origin
            place = [] if file == entry.origin.file else [file]
            place += [f"row {row}"] if row else [earlier.table]
            cause = f"The id {entry.element.id!r} is used already ({', '.join(place)})."
            yield entry.finding("repeated_id", "id", cause, "Give each an id of its own, or delete one.")


def unknown_buses(tables: Tables) -> Iterator[Finding]:
    links = ((entry, *link) for entry in tables.of() for link in bus_links(entry))
    unknown = ((entry, field, bus) for entry, field, bus in links if bus not in tables.buses)
    for count, (entry, field, bus) in enumerate(unknown):
        fix = "Correct the id, or add the bus."
        # A spreadsheet turns 007 into 7, and 7 into 7.0.
        if count < _MOST_SUGGESTIONS:
            alike = [known for known in tables.buses if _bare(known) == _bare(bus)]
            fix = f"Did you mean {alike[0]!r}?" if alike else suggest(bus, tables.buses, fix)
        yield entry.finding("unknown_id", field, f"There is no bus {bus!r}.", fix)


def _bare(id_: str) -> str:
    return id_.removesuffix(".0").lstrip("0")


def misplaced_switches(tables: Tables) -> Iterator[Finding]:
    for entry in tables.of("switches"):
        switch = entry.element
        conductor = tables.conductors.get(switch.element)
        if (switch.to_bus is None) == (switch.element is None):
            cause = f"The switch has {'both' if switch.to_bus else 'neither'} of to_bus and element."
            yield entry.finding("bad_connection", "to_bus", cause, "Give one of them.")
        elif switch.element and conductor is None:
            cause = f"There is no branch or transformer {switch.element!r}."
            yield entry.finding("unknown_id", "element", cause, "Correct the id.")
        elif conductor and switch.bus not in (conductor.from_bus, conductor.to_bus):
            cause = f"{switch.element!r} does not end at bus {switch.bus!r}."
            fix = f"Give {conductor.from_bus!r} or {conductor.to_bus!r}."
            yield entry.finding("bad_connection", "bus", cause, fix)


def mixed_voltages(tables: Tables) -> Iterator[Finding]:
    for entry in filter(tables.in_service, tables.of("branches", "switches")):
        levels = [tables.buses[bus].vn_kv for _, bus in bus_links(entry)]
        if len(levels) == 2 and all(levels) and not math.isclose(*levels, rel_tol=1e-6):
            cause = "It joins a bus of {:g} kV to one of {:g} kV.".format(*levels)
            fix = "Correct the buses' nominal voltages, or make it a transformer."
            yield entry.finding("mixed_voltages", "to_bus", cause, fix)
    for entry in filter(tables.in_service, tables.of("transformers")):
        for link, bus in bus_links(entry):
            field = f"vn_{link.removesuffix('_bus')}_kv"
            rated_kv, bus_kv = getattr(entry.element, field), tables.buses[bus].vn_kv
            if rated_kv and bus_kv and max(rated_kv / bus_kv, bus_kv / rated_kv) > MOST_WINDING_RATIO:
                cause = f"A winding for {rated_kv:g} kV stands on bus {bus!r} of {bus_kv:g} kV."
                fix = "Check the units, and which side is which."
                yield entry.finding("mixed_voltages", field, cause, fix)


def implausible_voltages(tables: Tables) -> Iterator[Finding]:
    for entry in tables.of("buses"):
        bus = entry.element
        if (bus.vn_kv or 0) > HIGHEST_VOLTAGE_KV:
            yield entry.finding("bad_value", "vn_kv", f"No grid has {bus.vn_kv:g} kV.", "Give kV, not volts.")
        if bus.vmin_pu and bus.vmin_pu >= (bus.vmax_pu or SOURCE_VOLTAGES_PU[1]):
            cause = f"The lowest voltage allowed, {bus.vmin_pu:g} pu, leaves no band above it."
            yield entry.finding("bad_value", "vmin_pu", cause, "Give both limits in per unit, such as 0.95.")
    for entry in tables.live_sources():
        if not SOURCE_VOLTAGES_PU[0] <= entry.element.vm_pu <= SOURCE_VOLTAGES_PU[1]:
            cause = f"No source stands at {entry.element.vm_pu:g} times its nominal voltage."
            yield entry.finding("bad_value", "vm_pu", cause, "Give per unit, such as 1.02.")


def rival_sources(tables: Tables) -> Iterator[Finding]:
    held: dict[str, Any] = {}
    for entry in tables.live_sources():
        source = entry.element
        first = held.setdefault(source.bus, source)
        if (first.vm_pu, first.va_degree) != (source.vm_pu, source.va_degree):
            cause = f"Source {first.id!r} holds bus {source.bus!r} at another voltage."
            yield entry.finding("rival_sources", "vm_pu", cause, "Keep one source on the bus.")


RULES = (repeated_ids, unknown_buses, misplaced_switches, mixed_voltages, implausible_voltages, rival_sources)


def short_circuited(tables: Tables) -> list[Entry]:
    """The parts in service with both ends on one bus."""
    parts = filter(tables.in_service, tables.of(*CONDUCTORS, "switches"))
    return [entry for entry in parts if len(links := bus_links(entry)) == 2 and links[0][1] == links[1][1]]


def dead_islands(tables: Tables) -> list[list[Entry]]:
    """The groups of buses in service that no source reaches, whatever is switched."""
    parts = [entry for entry in tables.of(*CONDUCTORS, "switches") if tables.in_service(entry)]
    held_open = [entry.element for entry in parts if _held_open(entry.element)]
    blocked = {getattr(part, "element", None) or part.id for part in held_open}
    neighbours = defaultdict(list)
    for entry in parts:
        ends = [bus for _, bus in bus_links(entry)]
        if len(ends) == 2 and entry.element.id not in blocked:
            neighbours[ends[0]].append(ends[1])
            neighbours[ends[1]].append(ends[0])
    waiting = {entry.element.id: entry for entry in tables.of("buses") if entry.element.in_service}
    waiting.pop(None, None)

    def take_island(start: str) -> list[Entry]:
        island = [waiting.pop(start)] if start in waiting else []
        for entry in island:
            island += [waiting.pop(bus) for bus in neighbours[entry.element.id] if bus in waiting]
        return island

    for source in tables.live_sources():
        take_island(source.element.bus)
    return [island for bus in list(waiting) if (island := take_island(bus))]


def _held_open(part: Any) -> bool:
    return getattr(part, "closed", True) is False and part.switchable is False
