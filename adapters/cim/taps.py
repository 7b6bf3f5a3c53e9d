"""Tap changers: what they do at their present step, and the voltage that they hold."""

import cmath
import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from adapters.cim.controls import Stepper, Target, UnmodelledError, stepped_fields, voltage_target
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import Node

_CHANGERS = (
    "RatioTapChanger",
    "PhaseTapChanger",
    "PhaseTapChangerLinear",
    "PhaseTapChangerSymmetrical",
    "PhaseTapChangerAsymmetrical",
    "PhaseTapChangerTabular",
)
_NEUTRAL_RATIOS = (0.8, 1.2)
_OWN_NEUTRAL = Remark(
    "warning",
    "cim_neutral_voltage",
    "These tap changers have a neutralU that is not their winding's ratedU, and it sets their ratio",
    "Check that neutralU is the winding's true voltage at the neutral step.",
)
_ODD_NEUTRAL = Remark(
    "warning",
    "cim_neutral_voltage",
    "These tap changers have a neutralU far from their winding's ratedU, which is used in its place",
)
_EVEN_STEPS = Remark(
    "warning",
    "cim_tap_table",
    "These tap changers have tables, but move from their present step in even steps and at one impedance",
)
_OUT_OF_RANGE = Remark(
    "warning", "cim_tap_out_of_range", "These tap changers stand beyond their highest or lowest step"
)


class Regulator(NamedTuple):
    """A ratio tap changer that holds a voltage."""

    target: Target
    stepper: Stepper
    step_percent: float


class Tap(NamedTuple):
    """What the tap changers of one winding do to it."""

    ratio: complex = 1
    """Its voltage over its rated voltage, with the angle by which it leads."""
    r: float = 1
    """The factors on the transformer's resistance, reactance, conductance and susceptance."""
    x: float = 1
    g: float = 1
    b: float = 1
    regulators: tuple[Regulator, ...] = ()


def read_tap(grid: Grid, winding: Record, node: Node, rated_kv: float, x_ohm: float) -> Tap:
    """`x_ohm` is the reactance that a phase changer's xMin and xMax stand in for."""
    changers = [
        changer for kind in _CHANGERS for changer in grid.model.referring(kind, "TransformerEnd", winding)
    ]
    tap = Tap()
    for changer in changers:
        step = grid.state.tap_step(changer)
        low, high = changer.number("lowStep"), changer.number("highStep")
        if low is not None and high is not None and not min(low, high) <= step <= max(low, high):
            grid.remarks.note(_OUT_OF_RANGE, changer)
        own = _from_table(grid, changer, step)
        if own is None:
            # Each changer states the same neutral voltage, which counts once.
            neutral_ratio = _neutral_ratio(grid, changer, rated_kv) if changer is changers[0] else 1.0
            own = _from_law(changer, step, neutral_ratio, x_ohm)
        regulators = tap.regulators + _regulator(grid, changer, step, node)
        tap = Tap(
            tap.ratio * own.ratio, tap.r * own.r, tap.x * own.x, tap.g * own.g, tap.b * own.b, regulators
        )
    return tap


def control_fields(grid: Grid, transformer_id: str, sides: dict[str, Sequence[Regulator]]) -> dict[str, Any]:
    """The control of a transformer, from the regulators of its `from` and `to` windings."""
    regulated = [(side, regulators) for side, regulators in sides.items() if regulators]
    if not regulated:
        return {}
    (side, regulators), *others = regulated
    for _, held in others:
        _note_held(grid, held[0].stepper.record, "the other winding regulates too")
    # Each phase of a bank has a target of its own.
    target = regulators[0].target._replace(
        vm_pu=fmean(each.target.vm_pu for each in regulators),
        dead_band_pu=fmean(each.target.dead_band_pu for each in regulators),
    )
    step_percent = fmean(each.step_percent for each in regulators)
    steppers = [each.stepper for each in regulators]
    fields = stepped_fields(grid, ("tap", transformer_id), target, steppers, abs(step_percent) / 100)
    return fields | {"tap_side": side, "tap_step_percent": step_percent, "tap_continuous": target.continuous}


