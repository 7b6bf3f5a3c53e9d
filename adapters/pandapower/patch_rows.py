"""Carries a plan into the net that the feeder was read from, and changes nothing else there."""

from collections.abc import Iterator
from typing import Any

from adapters.pandapower.document import Cells, Document
from adapters.pandapower.net import least_impedance_pu
from adapters.pandapower.read_steps import shunt_steps, tap_steps
from adapters.pandapower.rows import Row
from adapters.pandapower.write_rows import RowWriter
from adapters.pandapower.write_shares import keep_shares
from adapters.pandapower.write_steps import shunt_cells, tapped_columns
from schemas.feeder import TABLES, Branch, Feeder, Generator, Injection, Shunt, Switch, Transformer

# The sign that turns hsop's power into that of the tables which hold it as plain P and Q.
POWER_SIGNS = {"load": 1, "sgen": 1, "storage": -1, "gen": 1}
HOLDING_TABLES = ("gen", "xward", "dcline")


def carry_over(document: Document, given: Feeder, planned: Feeder) -> RowWriter:
    """Make the document the net of `planned`. It is either empty, or what `given` was read from."""
    document.tables.pop("controller", None)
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
    _simplify_models(writer, planned)
    writer.add(planned.model_copy(update=new), planned)
    for before, after in _changes(given, planned):
        if _owner(before.id) in native:
            _patch(writer, before, after)
            if getattr(before, "position", 0) != getattr(after, "position", 0):
                _move(writer, after, planned)
    keep_shares(writer, planned)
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
    """Switch off the rows that cannot state the power which the plan has for them."""
    frozen = (unit.id for unit in planned.generators if not unit.target_vm_pu)
    ids = [element_id for element_id in frozen if element_id.partition(":")[0] in HOLDING_TABLES]
    ids += [
        after.id
        for before, after in _changes(given, planned)
        if isinstance(after, Injection) and after.id.partition(":")[0] not in POWER_SIGNS
        if _set_power(before) != _set_power(after)
    ]
    rows = {_owner(element_id): _row(document, element_id)[1] for element_id in ids}
    for cells in rows.values():
        cells["in_service"] = False
    return set(rows)


def _set_power(part: Injection) -> tuple[float, float | None]:
    """The reactive power of a generator that holds a voltage is a result, and is in no row."""
    return part.p_kw, None if isinstance(part, Generator) and part.target_vm_pu else part.q_kvar


def _simplify_models(writer: RowWriter, planned: Feeder) -> None:
    """What the reader's findings say was simplified must be so here too, or the figures would differ."""
    for bus in planned.buses:
        if ("bus", bus.id) in writer.index_of:
            writer.document.rows("bus")[writer.bus(bus.id)]["vn_kv"] = bus.vn_kv
    for cells in writer.document.rows("trafo").values():
        for part in "resistance", "reactance":
            cells.pop(f"leakage_{part}_ratio_hv", None)


def _move(writer: RowWriter, part: Transformer | Shunt, planned: Feeder) -> None:
    """Set a position. Steps that differ in size give way to the even ones that the plan has."""
    table, cells = _row(writer.document, part.id)
    row = Row(writer.document, table, 0, cells)
    steps = shunt_steps(row) if isinstance(part, Shunt) else tap_steps(row)
    cells["step" if isinstance(part, Shunt) else "tap_pos"] = part.position
    if steps and steps.even:
        return
    if isinstance(part, Shunt):
        even, fixed_kva = shunt_cells(part)
        cells.update(even, step_dependency_table=False, vn_kv=None)
        writer.add_fixed_part(part, fixed_kva)
    elif table == "trafo":
        even = {
            name: values[0] for name, values in tapped_columns([part], least_impedance_pu(planned)).items()
        }
        cells.update(
            even, parallel=1, tap_dependency_table=False, tap_step_degree=0.0, tap2_changer_type=None
        )


def _patch(writer: RowWriter, before: Any, after: Branch | Transformer | Switch | Injection | Shunt) -> None:
    table, cells = _row(writer.document, after.id)
    if isinstance(after, Shunt):
        return
    if isinstance(after, Injection):
        if _set_power(before) != (power := _set_power(after)):
            cells["scaling"] = float(cells.get("scaling") or 1)
            scale = POWER_SIGNS[table] / 1e3 / cells["scaling"]
            cells.update(
                {c: scale * v for c, v in zip(("p_mw", "q_mvar"), power, strict=True) if v is not None}
            )
        return
    if isinstance(after, Switch | Branch) and before.switchable != after.switchable:
        cells["switchable"] = after.switchable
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
