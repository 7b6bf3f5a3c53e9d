"""How a machine, inverter or compensator sets its reactive power: to hold a voltage, or along a curve."""

import math
from typing import Any

import numpy as np

from adapters.cim.controls import UnmodelledError, target_pu, voltage_target
from adapters.cim.datasheets import lowest
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import End

Fields = dict[str, Any]

# A curve of Q(P) is straight between its points and one of cos φ(P) is not, so the latter needs more.
_SAMPLED_POWERS_PU = np.linspace(0.05, 1, 20)
_VOLT_WATT = Remark(
    "warning", "cim_volt_watt", "These inverters curtail at high voltage, but are held at their stated power"
)


def regulates(grid: Grid, record: Record) -> bool:
    """Whether anything but its stated value sets its reactive power."""
    return bool(grid.state.control(record) or _own_target(record) is not None or _mode(grid, record))


def reactive_control(grid: Grid, end: End, p_kw: float) -> Fields:
    """The control fields of a generator that `regulates`. They are empty if it has to stay as stated."""
    record = end.equipment
    try:
        limits = _limits_kvar(grid, end, p_kw)
        mode = _mode(grid, record)
        fields = _curve(grid, end, mode, limits, p_kw) if mode else _holding(grid, end, limits)
    except UnmodelledError as reason:
        cause = f"These regulate, but in every plan keep their present reactive power, since {reason}"
        grid.remarks.note(Remark("warning", "voltage_control", cause), record)
        return {}
    low, high = (limit if math.isfinite(limit) else None for limit in limits)
    return fields | {"min_q_kvar": low, "max_q_kvar": high}


def check_curtailment(grid: Grid, record: Record) -> None:
    if _enabled(grid, record, "VoltWattSettings"):
        grid.remarks.note(_VOLT_WATT, record)


def _own_target(record: Record) -> float | None:
    """The target of the classes that need no RegulatingControl, if they regulate."""
    if record.flag("regulationStatus"):
        return record.number("regulationTarget") or 0.0
    if record.choice("qPccControl") == "voltagePcc":
        return record.number("targetUpcc") or 0.0
    by_itself = "RegulatingControl" not in record.values and record.flag("controlEnabled") is not False
    if by_itself and record.choice("sVCControlMode") == "voltage":
        return record.number("voltageSetPoint") or 0.0
    return None


def _enabled(grid: Grid, record: Record, *kinds: str) -> Record | None:
    """The first of these IEEE 1547 functions that is on."""
    controllers = (
        der for der in grid.model.linked(record, "Controllers") if der.flag("enabled") is not False
    )
    modes = (
        m for der in controllers for kind in kinds for m in grid.model.referring(kind, "DERIEEEType1", der)
    )
    return next((mode for mode in modes if mode.flag("enabled")), None)


def _mode(grid: Grid, record: Record) -> Record | None:
    return _enabled(grid, record, "VoltVarSettings", "WattVarSettings", "ConstantPowerFactorSettings")


def _limits_kvar(grid: Grid, end: End, p_kw: float) -> tuple[float, float]:
    """From a capability curve, else minQ and maxQ, else what the rating leaves beside the active power."""
    record, model, to_kva = end.equipment, grid.model, grid.units.to_kva
    names = ("InitialReactiveCapabilityCurve", "ReactiveCapabilityCurve", "CapabilityCurve")
    curve = next(filter(None, (model.follow(record, name) for name in names)), None)
    if points := model.referring("CurveData", "Curve", curve):
        rows = sorted([to_kva * point.required(f"{at}value") for at in ("x", "y1", "y2")] for point in points)
        powers, lows, highs = zip(*rows, strict=True)
        low, high = float(np.interp(p_kw, powers, lows)), float(np.interp(p_kw, powers, highs))
    elif record.kind == "StaticVarCompensator":
        ohms = (record.number("inductiveRating"), record.number("capacitiveRating"))
        taken, high = (1e3 * end.node.vn_kv**2 / abs(ohm) if ohm else 0.0 for ohm in ohms)
        low = -taken
    else:
        rated_kva = to_kva * (lowest([record], "ratedS") or math.inf)
        spare_kvar = math.sqrt(max(rated_kva**2 - p_kw**2, 0.0))
        least, most = record.number("minQ"), record.number("maxQ")
        low, high = (
            -spare_kvar if least is None else to_kva * least,
            spare_kvar if most is None else to_kva * most,
        )
    if low >= high:
        raise UnmodelledError("their reactive limits leave no range")
    return low, high


