"""The highest three-phase fault current that the sources feed, by IEC 60909's equivalent voltage source."""

import heapq

import numpy as np

from hsop.model import topology
from hsop.model.arrays import Array
from hsop.model.graphs import groups
from hsop.model.network import Network, base_current_a
from schemas.feeder import Source

VOLTAGE_FACTOR = 1.1


def has_fault_data(network: Network) -> bool:
    """Whether every source states its short-circuit power."""
    return all(source.short_circuit_mva for source in _live_sources(network))


def fault_currents_ka(network: Network, closed: Array) -> Array:
    """For each node, the initial current of a fault there. Zero without supply."""
    impedance, ratio = _series_impedances(network)
    live = topology.supplied(network, closed)
    conducting, solid = closed & live[network.ends[:, 0]], np.abs(impedance) < 1e-12
    point = groups(len(live), network.ends[conducting & solid])
    matrix: dict[int, dict[int, complex]] = {each: {each: 0j} for each in np.unique(point[live]).tolist()}
    for source in _live_sources(network):
        at, rx = int(point[network.bus_nodes[source.bus]]), source.short_circuit_rx
        matrix[at][at] += (source.short_circuit_mva or 0.0) / VOLTAGE_FACTOR * abs(rx + 1j) / (rx + 1j)
    edges = np.flatnonzero(conducting & ~solid)
    rows = point[network.ends[edges]].tolist(), (1 / impedance[edges]).tolist(), ratio[edges].tolist()
    for (one, other), admittance, turns in zip(*rows, strict=True):
        matrix[one][one] += admittance / turns**2
        matrix[other][other] += admittance
        for row, column in ((one, other), (other, one)):
            matrix[row][column] = matrix[row].get(column, 0j) - admittance / turns
    seen = np.full(len(live), np.inf)
    for at, value in _diagonal_of_inverse(matrix).items():
        seen[at] = abs(value)
    return VOLTAGE_FACTOR / seen[point] * base_current_a(network.vn_kv) / 1000


def _live_sources(network: Network) -> list[Source]:
    return [each for each in network.feeder.sources if each.in_service and each.bus in network.bus_nodes]


def _series_impedances(network: Network) -> tuple[Array, Array]:
    """Each edge's impedance and ratio. The standard takes transformers at their rated ratio, corrected."""
    impedance, ratio = network.edges["impedance"].copy(), np.ones(len(network.parts))
    for part in network.feeder.transformers:
        if (edge := network.part_edges.get(part.id)) is not None:
            from_pu, to_pu = (part.vn_from_kv, part.vn_to_kv) / network.vn_kv[network.ends[edge]]
            correction = 0.95 * VOLTAGE_FACTOR / (1 + 0.6 * abs(part.x_percent) / 100)
            rated = complex(part.r_percent, part.x_percent) / 100 * to_pu**2 / part.sn_mva
            impedance[edge], ratio[edge] = correction * rated, from_pu / to_pu
    return impedance, ratio


def _diagonal_of_inverse(matrix: dict[int, dict[int, complex]]) -> dict[int, complex]:
    """Takahashi's method, which uses the symmetric matrix up. It takes linear time on a radial grid."""
    waiting, eliminated = [(len(row), at) for at, row in matrix.items()], []
    heapq.heapify(waiting)
    while waiting:
        size, at = heapq.heappop(waiting)
        if at not in matrix or size != len(matrix[at]):
            continue
        row = matrix.pop(at)
        pivot = row.pop(at)
        eliminated.append((at, pivot, {other: value / pivot for other, value in row.items()}))
        for one, value in row.items():
            del matrix[one][at]
            for other, other_value in row.items():
                matrix[one][other] = matrix[one].get(other, 0j) - value * other_value / pivot
            heapq.heappush(waiting, (len(matrix[one]), one))
    inverse: dict[tuple[int, int], complex] = {}
    for at, pivot, factors in reversed(eliminated):
        for one in factors:
            inverse[at, one] = inverse[one, at] = -sum(f * inverse[k, one] for k, f in factors.items())
        inverse[at, at] = 1 / pivot - sum(factor * inverse[at, one] for one, factor in factors.items())
    return {at: inverse[at, at] for at, _, _ in eliminated}
