"""Rules on what has supply, and on what can get it."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from schemas.entries import Entry
from schemas.findings import Finding
from schemas.rules.grid import CONDUCTORS, Tables, bus_links, reached


def _neighbours(tables: Tables, parts_grid: Callable[[Any], bool]) -> dict[str, list[str]]:
    """The buses next to each, less those beyond a branch or switch that `parts_grid`."""
    parts = [entry for entry in tables.of(*CONDUCTORS, "switches") if tables.in_service(entry)]
    blocked = {getattr(e.element, "element", None) or e.element.id for e in parts if parts_grid(e.element)}
    neighbours = defaultdict(list)
    for entry in parts:
        ends = [bus for _, bus in bus_links(entry)]
        if len(ends) == 2 and entry.element.id not in blocked:
            neighbours[ends[0]].append(ends[1])
            neighbours[ends[1]].append(ends[0])
    return neighbours


def _is_open(part: Any) -> bool:
    return getattr(part, "closed", True) is False


def supplied_buses(tables: Tables) -> dict[str, str | None]:
    """The buses with supply as the grid stands, from the sources outward, each with the bus feeding it."""
    return reached((entry.element.bus for entry in tables.live_sources()), _neighbours(tables, _is_open))


def live_earths(tables: Tables) -> Iterator[Finding]:
    earthed = [e for e in tables.of("buses", *CONDUCTORS) if e.element.earthed and tables.in_service(e)]
    supplied = supplied_buses(tables) if earthed else {}
    switches = (entry.element for entry in tables.of("switches") if entry.element.in_service)
    open_ends = {(switch.element, switch.bus) for switch in switches if _is_open(switch)}
    for entry in earthed:
        part = entry.element
        ends = [bus for _, bus in bus_links(entry) if not _is_open(part) and (part.id, bus) not in open_ends]
        if any(bus in supplied for bus in ([part.id] if entry.table == "buses" else ends)):
            cause = "It is earthed for work, but has supply as the grid stands, which is a short circuit."
            fix = "Isolate it, or remove the earth. If the column is about the neutral, rename it."
            yield entry.finding("earthed_and_supplied", "earthed", cause, fix)


def dead_islands(tables: Tables) -> list[list[Entry]]:
    """The groups of buses in service that no source reaches, whatever is switched."""
    neighbours = _neighbours(tables, lambda part: _is_open(part) and part.switchable is False)
    waiting = {entry.element.id: entry for entry in tables.of("buses") if entry.element.in_service}
    waiting.pop(None, None)
    for bus in reached((source.element.bus for source in tables.live_sources()), neighbours):
        waiting.pop(bus, None)
    return [
        [waiting.pop(bus) for bus in reached([start], neighbours) if bus in waiting]
        for start in list(waiting)
        if start in waiting
    ]


def buses_at_work(tables: Tables) -> set[str]:
    """The buses that are earthed or tagged out, or that lie next to a part that is."""
    buses = set()
    for entry in tables.of("buses", *CONDUCTORS, "switches"):
        part = entry.element
        if part.tagged_out or getattr(part, "earthed", False):
            buses |= {part.id} if entry.table == "buses" else {bus for _, bus in bus_links(entry)}
            if conductor := tables.conductors.get(getattr(part, "element", "")):
                buses |= {conductor.from_bus, conductor.to_bus}
    return buses
