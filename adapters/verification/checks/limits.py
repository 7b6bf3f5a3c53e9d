"""Whether a result tells the truth about the limits that it keeps and breaks."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from adapters.verification.checks.figures import LOADING_PERCENT, VOLTAGE_PU, margin
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid
from adapters.verification.physics.wiring import Array
from schemas.plan import LOADING_TOLERANCE, VOLTAGE_TOLERANCE_PU, Violation

Key = tuple[str, str | None]
WORSE = {"undervoltage": -1, "overvoltage": 1, "overload": 1}
"""Whether a higher or a lower value is the worse one."""


class Breach(NamedTuple):
    """A value that is past its limit, or too near it for two solvers to agree."""

    value: float
    limit: float
    margin: float
    """How far apart two solvers may put the value."""
    certain: bool


class Breaches(NamedTuple):
    """The limits that some power flows break or touch."""

    worst: dict[Key, Breach]
    """By kind and element, over all periods."""
    certain: Array
    """For each period, whether it breaks a limit."""
    possible: Array
    """For each period, whether it breaks or touches one."""


def find_breaches(
    grid: Grid, flows: Flows, beyond_band_pu: float = 0.0, max_percent: float = 100.0, widen: float = 1.0
) -> Breaches:
    """Of the lasting limits, or of wider ones. `widen` multiplies the margin between two solvers."""
    layout, nodes, edges = flows.circuit.layout, flows.banded_nodes, np.flatnonzero(grid.equipment.is_rated)
    low, high = grid.band_pu[layout.stands_at[nodes]].T
    vm_pu, margin_pu = flows.vm_pu[nodes], np.full(len(nodes), widen * VOLTAGE_PU)
    margin_percent = np.where(
        flows.circuit.undetermined[edges], np.inf, widen * margin(LOADING_PERCENT, max_percent)
    )
    most_percent = np.full(len(edges), max_percent)
    found = Breaches({}, *np.zeros((2, vm_pu.shape[1]), dtype=bool))
    for kind, values, limits, margins, allowance in (
        ("undervoltage", vm_pu, low - beyond_band_pu, margin_pu, VOLTAGE_TOLERANCE_PU),
        ("overvoltage", vm_pu, high + beyond_band_pu, margin_pu, VOLTAGE_TOLERANCE_PU),
        ("overload", flows.loading_percent[edges], most_percent, margin_percent, 100 * LOADING_TOLERANCE),
    ):
        excess = WORSE[kind] * (values - limits[:, None])
        possible, certain = excess > -margins[:, None], excess > allowance + margins[:, None]
        found.possible[possible.any(axis=0)] = found.certain[certain.any(axis=0)] = True
        for row in np.flatnonzero(possible.any(axis=1)).tolist():
            value, is_overload = float(values[row, excess[row].argmax()]), kind == "overload"
            element = grid.wiring.parts[edges[row]].id if is_overload else layout.name_of(nodes[row])
            apart = max(margins[row], widen * margin(0, value)) if is_overload else margins[row]
            found.worst[kind, element] = Breach(value, limits[row], float(apart), bool(certain[row].any()))
    return found


def keep_worst(worst: dict[Key, Breach], more: dict[Key, Breach]) -> None:
    """Add the breaches of further periods."""
    for key, breach in more.items():
        if key not in worst or WORSE[key[0]] * (breach.value - worst[key].value) > 0:
            worst[key] = breach


def check_reported(breaches: dict[Key, Breach], violations: Sequence[Violation]) -> Iterator[str]:
    """Every broken limit is among the violations, which may hold a worse value from another period."""
    reported: dict[Key, float] = {(each.kind, each.element): each.value for each in violations}
    for (kind, element), breach in breaches.items():
        value = reported.get((kind, element))
        if breach.certain and (value is None or WORSE[kind] * (breach.value - value) > breach.margin):
            yield (
                f"it does not report the {kind} at {element}, "
                f"where pandapower finds {breach.value:.7g} against a limit of {breach.limit:g}"
            )


def check_real(breaches: dict[Key, Breach], violations: Sequence[Violation]) -> Iterator[str]:
    """Every violation is one that pandapower finds too. The breaches must be those of all periods."""
    for violation in violations:
        kind, element, value = violation.kind, violation.element, violation.value
        if kind == "switch_ops":
            continue
        breach = breaches.get((kind, element))
        if not breach or abs(breach.value - value) > breach.margin:
            yield f"pandapower does not find its {kind} of {value:.7g} at {element}"
        elif not math.isclose(violation.limit, breach.limit):
            yield f"the limit at {element} is {breach.limit:g}, not {violation.limit:g}"


def check_verdict(feasible: bool, violations: Sequence[Violation]) -> Iterator[str]:
    """A result is feasible just when it has no violation."""
    if feasible and violations:
        yield "it is marked feasible, but has violations"
    if not feasible and not violations:
        yield "it is marked infeasible, but has no violation"


def check_operations(
    claimed: int, counted: int, broken: set[tuple[str | None, float, float]], violations: Sequence[Violation]
) -> Iterator[str]:
    """The count of operations is right, and its violations are those `broken`: switch, count and limit."""
    if claimed != counted:
        yield f"it takes {counted} switch operations, not {claimed}"
    reported = {(each.element, each.value, each.limit) for each in violations if each.kind == "switch_ops"}
    if broken - reported:
        yield "it breaks a limit on switch operations, and does not report it as it is"
    elif reported - broken:
        yield "it reports too many switch operations, but keeps that limit on them"
