"""Load and generation as a function of one factor."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.grid import NO_OPS_LIMIT
from hsop.model.problem import Problem
from schemas.capacity import Ending
from schemas.profiles import Profiles

# More than any grid carries. If the limits hold with this much, none ever binds.
BOUNDLESS_KW = 1e9


class Case(NamedTuple):
    """A period in which searches keep the limits."""

    period: int
    today: bool = False
    """Whether growth stops at today's power. A plan must hold on the way to its factor too."""


@dataclass(frozen=True)
class Growth:
    """A problem, the power in each period at a factor of 1, and which loads and generators grow."""

    problem: Problem
    profiles: Profiles
    """Without profiles, a single period."""
    grows: Array
    """For each load and then each generator."""
    today: float
    cases: tuple[Case, ...] = (Case(0),)

    @property
    def periods(self) -> int:
        """How many periods there are."""
        return len(self.profiles.hours)

    @cached_property
    def growing_kw(self) -> float:
        """The highest active power of all that grows together."""
        return float(np.abs(self._total(self.profiles.p_scale_kw, self.profiles.p_series)).max())

    @cached_property
    def most_factor(self) -> float:
        """Where the search for a limit ends. Zero if nothing grows."""
        profiles = self.profiles
        active_kw = self._total(np.abs(profiles.p_scale_kw), profiles.p_series)
        reactive_kvar = self._total(np.abs(profiles.q_scale_kvar), profiles.q_series)
        largest_kva = float(np.hypot(active_kw, reactive_kvar).max())
        return BOUNDLESS_KW / largest_kva if largest_kva else 0.0

    def at(self, factor: float) -> Problem:
        """The problem whose periods are the cases at this factor."""
        factors = np.array([[min(factor, self.today) if case.today else factor] for case in self.cases])
        return self.problem.with_periods(self._cases_kva * np.where(self.grows, factors, 1.0))

    def in_period(self, period: int, factor: float) -> Problem:
        """The problem for one period at this factor."""
        return replace(self, cases=(Case(period),)).at(factor)

    def profiles_at(self, factor: float) -> Profiles:
        """Every period at this factor."""
        profiles, scale = self.profiles, np.where(self.grows, factor, 1.0)
        return replace(
            profiles, p_scale_kw=profiles.p_scale_kw * scale, q_scale_kvar=profiles.q_scale_kvar * scale
        )

    def watching(self, cases: Iterable[Case]) -> "Growth":
        """The same growth, with these cases too."""
        return replace(self, cases=tuple(dict.fromkeys((*self.cases, *cases))))

    def with_rules(self, changes: dict[str, float]) -> "Growth":
        """The same growth under other rules."""
        return replace(self, problem=self.problem.with_rules(changes))

    def taking_any_state(self) -> "Growth":
        """The growth in which a state is solved just as it is, whatever a plan must supply or may operate."""
        return self.with_rules({"supplied": 0, "max_ops": NO_OPS_LIMIT, "has_spares": False})

    def with_circuits(self, circuits: Array) -> "Growth":
        """The same growth, with each edge laid this many times in parallel."""
        grid = self.problem.grid
        nodes, edges = grid.nodes.copy(), grid.edges.copy()
        for end in ("from", "to"):
            np.add.at(nodes["shunt"], edges[f"{end}_node"], edges[f"{end}_shunt"] * (circuits - 1))
            edges[f"{end}_shunt"] *= circuits
            edges[f"{end}_per_limit"] /= circuits
        edges["impedance"] /= circuits
        return replace(self, problem=replace(self.problem, grid=grid._replace(nodes=nodes, edges=edges)))

    def idle(self, candidates: Candidate) -> Candidate:
        """A copy of a population with set-points of zero for each of the cases."""
        shape = len(candidates.closed), len(self.cases), *candidates.set_points.shape[2:]
        return Candidate(candidates.closed.copy(), candidates.sops.copy(), np.zeros(shape))

    @cached_property
    def _cases_kva(self) -> Array:
        return self.profiles.power_kva(np.array([case.period for case in self.cases]))

    def _total(self, scales: Array, series: Array) -> Array:
        values, counted = self.profiles.values, self.grows & (self.problem.network.injection_nodes >= 0)
        return values @ np.bincount(series, scales * counted, values.shape[1])


@dataclass(frozen=True)
class Limit:
    """Where the growth of one state ends."""

    growth: Growth
    """Its cases include the periods that matter to this state."""
    state: Candidate
    """A population of one, with set-points for every period: at `factor`, or if unlimited, today."""
    ending: Ending
    factor: float
    """The highest at which the limits were seen to hold, or today's if they never do."""
    period: int
    """The period in which limits are broken just above it."""

    @property
    def reach(self) -> float:
        """The factor for comparisons, in which a state that never holds comes last."""
        return -1.0 if self.ending == "always_broken" else self.factor

    @property
    def shown_at(self) -> float:
        """The factor that the set-points are for."""
        return self.growth.today if self.ending == "unlimited" else self.factor

    def in_period(self, period: int) -> Candidate:
        """The state with one period's set-points."""
        return self.state._replace(set_points=self.state.set_points[:, period : period + 1].copy())


def profiles_of(power_kva: Array) -> Profiles:
    """Rows of load and generation as periods of an hour each."""
    count, elements = power_kva.shape
    series, ones = np.arange(elements), np.ones(elements)
    values = np.hstack((power_kva.real, power_kva.imag, np.ones((count, 1))))
    times = (datetime.fromtimestamp(0, UTC),) * count
    return Profiles(times, np.ones(count), values, series, elements + series, ones, ones)


def with_constant_power(profiles: Profiles, place: int, power_kva: Sequence[complex]) -> Profiles:
    """The profiles with more elements from `place` on, whose power is the same in every period."""
    added, constant = np.array(power_kva, complex), np.full(len(power_kva), profiles.values.shape[1])
    return replace(
        profiles,
        values=np.hstack((profiles.values, np.ones((len(profiles.values), 1)))),
        p_series=np.insert(profiles.p_series, place, constant),
        q_series=np.insert(profiles.q_series, place, constant),
        p_scale_kw=np.insert(profiles.p_scale_kw, place, added.real),
        q_scale_kvar=np.insert(profiles.q_scale_kvar, place, added.imag),
    )
