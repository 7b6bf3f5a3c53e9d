"""Checked access to the rows of a pandapower net."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from adapters.pandapower.document import Cells, Document
from adapters.pandapower.finish import SENTINELS

LARGEST_NUMBER = 1e30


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

    def cell(self, column: str) -> Any:
        """A cell as it stands. Its column then counts as read."""
        self.document.read_columns.add((self.table, column))
        return self.cells.get(column)

    def filled(self, columns: Iterable[str]) -> Cells:
        """Those of these cells that are not empty."""
        return {name: self.cell(name) for name in columns if self.cells.get(name) is not None}

    def with_cells(self, **cells: Any) -> "Row":
        """The same element with some cells changed."""
        return Row(self.document, self.table, self.index, self.cells | cells)

    def settings(self, column: str) -> "Row":
        """The attributes of the object in a cell, as a row."""
        value = self.cell(column)
        return Row(self.document, self.table, self.index, value if isinstance(value, dict) else {})

    def each_of(self, column: str) -> Iterator["Row"]:
        """A controller's settings for each element that it lists. Any other list has one entry for each."""
        listed = self.cells.get(column)
        count = len(listed) if isinstance(listed, list) else 1
        lists = {name: value for name, value in self.cells.items() if isinstance(value, list)}
        for at in range(count):
            yield self.with_cells(
                **{name: v[at % len(v)] for name, v in lists.items() if len(v) in (1, count)}
            )

    def numbers(self, column: str) -> list[float]:
        """A list of finite numbers."""
        values = self.cell(column)
        return (
            [self.with_cells(**{column: v}).number(column) for v in values]
            if isinstance(values, list)
            else []
        )

    def power_kva(self, p_column: str = "p_mw", q_column: str = "q_mvar") -> complex:
        """Active and reactive power."""
        return 1e3 * complex(self.number(p_column), self.number(q_column))

    def optional(self, column: str, scale: float = 1.0) -> float | None:
        """A finite number in hsop's unit, or None for an empty cell."""
        return None if self.cell(column) is None else scale * self.number(column)

    def number(self, column: str, default: float | None = None) -> float:
        """A finite number. Without a default, it must be there."""
        value = self.cell(column)
        if value is None and default is not None:
            return default
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not abs(number) < LARGEST_NUMBER:
            cause = (
                "has no finite value" if value is None else f"has {str(value)[:40]!r}, not a usable number"
            )
            raise RowError(column, cause, "Enter a number.")
        if number in SENTINELS and not column.startswith(("min_", "tap")):
            raise RowError(column, f"has {number:g}, which stands for a missing value", "Enter the real one.")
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
        """The share of its rating that a line or transformer may carry. Three windings have no `df`."""
        derating = 1.0 if self.table == "trafo3w" else self.positive("df", 1.0)
        return derating * (self.number("max_loading_percent", 0.0) or 100.0)

    def flag(self, column: str, default: bool | None = None) -> bool:
        """A truth value. Without a default, it must be there."""
        value = self.cell(column)
        value = default if value is None else value
        if value not in (True, False):
            raise RowError(column, "is neither true nor false", "Enter True or False.")
        return bool(value)

    def text(self, column: str) -> str | None:
        """Text, or None for an empty cell. Whole numbers lose the `.0` that pandas gives them."""
        value = self.cell(column)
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
                return Row(self.document, table, self.index, cells)
        cause = f"stands at step {key[1]:g}, which its characteristic {key[0]:g} lacks"
        raise RowError(step_column, cause, f"Add the step to net.{table}.")

    @property
    def in_service(self) -> bool:
        """Whether it is in service. Switches always are."""
        return "in_service" not in self.cells or self.flag("in_service")
