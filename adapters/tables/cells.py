"""Turns the cells of a table into the values of fields."""

import math
import re
from collections.abc import Container, Iterator
from typing import Any

from adapters.tables.columns import Column
from adapters.tables.header import Bound
from adapters.tables.numbers import AmbiguousNumberError, Number, list_items, parse_number
from adapters.tables.rows import Cell, Table, as_text
from adapters.tables.text import plain
from schemas.builder import Origin
from schemas.findings import Finding, Severity

_YES = (
    "1",
    "true",
    "t",
    "yes",
    "y",
    "on",
    "ja",
    "oui",
    "si",
    "sí",
    "wahr",
    "vrai",
    "sant",
    "verdadero",
    "waar",
)
_NO = ("0", "false", "f", "no", "n", "off", "nein", "nej", "nee", "non", "falsch", "faux", "falskt", "falso")
_FLAGS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
_POSITIONS = {"closed": True, "close": True, "open": False, "opened": False}
_NOTHING = {"-", "na", "n/a", "null", "none"}
# What keeps a spreadsheet from taking text for a formula, or 007 for a number.
FORMULA_LIKE = re.compile(r"'*[=+\-@]")
# Asset lists write 0 where these do not apply.
_ZERO_IS_NONE = ("length_km", "repair_h", "target_vm_pu", "short_circuit_mva", "short_circuit_ka")
_SUMMED = ("p_kw", "q_kvar", "customers")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


class _CellError(Exception):
    """Its arguments are the code, the cause and the fix."""


