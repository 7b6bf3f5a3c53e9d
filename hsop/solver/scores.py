"""Which of two solved candidates is better: limits first, then cost."""

import numpy as np

from hsop.model.arrays import Array
from hsop.solver.kernels.evaluate import SAME_VIOLATION


def ranking(scores: Array) -> Array:
    """Indices from best to worst: feasibility first, then cost."""
    return np.lexsort((scores["cost"], np.ceil(scores["violation"] / SAME_VIOLATION)))


def better(scores: Array, others: Array) -> Array:
    """Where a score beats its counterpart, by the order of `ranking`."""
    gap = np.ceil(scores["violation"] / SAME_VIOLATION) - np.ceil(others["violation"] / SAME_VIOLATION)
    return (gap < 0) | ((gap == 0) & (scores["cost"] < others["cost"]))
