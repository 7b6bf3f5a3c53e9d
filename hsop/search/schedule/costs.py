"""Loss, broken limits and operations on one scale: kWh."""

from typing import NamedTuple

import numpy as np

from hsop.model.arrays import Array
from hsop.model.network import KW_PER_MW
from hsop.model.problem import Problem
from hsop.search.schedule.tolls import ChangeRisk

# Excesses are compared in steps of this size, so that nothing is switched for a gain that nobody can see.
EXCESS_STEP = 1e-4
# Even a free operation must save what is lost in this long, at the problem's scale of loss. Where most
# periods are estimated it must save more, since smaller gains are mostly errors of the estimates.
LEAST_GAIN_HOURS, LEAST_ESTIMATED_GAIN_HOURS = 2e-4, 4e-3
# Stands in for a price of zero, at which energy only decides between schedules of equal operations.
LEAST_PRICE_PER_KWH = 1e-6


class Merit(NamedTuple):
    """Lower is better: limits first, then the risk of switching, then cost."""

    excess_steps: float
    risk: ChangeRisk
    cost_kwh: float


def excess_steps(violations: Array) -> Array:
    """Zero only where every limit within reach holds."""
    return np.ceil(violations / EXCESS_STEP)


def op_cost_kwh(problem: Problem) -> float:
    """The energy that costs as much as one operation."""
    study = problem.study
    return study.schedule.cost_per_op / max(study.economics.energy_price_per_kwh, LEAST_PRICE_PER_KWH)


def least_gain_kwh(problem: Problem, estimated_share: float = 0.0) -> float:
    """What an operation must save beyond its cost."""
    hours = max(LEAST_GAIN_HOURS, estimated_share * LEAST_ESTIMATED_GAIN_HOURS)
    return KW_PER_MW * float(problem.rules["loss_scale_mw"]) * hours


def cost_scale_kwh(energy_kwh: Array, most_switching_kwh: float) -> float:
    """More than any choice of states can save, from a table [period, state]."""
    return float(np.ptp(energy_kwh, axis=1).sum()) + most_switching_kwh + 1.0


def period_costs(energy_kwh: Array, steps: Array, step_kwh: float) -> Array:
    """For tables [period, state], where one step of excess costs `step_kwh`."""
    # Only differences within a period count, and leaving out the rest keeps sums precise.
    energy_kwh, steps = (each - each.min(axis=1, keepdims=True) for each in (energy_kwh, steps))
    return energy_kwh + steps * step_kwh
