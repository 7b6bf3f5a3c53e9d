"""A case's tables, in megawatts and per unit, whatever kind of file they came in."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from adapters.matpower.arithmetic import Matrix
from adapters.matpower.columns import COLUMNS, LIMITS, UNUSED
from adapters.pandapower.finish import SENTINELS
from schemas.findings import Finding, InputError

MAX_ERRORS = 25
RESAVE = "Load the case in MATPOWER and write it with savecase, which leaves only data."
# MATPOWER's extensions solve these with the rest: three-phase parts, and DC grids.
UNSUPPORTED_FIELDS = ("bus3p", "buslink", "busdc", "convdc")
_READ_FIELDS = {"version", "baseMVA", "bus_name", *COLUMNS}


class Row(NamedTuple):
    """A row of a table, numbered from 1."""

    number: int
    line: int | None
    cells: dict[str, float]


@dataclass
class Case:
    """The fields of `mpc`."""

    file: str
    numbers: dict[str, Matrix] = field(default_factory=dict)
    texts: dict[str, list[str]] = field(default_factory=dict)
    """The fields that hold anything but numbers."""
    lines: dict[str, Sequence[int]] = field(default_factory=dict)
    """Where each row of a field stands in a text file."""

    @property
    def unused_fields(self) -> list[str]:
        """Those that take no part in a power flow."""
        return sorted({name.partition(".")[0] for name in (*self.numbers, *self.texts)} - _READ_FIELDS)

    def rows(self, table: str) -> list[Row]:
        """A table's rows, with the columns that a power flow reads."""
        cells = self.numbers[table].tolist() if table in self.numbers else []
        return [
            Row(at + 1, self._line(table, at), dict(zip(COLUMNS[table], row, strict=False)))
            for at, row in enumerate(cells)
        ]

    def _line(self, name: str, row: int = 0) -> int | None:
        lines = self.lines.get(name)
        return lines[min(row, len(lines) - 1)] if lines else None

    def check(self, earlier: Sequence[Finding] = ()) -> None:
        """Raise an InputError with the `earlier` errors and every value that cannot be used."""
        errors = [*earlier, *self._bad_fields(), *self._bad_cells()]
        missing = [f"mpc.{name}" for name in ("baseMVA", "bus", "gen", "branch") if name not in self.numbers]
        if missing and not errors:
            cause = f"The file does not set {', '.join(missing)}."
            errors.append(self.error("matpower_incomplete", cause, "Name a MATPOWER case file.", None))
        if errors:
            raise InputError(sorted(errors, key=lambda error: error.row or 0)[:MAX_ERRORS])

    def error(self, code: str, cause: str, fix: str, line: int | None, column: str | None = None) -> Finding:
        """An error in this file."""
        return InputError.of(code, cause, fix, file=self.file, row=line, column=column).findings[0]

    def _bad_fields(self) -> Iterator[Finding]:
        base = self.numbers.get("baseMVA")
        if base is not None and not (base.size == 1 and 0 < base.item() < math.inf):
            cause = "mpc.baseMVA is not one positive number."
            yield self.error("bad_value", cause, "Give the base power in MVA.", self._line("baseMVA"))
        for name, table in self.numbers.items():
            if table.size and name in UNSUPPORTED_FIELDS:
                cause = f"mpc.{name} holds a three-phase or DC part of the grid, which hsop does not model."
                fix = "Enter what that part takes as loads, and remove the field."
                yield self.error("unsupported_equipment", cause, fix, self._line(name))
            if table.size and table.shape[1] < len(COLUMNS.get(name, ())):
                cause = f"mpc.{name} has {table.shape[1]} columns, and it needs {len(COLUMNS[name])}."
                yield self.error("matpower_syntax", cause, "Add the missing ones.", self._line(name))

    def _bad_cells(self) -> Iterator[Finding]:
        for table in COLUMNS:
            for row in self.rows(table):
                for column, value in row.cells.items():
                    is_odd = not math.isfinite(value) or value in SENTINELS
                    if is_odd and column not in UNUSED and (math.isnan(value) or column not in LIMITS):
                        cause = f"Row {row.number} of mpc.{table} has {value:g}, which stands for no value."
                        yield self.error("bad_value", cause, "Give the real one.", row.line, column)
