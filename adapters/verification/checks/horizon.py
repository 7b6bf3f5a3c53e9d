"""The energy and the limits of one switch state over all periods, of which a result gives only the totals."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks.figures import POWER_KW, compare
from adapters.verification.checks.limits import Breach, Key, find_breaches, keep_worst
from adapters.verification.checks.short_time import RESPONSE_WIDENS
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from adapters.verification.physics.regulators import settle
from adapters.verification.physics.wiring import Array
from schemas.plan import Plan

SETTLING_IN_STATES = 4
LEAST_SAMPLE = 100
# An estimate from a sample may be off by this many standard errors, and this share besides.
STANDARD_ERRORS, ESTIMATE_SHARE = 6, 0.02


class Total(NamedTuple):
    """A sum over the periods, and how far from it a right figure may lie."""

    kwh: float
    margin_kwh: float


class Totals(NamedTuple):
    """Without profiles, those of one hour."""

    loss: Total
    source: Total
    breaches: dict[Key, Breach]
    complete: bool
    """Whether every period was solved."""


def doubt_about_positions(grid: Grid, what: str) -> str | None:
    """What to admit where a figure rests on positions that are not published, and were settled anew."""
    sentence = f"{what} could not be confirmed, since taps and banks can rest at several positions."
    return sentence if grid.regulators else None


def doubt_once_settled(grid: Grid, what: str) -> str | None:
    """The same after the settling, which in most grids can end in only one way."""
    return doubt_about_positions(grid, what) if grid.rests_in_doubt else None


def most_settled(audit: Audit) -> int:
    """In how many periods a state can be solved whose controls are not published."""
    one_by_one = audit.grid.regulators or audit.grid.has_responding_generators
    return audit.most_states // SETTLING_IN_STATES if one_by_one else audit.most_periods


def solve_settled(
    grid: Grid, open_ids: frozenset[str], periods: Sequence[int | None]
) -> Iterator[tuple[list[int], Flows]]:
    """As `Grid.solve_each`, for one state without SOPs whose controls settle in each period."""
    states = [State(open_ids, period=period) for period in periods]
    if grid.regulators:
        return (([place], settle(grid, state)[1]) for place, state in enumerate(states))
    return grid.solve_each(states)


def totals(audit: Audit, open_ids: frozenset[str], sharing: int = 1) -> Totals:
    """Of a state without SOPs. `sharing` states divide the work allowed. Raises NoSolutionError."""
    grid, profiles = audit.grid, audit.profiles
    hours = profiles.hours if profiles else np.ones(1)
    most = max(most_settled(audit) // sharing, min(LEAST_SAMPLE, most_settled(audit)))
    heaviest, drawn = _heaviest_and_sample(audit, most) if len(hours) > most else (np.arange(len(hours)),) * 2
    complete = len(heaviest) == len(hours)
    periods = heaviest if complete else np.append(heaviest, drawn)
    widen = RESPONSE_WIDENS if grid.has_responding_generators or grid.regulators else 1
    powers_kw, breaches = np.zeros((2, len(periods))), dict[Key, Breach]()
    for places, flows in solve_settled(grid, open_ids, periods.tolist() if profiles else [None]):
        powers_kw[:, places] = flows.loss_kw, flows.source_kw
        keep_worst(breaches, find_breaches(grid, flows, widen=widen).worst)
    if not complete:
        audit.admit(
            "Energy over the whole horizon was checked against an estimate from a sample of its "
            f"{len(hours):,} periods, and limits in that sample only."
        )
    others = len(hours) - len(heaviest)

    def total(power_kw: Array) -> Total:
        exact, sample = np.split(power_kw * hours[periods], [len(heaviest)])
        rounding_kwh = 2 * widen * POWER_KW * float(hours.sum())
        if complete:
            return Total(float(exact.sum()), rounding_kwh)
        error = (
            STANDARD_ERRORS * sample.std() / math.sqrt(len(sample)) + ESTIMATE_SHARE * np.abs(sample).mean()
        )
        return Total(exact.sum() + others * sample.mean(), rounding_kwh + others * error)

    return Totals(total(powers_kw[0]), total(powers_kw[1]), breaches, complete)


def check_balance(audit: Audit, state: State, plan: Plan) -> Iterator[str]:
    """Where no demand follows the voltage, the sources give just the loss and the net load."""
    grid, profiles, injections = audit.grid, audit.profiles, audit.grid.injections
    assert profiles is not None
    if injections.vary_with_voltage or any(each.p_kw or each.step_kw for each in grid.equipment.shunts):
        return
    counts = injections.in_service & grid.layout(state).supplied[injections.nodes]
    each_kwh = (profiles.hours @ profiles.values)[profiles.p_series] * profiles.p_scale_kw * counts
    drawn_kwh = np.where(injections.is_load, each_kwh, -each_kwh).sum() + (plan.energy_loss_kwh or 0.0)
    rounding_kwh = 2 * POWER_KW * float(profiles.hours.sum())
    yield from compare("the energy drawn", plan.source_energy_kwh, drawn_kwh, rounding_kwh, "kWh")


def _heaviest_and_sample(audit: Audit, most: int) -> tuple[Array, Array]:
    """The periods of most power count as they are, since a sample could miss a few that lose much."""
    profiles = audit.profiles
    assert profiles is not None
    scale_kw = np.abs(profiles.p_scale_kw) * audit.grid.injections.in_service
    gross_kw = np.abs(profiles.values) @ np.bincount(profiles.p_series, scale_kw, profiles.values.shape[1])
    heaviest, others = np.split(np.argsort(-profiles.hours * gross_kw**2, kind="stable"), [most // 4])
    return heaviest, np.random.default_rng(0).choice(others, most - len(heaviest), replace=False)
