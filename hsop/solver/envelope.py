"""The extremes of voltage and current, and how far they are past their limits."""

from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array, Grid
from hsop.model.grid import voltage_bands
from schemas.plan import LOADING_TOLERANCE, VOLTAGE_TOLERANCE_PU


class Envelope(NamedTuple):
    """The extremes over all that was solved."""

    lowest: Array
    """For each node its voltage; infinite without supply."""
    highest: Array
    loading: Array
    """For each edge."""
    sops: Array | None = None
    """The SOPs that were in place, since their terminals have limits too."""


def limit_excesses(grid: Grid, envelope: Envelope) -> dict[str, Array]:
    """By kind of violation, how far each node or edge is past its limit. Zero within the tolerance."""
    vmin, vmax = voltage_bands(grid, envelope.sops)
    excesses = {
        "undervoltage": (vmin - envelope.lowest, VOLTAGE_TOLERANCE_PU),
        "overvoltage": (envelope.highest - vmax, VOLTAGE_TOLERANCE_PU),
        "overload": (envelope.loading - 1, LOADING_TOLERANCE),
    }
    return {kind: np.where(excess > tolerance, excess, 0.0) for kind, (excess, tolerance) in excesses.items()}
