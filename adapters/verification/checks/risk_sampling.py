"""A plan's risk, from the same sample drawn anew by the manual's recipe, and solved by pandapower."""

import math
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.stats import binom, binomtest, norm, qmc

from adapters.verification.audit import Audit
from adapters.verification.checks import limits
from adapters.verification.checks.figures import compare
from adapters.verification.checks.growth import affordable, widening
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.growth import GrownGrid
from adapters.verification.physics.wiring import Array
from schemas.capacity import CONFIDENCE, JUST_ABOVE, Headroom, Risk

BITS, BLOCK, REPORTING_SAMPLE = 16, 5715, 2
ROUNDING = 1e-8
LEAST_ROWS_HALVED = 32


def check_risk(
    audit: Audit, grid: GrownGrid, room: Headroom, risk: Risk, periods: Sequence[int]
) -> Iterator[str]:
    """The counts behind the chance, and behind each factor from both sides."""
    settings = audit.study.capacity
    broken = round(risk.chance * settings.samples)
    yield from compare("the factor of its chance", risk.at_factor, settings.target or 1.0, 0.0, "")
    if not (0 <= broken <= settings.samples and math.isclose(broken, risk.chance * settings.samples)):
        yield f"its chance is no share of {settings.samples:,} draws"
        return
    interval = binomtest(broken, settings.samples).proportion_ci(CONFIDENCE)
    yield from compare("the chance's lower bound", risk.chance_low, interval.low, ROUNDING, "")
    yield from compare("the chance's upper bound", risk.chance_high, interval.high, ROUNDING, "")
    passes = 2 * affordable(audit) // (settings.samples * len(periods))
    if room.sops or not passes:
        why = (
            "their set-points in each draw are not published"
            if room.sops
            else "it takes too many power flows"
        )
        audit.admit(f"The risk of {'plans with SOPs' if room.sops else 'the plans'} was not checked: {why}.")
        return
    sample = _Sample(audit, grid, room, periods)
    certain, possible = sample.count(risk.at_factor)
    if not certain <= broken <= possible:
        yield f"{broken} draws are said to break a limit, but pandapower finds {certain}"
    fewest, most = binom.ppf([(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], settings.samples, settings.risk)
    allowed = math.floor(settings.risk * settings.samples)
    quantiles = [(risk.factor, allowed), (risk.factor_low, fewest - 1), (risk.factor_high, most)]
    if (checked := (passes - 1) // 2) < len(quantiles):
        audit.admit("Of the factors at risk and their intervals, not all were checked.")
    for factor, draws in quantiles[:checked]:
        if factor is not None and not sample.count(factor)[0] <= draws < sample.count(JUST_ABOVE * factor)[1]:
            yield f"{factor:g} is not the highest factor at which at most {draws:.0f} draws break a limit"


class _Sample:
    def __init__(self, audit: Audit, grid: GrownGrid, room: Headroom, periods: Sequence[int]) -> None:
        self._grid, self._open, self._periods = grid, room.open, periods
        settings, is_load = audit.study.capacity, grid.injections.is_load
        rng, dimensions = np.random.default_rng([audit.study.seed, REPORTING_SAMPLE]), 2 + len(is_load)
        widths = [min(BLOCK, dimensions - first) for first in range(0, dimensions, BLOCK)]
        # scipy warns of a count that is no power of two.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            blocks = [qmc.Sobol(width, bits=BITS, rng=rng).random(settings.samples) for width in widths]
        points = np.hstack(blocks[:1] + [rng.permutation(block) for block in blocks[1:]])
        normal = norm.ppf(points + 0.5 / 2**BITS)
        common = np.where(is_load, normal[:, :1], normal[:, 1:2]) * settings.common_share**0.5
        own = normal[:, 2:] * (1 - settings.common_share) ** 0.5
        spread = np.where(is_load, settings.load_spread, settings.generation_spread)
        self._multipliers = (1 + spread * (common + own)).clip(min=0)

    def count(self, factor: float) -> tuple[int, int]:
        """The draws that break a limit in some period beyond doubt, and those that may."""
        broken = np.zeros((2, len(self._multipliers)), bool)
        for power_kva in self._grid.power_kva(self._periods, factor):
            broken |= self._broken(self._multipliers * power_kva)
        return int(broken[0].sum()), int(broken[1].sum())

    def _broken(self, rows_kva: Array) -> Array:
        """One draw with no solution fails its whole batch, so batches are halved until few are in doubt."""
        grid, broken = self._grid, np.zeros((2, len(rows_kva)), bool)
        try:
            for rows, flows in grid.solve_rows(self._open, rows_kva):
                breaches = limits.find_breaches(grid, flows, widen=widening(grid))
                broken[:, rows] = breaches.certain, breaches.possible
        except NoSolutionError:
            if len(rows_kva) <= LEAST_ROWS_HALVED:
                return np.repeat([[False], [True]], len(rows_kva), axis=1)
            return np.hstack([self._broken(half) for half in np.array_split(rows_kva, 2)])
        return broken
