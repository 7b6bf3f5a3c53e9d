"""Plain arithmetic on numbers and on parts of tables, by MATLAB's rules."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
"""Every value has rows and columns, as in MATLAB."""

NAME = r"[A-Za-z]\w*(?:\.[A-Za-z]\w*)*"
CONSTANTS = {"pi": math.pi, "Inf": math.inf, "inf": math.inf, "NaN": math.nan, "nan": math.nan}
FUNCTIONS = {name: getattr(np, name) for name in ("sqrt", "abs", "sin", "cos", "tan")}
FUNCTIONS |= {"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan}
MAX_BRACKETS = 32
MAX_CELLS = 2_000_000

_NUMBER = r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"(\s*)(?:({_NUMBER})|({NAME})|(\.[*/^]|\S))", re.ASCII)
_OPERATORS = {"+": np.add, "*": np.multiply, "/": np.divide, "^": np.power}
_END = ""


class NotArithmeticError(ValueError):
    """The text is something else. The message says what, as the end of a sentence."""


def evaluate(text: str, variables: Mapping[str, Matrix]) -> Matrix:
    """The value of one expression."""
    with _parsing(text, variables) as parser:
        return parser.expression().copy()


def evaluate_row(text: str, variables: Mapping[str, Matrix]) -> list[float]:
    """The cells of a matrix row, where `1 -2` is two cells and `1 - 2` is one."""
    row = evaluate(f"[{text}]", variables)
    if len(row) > 1:
        raise NotArithmeticError("it has more than one row")
    return row.ravel().tolist()


def assign(table: Matrix, subscripts: str, value: Matrix, variables: Mapping[str, Matrix]) -> None:
    """Change the cells of a table that `subscripts`, such as `(:, 3:4)`, pick out."""
    with _parsing(subscripts, variables) as parser:
        rows, columns = parser.subscripts(table)
    shape = len(rows), len(columns)
    if value.size != 1 and [n for n in value.shape if n != 1] != [n for n in shape if n != 1]:
        raise NotArithmeticError("it puts {} by {} values in {} by {} cells".format(*value.shape, *shape))
    table[np.ix_(rows, columns)] = value if value.size == 1 else value.reshape(shape)


@contextmanager
def _parsing(text: str, variables: Mapping[str, Matrix]) -> Iterator["_Parser"]:
    parser = _Parser(text, variables)
    try:
        with np.errstate(all="raise", under="ignore"):
            yield parser
    except FloatingPointError:
        raise NotArithmeticError("it has no real value") from None
    parser.expect(_END)


def _apply(operator: str, left: Matrix, right: Matrix) -> Matrix:
    """Cell by cell. Without a dot, MATLAB would mean matrix algebra by some of these."""
    single = left.size == 1, right.size == 1
    if not {"*": any(single), "/": single[1], "^": all(single)}.get(operator, True):
        raise NotArithmeticError(f"`{operator}` is matrix algebra here, and `.{operator}` works cell by cell")
    if not any(single) and left.shape != right.shape:
        raise NotArithmeticError("its parts differ in size")
    if operator.endswith("/") and not right.all():
        raise NotArithmeticError("it divides by zero")
    return _OPERATORS[operator[-1]](left, right)


def _limit_size(cells: float) -> None:
    if not cells <= MAX_CELLS:
        raise NotArithmeticError(f"it has more than {MAX_CELLS:,} cells")


def _joined(parts: list[Matrix], axis: int) -> Matrix:
    parts = [part for part in parts if part.size]
    if len({part.shape[1 - axis] for part in parts}) > 1:
        raise NotArithmeticError("its parts differ in size")
    return np.concatenate(parts, axis) if parts else np.zeros((0, 0))


class _Parser:
    def __init__(self, text: str, variables: Mapping[str, Matrix]) -> None:
        self._tokens = [*_TOKEN.findall(text.strip()), ("", "", "", _END)]
        self._at = 0
        self._variables = variables
        self._open_brackets: list[str] = []
        self._last_indices: list[int] = []

    @property
    def _token(self) -> str:
        return "".join(self._tokens[self._at][1:])

    def _accept(self, *symbols: str) -> str | None:
        if (token := self._token) not in symbols:
            return None
        self._at += token != _END
        return token

    def expect(self, symbol: str) -> None:
        if self._accept(symbol) is None:
            raise self._unexpected()

    def _unexpected(self) -> NotArithmeticError:
        cause = f"`{self._token[:40]}` is not understood" if self._token else "it ends early"
        return NotArithmeticError(cause)

    def _parts_cells(self, ahead: int = 0) -> bool:
        """Whether a space stands before a token, and directly within square brackets."""
        return self._open_brackets[-1:] == ["["] and bool(self._tokens[self._at + ahead][0])

    @contextmanager
    def _within(self, brackets: str) -> Iterator[None]:
        self.expect(brackets[0])
        self._open_brackets.append(brackets[0])
        if len(self._open_brackets) > MAX_BRACKETS:
            raise NotArithmeticError(f"its brackets are nested more than {MAX_BRACKETS} deep")
        yield
        self.expect(brackets[1])
        self._open_brackets.pop()

    def expression(self) -> Matrix:
        """A sum, or a range such as `3:5` or `1:2:9`."""
        parts = [self._sum()]
        while len(parts) < 3 and self._accept(":"):
            parts.append(self._sum())
        if len(parts) == 1:
            return parts[0]
        if any(part.size != 1 or not part.item().is_integer() for part in parts):
            raise NotArithmeticError("a range needs whole numbers")
        first, last, step = parts[0].item(), parts[-1].item(), parts[1].item() if len(parts) == 3 else 1
        count = max((last - first) // step + 1, 0) if step else 0
        _limit_size(count)
        return first + step * np.arange(count, dtype=float)[None]

    def subscripts(self, table: Matrix) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows and the columns that are named, counted from 0."""
        with self._within("()"):
            rows = self._subscript(table.shape[0], "row")
            self.expect(",")
            columns = self._subscript(table.shape[1], "column")
        _limit_size(len(rows) * len(columns))
        return rows, columns

    def _subscript(self, size: int, noun: str) -> NDArray[np.intp]:
        if self._accept(":"):
            return np.arange(size)
        self._last_indices.append(size)
        numbers = self.expression().ravel(order="F")
        self._last_indices.pop()
        if len(absent := numbers[~np.isin(numbers, np.arange(1, size + 1))]):
            raise NotArithmeticError(f"the table has no {noun} {absent[0]:g}")
        return numbers.astype(np.intp) - 1

    def _sum(self) -> Matrix:
        value = self._product()
        while self._token in ("+", "-") and not (self._parts_cells() and not self._parts_cells(1)):
            value = _apply("+", value, self._product())
        return value

    def _product(self) -> Matrix:
        value = self._sign() * self._power()
        while operator := self._accept("*", "/", ".*", "./"):
            value = _apply(operator, value, self._sign() * self._power())
        return value

    def _sign(self) -> int:
        sign = 1
        while symbol := self._accept("+", "-"):
            sign = -sign if symbol == "-" else sign
        return sign

    def _power(self) -> Matrix:
        value = self._operand()
        while operator := self._accept("^", ".^"):
            value = _apply(operator, value, self._sign() * self._operand())
        return value

    def _operand(self) -> Matrix:
        _, number, name, symbol = self._tokens[self._at]
        if symbol in ("(", "["):
            return self._bracketed() if symbol == "(" else self._matrix()
        constants = CONSTANTS | ({"end": self._last_indices[-1]} if self._last_indices else {})
        if not (number or name in self._variables or name in constants or name in FUNCTIONS):
            raise self._unexpected()
        self._at += 1
        if name in self._variables:
            value = self._variables[name]
            is_indexed = self._token == "(" and not self._parts_cells()
            return value[np.ix_(*self.subscripts(value))] if is_indexed else value
        if name in FUNCTIONS:
            return FUNCTIONS[name](self._bracketed())
        # MATLAB also writes exponents with a d.
        return np.full((1, 1), float(number.lower().replace("d", "e") if number else constants[name]))

    def _bracketed(self) -> Matrix:
        with self._within("()"):
            return self.expression()

    def _matrix(self) -> Matrix:
        rows: list[list[Matrix]] = [[]]
        cells = 0
        with self._within("[]"):
            while self._token != "]":
                if self._accept(";"):
                    rows.append([])
                    continue
                rows[-1].append(self.expression())
                _limit_size(cells := cells + rows[-1][-1].size)
                if not (self._accept(",") or self._token in (";", "]") or self._parts_cells()):
                    raise self._unexpected()
        return _joined([_joined(row, 1) for row in rows], 0)
