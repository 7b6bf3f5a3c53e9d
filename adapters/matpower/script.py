"""Reads the text of a case file: assignments of data and of plain arithmetic. Anything else is refused."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from adapters.matpower.arithmetic import NAME, Matrix, NotArithmeticError, assign, evaluate, evaluate_row
from adapters.matpower.case import MAX_ERRORS, RESAVE, Case
from adapters.matpower.columns import COLUMNS, INDEX_NAMES, NAMED_NUMBERS
from adapters.matpower.statements import STRING, Piece, Statement, quoted, split_statements
from schemas.findings import Finding, InputError

MAX_CELLS_IN_ALL = 20_000_000

_HEADER = re.compile(r"function\s*+(?:\[\s*(\w+)\s*\]|(?<=\s)(\w+))\s*=\s*[\w-]+\s*(?:\(\s*\))?")
_ASSIGNMENT = re.compile(rf"({NAME})\s*+(\([^=]*\))?\s*+=(?!=)\s*(.*)", re.ASCII)
_INDEX_NAMES = re.compile(r"\[([\w\s,~]+)\]\s*=\s*(idx_\w+)(?:\(\))?")
_PLAIN_NUMBERS = re.compile(r"[-+0-9.eE\s,]*")
_STRING = re.compile(STRING)


def parse_script(text: str, file: str) -> Case:
    """An InputError names each statement and row that is refused."""
    return _Parser(file).parse(list(split_statements(text, file)))


class _Parser:
    def __init__(self, file: str) -> None:
        self.case = Case(file)
        self.variables: dict[str, Matrix] = {}
        self._define(NAMED_NUMBERS)
        self.errors: list[Finding] = []
        self.cells_made = 0

    def parse(self, statements: list[Statement]) -> Case:
        for statement in self._body(statements):
            try:
                if not self._take(statement):
                    cause = f"hsop runs no code, and does not understand {quoted(statement.text)}."
                    fix = f"Remove it, or put the numbers that it gives into the tables. Or else: {RESAVE}"
                    self._fail("matpower_statement", cause, fix, statement.line)
            except NotArithmeticError as error:
                # After an error, rows and variables may be missing through no fault of this statement.
                if not self.errors:
                    self._not_arithmetic(Piece(statement.line, statement.text), error)
        self.case.check(self.errors)
        return self.case

    def _fail(self, code: str, cause: str, fix: str, line: int) -> None:
        self.errors.append(self.case.error(code, cause, fix, line))
        if len(self.errors) >= MAX_ERRORS:
            raise InputError(self.errors)

    def _not_arithmetic(self, piece: Piece, error: NotArithmeticError) -> None:
        cause = f"{quoted(piece.text)} cannot be worked out: {error}."
        fix = "Give numbers, or plain arithmetic on them."
        if "by zero" in str(error) and any(row.cells.get("BASE_KV") == 0 for row in self.case.rows("bus")):
            fix = "Where baseKV is 0, ohms cannot be turned into per unit: give it."
        self._fail("matpower_expression", cause, fix, piece.line)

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
        struct = re.compile(rf"(?<![\w.'\"])({name}|mpc)\b(?!['\"])")
        return [
            Statement([Piece(line, struct.sub(lambda found: swap[found[1]], text)) for line, text in pieces])
            for (pieces,) in statements[1:]
        ]

    def _refuse_version(self, version: str, line: int) -> None:
        cause = f"The file is in version {version[:20]} of MATPOWER's case format, and hsop reads version 2."
        raise InputError.of("unsupported_version", cause, RESAVE, file=self.case.file, row=line)

    def _take(self, statement: Statement) -> bool:
        """Take in a statement, or say that it is not one of those known."""
        if names := _INDEX_NAMES.fullmatch(statement.text):
            given = re.findall(r"\w+|~", names[1])
            self._define(given)
            return _in_matpowers_order(given, INDEX_NAMES.get(names[2], []))
        if statement.text == "define_constants":
            self._define(NAMED_NUMBERS)
            return True
        if not (assignment := _ASSIGNMENT.fullmatch(statement.text)):
            return False
        name, subscripts, text = assignment.groups()
        if name in ("mpc", "end") or not text:
            return False
        if not subscripts:
            first, *others = statement.pieces
            return self._set(name, [Piece(first.line, first.text.partition("=")[2].strip()), *others])
        if name not in self.variables:
            return bool(self.errors)
        assign(
            self.variables[name], subscripts, self._counted(evaluate(text, self.variables)), self.variables
        )
        return True

    def _define(self, names: Iterable[str]) -> None:
        self.variables |= {n: np.full((1, 1), float(NAMED_NUMBERS[n])) for n in names if n in NAMED_NUMBERS}

    def _counted(self, value: Matrix) -> Matrix:
        self.cells_made += value.size
        if self.cells_made > MAX_CELLS_IN_ALL:
            cause = f"The file works out more than the limit of {MAX_CELLS_IN_ALL:,} numbers."
            raise InputError.of("too_large", cause, RESAVE, file=self.case.file)
        return value

    def _set(self, name: str, value: list[Piece]) -> bool:
        """Set a variable or a field of the case."""
        field = name.removeprefix("mpc.") if name.startswith("mpc.") else ""
        line, text, rows = value[0].line, Statement(value).text, _inside_brackets(value)
        if field == "version":
            if (version := text.strip("'\"")) != "2":
                self._refuse_version(version, line)
        elif text.startswith("{") or _STRING.search(text):
            if field in (*COLUMNS, "baseMVA"):
                return False
            self.variables.pop(name, None)
            self.case.numbers.pop(field, None)
            labels = self._labels(value if rows is None else rows)
            self.case.texts |= {field: labels} if field else {}
        elif field in COLUMNS and rows is None and not re.fullmatch(NAME, text):
            return False
        else:
            matrix, lines = (
                (evaluate(text, self.variables), [line]) if rows is None else self._table(name, rows)
            )
            self.variables[name] = self._counted(matrix)
            if field:
                self.case.numbers[field], self.case.lines[field] = matrix, lines
        return True

    def _labels(self, rows: list[Piece]) -> list[str]:
        """The strings in a value, in which all else must be numbers."""
        for row in rows:
            for part in re.split(r"[][{}]", _STRING.sub(" ", row.text).replace(",", " ")):
                self._numbers(Piece(row.line, part))
        literals = (literal for row in rows for literal in _STRING.findall(row.text))
        return [literal[1:-1].replace(literal[0] * 2, literal[0]).strip() for literal in literals]

    def _numbers(self, row: Piece) -> list[float] | None:
        if _PLAIN_NUMBERS.fullmatch(row.text) and not re.search(r"(^|,)\s*+,", row.text):
            with suppress(ValueError):
                return list(map(float, row.text.replace(",", " ").split()))
        try:
            return self._counted(np.array(evaluate_row(row.text, self.variables))).tolist()
        except NotArithmeticError as error:
            self._not_arithmetic(row, error)
            return None

    def _table(self, name: str, pieces: list[Piece]) -> tuple[Matrix, list[int]]:
        """A matrix, and the line of each of its rows. Each bad row is an error of its own."""
        rows = [(piece.line, numbers) for piece in pieces if (numbers := self._numbers(piece))]
        width = Counter(len(numbers) for _, numbers in rows).most_common(1)[0][0] if rows else 0
        for line, numbers in rows:
            if len(numbers) != width:
                cause = f"This row of {name} has {len(numbers)} cells, and others have {width}."
                self._fail("matpower_syntax", cause, "Look for a missing or a stray cell.", line)
        rows = [row for row in rows if len(row[1]) == width]
        return np.array([numbers for _, numbers in rows]).reshape(len(rows), width), [
            line for line, _ in rows
        ]


def _in_matpowers_order(given: list[str], known: list[str]) -> bool:
    in_order = all(name in (own, "~") for name, own in zip(given, known, strict=False))
    return bool(known) and in_order and set(given[len(known) :]).isdisjoint([*known, "mpc"])


def _inside_brackets(value: list[Piece]) -> list[Piece] | None:
    """The rows of a matrix or a cell array, or None if the value is something else."""
    if value[0].text[:1] + value[-1].text[-1:] not in ("[]", "{}"):
        return None
    rows = [value[0]._replace(text=value[0].text[1:]), *value[1:]]
    rows[-1] = rows[-1]._replace(text=rows[-1].text[:-1])
    return [row for row in rows if row.text.strip()]
