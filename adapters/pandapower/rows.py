"""Checked access to the rows of a pandapower net, and the state of one reading."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

from adapters.pandapower.document import Cells, Document
from schemas.builder import FeederBuilder, Origin
from schemas.findings import Finding, Severity
from schemas.wording import first_few

LARGEST_NUMBER = 1e30

# Severity, code, what is so of the elements, and what to do.
Remark = tuple[Severity, str, str, str | None]


class RowError(Exception):
    """A row that cannot be read."""

    def __init__(self, column: str, cause: str, fix: str, code: str = "bad_value") -> None:
        super().__init__(cause)
        self.column, self.cause, self.fix, self.code = column, cause, fix, code


class Row:
    """One element of a net."""

    def __init__(self, document: Document, table: str, index: int, cells: Cells) -> None:
        self.document, self.table, self.index, self.cells = document, table, index, cells
        self.id = str(index) if table == "bus" else f"{table}:{index}"

    def number(self, column: str, default: float | None = None) -> float:
        """A finite number. Without a default, it must be there."""
        value = self.cells.get(column)
        if value is None and default is not None:
            return default
        try:
            number = float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not abs(number) < LARGEST_NUMBER:
            cause = (
                "has no finite value" if value is None else f"has {str(value)[:40]!r}, not a usable number"
            )
            raise RowError(column, cause, "Enter a number.")
        return number

    def factor(self, column: str) -> float:
        """A multiplier that is 1 in a table without it. An empty cell has no meaning in pandapower."""
        return self.number(column) if column in self.cells else 1.0

    def positive(self, column: str, default: float | None = None) -> float:
        """A number above zero."""
        value = self.number(column, default)
        if value < 1 / LARGEST_NUMBER:
            raise RowError(column, f"has {value:g}", "Enter a number above zero.")
        return value

    def loading_limit_percent(self) -> float:
        """The share of its rating that a line or transformer may carry."""
        return self.positive("df", 1.0) * (self.number("max_loading_percent", 0.0) or 100.0)

    def flag(self, column: str, default: bool | None = None) -> bool:
        """A truth value. Without a default, it must be there."""
        value = self.cells.get(column)
        value = default if value is None else value
        if value not in (True, False):
            raise RowError(column, "is neither true nor false", "Enter True or False.")
        return bool(value)

    def text(self, column: str) -> str | None:
        """Text, or None for an empty cell. Whole numbers lose the `.0` that pandas gives them."""
        value = self.cells.get(column)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        return None if value is None else str(value).strip() or None

    def link(self, column: str, table: str = "bus") -> "Row":
        """The row of another table that a cell points to."""
        index = self.number(column)
        if index not in self.document.rows(table):
            cause = f"names {table} {index:.12g}, which is not in the net"
            raise RowError(column, cause, f"Enter an index of net.{table}.", "unknown_id")
        return Row(self.document, table, int(index), self.document.rows(table)[int(index)])

    def characteristic(self, table: str, step_column: str) -> "Row":
        """The row of a characteristic table for the step that the element stands at."""
        key = (self.number("id_characteristic_table"), self.number(step_column))
        for cells in self.document.rows(table).values():
            if (cells.get("id_characteristic"), cells.get("step")) == key:
                return Row(self.document, self.table, self.index, cells)
        cause = f"stands at step {key[1]:g}, which its characteristic {key[0]:g} lacks"
        raise RowError(step_column, cause, f"Add the step to net.{table}.")

    @property
    def in_service(self) -> bool:
        """Whether it is in service. Switches always are."""
        return "in_service" not in self.cells or self.flag("in_service")


class Importer:
    """Hands a net's rows to a feeder builder, and gathers what there is to say about them."""

    def __init__(self, document: Document, name: str, file: str) -> None:
        self.document = document
        self.builder = FeederBuilder(name, file)
        self.file = file
        self.set_points_pu: dict[str, float] = {}
        """The voltage that each controlling generator holds."""
        self.left_out: set[str] = set()
        self._remarks: dict[Remark, list[str]] = defaultdict(list)

    @cached_property
    def sgen_profiles(self) -> set[str]:
        """The names of the profiles that static generators follow."""
        return {str(cells.get("profile")) for cells in self.document.rows("sgen").values()}

    def each(self, table: str, read: Callable[["Importer", Row], None]) -> None:
        """Read every row of a table. A bad row is an error, unless it is out of service."""
        for index, cells in self.document.rows(table).items():
            row = Row(self.document, table, index, cells)
            try:
                read(self, row)
            except RowError as error:
                self._reject(row, error)

    def _reject(self, row: Row, error: RowError) -> None:
        harmless = row.table != "bus" and row.cells.get("in_service") is False
        self.left_out.add(row.id)
        self.builder.findings.append(
            Finding(
                severity="warning" if harmless else "error",
                code=error.code,
                cause=f"{row.table} {row.index} {error.cause}."
                + (" It is out of service, and was left out." if harmless else ""),
                fix=error.fix,
                file=self.file,
                column=f"{row.table}.{error.column}",
                element=row.id,
            )
        )

    def add(self, table: str, row: Row, fields: dict[str, Any]) -> None:
        """Add an element to the feeder. It has the row's id, name and service, unless `fields` differ."""
        identity = {"id": row.id, "name": row.text("name"), "in_service": row.in_service}
        self.builder.add(table, Origin(self.file), identity | fields)

    def add_inner_bus(self, row: Row, bus_id: str, vn_kv: float) -> str:
        """Add a point inside a piece of equipment, where no customer's voltage limits apply."""
        self.add("buses", row, {"id": bus_id, "vn_kv": vn_kv, "vmin_pu": 0.1, "vmax_pu": 2.0})
        return bus_id

    def remark(self, remark: Remark, row: Row) -> None:
        """Note something of an element in service. Like notes become one finding."""
        if row.in_service:
            self.remark_on(remark, row.id)

    def remark_on(self, remark: Remark, subject: str) -> None:
        """Note something of an element, table or option."""
        self._remarks[remark].append(subject)

    def close(self) -> None:
        """Turn the remarks into findings."""
        for (severity, code, cause, fix), ids in self._remarks.items():
            self.builder.findings.append(
                Finding(
                    severity=severity,
                    code=code,
                    cause=f"{cause}: {first_few(ids)}.",
                    fix=fix,
                    file=self.file,
                    element=ids[0] if len(ids) == 1 else None,
                )
            )
