"""IEC 60909's highest three-phase fault current, on the admittances of pandapower's `calc_sc`."""

import math
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from adapters.verification.physics.circuit import Circuit
from adapters.verification.physics.wiring import Array

VOLTAGE_FACTOR = 1.1
_known_ka: WeakKeyDictionary[Circuit, Array] = WeakKeyDictionary()


def fault_currents_ka(circuit: Circuit) -> Array | None:
    """For each node of the wiring; 0 without supply. None unless all sources have `short_circuit_mva`."""
    if circuit.equipment.in_short_circuit_pu is None:
        return None
    if circuit not in _known_ka:
        _known_ka[circuit] = _currents_ka(circuit, *circuit.equipment.in_short_circuit_pu)
    return _known_ka[circuit]


def _currents_ka(circuit: Circuit, edge_pu: Array, source_pu: Array) -> Array:
    layout, nodes = circuit.layout, len(source_pu)
    matrix = circuit.matrix(edge_pu, np.pad(source_pu, (0, layout.size - nodes)))
    impedance_pu = np.abs(_diagonal_of_inverse(matrix.tocsc()))[circuit.bus_of[:nodes]]
    return layout.supplied[:nodes] * VOLTAGE_FACTOR / (math.sqrt(3) * layout.wiring.vn_kv * impedance_pu)


def _diagonal_of_inverse(symmetric: csc_array) -> Array:
    """By Takahashi's recurrence, in linear time with few loops, where `calc_sc` inverts the whole matrix."""
    factors = splu(symmetric, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    lower, pivots = factors.L, factors.U.diagonal().tolist()
    starts, rows, values = lower.indptr.tolist(), lower.indices.tolist(), lower.data.tolist()
    inverse: list[dict[int, complex]] = [{} for _ in pivots]
    for column in reversed(range(len(pivots))):
        span = range(starts[column], starts[column + 1])
        below = [(rows[at], values[at]) for at in span if rows[at] > column and values[at]]
        own = inverse[column]
        for row, _ in below:
            own[row] = inverse[row][column] = -sum(value * inverse[row].get(k, 0) for k, value in below)
        own[column] = 1 / pivots[column] - sum(value * own[row] for row, value in below)
    return np.array([entries[row] for row, entries in enumerate(inverse)])[factors.perm_c]
