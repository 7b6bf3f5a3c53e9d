"""Tap changers, frozen at their present step."""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

_CHANGERS = (
    "RatioTapChanger",
    "PhaseTapChanger",
    "PhaseTapChangerLinear",
    "PhaseTapChangerSymmetrical",
    "PhaseTapChangerAsymmetrical",
    "PhaseTapChangerTabular",
)
_FROZEN = Remark("info", "cim_taps_frozen", "These tap changers regulate, but are held at their present step")
_OUT_OF_RANGE = Remark(
    "warning", "cim_tap_out_of_range", "These tap changers stand beyond their highest or lowest step"
)


class Tap(NamedTuple):
    """What the tap changers of one winding do to it."""

    ratio: complex = 1
    """Its voltage over its rated voltage, with the angle by which it leads."""
    r: float = 1
    """The factors on the transformer's resistance, reactance, conductance and susceptance."""
    x: float = 1
    g: float = 1
    b: float = 1


def read_tap(grid: Grid, winding: Record, x_ohm: float) -> Tap:
    """`x_ohm` is the reactance that a phase changer's xMin and xMax stand in for."""
    tap = Tap()
    for kind in _CHANGERS:
        for changer in grid.model.referring(kind, "TransformerEnd", winding):
            own = _read_changer(grid, changer, x_ohm)
            tap = Tap(tap.ratio * own.ratio, tap.r * own.r, tap.x * own.x, tap.g * own.g, tap.b * own.b)
    return tap


def _read_changer(grid: Grid, changer: Record, x_ohm: float) -> Tap:
    step = grid.state.tap_step(changer)
    low, high = changer.number("lowStep"), changer.number("highStep")
    if low is not None and high is not None and not min(low, high) <= step <= max(low, high):
        grid.remarks.note(_OUT_OF_RANGE, changer)
    if changer.flag("controlEnabled"):
        grid.remarks.note(_FROZEN, changer)
    if tap := _from_table(grid, changer, step):
        return tap
    neutral = changer.required("neutralStep")
    if step == neutral and not changer.number("xMin"):
        return Tap()
    if changer.kind == "RatioTapChanger":
        return Tap(1 + (step - neutral) * changer.required("stepVoltageIncrement") / 100)
    ratio_at = _phase_law(changer)
    furthest = max((bound - neutral for bound in (high, low) if bound is not None), default=0.0)
    ratio = ratio_at(step - neutral)
    return Tap(ratio, x=_reactance_factor(changer, ratio, ratio_at(furthest), x_ohm))


def _from_table(grid: Grid, changer: Record, step: float) -> Tap | None:
    """The table's row for a step, or the mean of the two around a fractional one."""
    name = "RatioTapChangerTable" if changer.kind == "RatioTapChanger" else "PhaseTapChangerTable"
    points = grid.model.referring(f"{name}Point", name, grid.model.follow(changer, name))
    by_step = {point.required("step"): point for point in points}
    below, above = by_step.get(math.floor(step)), by_step.get(math.ceil(step))
    if below is None or above is None:
        if changer.kind == "PhaseTapChangerTabular":
            cause = f"has no table point for its step {step:g}."
            raise changer.error("missing_value", cause, "Export its whole table.")
        return None

    def value(column: str, default: float = 0.0) -> float:
        return (1 - step % 1) * (below.number(column) or default) + step % 1 * (
            above.number(column) or default
        )

    ratio = cmath.rect(value("ratio", 1.0), math.radians(value("angle")))
    return Tap(ratio, *(1 + value(column) / 100 for column in "rxgb"))


def _phase_law(changer: Record) -> Callable[[float], complex]:
    """The ratio at a number of steps from neutral."""
    if changer.kind == "PhaseTapChangerAsymmetrical":
        angle = math.radians(changer.required("windingConnectionAngle"))
        boost = cmath.rect(changer.required("voltageStepIncrement") / 100, angle)
        return lambda steps: 1 + steps * boost
    if changer.kind == "PhaseTapChangerSymmetrical" and not changer.number("stepPhaseShiftIncrement"):
        share = changer.required("voltageStepIncrement") / 100
        return lambda steps: cmath.rect(1, 2 * math.atan(steps * share / 2))
    increment = math.radians(changer.required("stepPhaseShiftIncrement"))
    return lambda steps: cmath.rect(1, steps * increment)


def _reactance_factor(changer: Record, ratio: complex, furthest: complex, x_ohm: float) -> float:
    """Reactance grows from xMin to xMax with the square of the voltage that the changer adds."""
    least, most = changer.number("xMin") or x_ohm, changer.number("xMax") or 0.0
    if not 0 < least <= most or x_ohm <= 0 or furthest == 1:
        return 1.0
    return (least + (most - least) * abs((ratio - 1) / (furthest - 1)) ** 2) / x_ohm
