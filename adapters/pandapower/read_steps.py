"""Reads the positions of tap changers and switched shunts, and what one step does."""

import cmath
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from adapters.pandapower.rows import Row, RowError

WINDINGS = ("hv", "mv", "lv")


class Steps(NamedTuple):
    """A tap changer or a switched shunt in hsop's terms, where every step is like every other."""

    element: str
    """The id of the transformer, leg or shunt."""
    fields: dict[str, Any]
    even: bool
    """Whether that is exact. If not, it is exact at the present position, and takes the mean step."""


def tap_table_row(row: Row) -> Row | None:
    """The ratio and impedance at a transformer's position, if a table gives them."""
    if row.flag("tap_dependency_table", False):
        return row.characteristic("trafo_characteristic_table", "tap_pos")
    return None


def tap_factor(row: Row, tap: str = "tap") -> complex | None:
    """The factor on the voltage of the tapped winding, or None if pandapower applies no tap."""
    if row.text(f"{tap}_side") not in (WINDINGS if row.table == "trafo3w" else ("hv", "lv")):
        return None
    if tap == "tap" and (values := tap_table_row(row)):
        return cmath.rect(values.positive("voltage_ratio"), math.radians(values.number("angle_deg")))
    steps = steps_off_neutral(row, tap)
    return _stepped_factor(row, tap, steps) if math.isfinite(steps) else None


def steps_off_neutral(row: Row, tap: str) -> float:
    """NaN if the row does not say."""
    return row.number(f"{tap}_pos", math.nan) - row.number(f"{tap}_neutral", math.nan)


def _stepped_factor(row: Row, tap: str, steps: float) -> complex | None:
    kind = row.text(f"{tap}_changer_type")
    change = steps * row.number(f"{tap}_step_percent", 0.0) / 100
    step_radian = math.radians(row.number(f"{tap}_step_degree", 0.0))
    at_star = row.flag("tap_at_star_point", False)
    if kind in ("Ratio", "Symmetrical"):
        if at_star and row.cells.get("tap_step_degree") is None:
            return None
        if (factor := 1 + cmath.rect(change, step_radian)).real <= 0:
            raise RowError(
                f"{tap}_pos", "has a tap that leaves no voltage", "Check the position and the step."
            )
        return factor
    if kind != "Ideal":
        return None
    if steps and (at_star or (change and step_radian) or abs(change) > 2):
        cause = "is an ideal phase shifter whose shift cannot be worked out"
        raise RowError(
            f"{tap}_changer_type", cause, f"Give only {tap}_step_degree, away from the star point."
        )
    return cmath.rect(1, steps * step_radian or 2 * math.asin(change / 2))


def tap_steps(row: Row) -> Steps | None:
    """A transformer's first tap changer, or None if moving it changes no voltage."""
    side, at_star = row.text("tap_side"), row.flag("tap_at_star_point", False)
    position = row.number("tap_pos", row.number("tap_neutral", math.nan))
    second = abs(tap_factor(row, "tap2") or 1) if row.text("tap2_side") == side else 1

    def ratio_at(position: float) -> complex:
        factor = tap_factor(row.with_cells(tap_pos=position)) or 1
        return second * (1 / factor if at_star else factor)

    limits = row.number("tap_min", math.nan), row.number("tap_max", math.nan)
    if not (found := _mean_step(lambda at: abs(ratio_at(at)), position, *limits)):
        return None
    step, fields, even = found
    even &= not row.flag("tap_dependency_table", False)
    even &= all(abs(ratio_at(fields[end]).imag) < 1e-9 for end in ("min_position", "max_position"))
    fields |= {
        "tap_side": "from" if (side == "hv") != at_star else "to",
        "tap_step_percent": round(100 * step.real, 10),
    }
    return Steps(f"{row.id}:{side}" if row.table == "trafo3w" else row.id, fields, even)


def shunt_kva(row: Row) -> complex:
    """What a shunt takes at its present step and its bus's nominal voltage."""
    values, steps = row, row.factor("step")
    if row.flag("step_dependency_table", False):
        values, steps = row.characteristic("shunt_characteristic_table", "step"), 1
    bus_kv = row.link("bus").positive("vn_kv")
    return steps * values.power_kva() * (bus_kv / row.positive("vn_kv", bus_kv)) ** 2


def shunt_steps(row: Row) -> Steps | None:
    """A shunt's sections, or None if switching them changes nothing."""

    def power_at(step: float) -> complex:
        return shunt_kva(row.with_cells(step=step)) if step else 0j

    if not (found := _mean_step(power_at, row.factor("step"), 0, row.number("max_step", 1.0))):
        return None
    step_kva, fields, even = found
    even &= not row.flag("step_dependency_table", False)
    return Steps(row.id, fields | {"step_kw": step_kva.real, "step_kvar": step_kva.imag}, even)


def _mean_step(
    value_at: Callable[[float], complex], position: float, lowest: float, highest: float
) -> tuple[complex, dict[str, Any], bool] | None:
    """The mean change from one position to the next, the range, and whether all steps are alike."""
    if not (lowest < highest and math.isfinite(position)):
        return None
    lowest, highest = min(lowest, position), max(highest, position)
    # A range that cannot be worked out matters only to a controller, which then gets a finding.
    with suppress(RowError):
        first = value_at(lowest)
        step = (value_at(highest) - first) / (highest - lowest)
        if abs(step) > 1e-12:
            between = (position, min(lowest + 1, highest))
            even = all(abs(value_at(at) - first - (at - lowest) * step) < 1e-7 * abs(step) for at in between)
            return step, {"position": position, "min_position": lowest, "max_position": highest}, even
    return None
