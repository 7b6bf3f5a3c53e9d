"""The highest factor that passes a test."""

import math
from collections.abc import Callable

# Below this a factor is as good as none.
LEAST_FACTOR = 1e-9
FIRST_STEP, LEAST_FIRST_STEP = 0.02, 1e-3
SIGNIFICANT_DIGITS = 6
GOLDEN_SHARE, GOLDEN_STEPS = (math.sqrt(5) - 1) / 2, 16


def highest(holds: Callable[[float], bool], low: float, most: float, resolution: float) -> float:
    """From a factor that holds, the highest up to `most` that does, to within a share of it."""
    step = max(FIRST_STEP * low, LEAST_FIRST_STEP)
    while holds(high := min(low + step, most)):
        if high == most:
            return most
        low, step = high, 4 * step
    return bisect(holds, low, high, resolution)


def bisect(holds: Callable[[float], bool], low: float, high: float, resolution: float) -> float:
    """The same between a factor that holds and one that does not."""
    while high - low > max(resolution * high, LEAST_FACTOR):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def foothold_below(excess: Callable[[float], float], top: float) -> float | None:
    """A factor below `top` without any excess. Excess falls and then rises, so golden sections find it."""
    if not top:
        return None
    low, high = 0.0, top
    left, right = high - GOLDEN_SHARE * top, GOLDEN_SHARE * top
    at_left, at_right = excess(left), excess(right)
    for _ in range(GOLDEN_STEPS):
        if not (at_left and at_right):
            return left if at_right else right
        if at_left <= at_right:
            high, right, at_right = right, left, at_left
            at_left = excess(left := high - GOLDEN_SHARE * (high - low))
        else:
            low, left, at_left = left, right, at_right
            at_right = excess(right := low + GOLDEN_SHARE * (high - low))
    return None


def rounded_down(value: float) -> float:
    """A capacity is never rounded up."""
    if value <= 0:
        return 0.0
    decimals = SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(value))
    # The inner rounding keeps a value that has these digits already from losing one to binary fractions.
    return round(math.floor(round(value * 10.0**decimals, 7)) / 10.0**decimals, decimals)
