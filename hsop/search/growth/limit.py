"""The most growth that one state holds, in every period and all the way from today."""

import math
from collections.abc import Iterator

import numpy as np

from hsop.model.arrays import NONE, Array
from hsop.model.candidates import Candidate, take
from hsop.model.growth import Case, Growth, Limit
from hsop.search.growth.bisection import bisect, foothold_below, highest, rounded_down
from hsop.solver import EXACT_DISPATCH, EXACT_POWER_FLOW, Evaluator, Horizon, Mode
from schemas.capacity import JUST_ABOVE, Ending

RESOLUTION = 1e-5
# A factor stays this share below the edge, so that any other solver finds the limits kept too.
MARGIN = 1e-5
# A limit can be broken and then mended by more growth, as when a tap moves. So the way up is looked at too.
STOPS_ON_THE_WAY = 12
MOST_RESTARTS = 100
WITH_MARGIN: Mode = (EXACT_DISPATCH[0]._replace(limit_margin=2e-5, dispatch_rounds=11),)
# No limit is broken by this much at once. A flow with no solution scores it, as do restless controls.
NO_STEADY_STATE = 1.0
# Solvers disagree on where a solution ends, so what is said to hold stays this far short of there.
SHORT_OF_COLLAPSE = 0.9


class _Probe:
    """Solves one state at any factor, in the growth's cases. Dispatch starts from the last that held."""

    def __init__(self, growth: Growth, state: Candidate) -> None:
        self.growth, self.state = growth, growth.idle(state)
        self.has_sops = bool((state.sops["edge"] != NONE).any())

    def excess(self, factor: float) -> float:
        """The least of any set-points that were tried."""
        evaluator, least = Evaluator(self.growth.at(factor)), math.inf
        for trial in self._trials(evaluator):
            least = min(least, float(evaluator.score(trial, EXACT_POWER_FLOW)["violation"][0]))
            if not least:
                self.state = trial
                break
        return least

    def _trials(self, evaluator: Evaluator) -> Iterator[Candidate]:
        """Far from a grid's usual load, dispatch can miss set-points that hold. So it gets several starts."""

        def dispatched(start: Candidate, mode: Mode) -> Candidate:
            evaluator.score(trial := take(start, [0]), mode)
            return trial

        if self.has_sops:
            yield (first := dispatched(self.state, EXACT_DISPATCH))
            yield dispatched(first, WITH_MARGIN)
            yield dispatched(self.state, WITH_MARGIN)
            yield dispatched(self.growth.idle(self.state), WITH_MARGIN)
        yield self.state

    def holds(self, factor: float) -> bool:
        return not self.excess(factor)

    def excess_by_case(self, factor: float) -> Array:
        """With the set-points as they are. The cases that stop at today's power count as none."""
        excess = np.zeros(len(self.growth.cases))
        for row, case in enumerate(self.growth.cases):
            if not case.today:
                state = self.state._replace(set_points=self.state.set_points[:, row : row + 1].copy())
                evaluator = Evaluator(self.growth.in_period(case.period, factor))
                excess[row] = evaluator.score(state, EXACT_POWER_FLOW)["violation"][0]
        return excess


def find_limit(growth: Growth, state: Candidate) -> Limit:
    """For a population of one whose spare parts are dead. Its SOPs are dispatched anew at each factor."""
    as_it_is = growth.taking_any_state()
    today, todays_set_points = _excess_in_every_period(as_it_is, state, growth.today)
    # Searches learn from this case that a state which fails today is of no use at a higher factor.
    missed = [Case(int(today.argmax())), Case(int(today.argmax()), today=True)] if today.any() else []
    while True:
        growth, as_it_is = growth.watching(missed), as_it_is.watching(missed)
        probe = _Probe(as_it_is, state)
        ending, factor, period = _limit_in_cases(probe)
        if ending == "always_broken":
            state = state._replace(set_points=todays_set_points)
            return Limit(growth, state, ending, factor, int(today.argmax()))
        excess, set_points = _excess_in_every_period(as_it_is, state, factor, probe)
        if not excess.any():
            set_points = todays_set_points if ending == "unlimited" else set_points
            return Limit(growth, state._replace(set_points=set_points), ending, factor, period)
        missed = [Case(int(excess.argmax()))]


def _limit_in_cases(probe: _Probe) -> tuple[Ending, float, int]:
    """Leaves the probe with its set-points at the factor."""
    growth = probe.growth
    today, most = growth.today, growth.most_factor
    start = today if probe.holds(today) else foothold_below(probe.excess, today)
    if start is None:
        return "always_broken", today, 0
    for _ in range(MOST_RESTARTS):
        factor = _edge(probe, start)
        if factor == most:
            return "unlimited", most, 0
        above = probe.excess_by_case(start := JUST_ABOVE * factor)
        if above.any():
            break
    period = growth.cases[int(above.argmax())].period
    if 0 < above.max() < NO_STEADY_STATE:
        return "limit", factor, period
    short = max(min(today, factor), rounded_down(SHORT_OF_COLLAPSE * factor))
    return "no_solution", short if probe.holds(short) else factor, period


def _edge(probe: _Probe, start: float) -> float:
    """The factor at which limits are first broken, on the way up from one that holds."""
    growth, first = probe.growth, probe.state
    if start < growth.today:
        edge = bisect(probe.holds, start, growth.today, RESOLUTION)
    else:
        edge = highest(probe.holds, start, growth.most_factor, RESOLUTION)
    at_edge, held, held_at = probe.state, first, start
    for share in np.arange(1, STOPS_ON_THE_WAY) / STOPS_ON_THE_WAY:
        stop = start + float(share) * (edge - start)
        probe.state = first._replace(set_points=(1 - share) * first.set_points + share * at_edge.set_points)
        if not probe.holds(stop):
            probe.state = held
            edge = bisect(probe.holds, held_at, stop, RESOLUTION)
            break
        held, held_at = probe.state, stop
    else:
        probe.state = at_edge
    if edge == growth.most_factor:
        return edge
    factor = max(start, rounded_down(edge * (1 - MARGIN)))
    return factor if probe.holds(factor) else edge


def _excess_in_every_period(
    growth: Growth, state: Candidate, factor: float, probe: _Probe | None = None
) -> tuple[Array, Array]:
    """And the set-points of each. The periods that a probe has found to hold keep what it has found."""
    solved = Horizon(growth.problem, growth.profiles_at(factor)).solve_throughout(state)
    excess, set_points = solved.figures["violation"].copy(), solved.set_points
    for row, case in enumerate(growth.cases):
        if probe and not case.today:
            excess[case.period], set_points[case.period] = 0.0, probe.state.set_points[0, row]
    return excess, set_points[None]
