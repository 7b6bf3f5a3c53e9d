"""A folder, archive or workbook of tables as a feeder."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from adapters.tables.asides import drop_totals
from adapters.tables.cells import CellReader
from adapters.tables.files import load_text_tables, load_workbook_tables
from adapters.tables.header import Bound, bind_header, check_settings
from adapters.tables.line_types import Rows, apply_types, lacks_impedance, unclear_units
from adapters.tables.numbers import decimal_marks, list_items, settle_decimal
from adapters.tables.rows import Table
from adapters.tables.text import folded
from schemas.builder import FeederBuilder, Origin
from schemas.findings import Finding, InputError
from schemas.reading import InputSettings, Reading

_BUS_LINKS = ("bus", "from_bus", "to_bus", "controlled_bus")
_TOTALS = re.compile(r"total|^sum|gesamt|somme", re.IGNORECASE)
_LOAD_COLUMNS = ("p_kw", "q_kvar", "profile", "q_profile", "customers")


def read_tables(path: Path, settings: InputSettings, form: Literal["csv", "xlsx"] = "csv") -> Reading:
    """Read and validate. An InputError has the problems of all headers, or else of all rows."""
    check_settings(settings)
    tables, findings = (load_workbook_tables if form == "xlsx" else load_text_tables)(path, settings)
    builder = FeederBuilder(path.resolve().name if path.is_dir() else path.stem, str(path))
    types = tables.pop("line_types", None)
    rows = _read_rows(tables, settings, findings)
    _fill_from_types(rows.get("branches", []), types, settings, findings)
    builder.findings += findings
    for _, fields in rows.pop("feeder", ()):
        builder.name, builder.approximate = (
            fields.get("name") or builder.name,
            bool(fields.get("approximate")),
        )
    _match_letter_case(rows)
    builder.findings += _totals_row(rows)
    for origin, fields in rows.pop("buses"):
        _add_bus(builder, origin, fields)
    for table, entries in rows.items():
        for origin, fields in entries:
            builder.add(table, origin, fields)
    return replace(builder.build(settings.sources), format=form)


def _read_rows(tables: dict[str, Table], settings: InputSettings, findings: list[Finding]) -> dict[str, Rows]:
    """The fields of every row. Adds to `findings`."""
    columns, earlier = {}, len(findings)
    for name, table in tables.items():
        columns[name], remarks = bind_header(name, table, settings)
        findings += [*remarks, *drop_totals(table, columns[name])]
        findings += unclear_units(table.file, columns[name]) if name == "line_types" else []
    if "buses" in tables and not tables["buses"].rows:
        cause, fix = "The table has no rows.", "Give a header, and then a row for each bus."
        findings += InputError.of("empty_table", cause, fix, file=tables["buses"].file).findings
    if any(finding.severity == "error" for finding in findings[earlier:]):
        raise InputError(findings)
    marks = {name: _marks(table, columns[name]) for name, table in tables.items()}
    has_failures = any(each.column.name == "failures_per_year" for own in columns.values() for each in own)
    rows = {}
    for name, table in tables.items():
        beside = {
            mark for other in tables if tables[other].delimiter == table.delimiter for mark in marks[other]
        }
        decimal = settings.decimal or settle_decimal(marks[name], beside, table.delimiter)
        reader = CellReader(table, columns[name], decimal, ("customers",) if has_failures else ())
        rows[name] = list(reader.rows(per_km=name == "line_types"))
        findings += reader.findings
    return rows


def _fill_from_types(
    branches: Rows, types: Table | None, settings: InputSettings, findings: list[Finding]
) -> None:
    """Types are read only if a branch needs them, since a feeder may keep them just for the record."""
    if any(lacks_impedance(fields) for _, fields in branches):
        own = _read_rows({"line_types": types}, settings, findings)["line_types"] if types else []
        findings += apply_types(branches, own)
    else:
        cause = "Line types are not used, since every branch has its own impedance."
        fix = "To use them, give a branch a type and a length, and leave r_ohm and x_ohm empty."
        if types:
            findings.append(
                Finding(severity="warning", code="unused_table", cause=cause, fix=fix, file=types.file)
            )
        elif file := next((origin.file for origin, fields in branches if fields.get("type")), None):
            findings.append(
                Finding(severity="warning", code="unused_column", cause=cause, fix=fix, file=file)
            )
    for _, fields in branches:
        fields.pop("type", None)


def _marks(table: Table, columns: list[Bound]) -> set[str]:
    places = [each.at for each in columns if each.column.kind in ("number", "count")]
    curves = [each.at for each in columns if each.column.kind == "numbers"]
    cells = [cells[at] for _, cells in table.rows for at in places]
    cells += [item for _, cells in table.rows for at in curves for item in list_items(str(cells[at]))]
    return decimal_marks(cell for cell in cells if isinstance(cell, str))


def _match_letter_case(rows: dict[str, Rows]) -> None:
    """Let `b7` stand for `B7`, where no other id differs from it in case alone."""
    targets = {_BUS_LINKS: ("buses",), ("element",): ("branches", "transformers")}
    for links, tables in targets.items():
        ids = {fields["id"] for table in tables for _, fields in rows.get(table, ()) if fields.get("id")}
        counts = Counter(map(folded, ids))
        spelling = {folded(id_): id_ for id_ in ids if counts[folded(id_)] == 1}
        for _, fields in (row for entries in rows.values() for row in entries):
            for link in filter(fields.get, links):
                fields[link] = spelling.get(folded(fields[link]), fields[link])


def _totals_row(rows: dict[str, Rows]) -> tuple[Finding, ...]:
    """The sum of all buses would pass for a source with all the load on it."""
    (file, row, _), fields = rows["buses"][-1]
    id_ = fields.get("id") or ""
    others = (each for table in rows.keys() - {"buses"} for _, each in rows[table])
    if not _TOTALS.search(id_) or any(id_ in map(each.get, _BUS_LINKS) for each in others):
        return ()
    cause = f"{id_!r} looks like a row of totals."
    return InputError.of("totals_row", cause, "Delete it.", file=file, row=row, column="id").findings


def _add_bus(builder: FeederBuilder, origin: Origin, fields: dict[str, Any]) -> None:
    """A bus's row may hold its load and its source, which take its id."""
    load = {name: fields.pop(name) for name in _LOAD_COLUMNS if name in fields}
    vm_pu = fields.pop("source_vm_pu", None)
    builder.add("buses", origin, fields)
    own = {"id": fields.get("id"), "bus": fields.get("id")}
    if own["id"] and any(load.values()):
        builder.add("loads", origin, own | load)
    if own["id"] and vm_pu is not None:
        headings = {"vm_pu": (origin.headings or {})["source_vm_pu"]}
        builder.add("sources", origin._replace(headings=headings), own | {"vm_pu": vm_pu})
