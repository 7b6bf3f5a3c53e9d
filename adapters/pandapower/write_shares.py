"""Keeps each element's own voltage dependence in a net, although pandapower has only one for each busbar."""

from collections import defaultdict
from typing import Any

from adapters.pandapower.busbars import (
    CONSTANT_POWER,
    ZIP_COLUMNS,
    Shares,
    applied_shares,
    busbars,
    same_shares,
)
from adapters.pandapower.document import Cells
from adapters.pandapower.write_rows import RowWriter
from schemas.feeder import Branch, Feeder, Injection, Load


def keep_shares(writer: RowWriter, feeder: Feeder) -> None:
    """Where a busbar has several kinds, all but the commonest move to buses of their own."""
    document = writer.document
    parts: tuple[Injection, ...] = (*feeder.loads, *feeder.generators)
    if not any(any(_shares(part)) for part in parts):
        if applied_shares(document):
            document.options["voltage_depend_loads"] = False
        return
    joined, applied = busbars(document), applied_shares(document)
    kinds: dict[Any, dict[Shares, list[Injection]]] = defaultdict(lambda: defaultdict(list))
    for part in parts:
        if part.in_service and ("bus", part.bus) in writer.index_of and "bus" in _cells(writer, part):
            kinds[joined.of(writer.bus(part.bus))][_shares(part)].append(part)
    for busbar, groups in kinds.items():
        if all(same_shares(shares, applied.get(busbar, CONSTANT_POWER)) for shares in groups):
            continue
        for rank, group in enumerate(sorted(groups.values(), key=len, reverse=True)):
            _give_shares(writer, feeder, group, own_bus=rank > 0)


def _shares(part: Injection) -> Shares:
    return tuple(getattr(part, column) for column in ZIP_COLUMNS)


def _cells(writer: RowWriter, part: Injection) -> Cells:
    row = writer.row_of(part)
    return writer.document.rows(row[0])[row[1]] if row else {}


def _give_shares(writer: RowWriter, feeder: Feeder, group: list[Injection], *, own_bus: bool) -> None:
    first, shares = group[0], dict(zip(ZIP_COLUMNS, _shares(group[0]), strict=True))
    name, bus_id = f"{first.id}:{type(first).__name__.lower()}:shares", first.bus
    added: dict[str, Any] = {"name": feeder.name, "buses": [], "sources": []}
    if own_bus:
        # The line to it is too short to matter.
        bus = next(bus for bus in feeder.buses if bus.id == first.bus)
        added["buses"] = [bus.model_copy(update={"id": name, "internal": True})]
        added["branches"] = [
            Branch(id=name, from_bus=bus_id, to_bus=name, r_ohm=0, x_ohm=0, switchable=False)
        ]
        bus_id = name
    loads = [cells for part in group if ZIP_COLUMNS[0] in (cells := _cells(writer, part))]
    if not loads and any(shares.values()):
        # Only a load can state them.
        added["loads"] = [Load.model_validate({"id": name, "bus": bus_id} | shares)]
    writer.add(Feeder(**added), feeder.model_copy(update={"buses": (*feeder.buses, *added["buses"])}))
    for cells in loads:
        cells.update(shares)
    for part in group if own_bus else ():
        _cells(writer, part)["bus"] = writer.bus(bus_id)
