"""One SOP: the power at its terminals, and a quick estimate of its best set-points.

Set-points are the power through the DC link, from `from` to `to`, and the reactive power taken at each
terminal. Each converter takes its own loss from the grid, so the power balance holds by construction.
"""

import math
from typing import NamedTuple

from hsop.model.arrays import Array
from hsop.solver.kernels.arithmetic import dot, magnitude, squared
from hsop.solver.kernels.compiler import inlined, kernel

TINY = 1e-12
DAMPING_ROUNDS = 3


class Terminals(NamedTuple):
    """The loss as a quadratic in the power taken at an SOP's two terminals, around zero."""

    first_price: complex
    second_price: complex
    first_weight: float
    second_weight: float
    shared_weight: float


@inlined
def link_power(set_point: Array, side: int) -> complex:
    """What one terminal takes, without its converter's loss."""
    return complex(-set_point[0] if side else set_point[0], set_point[1 + side])


@inlined
def converter_loss(link: complex, share: float) -> float:
    """A share of the terminal's apparent power, which itself includes that loss."""
    rest = 1.0 - share * share
    return share * (share * link.real + math.sqrt(link.real**2 + rest * link.imag**2)) / rest


@inlined
def hold_to_rating(set_point: Array, rating: float, share: float) -> None:
    """Scale set-points down until both terminals are within the rating."""
    largest = rating
    for side in range(2):
        link = link_power(set_point, side)
        largest = max(largest, magnitude(link + converter_loss(link, share)))
    for index in range(3):
        set_point[index] *= rating / largest


@inlined
def added_loss(model: Terminals, first: complex, second: complex, share: float) -> float:
    linear = dot(model.first_price, first) + dot(model.second_price, second)
    quadratic = model.first_weight * squared(first) + model.second_weight * squared(second)
    converters = share * (magnitude(first) + magnitude(second)) if share else 0.0
    return linear + quadratic + 2.0 * model.shared_weight * dot(first, second) + converters


@inlined
def _damped_optimum(
    model: Terminals, first_damping: float, second_damping: float
) -> tuple[float, float, float]:
    first, second = model.first_weight + first_damping, model.second_weight + second_damping
    shared = model.shared_weight
    half_inverse = -0.5 / (first * second - shared * shared + TINY * TINY)
    return (
        (model.second_price.real - model.first_price.real) / (2.0 * (first + second - 2.0 * shared) + TINY),
        (second * model.first_price.imag - shared * model.second_price.imag) * half_inverse,
        (first * model.second_price.imag - shared * model.first_price.imag) * half_inverse,
    )


@inlined
def _next_damping(power: complex, weights: complex, damping: float, rating: float, share: float) -> float:
    """The added weight under which a terminal's power pays for its converter and fits its rating."""
    size_squared = squared(power) + TINY * TINY
    weight = size_squared / (power.real**2 / weights.real + power.imag**2 / weights.imag + TINY * TINY)
    force, own_weight = math.sqrt(size_squared) * weight, max(weight - damping, TINY)
    size = min(max((force - 0.5 * share) / own_weight, 1e-6 * rating), rating)
    return max(force / size - own_weight, TINY)


@kernel
def estimate_set_point(model: Terminals, rating: float, share: float) -> tuple[complex, complex]:
    """Nearly the best power to take at the two terminals."""
    first_damping = second_damping = TINY + 0.5 * share / rating
    link, first_q, second_q = _damped_optimum(model, first_damping, second_damping)
    if share == 0.0 and link**2 + max(first_q**2, second_q**2) <= rating**2:
        return complex(link, first_q), complex(-link, second_q)
    loop_weight = model.first_weight + model.second_weight - 2.0 * model.shared_weight
    for _ in range(DAMPING_ROUNDS):
        link_weight = loop_weight + first_damping + second_damping
        weights = complex(link_weight, model.first_weight + first_damping)
        first_next = _next_damping(complex(link, first_q), weights, first_damping, rating, share)
        weights = complex(link_weight, model.second_weight + second_damping)
        second_next = _next_damping(complex(link, second_q), weights, second_damping, rating, share)
        # Both terminals hold back the same link, so each takes only its part when both rise.
        if first_next > first_damping and second_next > second_damping:
            part = 1.0 - link**2 / (2.0 * link**2 + first_q**2 + second_q**2 + TINY)
            first_next = first_damping + part * (first_next - first_damping)
            second_next = second_damping + part * (second_next - second_damping)
        first_damping, second_damping = first_next, second_next
        link, first_q, second_q = _damped_optimum(model, first_damping, second_damping)
    scale = min(1.0, rating / math.sqrt(link**2 + max(first_q**2, second_q**2) + TINY))
    return complex(link * scale, first_q * scale), complex(-link * scale, second_q * scale)
