"""Reads the controllers that set reactive power from a curve: Q(U) and cos φ(P)."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from adapters.pandapower.importer import Importer, Remark
from adapters.pandapower.rows import Row, RowError

# The sign that turns a table's power into generation.
SIGNS = {"sgen": 1, "storage": -1, "load": -1}
# A smooth curve becomes this many points, over at least these voltages.
SAMPLES, SAMPLED_PU = 201, (0.8, 1.2)
SPLINE_KINDS = ("linear", "slinear", "quadratic", "cubic")
# A saved Q model is only its name, with its setting if that is a single number.
_SAVED_MODEL = re.compile(r"(\w+)\((?:q|cosphi)=([-+.\de]+)\)")

AT_SAVED_POWER: Remark = (
    "info",
    "controller_simplified",
    "The reactive range of these generators is that at their saved active power, in all periods",
    None,
)
AREA_IGNORED: Remark = (
    "warning",
    "controller_simplified",
    "The DERControllers of these generators have a `pqv_area`, or curtail active power. hsop does neither",
    "Enter the reactive range in min_q_mvar and max_q_mvar.",
)


def read_characteristic_control(importer: Importer, controller: Row) -> None:
    """Reactive power that follows a bus's voltage, or the unit's own active power."""
    table, source = str(controller.text("output_element")), str(controller.text("input_element"))
    follows = (source, controller.text("input_variable"))
    by_voltage = follows == ("res_bus", "vm_pu")
    by_power = table == "sgen" and follows in (("sgen", "p_mw"), ("res_sgen", "p_mw"))
    if table not in SIGNS or controller.text("output_variable") != "q_mvar" or not (by_voltage or by_power):
        fix = "Run it before saving the net, to plan with the state that it gives."
        raise RowError("object", "has a curve other than Q(U) or Q(P), which hsop does not model", fix)
    curve = controller.link("characteristic_index", "characteristic").settings("object")
    points, q_mvar = _characteristic(curve, SAMPLED_PU if by_voltage else ())
    for one in controller.each_of("output_element_index"):
        unit = one.link("output_element_index", table)
        scale = 1e3 * unit.factor("scaling")
        q_kvar = [SIGNS[table] * scale * q for q in q_mvar]
        if by_voltage:
            fields = _q_of_u(points, q_kvar) | {"controlled_bus": one.link("input_element_index").id}
        elif one.number("input_element_index") == unit.index:
            fields = _q_of_p(unit, [p * (scale if source == "sgen" else 1e3) for p in points], q_kvar)
        else:
            raise RowError("object", "follows another generator's power", "Run it before saving the net.")
        if table == "load":
            _add_beside_load(importer, controller, unit, fields)
        else:
            importer.control(unit.id, fields)


def _add_beside_load(importer: Importer, controller: Row, load: Row, fields: dict[str, Any]) -> None:
    """Only generators have curves, so one without active power makes up the difference."""
    own_kvar = load.power_kva().imag * load.factor("scaling")
    fields["curve_q_kvar"] = [q_kvar + own_kvar for q_kvar in fields["curve_q_kvar"]]
    bus = load.link("bus")
    identity = {"id": f"{controller.id}:{load.id}", "bus": bus.id}
    importer.add("generators", load, identity | importer.shares_at(bus) | fields)


def read_der_controller(importer: Importer, controller: Row) -> None:
    """A static generator's Q model, whose powers are relative to the generator's `sn_mva`."""
    if controller.text("element") != "sgen":
        raise RowError("element", "sets other than static generators", "Enter the unit in net.sgen.")
    for one in controller.each_of("element_index"):
        unit = one.link("element_index", "sgen")
        scale = 1e3 * unit.factor("scaling")
        p_kw = scale * unit.number("p_mw")
        fields = _q_model(importer, _model_of(one), unit, scale * unit.positive("sn_mva"), p_kw)
        most_kva = scale * one.number("saturate_sn_mva", math.inf)
        if most_kva < math.inf:
            room_kvar = math.sqrt(max(most_kva**2 - p_kw**2, 0))
            fields |= {"min_q_kvar": -room_kvar, "max_q_kvar": room_kvar}
            importer.remark(AT_SAVED_POWER, unit)
        if one.cells.get("pqv_area") or p_kw > most_kva or (most_kva < math.inf and one.flag("q_prio", True)):
            importer.remark(AREA_IGNORED, unit)
        importer.control(unit.id, fields)


def _model_of(controller: Row) -> Row:
    saved = controller.cells.get("q_model")
    if not isinstance(saved, str):
        return controller.settings("q_model")
    if found := _SAVED_MODEL.fullmatch(saved):
        return controller.with_cells(**{"class": found[1], "q_pu": found[2], "cosphi": found[2]})
    fix = "Pass the net from Python, or state the curve with a CharacteristicControl, which is saved whole."
    raise RowError(
        "object", f"has a {saved[:40]} whose curve is missing, since pandapower does not save it", fix
    )


def _q_model(importer: Importer, model: Row, unit: Row, sn_kva: float, p_kw: float) -> dict[str, Any]:
    match kind := model.text("class"):
        case "QModelQVCurve":
            vm_pu, q_pu = _points(model.settings("qv_curve"), "vm_points_pu", "q_points_pu")
            return _q_of_u(vm_pu, [sn_kva * q for q in q_pu])
        case "QModelCosphiPCurve":
            p_pu, cos_phi = _points(model.settings("cosphi_p_curve"), "p_points_pu", "cosphi_points")
            return {"curve_p_kw": [sn_kva * p for p in p_pu], "curve_cos_phi": cos_phi}
        case "QModelCosphiVCurve":
            vm_pu, cos_phi = _points(model.settings("cosphi_v_curve"), "vm_points_pu", "cosphi_points")
            sampled_pu = sorted({*vm_pu, *np.linspace(vm_pu[0], vm_pu[-1], SAMPLES).round(9).tolist()})
            importer.remark(AT_SAVED_POWER, unit)
            return _q_of_u(sampled_pu, [p_kw * q_over_p(vm, vm_pu, cos_phi) for vm in sampled_pu])
        case "QModelCosphiPQ" | "QModelCosphiP":
            if not 0 < abs(factor := model.number("cosphi")) <= 1:
                raise RowError("cosphi", f"has {factor:g}", "Enter a power factor from -1 to 1.")
            # The second takes the active power for the apparent power.
            factor = factor if kind == "QModelCosphiPQ" else math.copysign((2 - factor**2) ** -0.5, factor)
            return {"curve_p_kw": [p_kw], "curve_cos_phi": [factor]}
        case "QModelConstQ" | "QModelCosphiSn":
            return _q_of_u([1.0], [sn_kva * model.number("q_pu" if kind == "QModelConstQ" else "cosphi")])
    raise RowError("object", "has no Q model that hsop knows", "Run it before saving the net.")


def q_over_p(at: float, points: Sequence[float], cos_phi: Sequence[float]) -> float:
    """Reactive over active power on a curve of power factors, which changes sign by way of 1."""
    through_one = float(np.interp(at, points, [factor + 2 * (factor < 0) for factor in cos_phi]))
    return math.tan(math.acos(max(-1, through_one - 2 * (through_one > 1))))


def _q_of_u(vm_pu: list[float], q_kvar: list[float]) -> dict[str, Any]:
    points = [(vm, q) for vm, q in zip(vm_pu, q_kvar, strict=True) if vm > 0]
    if len(points) < len(vm_pu):
        points = sorted({(1e-3, float(np.interp(1e-3, vm_pu, q_kvar))), *points})
    return {"curve_vm_pu": [vm for vm, _ in points], "curve_q_kvar": [q for _, q in points]}


def _q_of_p(unit: Row, p_kw: list[float], q_kvar: list[float]) -> dict[str, Any]:
    """The power factor along a curve of reactive power, exact at its points and at the present power."""
    now_kw = 1e3 * unit.number("p_mw") * unit.factor("scaling")
    if now_kw <= 0 and np.interp(now_kw, p_kw, q_kvar):
        cause = "sets reactive power where there is no active power"
        raise RowError("object", cause, "Run it before saving the net.")
    between = np.linspace(0, 2 * max(p_kw[-1], now_kw), SAMPLES).round(6).tolist()
    sampled_kw = sorted(p for p in {*p_kw, now_kw, *between} if p > 0)
    pairs = zip(sampled_kw, np.interp(sampled_kw, p_kw, q_kvar).tolist(), strict=True)
    return {
        "curve_p_kw": sampled_kw,
        "curve_cos_phi": [p / math.hypot(p, q) * (-1 if q < 0 else 1) for p, q in pairs],
    }


def _characteristic(curve: Row, span: Sequence[float]) -> tuple[list[float], list[float]]:
    """The points between which a curve is straight. A spline also runs on beyond its own, over `span`."""
    if curve.text("class") not in ("Characteristic", "SplineCharacteristic"):
        raise RowError("object", "has a kind of curve that hsop does not know", "Use a Characteristic.")
    x, y = _points(curve, "x_vals", "y_vals")
    if curve.text("class") == "Characteristic":
        return x, y
    from scipy.interpolate import PchipInterpolator, make_interp_spline

    kind, ends = curve.text("kind") or "quadratic", [*x, *span]
    sampled = np.linspace(min(ends), max(ends), SAMPLES)
    try:
        if curve.text("interpolator_kind") == "Pchip":
            return sampled.tolist(), PchipInterpolator(x, y)(sampled).tolist()
        return sampled.tolist(), make_interp_spline(x, y, max(1, SPLINE_KINDS.index(kind)))(sampled).tolist()
    except ValueError:
        raise RowError("object", "has a spline that cannot be worked out", "Use a Characteristic.") from None


def _points(curve: Row, x_name: str, y_name: str) -> tuple[list[float], list[float]]:
    x, y = curve.numbers(x_name), curve.numbers(y_name)
    if not x or len(x) != len(y) or any(after < before for before, after in pairwise(x)):
        raise RowError(x_name, "has points that do not pair up or rise", "List them in rising order.")
    # A jump becomes a ramp too steep to tell from one.
    for at in range(1, len(x)):
        x[at] = max(x[at], x[at - 1] + 1e-9)
    return x, y
