"""Plain arithmetic by MATLAB's rules: numbers, + - * / ^, brackets and a few functions."""

import math
import re
from collections.abc import Callable, Mapping

NUMBER = r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
NAME = r"[A-Za-z]\w*(?:\.[A-Za-z]\w*)*"
CONSTANTS = {"pi": math.pi, "Inf": math.inf, "inf": math.inf, "NaN": math.nan, "nan": math.nan}
FUNCTIONS: dict[str, Callable[[float], float]] = {
    name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan")
}
MAX_BRACKETS = 32

_TOKEN = re.compile(rf"(\s*)(?:({NUMBER})|({NAME})|(?:\.(?=[*/^]))?(\S))", re.ASCII)
_END = ""


class NotArithmeticError(ValueError):
    """The text is something else. The message says what, as the end of a sentence."""


def evaluate(text: str, variables: Mapping[str, float]) -> float:
    """The value of one expression."""
    parser = _Parser(text, variables, spaces_part_cells=False)
    value = parser.cell()
    parser.expect(_END)
    return value


def evaluate_row(text: str, variables: Mapping[str, float]) -> list[float]:
    """The cells of a matrix row, where `1 -2` is two cells and `1 - 2` is one."""
    parser = _Parser(text, variables, spaces_part_cells=True)
    cells = []
    while parser.token != _END:
        cells.append(parser.cell())
        if not parser.accept(",") and not parser.follows_space():
            parser.expect(_END)
    return cells


def to_number(literal: str) -> float:
    """MATLAB also writes exponents with a d."""
    return float(literal.lower().replace("d", "e"))


class _Parser:
    def __init__(self, text: str, variables: Mapping[str, float], *, spaces_part_cells: bool) -> None:
        self._tokens = [*_TOKEN.findall(text.strip()), ("", "", "", _END)]
        self._at = 0
        self._brackets = 0
        self._variables = variables
        self._spaces_part_cells = spaces_part_cells

    @property
    def token(self) -> str:
        return "".join(self._tokens[self._at][1:])

    def follows_space(self, ahead: int = 0) -> bool:
        return bool(self._tokens[self._at + ahead][0])

    def accept(self, *symbols: str) -> str | None:
        if (token := self.token) not in symbols:
            return None
        self._at += token != _END
        return token

    def expect(self, symbol: str) -> None:
        if self.accept(symbol) is None:
            raise self._unexpected()

    def cell(self) -> float:
        try:
            return self._sum()
        except NotArithmeticError:
            raise
        except ZeroDivisionError:
            raise NotArithmeticError("it divides by zero") from None
        except (ValueError, OverflowError):
            raise NotArithmeticError("it has no real value") from None

    def _unexpected(self) -> NotArithmeticError:
        return NotArithmeticError(f"`{self.token[:40]}` is not understood" if self.token else "it ends early")

    def _starts_cell(self) -> bool:
        return self._spaces_part_cells and not self._brackets and self.follows_space()

    def _sum(self) -> float:
        value = self._product()
        while self.token in ("+", "-") and not (self._starts_cell() and not self.follows_space(1)):
            value += self._product()
        return value

    def _product(self) -> float:
        value = self._sign() * self._power()
        while operator := self.accept("*", "/"):
            factor = self._sign() * self._power()
            value = value * factor if operator == "*" else value / factor
        return value

    def _sign(self) -> int:
        sign = 1
        while symbol := self.accept("+", "-"):
            sign = -sign if symbol == "-" else sign
        return sign

    def _power(self) -> float:
        value = self._operand()
        while self.accept("^"):
            value = math.pow(value, self._sign() * self._operand())
        return value

    def _operand(self) -> float:
        _, number, name, symbol = self._tokens[self._at]
        if symbol == "(":
            return self._bracketed()
        if not (number or name in self._variables or name in CONSTANTS or name in FUNCTIONS):
            raise self._unexpected()
        self._at += 1
        if number:
            return to_number(number)
        if name in self._variables:
            return self._variables[name]
        return CONSTANTS[name] if name in CONSTANTS else FUNCTIONS[name](self._bracketed())

    def _bracketed(self) -> float:
        self.expect("(")
        self._brackets += 1
        if self._brackets > MAX_BRACKETS:
            raise NotArithmeticError(f"its brackets are nested more than {MAX_BRACKETS} deep")
        value = self._sum()
        self.expect(")")
        self._brackets -= 1
        return value
