"""The cheapest sequence of states."""

import numpy as np

from hsop.model.arrays import Array
from hsop.solver.kernels.trellis import Trellis, find_cheapest_path


def cheapest_sequence(trellis: Trellis, start: int) -> Array | None:
    """A state for each period, from the state `start`. None if the limits allow no sequence."""
    (periods, states), levels = trellis.costs.shape, len(trellis.at_dawn)
    values = np.zeros((int((trellis.released - np.arange(periods)).max()) + 1, levels, states))
    path, choices = np.zeros(periods, np.int64), np.empty((periods, levels, states), np.int16)
    return path if find_cheapest_path(trellis, start, values, choices, path) < np.inf else None
