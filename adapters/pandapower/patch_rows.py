"""Carries a plan into the net that the feeder was read from, and changes nothing else there."""

from collections.abc import Iterator
from typing import Any

from adapters.pandapower.document import Cells, Document
from adapters.pandapower.read_injections import ZIP_COLUMNS
from adapters.pandapower.write_rows import RowWriter
from schemas.feeder import TABLES, Branch, Feeder, Injection, Switch, Transformer

# The sign that turns hsop's power into that of the tables which hold it as plain P and Q.
POWER_SIGNS = {"load": 1, "sgen": 1, "storage": -1}


def carry_over(document: Document, given: Feeder, planned: Feeder) -> RowWriter:
    """Make the document the net of `planned`. It is either empty, or what `given` was read from."""
    replaced = _take_out_stand_ins(document, given, planned)
    native = {f"{table}:{index}" for table, rows in document.tables.items() for index in rows} - replaced
    writer = RowWriter(document)
    new = {
        table: tuple(
            element
            for element in getattr(planned, table)
            if _owner(element.id) not in native
            and not (table == "buses" and ("bus", element.id) in writer.index_of)
        )
        for table in TABLES
    }
    _simplify_models(document)
    writer.add(planned.model_copy(update=new), planned)
    for before, after in _changes(given, planned):
        if _owner(before.id) in native:
            _patch(writer, before, after)
    return writer


def _owner(element_id: str) -> str:
    """The row that an element came from: `trafo3w:0` for `trafo3w:0:hv`."""
    return ":".join(element_id.split(":")[:2])


def _row(document: Document, element_id: str) -> tuple[str, Cells]:
    table, _, index = _owner(element_id).partition(":")
    return table, document.rows(table).get(int(index) if index.isdecimal() else -1, {})


def _changes(given: Feeder, planned: Feeder) -> Iterator[tuple[Any, Any]]:
    for table in TABLES:
        pairs = zip(getattr(given, table), getattr(planned, table), strict=False)
        yield from ((before, after) for before, after in pairs if before != after)


def _take_out_stand_ins(document: Document, given: Feeder, planned: Feeder) -> set[str]:
    """Switch off the rows that cannot state the constant power which the plan has for them."""
    ids = [unit.id for unit in given.generators if unit.id.startswith(("gen:", "xward:", "dcline:"))]
    ids += [before.id for before, _ in _changes(given, planned) if isinstance(before, Injection)]
    replaced = set()
    for element_id in ids:
        table, cells = _row(document, element_id)
        if cells and table not in POWER_SIGNS:
            cells["in_service"] = False
            replaced.add(_owner(element_id))
    return replaced


def _simplify_models(document: Document) -> None:
    """What the reader's findings say was simplified must be so here too, or the figures would differ."""
    for cells in document.rows("load").values():
        cells.update(dict.fromkeys(ZIP_COLUMNS, 0.0))
    for cells in document.rows("trafo").values():
        for part in "resistance", "reactance":
            cells.pop(f"leakage_{part}_ratio_hv", None)


def _patch(writer: RowWriter, before: Any, after: Branch | Transformer | Switch | Injection) -> None:
    table, cells = _row(writer.document, after.id)
    if isinstance(after, Injection):
        scale = POWER_SIGNS[table] / 1e3
        cells.update(p_mw=scale * after.p_kw, q_mvar=scale * after.q_kvar, scaling=1.0)
        return
    if isinstance(after, Switch):
        cells.update(closed=after.closed, bus=writer.bus(after.bus))
        if after.to_bus is not None:
            cells.update(et="b", element=writer.bus(after.to_bus))
        return
    if isinstance(after, Branch):
        cells["closed" if table == "switch" else "in_service"] = after.closed
    for old, new in (before.from_bus, after.from_bus), (before.to_bus, after.to_bus):
        if old != new:
            ends = [column for column in cells if column.endswith("bus") or column == "element"]
            cells.update({column: writer.bus(new) for column in ends if cells[column] == writer.bus(old)})
