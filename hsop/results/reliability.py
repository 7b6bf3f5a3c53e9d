"""From the interruptions of each fault to the reliability indices."""

import numpy as np

from hsop.model.arrays import Array
from hsop.model.network import KW_PER_MW, Network
from hsop.model.reliability_data import FailureData
from schemas.reliability import Indices, LoadIndices


class Interruptions:
    """A year's interruptions at each node, added up fault by fault."""

    def __init__(self, network: Network, data: FailureData, mean_kw: Array, live: Array) -> None:
        """`mean_kw` has each load's average power. Only loads on `live` nodes count."""
        nodes = network.injection_nodes[: len(mean_kw)]
        self._loads = np.flatnonzero((nodes >= 0) & live[nodes])
        self._network, self._data, self._nodes = network, data, nodes[self._loads]
        self._mean_mw = mean_kw[self._loads] / KW_PER_MW
        self._node_mw = np.bincount(self._nodes, self._mean_mw, len(live))
        self._count, self._hours = np.zeros((2, len(live)))

    def add(self, element: int, nodes: Array, waits_h: Array) -> float:
        """Gives the fault's energy not supplied in a year. Nobody waits longer than the repair takes."""
        rate = self._data.failures_per_year[element]
        hours = rate * np.minimum(waits_h, self._data.repair_h[element])
        self._count[nodes] += rate
        self._hours[nodes] += hours
        return float(hours @ self._node_mw[nodes])

    def indices(self) -> Indices:
        """Those of the whole grid. With no customer, there is only the energy."""
        customers, ens_mwh = self._data.customers[self._loads], float(self._hours @ self._node_mw)
        if not customers.any():
            return Indices(ens_mwh=ens_mwh)
        saifi, saidi_h = (
            float(np.average(each[self._nodes], weights=customers)) for each in (self._count, self._hours)
        )
        return Indices(
            saifi=saifi, saidi_h=saidi_h, caidi_h=saidi_h / saifi if saifi else None, ens_mwh=ens_mwh
        )

    def by_load(self) -> tuple[LoadIndices, ...]:
        """In the feeder's order."""
        columns = self._loads, self._count[self._nodes], self._hours[self._nodes], self._mean_mw
        return tuple(
            LoadIndices(
                load=self._network.feeder.loads[load].id,
                customers=int(self._data.customers[load]),
                failures_per_year=count,
                hours_per_year=hours,
                hours_per_failure=hours / count if count else None,
                ens_mwh=hours * mean_mw,
            )
            for load, count, hours, mean_mw in zip(*(column.tolist() for column in columns), strict=True)
        )