def _holding(grid: Grid, end: End, limits_kvar: tuple[float, float]) -> Fields:
    record, node = end.equipment, end.node
    if (own := _own_target(record)) is not None:
        vm_pu = target_pu(grid, record, own, node)
    else:
        node, vm_pu, *_ = voltage_target(grid, record, node)
    # A compensator's slope is the voltage that it gives up for each unit of reactive power.
    slope_pu = (lowest([record], "slope") or 0.0) * grid.units.to_kv / grid.units.to_kva / node.vn_kv
    if slope_pu:
        curve = [(vm_pu - slope_pu * q_kvar, q_kvar) for q_kvar in limits_kvar]
        return _voltage_curve(curve) | {"controlled_bus": node.id}
    if grid.switched_together.of(node.id) != grid.switched_together.of(end.node.id):
        raise UnmodelledError("they hold the voltage of another bus than their own")
    return {"target_vm_pu": vm_pu}


def _curve(grid: Grid, end: End, mode: Record, limits_kvar: tuple[float, float], p_kw: float) -> Fields:
    """An IEEE 1547 function, whose points are per unit."""
    record = end.equipment
    rated_kva = grid.units.to_kva * (lowest([record], "ratedS") or 0.0)
    if not rated_kva:
        raise UnmodelledError("they have no ratedS to scale their curve")
    if mode.kind == "ConstantPowerFactorSettings":
        sign = -1 if mode.choice("constantPowerFactorExcitationKind") == "abs" else 1
        cos_phi = sign * abs(mode.required("powerFactor"))
        if not 0 < abs(cos_phi) <= 1:
            raise mode.error(
                "bad_value", "has no power factor between 0 and 1.", "Correct it.", "powerFactor"
            )
        return {"curve_p_kw": (0.0, rated_kva), "curve_cos_phi": (cos_phi, cos_phi)}
    if mode.kind == "WattVarSettings":
        units = grid.model.referring("PhotovoltaicUnit", "PowerElectronicsConnection", record)
        peak_kw = grid.units.to_kva * sum(unit.number("maxP") or 0.0 for unit in units) or rated_kva
        powers_kw = [peak_kw * mode.required(f"curveP{at}gen") for at in "123"]
        q_kvar = _scaled_kvar([mode.required(f"curveQ{at}gen") for at in "123"], rated_kva, limits_kvar)
        return _power_factor_curve(powers_kw, q_kvar, [*(peak_kw * _SAMPLED_POWERS_PU), *powers_kw, p_kw])
    if mode.flag("vRefAutoModeEnabled"):
        raise UnmodelledError("their Q(U) curve follows a moving average of the voltage")
    shift_pu = (mode.number("vRef") or 1.0) - 1
    vm_pu = [mode.required(f"curveV{at}") + shift_pu for at in "1234"]
    q_pu = [mode.required(f"curveQ{at}") for at in "1234"]
    if q_pu[3] > 0:  # The standard lets the absorbing half of the curve go without signs.
        q_pu[2:] = -q_pu[2], -q_pu[3]
    signal = grid.model.follow(mode, "DERIEEEType1", "RemoteInputSignal", "Terminal")
    sensed = grid.topology.end_of.get(signal.key) if signal else None
    curve = list(zip(vm_pu, _scaled_kvar(q_pu, rated_kva, limits_kvar), strict=True))
    return _voltage_curve(curve) | {"controlled_bus": sensed and sensed.node.id}


def _scaled_kvar(q_pu: list[float], rated_kva: float, limits_kvar: tuple[float, float]) -> list[float]:
    """IEEE 1547 relates Q to the rating, and CIM to the reactive limits. A curve past the limits is CIM's."""
    low, high = limits_kvar
    if all(1.01 * low <= rated_kva * q <= 1.01 * high for q in q_pu):
        return [rated_kva * q for q in q_pu]
    return [abs(q) * (high if q > 0 else low) for q in q_pu]


def _voltage_curve(points: list[tuple[float, float]]) -> Fields:
    curve = dict(sorted(points))
    if len(curve) < 2 or not all(0 < vm_pu < 2 for vm_pu in curve):
        raise UnmodelledError("their Q(U) curve has no usable voltages")
    return {"curve_vm_pu": tuple(curve), "curve_q_kvar": tuple(curve.values())}


def _power_factor_curve(p_kw: list[float], q_kvar: list[float], samples_kw: list[float]) -> Fields:
    if min(q_kvar) < 0 < max(q_kvar) or p_kw != sorted(p_kw) or p_kw[-1] <= 0:
        raise UnmodelledError("their Q(P) curve changes sign or is out of order")
    powers_kw = np.unique([round(power, 6) for power in samples_kw if power > 1e-6])
    cos_phi = powers_kw / np.hypot(powers_kw, np.interp(powers_kw, p_kw, q_kvar))
    signed = -cos_phi if min(q_kvar) < 0 else cos_phi
    return {"curve_p_kw": tuple(powers_kw.tolist()), "curve_cos_phi": tuple(signed.tolist())}
