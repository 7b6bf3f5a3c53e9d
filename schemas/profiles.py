"""Load and generation over time, bound to the elements of one feeder."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from schemas.feeder import Feeder


@dataclass(frozen=True)
class Profiles:
    """Series, and for each load and then each generator the series and scale of its power.

    In period `t`, element `i` has `p_scale_kw[i] * values[t, p_series[i]]`, and likewise reactive power.
    Elements that do not vary point at a series of ones.
    """

    times: tuple[datetime, ...]
    """When each period begins, in the zone that sets where a day begins."""
    hours: NDArray[np.float64]
    values: NDArray[np.float64]
    p_series: NDArray[np.int64]
    q_series: NDArray[np.int64]
    p_scale_kw: NDArray[np.float64]
    q_scale_kvar: NDArray[np.float64]

    def power_kva(self, periods: NDArray[np.int64]) -> NDArray[np.complex128]:
        """Complex power with a row for each of `periods`, and a column for each load and generator."""
        values = self.values[periods]
        reactive = np.asarray(1j * values[:, self.q_series] * self.q_scale_kvar, np.complex128)
        return reactive + values[:, self.p_series] * self.p_scale_kw

    def snapshot(self, feeder: Feeder, period: int) -> Feeder:
        """The feeder with the load and generation of one period."""
        powers = self.power_kva(np.array([period]))[0].tolist()
        scaled = [
            element.model_copy(update={"p_kw": power.real, "q_kvar": power.imag})
            for element, power in zip((*feeder.loads, *feeder.generators), powers, strict=True)
        ]
        split = len(feeder.loads)
        return feeder.model_copy(update={"loads": tuple(scaled[:split]), "generators": tuple(scaled[split:])})
