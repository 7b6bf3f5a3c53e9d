"""Tells a gap in a regular series from steps that are uneven on purpose."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

NEIGHBOURS = 12
"""How many steps on each side show what the usual step is."""
REGULAR_SHARE = 2 / 3
TOLERANCE = 0.1
"""Loggers' clocks jitter, and days and months differ in length."""
GAP_RATIO = 1.5
DELIBERATE_RUN = 3
"""So many equal steps in a row are a change of resolution."""


def find_gaps(steps_s: NDArray[np.int64]) -> Iterator[tuple[int, int]]:
    """The place of each gap among positive steps, and the usual step around it."""
    if is_even(steps_s):
        return
    for at in np.flatnonzero((steps_s >= GAP_RATIO * steps_s.min()) & ~_in_run(steps_s)).tolist():
        around_s = np.sort(steps_s[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS + 1])
        usual_s = around_s[(len(around_s) - 1) // 2]
        if steps_s[at] >= GAP_RATIO * usual_s and _alike(around_s, usual_s).mean() >= REGULAR_SHARE:
            yield at, int(usual_s)


def is_even(steps_s: NDArray[np.int64]) -> bool:
    return len(steps_s) == 0 or bool(_alike(steps_s, np.median(steps_s)).all())


def _alike(steps_s: NDArray[np.int64], other_s: NDArray[np.int64] | np.number) -> NDArray[np.bool_]:
    return np.abs(steps_s - other_s) <= TOLERANCE * other_s


def _in_run(steps_s: NDArray[np.int64]) -> NDArray[np.bool_]:
    run = np.concatenate([[0], np.cumsum(~_alike(steps_s[1:], steps_s[:-1]))])
    return np.bincount(run)[run] >= DELIBERATE_RUN


def in_words(seconds: float) -> str:
    for unit, length_s in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length_s and seconds % length_s == 0:
            return f"{seconds // length_s:.0f} {unit}{'' if seconds == length_s else 's'}"
    return f"{seconds:.0f} seconds"