class CellReader:
    """Reads one table, and gathers what there is to say about its cells."""

    def __init__(
        self, table: Table, columns: list[Bound], decimal: str | None, meant: Container[str]
    ) -> None:
        """`meant` has the columns that the rest of the feeder shows to be hsop's."""
        self._table, self._columns, self._decimal, self._meant = table, columns, decimal, meant
        self._errors: list[Finding] = []
        self._notes: dict[tuple[str, str], Finding] = {}
        self._row = 0

    @property
    def findings(self) -> list[Finding]:
        """Every error, and the first of each other remark on a column."""
        return [*self._errors, *self._notes.values()]

    def rows(self, *, per_km: bool = False) -> Iterator[tuple[Origin, dict[str, Any]]]:
        """The fields of each row, less those that are faulty. With `per_km`, values per kilometre stay so."""
        self._columns = [each for each in self._columns if not self._is_operators_own(each)]
        headings = {each.column.name: each.heading for each in self._columns}
        for number, cells in self._table.rows:
            self._row = number
            fields: dict[str, Any] = {}
            for each in self._columns:
                try:
                    fields |= self._field(each, self._unless_shared(each, cells[each.at]))
                except _CellError as error:
                    self._say("error", each, *error.args)
            if not per_km:
                self._apply_length(fields)
            fields |= {name: None for name in _ZERO_IS_NONE if fields.get(name) == 0}
            yield Origin(self._table.file, self._row, headings), fields

    def _unless_shared(self, bound: Bound, cell: Cell) -> Cell:
        """A merged cell counts for each of its rows, unless it may be their sum."""
        if (self._row, bound.at) not in self._table.merged:
            return cell
        if bound.column.name in _SUMMED:
            cause = f"{as_text(cell)} is merged over several cells. It is counted once, in the first of them."
            self._say("warning", bound, "merged_cell", cause, "Unmerge them, and give each its own value.")
            return 0.0
        self._say("info", bound, "merged_cell", "A merged cell counts for each row that it covers.", None)
        return cell

    def _is_operators_own(self, bound: Bound) -> bool:
        """Whether a column only shares its name with one of hsop's, as `customers` does if it holds names."""
        # A heading of several words, such as `repair_h`, is no coincidence.
        is_one_word = "_" not in plain(bound.heading)
        if not (bound.column.may_be_own and is_one_word) or bound.column.name in self._meant:
            return False
        filled = [(number, cells[bound.at]) for number, cells in self._table.rows if cells[bound.at] != ""]
        misfits = [(number, cell) for number, cell in filled if not self._fits(bound, number, cell)]
        # To pass over earths for a slip of the pen could put supply on a work site.
        if not misfits or (bound.column.name == "earthed" and 2 * len(misfits) < len(filled)):
            return False
        self._row, cell = misfits[0]
        cause = f"This column is not used, since {as_text(cell)[:40]!r} is no value of {bound.column.name}."
        self._say("warning", bound, "unused_column", cause, "Correct it, or rename a column of your own.")
        return True

    def _fits(self, bound: Bound, row: int, cell: Cell) -> bool:
        self._row = row
        try:
            value = self._field(bound, cell).get(bound.column.name)
        except _CellError as error:
            return bool(error.args[0] == "ambiguous_number")
        if value and bound.column.kind == "count":
            return bool(value.is_integer())
        return value in bound.column.choices or not bound.column.choices

    def _field(self, bound: Bound, cell: Cell) -> dict[str, Any]:
        column = bound.column
        if cell == "" or (column.kind != "text" and column.nullable and as_text(cell).casefold() in _NOTHING):
            return self._empty(bound)
        match column.kind:
            case "number" | "count":
                return {column.name: self._number(bound, cell)}
            case "numbers":
                return {column.name: tuple(self._number(bound, item) for item in list_items(as_text(cell)))}
            case "flag":
                return {"closed" if column.name == "open" else column.name: _flag(column, as_text(cell))}
            case "word":
                return {column.name: plain(as_text(cell))}
        return {column.name: _text(as_text(cell))}

    def _empty(self, bound: Bound) -> dict[str, Any]:
        column = bound.column
        if column.required:
            raise _CellError("missing_value", "The value is missing.", "Fill it in.")
        if column.name in ("p_kw", "q_kvar"):
            cause = "This cell is empty, and is read as 0 like any other such in the column."
            self._say("warning", bound, "empty_power", cause, "Fill in any that should have power.")
        return {column.name: None} if column.nullable else {}

    def _number(self, bound: Bound, cell: Cell) -> float:
        try:
            value, unit, grouped = (
                parse_number(cell, self._decimal) if isinstance(cell, str) else Number(cell)
            )
        except AmbiguousNumberError:
            cause = f"In {cell!r} the mark may part decimals or thousands."
            raise _CellError("ambiguous_number", cause, "Name the decimal mark with --decimal.") from None
        except ValueError:
            value, unit, grouped = 0.0, "?", False
        scales = bound.column.scales
        if unit and (plain(unit) not in scales or _is_per_km(plain(unit)) != _is_per_km(bound.unit)):
            raise _CellError(
                "bad_number", f"{as_text(cell)[:40]!r} is not a finite number.", "Give a number."
            )
        if grouped:
            cause = f"{cell!r} is read as {value:g}, since the decimal mark is {self._decimal!r}."
            self._say("warning", bound, "thousands_mark", cause, "Check this column's other numbers too.")
        if not math.isfinite(value):
            raise _CellError(
                "bad_number", f"{as_text(cell)[:40]!r} is not a finite number.", "Give a number."
            )
        scale = scales.get(plain(unit) if unit else bound.unit, 1.0)
        # Rounding keeps 0.09 MW from becoming 90.00000000000001 kW.
        return value if scale == 1 else float(f"{value * scale:.15g}")

    def _apply_length(self, fields: dict[str, Any]) -> None:
        length_km = fields.get("length_km")
        if length_km is not None and length_km < 0:  # It marks an unknown length.
            length_km = fields["length_km"] = None
        for each in self._columns:
            if _is_per_km(each.unit) and fields.get(each.column.name) is not None:
                fields[each.column.name] *= length_km or 0.0
                if length_km is None:
                    cause = "The value is per kilometre, but the row has no usable length."
                    self._say("error", each, "missing_value", cause, "Give length_km, zero or more.")

    def _say(self, severity: Severity, bound: Bound, code: str, cause: str, fix: str | None) -> None:
        place = {"file": self._table.file, "row": self._row, "column": bound.heading}
        finding = Finding(severity=severity, code=code, cause=cause, fix=fix, **place)
        if severity == "error":
            self._errors.append(finding)
        else:
            self._notes.setdefault((code, bound.heading), finding)


def _is_per_km(unit: str) -> bool:
    return unit.endswith("_km")


def _flag(column: Column, text: str) -> bool:
    word, is_position = re.sub(r"[.,]0+$", "", text.casefold()), column.name in ("closed", "open")
    if is_position and word in _POSITIONS:
        return _POSITIONS[word]
    if word in _FLAGS:
        return _FLAGS[word] != (column.name == "open")
    choices = "open or closed, yes or no" if is_position else "yes or no"
    raise _CellError("bad_value", f"{text[:40]!r} is neither yes nor no.", f"Give {choices}, or 1 or 0.")


def _text(text: str) -> str:
    if found := _TEXT_FORMULA.fullmatch(text):
        return found[1]
    return text.removeprefix("'") if FORMULA_LIKE.match(text) else text
