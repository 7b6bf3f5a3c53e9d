"""A weak bound that takes milliseconds, so that there is one before any relaxation is solved.

No flow loses less than that in a network of resistors with every switch closed. For any potentials `θ` that
are zero at the sources and nowhere negative, that loss is at least `2 θ·demand - Σ (Δθ)² / r`.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import spsolve

from hsop.bounds.layout import Part
from hsop.bounds.ranges import Ranges, least_product
from hsop.model.arrays import Array, Grid
from hsop.model.graphs import groups, ties_to_root

# A smaller resistance counts as none.
LEAST_RESISTANCE_PU = 1e-9
ROUNDING = 1e-6


def first_bound_mw(grid: Grid, part: Part, ranges: Ranges) -> float:
    edges, nodes = grid.edges[part.edges], len(grid.nodes)
    # Nothing better is known with SOPs, or with a star equivalent's leg that gains power.
    if part.most_sop_mva or (edges["impedance"].real < 0).any():
        return 0.0
    ends = np.column_stack((edges["from_node"], edges["to_node"])).astype(np.int64)
    resistance = edges["impedance"].real / ranges.high[ends[:, 1]]
    resists = resistance > LEAST_RESISTANCE_PU
    least = np.zeros(nodes, complex)
    least[part.nodes] = (ranges.demand + least_product(ranges.shunt, 0.0, ranges.high))[part.nodes]
    for side, end in enumerate(("from_shunt", "to_shunt")):
        np.add.at(least, ends[:, side], least_product(edges[end].conj(), 0.0, ranges.high[ends[:, side]]))
    grounded = np.union1d(np.arange(grid.rules[0]["sources"]), np.setdiff1d(np.arange(nodes), part.nodes))
    point = groups(nodes, np.vstack((ends[~resists], ties_to_root(grounded))))
    network = point[ends[resists]], resistance[resists]
    bound_mw = _least_loss(*network, np.bincount(point, least.real))
    if (edges["impedance"].imag >= 0).all():
        bound_mw += _least_loss(*network, np.bincount(point, least.imag))
    return bound_mw


def _least_loss(ends: Array, resistance: Array, demand: Array) -> float:
    """Point 0 holds the sources."""
    if len(demand) == 1:
        return 0.0
    rows, signs = np.repeat(np.arange(len(ends)), 2), np.tile((1.0, -1.0), len(ends))
    across = csr_array((signs, (rows, ends.ravel())), shape=(len(ends), len(demand)))[:, 1:]
    potential = np.maximum(
        spsolve((across.T @ diags_array(1 / resistance) @ across).tocsc(), demand[1:]), 0.0
    )
    bound = 2 * potential @ demand[1:] - (1 + ROUNDING) * ((across @ potential) ** 2 / resistance).sum()
    return float(bound) if bound > 0 else 0.0
