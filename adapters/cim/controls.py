"""What a control is set to, and the steps in which tap changers and shunts follow it."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

from adapters.cim.datasheets import lowest
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.state import Setpoint
from adapters.cim.topology import Node

_TARGETS_PU = (0.8, 1.2)
_NO_BAND = Remark(
    "warning",
    "cim_dead_band_assumed",
    "These move in steps but have no targetDeadband, so it is taken as one tap step, or 0.02 pu for a shunt",
)


class UnmodelledError(Exception):
    """A control that the feeder cannot hold. Its text ends the phrase 'held, since ...'."""


class Target(NamedTuple):
    """A voltage to hold."""

    node: Node
    vm_pu: float
    dead_band_pu: float = 0.0
    continuous: bool = False


class Stepper(NamedTuple):
    """A tap changer or a shunt, or one phase of either."""

    record: Record
    name: str
    """The SSH property that holds its position."""
    position: float
    low: float
    high: float


def voltage_target(grid: Grid, equipment: Record, own: Node) -> Target:
    """The setting of a control that is on. Raises UnmodelledError."""
    control = grid.state.voltage_control(equipment)
    if control is None:
        other_mode = grid.state.control(equipment)
        raise UnmodelledError(
            "they control something other than voltage" if other_mode else "they name no control"
        )
    if control.flag("lineDropCompensation") and control.complex("lineDropR", "lineDropX"):
        raise UnmodelledError("hsop does not model their line drop compensation")
    end = grid.topology.end_of.get(control.values.get("Terminal", ""))
    node = end.node if end else own
    if node not in grid.supply.reached and own in grid.supply.reached:
        raise UnmodelledError("the node that they control can have no supply")
    value = control.number("targetValue") or 0.0
    vm_pu = target_pu(grid, equipment, value, node)
    if control.flag("discrete") is False:
        return Target(node, vm_pu, continuous=True)
    return Target(node, vm_pu, abs(control.number("targetDeadband") or 0.0) * vm_pu / value)


def target_pu(grid: Grid, equipment: Record, value: float, node: Node) -> float:
    """A target may be between phases or to neutral, and on either side of a voltage transformer."""
    ratio = lowest((equipment, *grid.model.datasheets(equipment)), "ptRatio") or 1.0
    for factor in (1.0, math.sqrt(3), ratio, ratio * math.sqrt(3)):
        if vm_pu := grid.units.per_unit(value * factor, node.vn_kv, _TARGETS_PU):
            return vm_pu
    raise UnmodelledError("they have no target near the nominal voltage")


def stepped_fields(
    grid: Grid, key: tuple[str, str], target: Target, steppers: Sequence[Stepper], usual_band_pu: float
) -> dict[str, Any]:
    """The fields of `Regulated`. The phases of a bank move together, so each limits the range of all."""
    position = steppers[0].position if len(steppers) == 1 else round(fmean(s.position for s in steppers))
    grid.state.setpoints[key] = [Setpoint(s.record, s.name, s.position - position, 1.0) for s in steppers]
    assumed = not (target.dead_band_pu or target.continuous)
    if assumed:
        grid.remarks.note(_NO_BAND, steppers[0].record)
    return {
        "target_vm_pu": target.vm_pu,
        "dead_band_pu": usual_band_pu if assumed else target.dead_band_pu,
        "controlled_bus": target.node.id,
        "position": position,
        "min_position": position + min(0.0, max(s.low - s.position for s in steppers)),
        "max_position": position + max(0.0, min(s.high - s.position for s in steppers)),
    }
