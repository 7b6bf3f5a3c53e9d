"""Binds the headings of a table to hsop's columns."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from adapters.tables.columns import (
    OTHER_HEADINGS,
    TABLE_NAMES,
    Column,
    Meaning,
    columns_of,
    key,
    meanings,
    stated_unit,
)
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
        for table in sorted(getattr(settings, section).keys() - {*TABLE_NAMES, "profiles", "cim"}):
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
    known = _meanings_in(name, table, own_headings)
    below = _take_row_of_units(table, known)
    units = {column: plain(unit) for column, unit in settings.units.get(name, {}).items()}
    bound: dict[str, Bound] = {}
    findings: list[Finding] = []

    def say(code: str, cause: str, fix: str, severity: Severity = "error") -> None:
        place = {"file": table.file, "row": table.header_row}
        findings.append(Finding(severity=severity, code=code, cause=cause, fix=fix, **place))

    unknown = []
    for at, heading in enumerate(table.header):
        meaning = _meaning(heading, below[at], known)
        if meaning is None:
            if heading or any(cells[at] != "" for _, cells in table.rows):
                unknown.append(heading or f"column {at + 1}, which has no heading")
            continue
        column, unit = meaning
        if (
            column.name in own_headings.keys() - units
            and not below[at]
            and stated_unit(column, heading) is None
        ):
            cause = (
                f"{heading!r} is read as {column.name}, but names a unit that cannot be converted to that."
            )
            fix = f"Check the column, and state its unit in the study: [input] units.{name}."
            say("unit_mismatch", cause, fix, "warning")
        slot = "closed" if column.name == "open" else column.name
        if slot in bound and column.may_be_own:
            unknown.append(heading)
            continue
        if slot in bound:
            say("repeated_column", f"{bound[slot].heading!r} and {heading!r} are both {slot}.", "Keep one.")
        bound[slot] = Bound(column, at, heading, units.get(column.name, unit))
    by_type = ("r_ohm", "x_ohm") if "type" in bound else ()
    for slot in bound.keys() & by_type:
        bound[slot] = bound[slot]._replace(column=bound[slot].column._replace(required=False))
    absent = {slot: column for slot, column in columns_of(name).items() if slot not in {*bound, "open"}}
    for slot, column in absent.items():
        mapping = f'map it in a study: [input] columns.{name} = {{ {slot} = "YOUR HEADING" }}.'
        alike = _resembling(column, unknown)
        if (column.required and table.rows and slot not in by_type) or (
            slot in own_headings and slot != "open"
        ):
            seen = f" Is it {alike!r}?" if alike else f" The header has {first_few(table.header)}."
            seen += " Or give a type and a length." if (name, slot) == ("branches", "r_ohm") else ""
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
    return list(bound.values()), findings


def _resembling(column: Column, headings: list[str]) -> str | None:
    by_key = {key(heading): heading for heading in headings}
    alike = get_close_matches(key(column.name), by_key, n=1, cutoff=_MISSPELT)
    return by_key[alike[0]] if alike else by_key.get(key(column.stem))


def _meanings_in(name: str, table: Table, own_headings: Mapping[str, str]) -> dict[str, Meaning]:
    known, present = meanings(name, own_headings), set(map(key, table.header))
    for column, headings in OTHER_HEADINGS.get(name, {}).items():
        found = next((key(heading) for heading in headings if key(heading) in present), None)
        if found and column not in own_headings and known.get(found, known[column]) == known[column]:
            known[found] = known.pop(column)
    return known


def _meaning(heading: str, unit_below: str, known: Mapping[str, Meaning]) -> Meaning | None:
    """A unit below the heading comes before one in it, and makes `P` over `kW` into p_kw."""
    meaning = known.get(key(heading))
    if meaning and unit_below in meaning.column.scales:
        return Meaning(meaning.column, unit_below)
    return meaning or (known.get(key(heading + unit_below)) if heading else None)


def _take_row_of_units(table: Table, known: Mapping[str, Meaning]) -> list[str]:
    """The unit under each heading, if the first row holds units and nothing else in hsop's columns."""
    below = [plain(str(cell)) for cell in table.rows[0][1]] if table.rows else []
    meant = (
        (_meaning(heading, unit, known), unit) for heading, unit in zip(table.header, below, strict=False)
    )
    fits = [unit in meaning.column.scales for meaning, unit in meant if meaning and unit]
    if not fits or not all(fits):
        return [""] * len(table.header)
    del table.rows[0]
    return below
