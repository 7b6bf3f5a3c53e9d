"""Makes one heading for each column, from a header of several rows and from the study's mapping."""

import re
from collections.abc import Mapping, Sequence

from adapters.profiles.labels import KEY_HEADINGS, QUANTITIES
from adapters.profiles.remarks import Remarks
from adapters.profiles.time_columns import is_time_heading
from adapters.profiles.zones import stated_zone
from adapters.tables.rows import Cell, Table, as_text
from adapters.tables.text import plain

_MOST_FURTHER_ROWS = 2
_NUMBER = re.compile(r"[-+.,]?\d")


def stacked_header(table: Table) -> list[str]:
    """`north` over `kW` becomes `north [kW]`. The further header rows are taken from the table's rows."""
    below: list[list[Cell]] = []
    while len(below) < _MOST_FURTHER_ROWS and len(table.rows) > 1 and _is_header_row(table.rows[0][1]):
        below.append(table.rows.pop(0)[1])
    rows: list[Sequence[Cell]] = [*_names_above(table), table.header, *below]
    stack = [[as_text(cell) for cell in row] for row in rows]
    headings: list[str] = []
    name = ""
    for own, cells in zip(table.header, zip(*stack, strict=True), strict=True):
        top, *lower = cells
        lower = [cell.strip("[]()") for cell in lower if plain(cell)]
        if (
            is_time_heading(own)
            or plain(own) in KEY_HEADINGS
            or (own and not headings and not _is_unit(lower))
        ):
            headings.append(" ".join([own, *(f"({cell})" for cell in lower if stated_zone(cell))]))
            name = ""
            continue
        name = top or (name if lower else "")  # A name may be merged over its columns.
        headings.append(" ".join(filter(None, [name, *lower[:-1], *(f"[{cell}]" for cell in lower[-1:])])))
    return headings


def _is_unit(cells: list[str]) -> bool:
    return any(plain(cell) in QUANTITIES for cell in cells)


def _is_header_row(cells: list[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells]
    is_timed = re.search(r"\d", texts[0]) and not re.match(r"\W*(utc|gmt)", texts[0], re.IGNORECASE)
    return not is_timed and not any(map(_NUMBER.match, texts))


def _names_above(table: Table) -> list[list[Cell]]:
    """The rows right above a header that gives only quantities: they say whose these are."""
    width, rows = len(table.header), []
    if all(is_time_heading(each) or plain(each) in ("", "p", "q", *QUANTITIES) for each in table.header):
        for number, cells in table.titles:
            if table.header_row - number <= _MOST_FURTHER_ROWS and any(cell != "" for cell in cells[1:]):
                rows.append((cells + [""] * width)[:width])
    return rows


def renamed(header: list[str], own_headings: Mapping[str, str], remarks: Remarks) -> list[str]:
    """The header with hsop's headings in place of those that the study maps."""
    places = {heading.casefold().rsplit(" [", 1)[0]: at for at, heading in enumerate(header)}
    places |= {heading.casefold(): at for at, heading in reversed(list(enumerate(header)))}
    headings = list(header)
    for heading, own in own_headings.items():
        if (at := places.get(own.strip().casefold())) is not None:
            headings[at] = heading
        else:
            cause = f"The study reads {heading} from the column '{own}', which the file lacks."
            remarks.add("error", "missing_column", cause, "Correct [input.columns.profiles] in the study.")
    remarks.stop_on_error()
    return headings
