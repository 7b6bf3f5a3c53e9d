"""Doubts series that give numbers, but cannot be what they are taken for."""

from collections import defaultdict
from collections.abc import Iterator
from math import hypot

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.labels import Quantity
from adapters.profiles.matching import Source
from adapters.profiles.remarks import Remarks
from schemas.feeder import Injection, Load
from schemas.rules.plausibility import NO_READING
from schemas.wording import first_few

LARGEST_LIKELY_FACTOR = 3.0
# A series beside the power that its element has in the feeder. One home's peak can be many times its share.
MOST_USUAL_RATIO, MOST_PEAK_RATIO, LEAST_PEAK_RATIO = 5.0, 25.0, 0.005
_FINDINGS = {
    "missing_marker": (
        "These hold a number that meters write for no reading, such as -9999: {}.",
        "Put an estimate in its place.",
    ),
    "large_factor": (
        "Read as factors, {} multiply power several times over.",
        "If they are power or percentages, say so, as in '{0} [kW]' or '{0} [%]'.",
    ),
    "running_total": (
        "These never fall, and so look like the running totals of meters: {}.",
        "Give the energy of each period: the difference from one reading to the next.",
    ),
    "implausible_power": (
        "The power of these is far from what the feeder gives for them: {}.",
        "Check their unit, which may be wrong by 1,000, and look for faulty readings.",
    ),
    "reversed_sign": (
        "The power of {} is never positive, though it is in the feeder.",
        "Give both load and generation as positive.",
    ),
}


class Doubts:
    """Gathers the titles of doubtful series, to give one warning for each cause."""

    def __init__(self, horizon_h: float) -> None:
        self._horizon_h = horizon_h
        self._titles: dict[str, list[str]] = defaultdict(list)

    def weigh(
        self, source: Source, cells: NDArray[np.float64], values: NDArray[np.float64], element: Injection
    ) -> None:
        """`cells` are as written. `values` are factors, kW or kvar by period, and `element` follows them."""
        code = (
            "missing_marker"
            if _has_marker(cells)
            else next(self._causes(source.quantity, values, element), None)
        )
        if code:
            self._titles[code].append(source.series.title)

    def report(self, remarks: Remarks) -> None:
        for code, titles in self._titles.items():
            cause, fix = _FINDINGS[code]
            remarks.add("warning", code, cause.format(first_few(titles)), fix.format(titles[0]))

    def _causes(self, quantity: Quantity, values: NDArray[np.float64], element: Injection) -> Iterator[str]:
        peak = np.abs(values).max()
        if quantity.kind == "factor":
            # A factor near the element's own kW is more likely to be that.
            is_like_power = peak > 2 and abs(peak - element.p_kw) < 0.25 * peak
            if quantity.part != "q" and (peak > LARGEST_LIKELY_FACTOR or is_like_power):
                yield "large_factor"
            return
        size_kva = hypot(element.p_kw, element.q_kvar)
        is_high = size_kva > 0 and (
            np.median(np.abs(values)) > MOST_USUAL_RATIO * size_kva or peak > MOST_PEAK_RATIO * size_kva
        )
        steps = np.diff(values)
        rises = np.count_nonzero(steps) if (steps >= 0).all() and quantity.kind == "energy" else 0
        outgrows = rises >= 3 and peak > LARGEST_LIKELY_FACTOR * size_kva > 0
        if (rises and is_high) or outgrows or (rises > 12 and self._horizon_h >= 24):
            yield "running_total"
        own = abs(element.q_kvar if quantity.part == "q" else element.p_kw)
        # A generator may stand nearly still for hours.
        is_low = 0 < peak < LEAST_PEAK_RATIO * own and (isinstance(element, Load) or self._horizon_h >= 24)
        if is_high or is_low:
            yield "implausible_power"
        if quantity.part == "p" and element.p_kw > 0 and values.min() < 0 and values.max() <= 0:
            yield "reversed_sign"


def _has_marker(cells: NDArray[np.float64]) -> bool:
    """Whether a number such as 9999 stands apart from all real readings."""
    is_marker = np.isin(cells, NO_READING)
    if not is_marker.any():
        return False
    markers, others = cells[is_marker], cells[~is_marker]
    if not len(others):
        return bool(markers.min() < 0 or markers.max() > 1000)
    return bool(markers.max() > 2 * np.abs(others).max() or markers.min() < 2 * min(others.min(), 0))
