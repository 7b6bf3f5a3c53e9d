"""Decides which lines without a switch may be switched, since many nets model only some of their switches."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import networkx as nx

from adapters.pandapower.busbars import Groups, busbars
from adapters.pandapower.document import Cells, Document, Table
from adapters.pandapower.importer import Importer, Remark

Link = tuple[Any, Any]
GRID_ABOVE = "the grid above"
ENDS = {
    "line": [("from_bus", "to_bus")],
    "impedance": [("from_bus", "to_bus")],
    "trafo": [("hv_bus", "lv_bus")],
    "trafo3w": [("hv_bus", "mv_bus"), ("hv_bus", "lv_bus")],
}

NO_TRUTH_VALUE: Remark = (
    "error",
    "bad_value",
    "The column `switchable` of these lines is neither true nor false",
    "Enter True or False, or leave it empty.",
)
NO_SWITCHES: Remark = (
    "info",
    "lines_as_switches",
    "The net has no line switches, so each line is its own switch, and those out of service are open ties",
    "Remove any line that may not be closed, or lock it in the study.",
)
FEW_SWITCHES: Remark = (
    "warning",
    "lines_as_switches",
    "The net has no sectionalising switches along its feeders, so a plan may open these lines that have none",
    "Add the switches that exist to net.switch, or lock the lines that cannot be opened, with --lock.",
)
TIES: Remark = (
    "warning",
    "lines_as_ties",
    "These lines are out of service and have no switch, so they are taken as open ties that a plan may close",
    "Lock any that may not be closed, with --lock, or remove it from the net.",
)
HELD: Remark = (
    "info",
    "lines_without_switches",
    "These lines have no switch, in a net that models its switches, so they stay closed",
    "To let a plan open one, give it a switch, set net.line.switchable, or list it under `[scope] operable`.",
)
LEFT_OUT: Remark = (
    "info",
    "lines_out_of_service",
    "These lines are out of service, and stay so in every plan",
    "To make one a tie, put it in service and give it an open switch.",
)


def own_switches(importer: Importer) -> set[int]:
    """The lines that are their own switch: as a column `switchable` says, or else as the net suggests."""
    lines = importer.document.rows("line")
    importer.document.read_columns.add(("line", "switchable"))
    stated = {
        index: cells["switchable"] for index, cells in lines.items() if cells.get("switchable") is not None
    }
    for index in (index for index, value in stated.items() if value not in (True, False)):
        importer.remark_on(NO_TRUTH_VALUE, f"line:{index}")
    others = {index: cells for index, cells in lines.items() if index not in stated}
    return {index for index, value in stated.items() if value} | _likely_switches(importer, others)


def _likely_switches(importer: Importer, lines: Table) -> set[int]:
    """A finding names the lines that are guessed at, held or left out."""
    document = importer.document
    switched = {cells.get("element") for cells in _switches(document, "l")}
    idle = [index for index, cells in lines.items() if not cells.get("in_service", True)]
    if not switched:
        _note(importer, NO_SWITCHES, idle)
        return set(lines)
    links = _links(document)
    grid = Groups(links)
    ties = {
        index
        for index in idle
        if index not in switched and {grid.of(end) for end in _ends(lines[index])} == {grid.of(GRID_ABOVE)}
    }
    on_loops = _buses_on_loops([*links, *(_ends(lines[index]) for index in ties)])
    bare = lines.keys() - switched - set(idle)
    matter = [index for index in bare if on_loops.issuperset(_ends(lines[index]))]
    modelled = _has_sectionalisers(document, on_loops)
    _note(importer, HELD if modelled else FEW_SWITCHES, matter)
    _note(importer, TIES, ties)
    _note(importer, LEFT_OUT, set(idle) - ties)
    return ties if modelled else ties.union(matter)


def _note(importer: Importer, remark: Remark, lines: Iterable[int]) -> None:
    for index in sorted(lines):
        importer.remark_on(remark, f"line:{index}")


def _ends(line: Cells) -> Link:
    return line.get("from_bus"), line.get("to_bus")


def _switches(document: Document, element_type: str) -> list[Cells]:
    return [cells for cells in document.rows("switch").values() if cells.get("et") == element_type]


def _in_service(document: Document, table: str) -> list[Cells]:
    return [cells for cells in document.rows(table).values() if cells.get("in_service", True)]


def _source_buses(document: Document) -> list[Any]:
    slacks = [cells for cells in _in_service(document, "gen") if cells.get("slack")]
    return [cells.get("bus") for cells in (*_in_service(document, "ext_grid"), *slacks)]


def _links(document: Document) -> list[Link]:
    """All that can carry current, whether it is switched on or not."""
    links = [
        (cells.get(near), cells.get(far))
        for table, ends in ENDS.items()
        for cells in _in_service(document, table)
        for near, far in ends
    ]
    links += [(cells.get("bus"), cells.get("element")) for cells in _switches(document, "b")]
    live = {index for index, cells in document.rows("bus").items() if cells.get("in_service", True)}
    links = [link for link in links if live.issuperset(link)]
    # Where a study is to name the source, any bus may be it.
    return links + [(GRID_ABOVE, bus) for bus in live.intersection(_source_buses(document)) or list(live)[:1]]


def _buses_on_loops(links: list[Link]) -> set[Any]:
    graph = nx.MultiGraph(links)
    graph.remove_edges_from(list(nx.bridges(graph)))
    return {bus for bus, degree in graph.degree if degree}


def _has_sectionalisers(document: Document, on_loops: set[Any]) -> bool:
    """Whether a closed switch could become an open point, other than a tie's or one at a feeder's head."""
    joined, lines = busbars(document), document.rows("line")
    fed = [
        cells.get(side)
        for table in ("trafo", "trafo3w")
        for cells in _in_service(document, table)
        for side in ("mv_bus", "lv_bus")
    ]
    stations = {joined.of(bus) for bus in (*fed, *_source_buses(document))}
    states = defaultdict(list)
    for cells in _switches(document, "l"):
        states[cells.get("element")].append(cells.get("closed"))
    places = [_ends(lines[index]) for index, closed in states.items() if all(closed) and index in lines]
    places += [
        (cells.get("bus"), cells.get("element")) for cells in _switches(document, "b") if cells.get("closed")
    ]
    return any(on_loops.issuperset(ends) and stations.isdisjoint(map(joined.of, ends)) for ends in places)
