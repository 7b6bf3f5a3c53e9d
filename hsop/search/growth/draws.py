"""How often a state breaks a limit, where load and generation are uncertain."""

import math
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate
from hsop.model.growth import Case, Growth, profiles_of
from hsop.search.growth.bisection import bisect, foothold_below, highest, rounded_down
from hsop.search.growth.limit import WITH_MARGIN
from hsop.search.loop import sobol_points
from hsop.solver import Horizon
from schemas.capacity import JUST_ABOVE, CapacitySettings

RESOLUTION = 2e-4
MOST_CORRECTIONS, LONGEST_CORRECTION = 200, 100.0
POWERS_AT_ONCE = 1_000_000
# Sobol's points lie on a lattice that includes 0, where a normal distribution has no value.
HALF_A_CELL = 2.0**-17


def draw_multipliers(growth: Growth, settings: CapacitySettings, rng: Generator) -> Array:
    """For each draw, what each load and generator is multiplied by: normal about 1, and never below 0."""
    is_generator = np.arange(len(growth.grows)) >= len(growth.problem.network.feeder.loads)
    # The two common parts weigh most, so they take the first dimensions, which Sobol covers best.
    normal = ndtri(sobol_points(settings.samples, 2 + len(is_generator), rng) + HALF_A_CELL)
    common, own = normal[:, is_generator.astype(int)], normal[:, 2:]
    deviation = math.sqrt(settings.common_share) * common + math.sqrt(1 - settings.common_share) * own
    return np.maximum(
        1 + np.where(is_generator, settings.generation_spread, settings.load_spread) * deviation, 0
    )


class Draws:
    """One state under every draw. A draw breaks a limit if it does so in any of the periods."""

    def __init__(self, growth: Growth, state: Candidate, multipliers: Array, periods: Array) -> None:
        self._growth, self._state, self._multipliers = growth, state, multipliers
        self._power_kva = growth.profiles.power_kva(periods)
        self._solved: dict[float, Array] = {}
        self._known: dict[float, Array] = {}

    def broken(self, factor: float) -> Array:
        """For each draw, whether a limit is broken. SOPs are dispatched for each."""
        if factor not in self._solved:
            self._solved[factor] = self._known[factor] = self._solve(
                np.arange(len(self._multipliers)), factor
            )
        return self._solved[factor]

    def most_factor(self, allowed: int, near: float) -> float | None:
        """The highest factor at which at most `allowed` draws break a limit. None if there is no highest."""

        def surplus(factor: float) -> int:
            return max(0, int(self._broken_by_inference(factor).sum()) - allowed)

        def holds(factor: float) -> bool:
            return not surplus(factor)

        most = self._growth.most_factor
        start = near if holds(near) else foothold_below(surplus, near)
        if start is None:
            return None
        edge = (
            highest(holds, start, most, RESOLUTION)
            if start == near
            else bisect(holds, start, near, RESOLUTION)
        )
        return None if edge == most else self._confirmed(rounded_down(edge), allowed)

    def _confirmed(self, factor: float, allowed: int) -> float | None:
        """Inference errs where a draw holds over no single range, as with taps. So all are solved again."""

        def holds(factor: float) -> bool:
            return bool(self.broken(factor).sum() <= allowed)

        step, high = JUST_ABOVE, factor
        while not holds(factor):
            if step > LONGEST_CORRECTION:
                return None
            factor, high, step = rounded_down(factor / step), factor, step**2
        factor = rounded_down(bisect(lambda each: holds(rounded_down(each)), factor, high, JUST_ABOVE - 1))
        for _ in range(MOST_CORRECTIONS):
            if not holds(JUST_ABOVE * factor):
                break
            factor *= JUST_ABOVE
        return factor

    def as_growth(self, chosen: Array) -> Growth:
        """The growth whose periods are these draws."""
        power_kva = (self._multipliers[chosen, None] * self._power_kva).reshape(-1, len(self._growth.grows))
        cases = tuple(map(Case, range(len(power_kva))))
        return replace(self._growth, profiles=profiles_of(power_kva), cases=cases)

    def _broken_by_inference(self, factor: float) -> Array:
        """A draw holds over one range of factors, so what is known on either side often settles it."""
        if factor in self._known:
            return self._known[factor]
        count, known = len(self._multipliers), sorted(self._known)
        held = ~np.array([self._known[each] for each in known], bool).reshape(-1, count)
        below, above = np.split(held, [int(np.searchsorted(known, factor))])
        holds, breaks = below.any(axis=0) & above.any(axis=0), np.zeros(count, bool)
        for side, nearest in (below, -1), (above, 0):
            if len(side):
                breaks |= side.any(axis=0) & ~side[nearest] & ~holds
        unknown = np.flatnonzero(~holds & ~breaks)
        breaks[unknown] = self._solve(unknown, factor)
        self._known[factor] = breaks
        return breaks

    def _solve(self, draws: Array, factor: float) -> Array:
        growth, broken = self._growth, np.zeros(len(draws), bool)
        power_kva = self._power_kva * np.where(growth.grows, factor, 1.0)
        step = max(1, POWERS_AT_ONCE // power_kva.size)
        for part in (slice(first, first + step) for first in range(0, len(draws), step)):
            drawn_kva = (self._multipliers[draws[part], None] * power_kva).reshape(-1, power_kva.shape[1])
            horizon = Horizon(growth.problem, profiles_of(drawn_kva))
            failed = horizon.solve_throughout(self._state).figures["violation"] > 0
            if (self._state.sops["edge"] != NONE).any() and failed.any():
                rows = np.flatnonzero(failed)
                again = horizon.solve(self._state, np.zeros(len(rows), int), rows, WITH_MARGIN)
                failed[rows] = again.figures["violation"] > 0
            broken[part] = failed.reshape(-1, len(power_kva)).any(axis=1)
        return broken
