"""Whether a result tells the truth about the limits that it keeps and breaks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from adapters.verification.checks.figures import VOLTAGE_PU, loading_margin
from adapters.verification.solve import Solved
from schemas.feeder import Feeder
from schemas.plan import LOADING_TOLERANCE, VOLTAGE_TOLERANCE_PU, Violation
from schemas.study import Study

Key = tuple[str, str | None]


class Breach(NamedTuple):
    """A value that is past its limit, or too near it for two solvers to agree."""

    value: float
    limit: float
    margin: float
    """How far apart two solvers may put the value."""
    certain: bool


def find_breaches(feeder: Feeder, study: Study, solved: Solved) -> dict[Key, Breach]:
    """The limits that pandapower's solution breaks or touches, by kind and element."""
    breaches: dict[Key, Breach] = {}
    for bus in feeder.buses:
        if (vm_pu := solved.vm_pu.get(bus.id)) is None:
            continue
        low, high = study.voltage_band_pu(bus)
        for kind, limit, excess in ("undervoltage", low, low - vm_pu), ("overvoltage", high, vm_pu - high):
            if excess > -VOLTAGE_PU:
                certain = excess > VOLTAGE_TOLERANCE_PU + VOLTAGE_PU
                breaches[kind, bus.id] = Breach(vm_pu, limit, VOLTAGE_PU, certain)
    for part, percent in solved.loading_percent.items():
        margin = loading_margin(percent)
        if part in solved.undetermined:
            breaches["overload", part] = Breach(percent, 100.0, float("inf"), False)
        elif percent > 100 - margin:
            certain = percent > 100 * (1 + LOADING_TOLERANCE) + margin
            breaches["overload", part] = Breach(percent, 100.0, margin, certain)
    return breaches


def check_reported(breaches: dict[Key, Breach], violations: Sequence[Violation]) -> Iterator[str]:
    """Every broken limit is among the violations, which may hold a worse value from another period."""
    reported: dict[Key, float] = {(each.kind, each.element): each.value for each in violations}
    for (kind, element), breach in breaches.items():
        value = reported.get((kind, element))
        worse = -1 if kind == "undervoltage" else 1
        if breach.certain and (value is None or worse * (breach.value - value) > breach.margin):
            yield (
                f"it does not report the {kind} at {element}, "
                f"where pandapower finds {breach.value:.7g} against a limit of {breach.limit:g}"
            )


def check_real(breaches: dict[Key, Breach], violations: Sequence[Violation]) -> Iterator[str]:
    """Every violation of a single snapshot is one that pandapower finds too."""
    for violation in violations:
        kind, element, value = violation.kind, violation.element, violation.value
        breach = breaches.get((kind, element))
        if kind != "switch_ops" and (not breach or abs(breach.value - value) > breach.margin):
            yield f"pandapower does not find its {kind} of {value:.7g} at {element}"


def check_verdict(feasible: bool, violations: Sequence[Violation]) -> Iterator[str]:
    """A result is feasible just when it has no violation."""
    if feasible and violations:
        yield "it is marked feasible, but has violations"
    if not feasible and not violations:
        yield "it is marked infeasible, but has no violation"


def check_period_verdict(
    feasible: bool, breaches: dict[Key, Breach], violations: Sequence[Violation]
) -> Iterator[str]:
    """The same for one period of a schedule, which has no violations of its own."""
    excused = {(violation.kind, violation.element) for violation in violations if violation.out_of_reach}
    if feasible and any(breach.certain and key not in excused for key, breach in breaches.items()):
        yield "it is marked feasible, but breaks a limit"
    if not feasible and not breaches:
        yield "it is marked infeasible, but breaks no limit"


def check_operations(
    claimed: int, counted: int, too_many: bool, violations: Sequence[Violation]
) -> Iterator[str]:
    """The count of operations is right, and is a violation just when a limit on them is broken."""
    if claimed != counted:
        yield f"it takes {counted} switch operations, not {claimed}"
    reported = any(violation.kind == "switch_ops" for violation in violations)
    if too_many and not reported:
        yield "it breaks a limit on switch operations, and does not report it"
    if reported and not too_many:
        yield "it reports too many switch operations, but keeps the limits on them"
