"""Complex arithmetic without the overflow guards of `abs` and `/`."""

import math

from hsop.kernels.compiler import inlined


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
