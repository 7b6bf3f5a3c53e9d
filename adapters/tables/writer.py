"""Writes a feeder as a folder of CSV files, which reads back unchanged."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from adapters.tables.cells import FORMULA_LIKE
from adapters.tables.columns import columns_of
from schemas.feeder import TABLES, Feeder


def write_feeder(feeder: Feeder, folder: Path) -> None:
    """Write each table that has rows, with the columns that say anything."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    _write(folder / "feeder.csv", ("name", "approximate"), [(feeder.name, feeder.approximate)])
    for table, model in TABLES.items():
        elements, path = getattr(feeder, table), folder / f"{table}.csv"
        names = [
            name
            for name, field in model.model_fields.items()
            if columns_of(table)[name].required
            or any(getattr(each, name) != field.default for each in elements)
        ]
        if elements:
            _write(path, names, ([getattr(each, name) for name in names] for each in elements))
        else:
            path.unlink(missing_ok=True)  # It would be read as part of this feeder.


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    # Without the byte-order mark, Excel reads UTF-8 names as a legacy code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        bare, quoted = csv.writer(file), csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        # The quotes in feeder.csv tell the reader that no id begins with a bare #.
        (quoted if path.stem == "feeder" else bare).writerow(header)
        for row in rows:
            (quoted if str(row[0]).startswith("#") else bare).writerow(map(_cell, row))


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return int(value)
    if isinstance(value, tuple):
        value = " ".join(map(repr, value))
    return f"'{value}" if isinstance(value, str) and FORMULA_LIKE.match(value) else value
