"""Binds the headings of a table to hsop's columns."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from adapters.tables.columns import TABLE_NAMES, Column, columns_of, key, meanings
from adapters.tables.rows import Table
from adapters.tables.text import plain
from schemas.findings import Finding, InputError, Severity
from schemas.reading import InputSettings
from schemas.wording import first_few, suggest

_MISSPELT = 0.8


class Bound(NamedTuple):
    """A column as one file has it."""

    column: Column
    at: int
    heading: str
    unit: str


def check_settings(settings: InputSettings) -> None:
    """Refuse a study that maps a table, column or unit that hsop does not have."""
    if findings := [
        finding
        for place, cause, fix in _unknown_names(settings)
        for finding in InputError.of("bad_setting", cause, fix, column=f"input.{place}").findings
    ]:
        raise InputError(findings)


def _unknown_names(settings: InputSettings) -> Iterator[tuple[str, str, str]]:
    for section in ("tables", "columns", "units"):
        for table in sorted(getattr(settings, section).keys() - {*TABLE_NAMES, "profiles"}):
            yield section, f"There is no table {table!r}.", suggest(table, TABLE_NAMES, "")
    for table in TABLE_NAMES:
        columns = columns_of(table)
        for section, names in (("columns", settings.columns), ("units", settings.units)):
            for name in sorted(names.get(table, {}).keys() - columns.keys()):
                fix = suggest(name, columns, f"Choose from {', '.join(columns)}.")
                yield f"{section}.{table}", f"There is no column {name!r}.", fix
        for name, unit in settings.units.get(table, {}).items():
            if name in columns and plain(unit) not in (scales := columns[name].scales):
                fix = f"Choose from {', '.join(scales)}." if scales else "It has no unit."
                yield f"units.{table}", f"{name} cannot be converted from {unit!r}.", fix


def bind_header(name: str, table: Table, settings: InputSettings) -> tuple[list[Bound], list[Finding]]:
    """The columns that a table has. A row of units below the header is taken from its rows."""
    own_headings = settings.columns.get(name, {})
    known = meanings(name, own_headings)
    bound: dict[str, Bound] = {}
    findings: list[Finding] = []

    def say(code: str, cause: str, fix: str, severity: Severity = "error") -> None:
        place = {"file": table.file, "row": table.header_row}
        findings.append(Finding(severity=severity, code=code, cause=cause, fix=fix, **place))

    unknown = []
    for at, heading in enumerate(table.header):
        if key(heading) not in known:
            unknown += [heading] if heading else []
            continue
        column, unit = known[key(heading)]
        slot = "closed" if column.name == "open" else column.name
        if slot in bound and column.may_be_own:
            unknown.append(heading)
            continue
        if slot in bound:
            say("repeated_column", f"{bound[slot].heading!r} and {heading!r} are both {slot}.", "Keep one.")
        bound[slot] = Bound(column, at, heading, unit)
    absent = {slot: column for slot, column in columns_of(name).items() if slot not in {*bound, "open"}}
    for slot, column in absent.items():
        mapping = f'map it in a study: [input] columns.{name} = {{ {slot} = "YOUR HEADING" }}.'
        alike = _resembling(column, unknown)
        if (column.required and table.rows) or (slot in own_headings and slot != "open"):
            seen = f" Is it {alike!r}?" if alike else f" The header has {first_few(table.header)}."
            say(
                "missing_column",
                f"There is no column {own_headings.get(slot, slot)!r}.{seen}",
                f"Add it, or {mapping}",
            )
        elif alike and column.may_be_own:
            say(
                "unknown_column",
                f"{alike!r} is not used, but looks like {slot}.",
                f"If it is, {mapping}",
                "warning",
            )
        elif alike and column.kind != "text":
            # Ignoring it could drop a load or a limit.
            say(
                "unknown_column",
                f"{alike!r} looks like {slot}.",
                f"Rename it, one way or the other, or {mapping}",
            )
    if unknown:
        cause = f"These columns are not used: {first_few(unknown)}."
        say("unused_column", cause, "Rename or map any that should count.", "warning")
    return _with_units(list(bound.values()), table, settings.units.get(name, {})), findings


def _resembling(column: Column, headings: list[str]) -> str | None:
    by_key = {key(heading): heading for heading in headings}
    alike = get_close_matches(key(column.name), by_key, n=1, cutoff=_MISSPELT)
    return by_key[alike[0]] if alike else by_key.get(key(column.stem))


def _with_units(columns: list[Bound], table: Table, units: Mapping[str, str]) -> list[Bound]:
    """The study's units come before those in a row of units, and those before the headings'."""
    below = {each.column.name: plain(str(table.rows[0][1][each.at])) for each in columns if table.rows}
    stated = {each.column.name: below.get(each.column.name) in each.column.scales for each in columns}
    if any(stated.values()) and all(stated[name] or not unit for name, unit in below.items()):
        del table.rows[0]
    else:
        below = {}
    return [
        each._replace(unit=plain(units.get(each.column.name, "")) or below.get(each.column.name) or each.unit)
        for each in columns
    ]
