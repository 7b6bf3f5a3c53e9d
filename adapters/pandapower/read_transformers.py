"""Reads a net's transformers, with the taps applied as pandapower applies them."""

import cmath
import math
from typing import Any

from adapters.pandapower.importer import Importer, Remark
from adapters.pandapower.read_steps import WINDINGS, steps_off_neutral, tap_factor, tap_steps, tap_table_row
from adapters.pandapower.rows import Row, RowError

TAP_IGNORED: Remark = (
    "warning",
    "tap_ignored",
    "These transformers stand off their neutral tap, but pandapower does not apply it, and nor does hsop",
    "To apply it, set tap_changer_type, tap_side and tap_step_percent; at a star point, tap_step_degree too.",
)
LEAKAGE_SPLIT: Remark = (
    "warning",
    "leakage_split",
    "Leakage impedance is split evenly between the windings, not as these transformers state",
    None,
)


def read_trafo(importer: Importer, row: Row) -> None:
    """A two-winding transformer, or several in parallel."""
    parallel, sn_mva = row.positive("parallel", 1.0), row.positive("sn_mva")
    z_percent = _short_circuit_percent(row, "")
    no_load_kva = _no_load_kva(row, sn_mva) * parallel
    taps = {"hv": 1 + 0j, "lv": 1 + 0j}
    for tap in "tap", "tap2":
        side, factor = _tap(importer, row, tap)
        taps[side] *= factor
    splits = (row.number(f"leakage_{part}_ratio_hv", 0.5) for part in ("resistance", "reactance"))
    if no_load_kva and any(split != 0.5 for split in splits):
        importer.remark(LEAKAGE_SPLIT, row)
    fields = {
        "from_bus": row.link("hv_bus").id,
        "to_bus": row.link("lv_bus").id,
        "sn_mva": sn_mva * parallel,
        "vn_from_kv": row.positive("vn_hv_kv"),
        "vn_to_kv": row.positive("vn_lv_kv"),
        "max_loading_percent": row.loading_limit_percent(),
    }
    ratio = _ratio_fields(taps["hv"], taps["lv"], row.number("shift_degree", 0.0))
    fields |= _position_fields(row, row.id)
    importer.add("transformers", row, fields | _impedance_fields(z_percent, no_load_kva) | ratio)


def read_trafo3w(importer: Importer, row: Row) -> None:
    """A three-winding transformer, as three legs around a star point at the high voltage."""
    sn_mva = {side: row.positive(f"sn_{side}_mva") for side in WINDINGS}
    z_percent = _star_percent(row, sn_mva)
    tap_side, factor = _tap(importer, row, "tap")
    at_star = row.flag("tap_at_star_point", False)
    star = f"{row.id}:star"
    legs = []
    for side in WINDINGS:
        bus = row.link(f"{side}_bus").id
        outer, inner = (1, 1 / factor) if at_star else (factor, 1)
        if side != tap_side:
            outer = inner = 1
        has_iron = side == (row.text("loss_side") or "hv")
        fields = {
            "id": f"{row.id}:{side}",
            "sn_mva": sn_mva[side],
            "vn_from_kv": row.positive("vn_hv_kv"),
            "vn_to_kv": row.positive(f"vn_{side}_kv"),
            "max_loading_percent": row.loading_limit_percent(),
        } | _impedance_fields(z_percent[side], _no_load_kva(row, sn_mva[side]) if has_iron else 0j)
        if side == "hv":
            fields |= {"from_bus": bus, "to_bus": star} | _ratio_fields(outer, inner, 0.0)
        else:
            shift_degree = row.number(f"shift_{side}_degree", 0.0)
            fields |= {"from_bus": star, "to_bus": bus} | _ratio_fields(inner, outer, shift_degree)
        legs.append(fields | _position_fields(row, f"{row.id}:{side}"))
    importer.add_inner_bus(row, star, row.link("hv_bus").positive("vn_kv"))
    for leg in legs:
        importer.add("transformers", row, leg)


def _star_percent(row: Row, sn_mva: dict[str, float]) -> dict[str, complex]:
    """pandapower states a pair's impedance on its smaller rating, under its first winding's name."""
    pairs = {
        (first, second): _short_circuit_percent(row, f"_{first}") / min(sn_mva[first], sn_mva[second])
        for first, second in (("hv", "mv"), ("mv", "lv"), ("lv", "hv"))
    }
    return {
        side: sn_mva[side] / 2 * sum(z if side in pair else -z for pair, z in pairs.items())
        for side in WINDINGS
    }


def _short_circuit_percent(row: Row, pair: str) -> complex:
    if row.flag("tap_dependent_impedance", False):
        cause = "takes its impedance from a spline, which is an object that hsop does not load"
        fix = "Enter its values in vk_percent and vkr_percent, or in net.trafo_characteristic_table."
        raise RowError("tap_dependent_impedance", cause, fix, "unsupported_equipment")
    values = tap_table_row(row) or row
    vk, vkr = values.number(f"vk{pair}_percent"), values.number(f"vkr{pair}_percent")
    if abs(vkr) > abs(vk):
        cause = f"has a resistive part of {vkr:g} %, above its short-circuit voltage of {vk:g} %"
        raise RowError(f"vkr{pair}_percent", cause, "Correct one of the two.")
    return complex(vkr, math.copysign(math.sqrt(vk**2 - vkr**2), vk))


def _no_load_kva(row: Row, sn_mva: float) -> complex:
    iron_kw, apparent_kva = row.number("pfe_kw"), 10 * row.number("i0_percent") * sn_mva
    return complex(iron_kw, math.sqrt(max(apparent_kva**2 - iron_kw**2, 0)))


def _impedance_fields(z_percent: complex, no_load_kva: complex) -> dict[str, Any]:
    return {
        "r_percent": z_percent.real,
        "x_percent": z_percent.imag,
        "iron_loss_kw": no_load_kva.real,
        "magnetising_kvar": no_load_kva.imag,
    }


def _ratio_fields(from_tap: complex, to_tap: complex, shift_degree: float) -> dict[str, Any]:
    return {
        "from_tap_ratio": abs(from_tap),
        "to_tap_ratio": abs(to_tap),
        "shift_degree": shift_degree + math.degrees(cmath.phase(from_tap) - cmath.phase(to_tap)),
    }


def _tap(importer: Importer, row: Row, tap: str) -> tuple[str, complex]:
    """The winding that a tap changer acts on, and the factor on that winding's voltage."""
    factor = tap_factor(row, tap)
    if factor is None and abs(steps_off_neutral(row, tap)) > 0:
        importer.remark(TAP_IGNORED, row)
    return (str(row.text(f"{tap}_side")), factor) if factor else ("hv", 1 + 0j)


def _position_fields(row: Row, element: str) -> dict[str, Any]:
    """The tap changer's range, where it is exact and on this transformer or leg."""
    steps = tap_steps(row)
    return steps.fields if steps and steps.even and steps.element == element else {}
