"""Rules on ids, and on what may be joined to what."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from schemas.entries import Entry
from schemas.findings import Finding
from schemas.rules.grid import CONDUCTORS, Tables, bus_links, reached
from schemas.wording import suggest

# 4.157 kV and 4.16 kV are one level, but 400 V and 415 V are two.
ROUNDING_TOLERANCE = 1e-3
# How far a winding's rated voltage may lie from its bus's before the two are taken to be mixed up.
MOST_WINDING_RATIO = 1.5
_MOST_SUGGESTIONS = 20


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
    controlled = (
        (entry, "controlled_bus", entry.element.controlled_bus)
        for entry in tables.of("generators", "transformers", "shunts")
        if entry.element.controlled_bus
    )
    unknown = ((entry, field, bus) for entry, field, bus in (*links, *controlled) if bus not in tables.buses)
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


def rounded_voltages_kv(tables: Tables) -> dict[str, float]:
    """For each bus whose nominal voltage differs from its neighbours' by rounding alone, theirs."""
    vn_kv = {id_: bus.vn_kv for id_, bus in tables.buses.items() if bus.vn_kv}
    neighbours, uneven = defaultdict(list), []
    for entry in tables.of("branches", "switches"):
        ends = [bus for _, bus in bus_links(entry) if bus in vn_kv]
        if len(ends) == 2 and _same_level(vn_kv[ends[0]], vn_kv[ends[1]]):
            neighbours[ends[0]].append(ends[1])
            neighbours[ends[1]].append(ends[0])
            uneven += ends if vn_kv[ends[0]] != vn_kv[ends[1]] else []
    common: dict[str, float] = {}
    for start in uneven:
        if start not in common:
            level = reached([start], neighbours)
            counts = Counter(vn_kv[bus] for bus in level)
            common |= dict.fromkeys(level, max(counts, key=lambda kv: (counts[kv], -len(repr(kv)))))
    return {bus: kv for bus, kv in common.items() if kv != vn_kv[bus] and _same_level(kv, vn_kv[bus])}


def _same_level(one_kv: float, other_kv: float) -> bool:
    return math.isclose(one_kv, other_kv, rel_tol=ROUNDING_TOLERANCE)


def mixed_voltages(tables: Tables) -> Iterator[Finding]:
    for entry in filter(tables.in_service, tables.of("branches", "switches")):
        levels = [tables.buses[bus].vn_kv for _, bus in bus_links(entry)]
        if len(levels) == 2 and all(levels) and levels[0] != levels[1]:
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


def rival_sources(tables: Tables) -> Iterator[Finding]:
    held: dict[str, Any] = {}
    for entry in tables.live_sources():
        source = entry.element
        first = held.setdefault(source.bus, source)
        if (first.vm_pu, first.va_degree) != (source.vm_pu, source.va_degree):
            cause = f"Source {first.id!r} holds bus {source.bus!r} at another voltage."
            yield entry.finding("rival_sources", "vm_pu", cause, "Keep one source on the bus.")


def short_circuited(tables: Tables) -> list[Entry]:
    """The parts in service with both ends on one bus."""
    parts = filter(tables.in_service, tables.of(*CONDUCTORS, "switches"))
    return [entry for entry in parts if len(links := bus_links(entry)) == 2 and links[0][1] == links[1][1]]
