"""Each plan's chance of breaking a limit, and the room that it has at an accepted risk."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.stats import binom

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.results.growth import chance_interval
from hsop.search.growth.climb import Climb
from hsop.search.growth.draws import Draws, draw_multipliers
from hsop.studies.capacity.rooms import Room, Rooms
from schemas.capacity import CONFIDENCE, CapacitySettings, Risk

CHOOSING, REPORTING = 1, 2
"""With the study's seed, these seed the two samples."""
# A search for the plan at risk sees this many of the draws that the best plan only just withstands.
DRAWS_SEARCHED, NEARLY_BROKEN, EFFORT = 4, 1.03, 0.3


class Uncertainty:
    """A plan that is chosen on a sample flatters itself there, so risks are reported on another."""

    def __init__(self, rooms: Rooms, settings: CapacitySettings) -> None:
        self._rooms, self._settings, self._seed = rooms, settings, rooms.growth.problem.study.seed
        self.periods = np.unique([case.period for case in rooms.growth.cases])
        self._allowed = math.floor(settings.risk * settings.samples)
        self._reporting = self._sample(REPORTING)
        self._risks: dict[Room, Risk] = {}

    def choose(self, figures: Sequence[Room], control: Control) -> Room:
        """Of these and the best that a search finds for the harder draws, the one with most room at risk."""
        rooms, sample = self._rooms, self._sample(CHOOSING)
        draws = {room: self._draws(room, sample) for room in figures}
        factors = {room: self._most_factor(room, draws[room], self._allowed) for room in draws}
        best = max(factors, key=lambda room: factors[room] or 0.0)
        if (factor := factors[best]) is None:
            return figures[-1]
        hard = np.flatnonzero(draws[best].broken(NEARLY_BROKEN * factor) & ~draws[best].broken(factor))
        if not len(hard) or control.stopped:
            return best
        growth = replace(draws[best].as_growth(hard[:DRAWS_SEARCHED]), problem=rooms.growth.problem)
        climb = Climb(growth, np.random.default_rng(self._seed), control)
        climb.run(rooms.as_searched(best), EFFORT)
        rooms.evaluations += climb.evaluations
        found = rooms.finish(climb.rungs[-1]) if climb.rungs else best
        if found.rank[:-1] > best.rank[:-1]:
            return best
        found_factor = self._most_factor(found, self._draws(found, sample), self._allowed)
        return found if (found_factor or 0.0) > factor else best

    def report(self, room: Room) -> Risk:
        """On the sample that no plan was chosen on."""
        if room not in self._risks:
            self._risks[room] = self._report(room)
        return self._risks[room]

    def _report(self, room: Room) -> Risk:
        settings, draws = self._settings, self._draws(room, self._reporting)
        at_factor = settings.target or 1.0
        broken = int(draws.broken(at_factor).sum())
        chance_low, chance_high = chance_interval(broken, settings.samples)
        # The capacity at a risk is a quantile, and two order statistics enclose it.
        fewest, most = (int(each) for each in binom.interval(CONFIDENCE, settings.samples, settings.risk))
        return Risk(
            at_factor=at_factor,
            chance=broken / settings.samples,
            chance_low=chance_low,
            chance_high=chance_high,
            factor=self._most_factor(room, draws, self._allowed),
            factor_low=self._most_factor(room, draws, fewest - 1),
            factor_high=self._most_factor(room, draws, most),
        )

    def _most_factor(self, room: Room, draws: Draws, allowed: int) -> float | None:
        bounded = room.limit.ending == "limit"
        return draws.most_factor(allowed, room.limit.factor) if bounded and allowed >= 0 else None

    def _draws(self, room: Room, sample: Array) -> Draws:
        return Draws(room.limit.growth, room.limit.state, sample, self.periods)

    def _sample(self, purpose: int) -> Array:
        return draw_multipliers(
            self._rooms.growth, self._settings, np.random.default_rng([self._seed, purpose])
        )
