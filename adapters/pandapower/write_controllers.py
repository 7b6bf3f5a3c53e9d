"""Gives a net pandapower's own controllers for a feeder's controls. None is copied from an input file."""

import math
from itertools import pairwise

import numpy as np
from pandapower import control

from adapters.pandapower.busbars import Groups, busbars
from adapters.pandapower.net import Net
from adapters.pandapower.read_curves import SAMPLES, SIGNS, q_over_p
from adapters.pandapower.read_steps import WINDINGS
from adapters.pandapower.write_rows import RowWriter
from adapters.pandapower.write_steps import step_of
from schemas.feeder import Feeder, Generator, Shunt, Transformer

# pandapower's default of 1e-3 would let a continuous tap or a curve rest visibly off its target.
TOLERANCE = 1e-6


def add_controllers(net: Net, feeder: Feeder, writer: RowWriter) -> None:
    """The net has been made from the writer's document."""
    joined = busbars(writer.document)
    for transformer in feeder.transformers:
        if transformer.target_vm_pu and (row := writer.row_of(transformer)):
            _control_tap(
                net, transformer, *row, writer.bus(transformer.controlled_bus or transformer.to_bus), joined
            )
    for shunt in feeder.shunts:
        if shunt.target_vm_pu and (row := writer.row_of(shunt)):
            _control_shunt(net, shunt, row[1], writer.bus(shunt.controlled_bus or shunt.bus))
    for unit in feeder.generators:
        if (unit.curve_vm_pu or unit.curve_p_kw) and (row := writer.row_of(unit)):
            _follow_curve(net, unit, *row, writer.bus(unit.controlled_bus or unit.bus))


def _control_tap(net: Net, part: Transformer, table: str, index: int, bus: int, joined: Groups) -> None:
    row, target_pu = net[table].loc[index], float(part.target_vm_pu or 0)
    sides = [side for side in WINDINGS if joined.of(row.get(f"{side}_bus")) == joined.of(bus)]
    if not sides:
        # pandapower's tap controllers see only the transformer's own buses, so just hsop will read this.
        settings = part.model_dump(include={"target_vm_pu", "dead_band_pu", "tap_continuous"})
        for column, value in (settings | {"controlled_bus": bus}).items():
            net[table].loc[index, column] = value
    elif part.tap_continuous:
        bounded = bool(row.tap_min <= part.min_position and part.max_position <= row.tap_max)
        control.ContinuousTapControl(
            net, index, target_pu, TOLERANCE, sides[-1], table, check_tap_bounds=bounded
        )
    else:
        half_pu = part.dead_band_pu / 2
        control.DiscreteTapControl(net, index, target_pu - half_pu, target_pu + half_pu, sides[-1], table)


def _control_shunt(net: Net, shunt: Shunt, index: int, bus: int) -> None:
    controller = control.DiscreteShuntController(net, index, shunt.target_vm_pu, bus, shunt.dead_band_pu / 2)
    controller.step_min = step_of(shunt, shunt.min_position)


def _follow_curve(net: Net, unit: Generator, table: str, index: int, bus: int) -> None:
    kw_per_mw = 1e3 * (net[table].at[index, "scaling"] or 1)
    if unit.curve_vm_pu:
        source = "res_bus", "vm_pu", bus
        points, q_kvar = _within_limits(unit, list(unit.curve_vm_pu), list(unit.curve_q_kvar))
    else:
        source = table, "p_mw", index
        between = np.linspace(0, 2 * max(unit.curve_p_kw[-1], unit.p_kw), SAMPLES).round(6).tolist()
        p_kw = sorted({*unit.curve_p_kw, unit.p_kw, *between})
        q_kvar = [p * q_over_p(p, unit.curve_p_kw, unit.curve_cos_phi) for p in p_kw]
        p_kw, q_kvar = _within_limits(unit, p_kw, q_kvar)
        points = [p / kw_per_mw for p in p_kw]
    curve = control.Characteristic(net, points, [SIGNS[table] * q / kw_per_mw for q in q_kvar])
    control.CharacteristicControl(net, table, "q_mvar", index, *source, curve.index, tol=TOLERANCE)


def _within_limits(
    unit: Generator, points: list[float], q_kvar: list[float]
) -> tuple[list[float], list[float]]:
    """A curve cut off at the generator's reactive limits, with a point wherever it meets one."""
    least = -math.inf if unit.min_q_kvar is None else unit.min_q_kvar
    most = math.inf if unit.max_q_kvar is None else unit.max_q_kvar
    crossings = (
        x0 + (x1 - x0) * (limit - q0) / (q1 - q0)
        for (x0, q0), (x1, q1) in pairwise(zip(points, q_kvar, strict=True))
        for limit in (least, most)
        if min(q0, q1) < limit < max(q0, q1)
    )
    finer = sorted({*points, *crossings})
    return finer, np.clip(np.interp(finer, points, q_kvar), least, most).tolist()
