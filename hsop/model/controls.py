"""Tap changers, switched banks and generators' controls, as arrays."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from hsop.model.arrays import BANK, CONTROL, COS_PHI, HOLDING, NONE, Q_OF_U, TAP, Array
from hsop.model.network import KW_PER_MW, Network
from schemas.feeder import Generator, Regulated, Transformer

Row = dict[str, Any]


def build_controls(network: Network, *, frozen: bool) -> tuple[Array, Array]:
    """The controls in service, and the points of their curves. Those that hold exactly come first."""
    points: list[tuple[float, float]] = []
    rows = [] if frozen else [*_taps(network), *_banks(network), *_generators(network, points)]
    controls = np.zeros(len(rows), CONTROL)
    for control, row in zip(controls, rows, strict=True):
        for name, value in row.items():
            control[name] = value
    return controls[np.argsort(~holds_exactly(controls), kind="stable")], np.array(points).reshape(-1, 2)


def holds_exactly(controls: Array) -> Array:
    """Which are generators with a target, or tap changers without steps."""
    return np.isin(controls["kind"], (TAP, HOLDING)) & ~controls["steps"]


def has_positions(controls: Array) -> Array:
    """Which are taps or banks."""
    return np.isin(controls["kind"], (TAP, BANK))


def reactive_limits_kvar(unit: Generator) -> tuple[float, float]:
    """The least and the most that a generator's control may set."""
    least, most = unit.min_q_kvar, unit.max_q_kvar
    return -math.inf if least is None else least, math.inf if most is None else most


def _regulated(network: Network, part: Regulated, own_bus: str) -> Row:
    return {
        "target": part.target_vm_pu,
        "half_band": part.dead_band_pu / 2,
        "given": part.position,
        "start": part.position,
        "lowest": min(part.min_position, part.position),
        "highest": max(part.max_position, part.position),
        "watched": network.bus_nodes.get(part.controlled_bus or own_bus, NONE),
    }


def _taps(network: Network) -> Iterator[Row]:
    for part in network.feeder.transformers:
        if part.target_vm_pu is not None and (edge := network.part_edges.get(part.id)) is not None:
            yield _regulated(network, part, part.to_bus) | {
                "kind": TAP,
                "element": edge,
                "node": network.ends[edge, 1],
                "step_ratio": part.tap_step_percent / 100 / getattr(part, f"{part.tap_side}_tap_ratio"),
                "direction": np.sign(part.tap_step_percent) * (1 if _holds_its_tapped_side(part) else -1),
                "on_to_side": part.tap_side == "to",
                "steps": not part.tap_continuous,
            }


def _holds_its_tapped_side(part: Transformer) -> bool:
    return (part.tap_side == "from") == (part.controlled_bus == part.from_bus)


def _banks(network: Network) -> Iterator[Row]:
    for number, bank in enumerate(network.feeder.shunts):
        if bank.target_vm_pu is not None and bank.in_service and bank.bus in network.bus_nodes:
            yield _regulated(network, bank, bank.bus) | {
                "kind": BANK,
                "element": number,
                "node": network.bus_nodes[bank.bus],
                "step_shunt": complex(bank.step_kw, -bank.step_kvar) / KW_PER_MW,
                "direction": -np.sign(bank.step_kvar),
                "steps": True,
            }


def _generators(network: Network, points: list[tuple[float, float]]) -> Iterator[Row]:
    """Appends the points of each Q(U) curve to `points`."""
    for number, unit in enumerate(network.feeder.generators):
        if not unit.in_service or unit.bus not in network.bus_nodes:
            continue
        node, (least, most) = network.bus_nodes[unit.bus], reactive_limits_kvar(unit)
        row = {"element": number, "node": node, "watched": node}
        if unit.target_vm_pu is not None:
            limits = {"lowest": least / KW_PER_MW, "highest": most / KW_PER_MW}
            yield row | limits | {"kind": HOLDING, "target": unit.target_vm_pu, "direction": 1}
        elif unit.curve_vm_pu:
            vm_pu, q_mvar = _within_limits(unit)
            points += zip(vm_pu, q_mvar, strict=True)
            yield row | {
                "kind": Q_OF_U,
                "direction": 1,
                "watched": network.bus_nodes.get(unit.controlled_bus or unit.bus, NONE),
                "lowest": q_mvar.min(),
                "highest": q_mvar.max(),
                "first_point": len(points) - len(vm_pu),
                "end_point": len(points),
                "current_share": unit.const_i_q_percent / 100,
                "impedance_share": unit.const_z_q_percent / 100,
            }
        elif unit.curve_p_kw:
            yield row | {"kind": COS_PHI}


def _within_limits(unit: Generator) -> tuple[Array, Array]:
    """The Q(U) curve in Mvar, cut off at the generator's limits, with a point wherever it meets one."""
    vm_pu, q_kvar, limits = (
        np.array(unit.curve_vm_pu),
        np.array(unit.curve_q_kvar),
        reactive_limits_kvar(unit),
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (np.array(limits)[:, None] - q_kvar[:-1]) / np.diff(q_kvar)
        meetings = (vm_pu[:-1] + shares * np.diff(vm_pu))[(shares > 0) & (shares < 1)]
    bends = np.union1d(vm_pu, meetings)
    return bends, np.clip(np.interp(bends, vm_pu, q_kvar), *limits) / KW_PER_MW
