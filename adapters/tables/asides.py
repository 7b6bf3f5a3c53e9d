"""Rows that are no equipment: those that are commented out, and totals."""

import re
from collections.abc import Iterator, Mapping

from adapters.tables.header import Bound
from adapters.tables.rows import Row, Table, as_text
from schemas.findings import Finding, Severity
from schemas.wording import first_few

TOTALS = re.compile(
    r"\W*((grand|sub) ?-?)?(totals?|totaal|totale|totalt|sum|summe|summa|suma|somme|gesamt\w*|insgesamt)\b.*",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"#\d+")


def settle_comments(tables: Mapping[str, Table], hashes_are_ids: bool) -> list[Finding]:
    """Put back the commented rows whose `#` proves to be part of an id, and say how each was taken."""
    kept: dict[str, list[Row]] = {name: [] for name in tables}

    def keep(name: str, rows: list[Row]) -> None:
        table, numbers = tables[name], {number for number, _ in rows}
        kept[name] += rows
        table.rows[:] = sorted(table.rows + rows, key=lambda row: row[0])
        table.commented[:] = [row for row in table.commented if row[0] not in numbers]

    for name, table in tables.items():
        numbered = [row for row in table.commented if _NUMBERED.fullmatch(str(row[1][0]))]
        if hashes_are_ids or (len(numbered) > 1 and not table.rows):
            keep(name, table.commented if hashes_are_ids else numbered)
    # Switches name branches, and those name buses, so buses come last.
    for name in ("branches", "transformers", "line_types", "buses"):
        if name in tables and tables[name].commented:
            named = {
                cell for other in tables.keys() - {name} for _, row in tables[other].rows for cell in row
            }
            keep(name, [row for row in tables[name].commented if row[1][0] in named])
    return [finding for name, table in tables.items() for finding in comment_findings(table, kept[name])]


def comment_findings(table: Table, kept: list[Row]) -> Iterator[Finding]:
    """Say which rows that begin with `#` were left out, and which were `kept`."""
    ways: tuple[tuple[list[Row], Severity, str, str], ...] = (
        (table.commented, "warning", "left out as comments", 'If # is part of an id, put that in "quotes".'),
        (kept, "info", "read as data, with # as part of the id", "To leave one out, delete it."),
    )
    for rows, severity, way, fix in ways:
        if rows:
            cause = f"These rows begin with # and are {way}: {first_few([str(row[0]) for _, row in rows])}."
            yield Finding(
                severity=severity, code="commented_row", cause=cause, fix=fix, file=table.file, row=rows[0][0]
            )


def drop_totals(table: Table, columns: list[Bound]) -> Iterator[Finding]:
    """Take out the rows that are called a total, and that lack what all equipment of their table has."""
    needed = [each.at for each in columns if each.column.required and each.column.kind != "number"]
    needed += [each.at for each in columns if each.column.name == "vn_kv"]
    totals = {
        number: label
        for number, cells in table.rows
        if any(cells[at] == "" for at in needed)
        and TOTALS.fullmatch(label := as_text(next((cell for cell in cells if cell != ""), "")))
    }
    table.rows[:] = [row for row in table.rows if row[0] not in totals]
    for number, label in totals.items():
        cause = f"{label[:40]!r} is a row of totals, and is left out."
        yield Finding(severity="info", code="totals_row", cause=cause, file=table.file, row=number)
