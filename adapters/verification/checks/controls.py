"""Whether taps, banks and generators stand where their controls would leave them."""

import math
from collections.abc import Iterator, Sequence

from adapters.verification.audit import Audit
from adapters.verification.physics.flows import Flows
from adapters.verification.physics.grid import Grid, State
from adapters.verification.physics.injections import (
    can_respond,
    on_curve_kvar,
    watched_bus,
    within_limits_kvar,
)
from adapters.verification.physics.regulators import is_continuous, moved, regulated_node
from schemas.feeder import Generator, Shunt, Transformer
from schemas.plan import ControlState

CONTROL_PU = 1e-5
"""How closely a control must meet its voltage."""
CONTROL_KVAR = 0.05
POSITION = 1e-6


def check_listed(grid: Grid, controls: Sequence[ControlState]) -> Iterator[str]:
    """Each entry names a control of the feeder once, with a position that it can take."""
    if len({(each.kind, each.element) for each in controls}) < len(controls):
        yield "it names a control twice"
    generators = {unit.id for unit in grid.injections.controlled.values()} if controls else set()
    for each in controls:
        part = grid.regulators.get((each.kind, each.element))
        if part and each.position is not None and each.q_kvar is None:
            yield from _check_position(part, each.position)
        elif not (
            each.kind == "generator"
            and each.element in generators
            and each.q_kvar is not None
            and each.position is None
        ):
            yield f"the feeder has no such control as it gives for {each.kind} {each.element}"


def _check_position(part: Transformer | Shunt, position: float) -> Iterator[str]:
    low, high = min(part.min_position, part.position), max(part.max_position, part.position)
    if not low - POSITION <= position <= high + POSITION:
        yield f"{part.id} stands at position {position:g}, outside its range of {low:g} to {high:g}"
    steps = (position, position - part.position, position - low, position - high)
    if not is_continuous(part) and all(abs(math.remainder(each, 1)) > POSITION for each in steps):
        yield f"{part.id} stands at {position:g}, between two positions"


def check_settled(
    audit: Audit, state: State, flows: Flows, column: int = 0, *, over_horizon: bool = False
) -> Iterator[str]:
    """No control with supply would move, but those of which the result says that they hunt.

    In a plan `over_horizon`, a control may be at rest now and hunt in another period.
    """
    grid, layout = audit.grid, flows.circuit.layout
    stepping = {key for key, part in grid.regulators.items() if not is_continuous(part)}
    if not state.hunting <= stepping:
        # Controls without steps move together, so while one finds no rest, nothing else is settled either.
        audit.admit(
            "Where a control without steps hunts, the other controls were not checked for being at rest."
        )
        return
    for key, part in grid.regulators.items():
        position = state.positions.get(key, part.position)
        surely, perhaps = (
            abs(moved(flows, part, position, wider_pu, column) - position) > POSITION
            for wider_pu in (CONTROL_PU, -CONTROL_PU)
        )
        if surely and key not in state.hunting:
            vm_pu = flows.vm_pu[regulated_node(flows, part), column]
            yield f"{part.id} leaves its bus at {vm_pu:.5f} pu, outside its dead band"
        if key in state.hunting and not (perhaps or over_horizon):
            yield f"{part.id} is said to hunt, but is at rest"
    for row, unit in grid.injections.controlled.items():
        node = grid.wiring.node_of.get(watched_bus(unit))
        if (
            node is None
            or not layout.supplied[grid.injections.nodes[row]]
            or not can_respond(flows.circuit, unit, node)
        ):
            continue
        q_kvar, vm_pu = flows.nominal_kva[row, column].imag, flows.vm_pu[node, column]
        if unit.target_vm_pu is None:
            p_kw = flows.nominal_kva[row, column].real
            yield from _check_curve(unit, p_kw, q_kvar, vm_pu)
        else:
            yield from _check_holding(unit, unit.target_vm_pu, q_kvar, vm_pu)


def _check_curve(unit: Generator, p_kw: float, q_kvar: float, vm_pu: float) -> Iterator[str]:
    wanted = [on_curve_kvar(unit, p_kw, vm_pu + shift_pu) for shift_pu in (0, -CONTROL_PU, CONTROL_PU)]
    if not min(wanted) - CONTROL_KVAR <= q_kvar <= max(wanted) + CONTROL_KVAR:
        yield f"generator {unit.id} feeds {q_kvar:.2f} kvar, where its characteristic gives {wanted[0]:.2f}"


def _check_holding(unit: Generator, target_pu: float, q_kvar: float, vm_pu: float) -> Iterator[str]:
    """Off its target, a generator must stand at the limit that keeps it from there."""
    wanted = q_kvar if abs(vm_pu - target_pu) <= CONTROL_PU else math.copysign(math.inf, target_pu - vm_pu)
    if abs(within_limits_kvar(unit, wanted) - q_kvar) > CONTROL_KVAR:
        yield (
            f"generator {unit.id} feeds {q_kvar:.2f} kvar at {vm_pu:.5f} pu, "
            f"which neither holds {target_pu:g} pu within its limits nor is the limit that stops it"
        )
