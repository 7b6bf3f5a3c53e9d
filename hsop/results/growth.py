"""From the end of a state's growth to its figures: what binds, what it costs, and the years that it buys."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.stats import beta

from hsop.model.arrays import Array
from hsop.model.candidates import new_sops
from hsop.model.growth import Limit
from hsop.results.controls import describe_controls
from hsop.results.economics import Prices
from hsop.results.plans import describe_sops, open_ids
from hsop.results.violations import find_violations
from hsop.solver import PowerFlow
from schemas.capacity import CONFIDENCE, JUST_ABOVE, Headroom, PeriodSop, Reinforcement, Way
from schemas.plan import LOADING_TOLERANCE, VOLTAGE_TOLERANCE_PU, ControlState, Violation

# Where little grows, a limit that binds is broken by less than a plan's tolerance. This share of that counts.
SHARE_OF_TOLERANCE = 0.1


def describe_headroom(
    limit: Limit, way: Way, prices: Prices, circuits: Array | None = None, *, timed: bool
) -> Headroom:
    """`circuits` counts those of each edge. It is `timed` if the growth's periods are those of profiles."""
    growth, state, bounded = limit.growth, limit.state, limit.ending == "limit"
    problem, sops = growth.problem, state.sops[0]
    reinforcements = tuple(_reinforcements(limit, circuits))
    lengths_km = [each.length_km for each in reinforcements if each.length_km is not None]
    operations, new_mva = problem.count_ops(state.closed[0]), float(sops["rating"][new_sops(sops)].sum())
    capital, cost = prices.investment(new_mva, sum(lengths_km), operations)
    priced = len(lengths_km) == len(reinforcements)
    return Headroom(
        way=way,
        ending=limit.ending,
        factor=limit.factor if bounded else None,
        holds_at=limit.factor if limit.ending == "no_solution" else None,
        added_kw=(limit.factor - growth.today) * growth.growing_kw if bounded else None,
        open=open_ids(problem, state.closed[0]),
        switch_ops=operations,
        sops=describe_sops(problem, sops, state.set_points[0, limit.period]),
        reinforcements=reinforcements,
        binding=binding_limits(limit),
        period=limit.period if timed else None,
        controls=_controls(limit, limit.shown_at),
        controls_above=_controls(limit, JUST_ABOVE * limit.factor) if bounded else (),
        set_points=tuple(_set_points(limit)) if timed else (),
        capital_cost=capital if priced else None,
        cost=cost if priced else None,
    )


def binding_limits(limit: Limit) -> tuple[Violation, ...]:
    """Those broken just above the factor, or today if the state never holds. The worst comes first."""
    if limit.ending not in ("limit", "always_broken"):
        return ()
    factor = JUST_ABOVE * limit.factor if limit.ending == "limit" else limit.factor
    problem = limit.growth.taking_any_state().in_period(limit.period, factor)
    solution = PowerFlow(problem).solve(limit.in_period(limit.period))
    if solution is None:
        return ()
    envelope = solution.envelope
    volts, loading = ((1 - SHARE_OF_TOLERANCE) * each for each in (VOLTAGE_TOLERANCE_PU, LOADING_TOLERANCE))
    widened = envelope._replace(
        lowest=envelope.lowest - volts, highest=envelope.highest + volts, loading=envelope.loading + loading
    )
    back = {"undervoltage": volts, "overvoltage": -volts, "overload": -100 * loading}
    found = [
        each.model_copy(update={"value": each.value + back[each.kind]})
        for each in find_violations(problem, widened)
    ]
    return tuple(sorted(found, key=lambda each: -abs(each.value / each.limit - 1)))


def years_until(factor: float | None, growth_rate: float | None) -> float | None:
    """The years of compound growth that lead from 1 to a factor. A factor below 1 leaves none."""
    if factor is None or growth_rate is None:
        return None
    return math.log(max(factor, 1.0)) / math.log1p(growth_rate)


def chance_interval(broken: int, draws: int) -> tuple[float, float]:
    """Clopper and Pearson's interval. It is for independent draws, and as a rule too wide for Sobol's."""
    tail = (1 - CONFIDENCE) / 2
    low = beta.ppf(tail, broken, draws - broken + 1) if broken else 0.0
    high = beta.ppf(1 - tail, broken + 1, draws - broken) if broken < draws else 1.0
    return float(low), float(high)


def _reinforcements(limit: Limit, circuits: Array | None) -> Iterator[Reinforcement]:
    if circuits is None:
        return
    for edge in np.flatnonzero(circuits > 1).tolist():
        part, added = limit.growth.problem.network.parts[edge], int(circuits[edge]) - 1
        length_km = getattr(part, "length_km", None)
        yield Reinforcement(branch=part.id, added_circuits=added, length_km=length_km and added * length_km)


def _controls(limit: Limit, factor: float) -> tuple[ControlState, ...]:
    problem = limit.growth.taking_any_state().in_period(limit.period, factor)
    solution = PowerFlow(problem).solve(limit.in_period(limit.period))
    return describe_controls(problem, solution.controls[None])[0] if solution else ()


def _set_points(limit: Limit) -> Iterator[PeriodSop]:
    for period, set_points in enumerate(limit.state.set_points[0]):
        for sop in describe_sops(limit.growth.problem, limit.state.sops[0], set_points):
            yield PeriodSop(**dict(sop), period=period)
