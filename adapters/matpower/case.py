"""A case file's tables, in megawatts and per unit. Any statement that is not known is refused."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from adapters.matpower.arithmetic import NotArithmeticError, evaluate, evaluate_row
from adapters.matpower.columns import COLUMNS, INDEX_NAMES, LIMITS, UNUSED
from adapters.matpower.conversions import VARIABLES, Conversion, find_conversion
from adapters.matpower.statements import STRING, Piece, Statement, quoted, split_statements
from schemas.findings import Finding, InputError

# Data of optimal power flows, and labels. They take no part in a power flow.
IGNORED_FIELDS = {"gencost", "dclinecost", "areas", "gentype", "genfuel", "name"}
MAX_ERRORS = 25
RESAVE = "Load the case in MATPOWER and write it with savecase, which leaves only data."

_HEADER = re.compile(r"function\s*(?:\s(\w+)|\[\s*(\w+)\s*\])\s*=\s*[\w-]+\s*(?:\(\s*\))?")
_ASSIGNMENT = re.compile(r"(mpc\.)?(\w+)\s*=\s*(.*)")
_INDEX_NAMES = re.compile(r"\[([\w\s,]+)\]\s*=\s*(idx_\w+)(?:\(\))?")
_BUS_VOLTAGE = re.compile(r"mpc\.bus\(\s*([0-9]{1,9})\s*,\s*(?:BASE_KV|10)\s*\)")
_PLAIN_NUMBERS = re.compile(r"[-+0-9.eE\s]*")
_STRING = re.compile(STRING)


class Row(NamedTuple):
    """A row of a table, numbered from 1."""

    number: int
    line: int
    cells: dict[str, float]


@dataclass
class Case:
    base_mva: float = math.nan
    tables: dict[str, list[Row]] = field(default_factory=dict)
    bus_names: list[str] = field(default_factory=list)


def parse_case(text: str, file: str) -> Case:
    """An InputError names each statement and row that is refused."""
    return _Parser(file).parse(list(split_statements(text, file)))


class _Parser:
    def __init__(self, file: str) -> None:
        self.file = file
        self.case = Case()
        self.variables: dict[str, float] = {}
        self.errors: list[Finding] = []

    def parse(self, statements: list[Statement]) -> Case:
        for statement in self._body(statements):
            try:
                if not self._take(statement):
                    cause = f"hsop runs no code, and does not understand {quoted(statement.text)}."
                    self._fail("matpower_statement", cause, RESAVE, statement.line)
            except NotArithmeticError as error:
                self._not_arithmetic(Piece(statement.line, statement.text), error)
        if not self.errors:
            self._check_complete()
        if self.errors:
            raise InputError(self.errors)
        return self.case

    def _fail(self, code: str, cause: str, fix: str, line: int | None, column: str | None = None) -> None:
        self.errors += InputError.of(code, cause, fix, file=self.file, row=line, column=column).findings
        if len(self.errors) >= MAX_ERRORS:
            raise InputError(self.errors)

    def _not_arithmetic(self, piece: Piece, error: NotArithmeticError) -> None:
        cause = f"{quoted(piece.text)} cannot be worked out: {error}."
        self._fail("matpower_expression", cause, "Give numbers, or plain arithmetic on them.", piece.line)

    def _body(self, statements: list[Statement]) -> list[Statement]:
        """What stands between the function's first and last lines, with the case called `mpc`."""
        while statements and statements[-1].text in ("end", "endfunction", "return"):
            statements.pop()
        if statements and re.match(r"function\s*\[\s*baseMVA\b", statements[0].text):
            self._refuse_version("1", statements[0].line)
        if not (statements and (header := _HEADER.fullmatch(statements[0].text))):
            return statements
        if (name := header[1] or header[2]) == "mpc":
            return statements[1:]
        swap = {name: "mpc", "mpc": name}
        struct = re.compile(rf"(?<![\w.'\"])({name}|mpc)(?=\.)")
        return [
            Statement([Piece(line, struct.sub(lambda found: swap[found[1]], text)) for line, text in pieces])
            for (pieces,) in statements[1:]
        ]

    def _refuse_version(self, version: str, line: int) -> None:
        cause = f"The file is in version {version[:20]} of MATPOWER's case format, and hsop reads version 2."
        raise InputError.of("unsupported_version", cause, RESAVE, file=self.file, row=line)

    def _take(self, statement: Statement) -> bool:
        """Take in a statement, or say that it is not one of those known."""
        if assignment := _ASSIGNMENT.fullmatch(statement.pieces[0].text):
            of_case, name, start = assignment.groups()
            value = [Piece(statement.line, start), *statement.pieces[1:]]
            return self._set_field(name, value) if of_case else self._set_variable(name, value)
        if names := _INDEX_NAMES.fullmatch(statement.text):
            given, known = re.findall(r"\w+", names[1]), INDEX_NAMES.get(names[2], [])
            later = {name for names in INDEX_NAMES.values() for name in names} | {*VARIABLES, "mpc"}
            in_order = given[: len(known)] == known[: len(given)]
            return bool(known) and in_order and later.isdisjoint(given[len(known) :])
        if conversion := find_conversion(statement.text):
            return self._convert(conversion)
        return statement.text == "define_constants"

    def _set_variable(self, name: str, value: list[Piece]) -> bool:
        if name not in VARIABLES or len(value) > 1:
            return False
        self.variables[name] = evaluate(_BUS_VOLTAGE.sub(self._base_kv, value[0].text), self.variables)
        return True

    def _base_kv(self, cell: re.Match[str]) -> str:
        buses, number = self.case.tables.get("bus", []), int(cell[1])
        if self.errors:
            return "1"  # Rows may be missing, and their errors are the ones to report.
        if not 1 <= number <= len(buses):
            raise NotArithmeticError(f"mpc.bus has no row {number}")
        if not (base_kv := buses[number - 1].cells["BASE_KV"]):
            raise NotArithmeticError("that baseKV is 0, so ohms cannot be turned into per unit")
        return f"({base_kv!r})"

    def _convert(self, conversion: Conversion) -> bool:
        if self.errors:
            return True
        factor = evaluate(conversion.factor, self.variables)
        if not math.isfinite(factor):
            raise NotArithmeticError("it has no finite value")
        for row in self.case.tables.get(conversion.table, ()):
            for target, origin in zip(conversion.targets, conversion.origins, strict=True):
                row.cells[target] = row.cells[origin] * factor
        return conversion.table in self.case.tables

    def _set_field(self, name: str, value: list[Piece]) -> bool:
        (line, text), rows = value[0], _inside_brackets(value)
        if name == "version" and re.fullmatch(r"['\"]?[\w.]+['\"]?", text):
            if (version := text.strip("'\"")) != "2":
                self._refuse_version(version, line)
        elif name == "baseMVA" and len(value) == 1:
            self.case.base_mva = self.variables["mpc.baseMVA"] = evaluate(text, self.variables)
            if not 0 < self.case.base_mva < math.inf:
                self._fail("bad_value", f"mpc.baseMVA is {text[:40]}.", "Give a positive number.", line)
        elif name in COLUMNS and rows is not None and text.startswith("["):
            self.case.tables[name] = self._table(name, rows)
        elif name == "bus_name" and rows is not None and (names := _strings(rows)) is not None:
            self.case.bus_names = names
        elif name in IGNORED_FIELDS:
            for row in value if rows is None else rows:
                self._numbers(Piece(row.line, _STRING.sub("0", row.text)))
        else:
            return False
        return True

    def _numbers(self, row: Piece) -> list[float] | None:
        try:
            if _PLAIN_NUMBERS.fullmatch(row.text):
                return list(map(float, row.text.split()))
        except ValueError:
            pass
        try:
            return evaluate_row(row.text, self.variables)
        except NotArithmeticError as error:
            self._not_arithmetic(row, error)
            return None

    def _table(self, name: str, pieces: list[Piece]) -> list[Row]:
        columns, rows = COLUMNS[name], []
        width = 0
        for number, piece in enumerate(pieces, start=1):
            if (numbers := self._numbers(piece)) is None:
                continue
            width = width or len(numbers)
            if len(numbers) < len(columns) or len(numbers) != width:
                needed = f"its first row has {width}" if len(numbers) != width else f"it needs {len(columns)}"
                cause = f"This row of mpc.{name} has {len(numbers)} cells, and {needed}."
                self._fail("matpower_syntax", cause, "Look for a missing or a stray cell.", piece.line)
                continue
            rows.append(Row(number, piece.line, dict(zip(columns, numbers, strict=False))))
            if not math.isfinite(sum(numbers)):
                self._check_finite(rows[-1])
        return rows

    def _check_finite(self, row: Row) -> None:
        for column, value in row.cells.items():
            if column not in UNUSED and (math.isnan(value) or (math.isinf(value) and column not in LIMITS)):
                self._fail("bad_value", f"The value is {value}.", "Give a finite number.", row.line, column)

    def _check_complete(self) -> None:
        given = {*self.case.tables, *(["baseMVA"] if self.case.base_mva > 0 else [])}
        if missing := [f"mpc.{name}" for name in ("baseMVA", "bus", "gen", "branch") if name not in given]:
            cause = f"The file does not set {', '.join(missing)}."
            self._fail("matpower_incomplete", cause, "Name a MATPOWER case file.", None)


def _inside_brackets(value: list[Piece]) -> list[Piece] | None:
    """The rows of a matrix or a cell array, or None if the value is something else."""
    if value[0].text[:1] + value[-1].text[-1:] not in ("[]", "{}"):
        return None
    rows = [value[0]._replace(text=value[0].text[1:]), *value[1:]]
    rows[-1] = rows[-1]._replace(text=rows[-1].text[:-1])
    return [row for row in rows if row.text.strip()]


def _strings(rows: list[Piece]) -> list[str] | None:
    if any(_STRING.sub("", row.text).strip(", \t") for row in rows):
        return None
    literals = (literal for row in rows for literal in _STRING.findall(row.text))
    return [literal[1:-1].replace(literal[0] * 2, literal[0]).strip() for literal in literals]
