"""Arithmetic without Python's guards against overflow and negative indices."""

import math

import numpy as np

from hsop.solver.kernels.compiler import inlined


@inlined
def squared(value: complex) -> float:
    return value.real * value.real + value.imag * value.imag


@inlined
def magnitude(value: complex) -> float:
    return math.sqrt(squared(value))


@inlined
def scaled(value: complex, factor: float) -> complex:
    return complex(value.real * factor, value.imag * factor)


@inlined
def inverse(value: complex) -> complex:
    return scaled(value.conjugate(), 1.0 / squared(value))


@inlined
def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


@inlined
def unsigned(index: int) -> int:
    """Indexing by this needs no test for counting from the end."""
    return np.uint64(index)  # type: ignore[return-value]


@inlined
def span(first: int, end: int) -> range:
    return range(unsigned(first), unsigned(end))