def _note_held(grid: Grid, changer: Record, reason: object) -> None:
    cause = f"These tap changers regulate, but are held at their present step, since {reason}"
    grid.remarks.note(Remark("warning", "cim_taps_frozen", cause), changer)


def _regulator(grid: Grid, changer: Record, step: float, node: Node) -> tuple[Regulator, ...]:
    if not grid.state.regulates(changer):
        return ()
    try:
        if changer.kind != "RatioTapChanger":
            raise UnmodelledError("they shift the phase")
        if changer.flag("ltcFlag") is False:
            raise UnmodelledError("they cannot move under load")
        target = voltage_target(grid, changer, node)
        low, high = sorted(
            changer.first_number(name, "neutralStep") or 0.0 for name in ("lowStep", "highStep")
        )
        step_percent = _step_percent(grid, changer, step, low, high) if low < high else 0.0
        if not step_percent:
            raise UnmodelledError("they have no range of steps")
    except UnmodelledError as reason:
        _note_held(grid, changer, reason)
        return ()
    return (Regulator(target, Stepper(changer, "TapChanger.step", step, low, high), step_percent),)


def _step_percent(grid: Grid, changer: Record, step: float, low: float, high: float) -> float:
    first, now, last = (_from_table(grid, changer, at) for at in (low, step, high))
    if first is None or now is None or last is None:
        return changer.number("stepVoltageIncrement") or 0.0
    slope = abs(last.ratio) / (high - low) - abs(first.ratio) / (high - low)
    rows = ((point.required("step"), point) for point in _table(grid, changer))
    if any(
        abs((point.number("ratio") or 1.0) - abs(now.ratio) - slope * (at - step)) > 1e-4
        or point.complex("r", "x")
        for at, point in rows
    ):
        grid.remarks.note(_EVEN_STEPS, changer)
    return 100 * slope


def _neutral_ratio(grid: Grid, changer: Record, rated_kv: float) -> float:
    """neutralU over ratedU. Either may be to neutral where the other is between phases."""
    stated = (changer.number("neutralU") or 0.0) * grid.units.to_kv / rated_kv or 1.0
    readings = (stated * factor for factor in (1.0, math.sqrt(3), 1 / math.sqrt(3)))
    ratio = next((ratio for ratio in readings if _NEUTRAL_RATIOS[0] < ratio < _NEUTRAL_RATIOS[1]), None)
    if ratio and math.isclose(ratio, 1.0, rel_tol=1e-3):  # Files round 4160 / √3 to 2400.
        return 1.0
    grid.remarks.note(_OWN_NEUTRAL if ratio else _ODD_NEUTRAL, changer)
    return ratio or 1.0


def _from_law(changer: Record, step: float, neutral_ratio: float, x_ohm: float) -> Tap:
    low, high, neutral = (
        changer.number("lowStep"),
        changer.number("highStep"),
        changer.required("neutralStep"),
    )
    if step == neutral and not changer.number("xMin"):
        return Tap(neutral_ratio)
    if changer.kind == "RatioTapChanger":
        return Tap(neutral_ratio + (step - neutral) * changer.required("stepVoltageIncrement") / 100)
    ratio_at = _phase_law(changer)
    furthest = max((bound - neutral for bound in (high, low) if bound is not None), default=0.0)
    ratio = ratio_at(step - neutral)
    return Tap(neutral_ratio * ratio, x=_reactance_factor(changer, ratio, ratio_at(furthest), x_ohm))


def _table(grid: Grid, changer: Record) -> Sequence[Record]:
    name = "RatioTapChangerTable" if changer.kind == "RatioTapChanger" else "PhaseTapChangerTable"
    return grid.model.referring(f"{name}Point", name, grid.model.follow(changer, name))


def _from_table(grid: Grid, changer: Record, step: float) -> Tap | None:
    """The table's row for a step, or the mean of the two around a fractional one."""
    by_step = {point.required("step"): point for point in _table(grid, changer)}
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
    r, x, g, b = (1 + value(column) / 100 for column in "rxgb")
    return Tap(ratio, r, x, g, b)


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
