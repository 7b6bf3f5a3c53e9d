"""Pieces of a cone program. Each is written once, and then used in many programs."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array

CONSTANT = 0
"""The key of an expression's constant term. Variables have keys above it."""
KEYS_PER_BLOCK = 2**32
_block_numbers = count(1)


class Linear:
    """A constant plus a weighted sum of variables."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[int, float]) -> None:
        self.terms = terms

    def plus(self, other: "Linear", factor: float = 1.0) -> "Linear":
        """This expression plus a multiple of another."""
        if not factor or not other.terms:
            return self
        terms = self.terms.copy()
        for key, value in other.terms.items():
            terms[key] = terms.get(key, 0.0) + factor * value
        return Linear(terms)

    def __add__(self, other: "Linear") -> "Linear":
        return self.plus(other)

    def __sub__(self, other: "Linear") -> "Linear":
        return self.plus(other, -1.0)

    def __mul__(self, factor: float) -> "Linear":
        return Linear({key: factor * value for key, value in self.terms.items()} if factor else {})


ZERO, ONE = Linear({}), Linear({CONSTANT: 1.0})


def total(expressions: Iterable[Linear]) -> Linear:
    terms: dict[int, float] = {}
    for key, value in chain.from_iterable(each.terms.items() for each in expressions):
        terms[key] = terms.get(key, 0.0) + value
    return Linear(terms)


class Rows(NamedTuple):
    """Expressions, packed one after the other."""

    lengths: Array
    keys: Array
    values: Array

    @classmethod
    def of(cls, rows: list[Linear]) -> "Rows":
        return cls(
            np.array([len(row.terms) for row in rows], np.int64),
            np.fromiter(chain.from_iterable(row.terms for row in rows), np.int64),
            np.fromiter(chain.from_iterable(row.terms.values() for row in rows), float),
        )


class Packed(NamedTuple):
    """A finished block."""

    first_key: int
    ranges: Array
    """For each variable: its lowest and highest value, and whether the solver must enforce each."""
    loss: Rows
    zeros: Rows
    nonnegatives: Rows
    cones: Rows
    """Four rows to a cone: the first is at least the length of the other three."""

    def value(self, expression: Linear, values: Array) -> float:
        """An expression in this block's variables, given their values."""
        return sum(
            value * (1.0 if key == CONSTANT else float(values[key - self.first_key]))
            for key, value in expression.terms.items()
        )

    def highest(self, expression: Linear) -> float:
        """The most that an expression in this block's variables can be."""
        return sum(
            value if key == CONSTANT else float((value * self.ranges[key - self.first_key, :2]).max())
            for key, value in expression.terms.items()
        )


class Block:
    """Variables and constraints. Its constraints may name the variables of other blocks."""

    def __init__(self) -> None:
        self._first_key = next(_block_numbers) * KEYS_PER_BLOCK
        self._ranges: list[tuple[float, float, bool, bool]] = []
        self._losses: list[Linear] = []
        self._zeros: list[Linear] = []
        self._nonnegatives: list[Linear] = []
        self._cones: list[Linear] = []

    def variable(
        self, low: float, high: float, size: float = 1.0, *, hold_low: bool = False, hold_high: bool = False
    ) -> Linear:
        """A variable of about this size.

        The bound on loss relies on the range, so it must hold for every plan. The solver is only told of the
        ends that are held.
        """
        self._ranges.append((low / size, high / size, hold_low, hold_high))
        return Linear({self._first_key + len(self._ranges) - 1: size})

    def add_loss(self, loss: Linear) -> None:
        self._losses.append(loss)

    def zero(self, expression: Linear) -> None:
        if any(expression.terms.values()):
            self._zeros.append(expression)

    def nonnegative(self, expression: Linear) -> None:
        if expression.terms:
            self._nonnegatives.append(expression)

    def cone(self, p: Linear, q: Linear, one: Linear, other: Linear, size: float) -> None:
        """p² + q² ≤ one · other, where p and q are of about this size, and `other` of about 1.

        `one` must be a single variable that no other cone has.
        """
        one = one * size**-2
        self._cones += (one + other, one - other, p * (2 / size), q * (2 / size))

    def circle(self, p: Linear, q: Linear, radius: Linear, size: float) -> None:
        """p² + q² ≤ radius², all of about this size."""
        self._cones += (radius * (1 / size), ZERO, p * (1 / size), q * (1 / size))

    @cached_property
    def packed(self) -> Packed:
        """The block as arrays. Nothing can be added afterwards."""
        kinds = self._losses, self._zeros, self._nonnegatives, self._cones
        packed = Packed(self._first_key, np.array(self._ranges, float).reshape(-1, 4), *map(Rows.of, kinds))
        del self._ranges, self._losses, self._zeros, self._nonnegatives, self._cones
        return packed
