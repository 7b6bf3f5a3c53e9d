"""Transformers, and banks of single-phase tanks and regulators, as two-winding rows."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

from adapters.cim.grid import NO_TERMINALS, Grid
from adapters.cim.phases import ALL
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.taps import control_fields
from adapters.cim.topology import Node
from adapters.cim.windings import Winding, read_windings

_UNRATED_MVA = 100.0
_UNRATED = Remark("warning", "cim_no_rating", "These transformers have no ratedS")
_BANKED = Remark(
    "info",
    "cim_bank",
    "These single-phase units are merged with those on the other phases, at the mean of their taps",
)
_COMMON_PHASE = Remark(
    "info",
    "cim_bank",
    "These carry the common phase past an open-delta bank, and count as part of it",
)


@dataclass
class _Unit:
    """A PowerTransformer with ends of its own, or a tank."""

    record: Record
    owner: Record
    windings: list[Winding]
    in_service: bool

    @property
    def phases(self) -> frozenset[str]:
        return self.windings[0].phases


def read_transformers(grid: Grid) -> None:
    """Read them after the lines, which may complete a bank."""
    units: list[_Unit] = []
    grid.remarks.each(_unit_records(grid), lambda record: units.append(_unit(grid, record)))
    banks = _banks(units)
    # A PowerTransformer whose tanks make several banks can lend its id to none of them.
    shares = Counter(bank[0].owner for bank in banks)
    grid.remarks.each(
        banks,
        lambda bank: _add_bank(grid, bank[0].owner if shares[bank[0].owner] == 1 else bank[0].record, bank),
    )
    _absorb_common_phases(grid, banks)


def _unit_records(grid: Grid) -> Iterator[Record]:
    model = grid.model
    for record in model.all("PowerTransformer"):
        has_ends = model.referring("PowerTransformerEnd", "PowerTransformer", record)
        if has_ends or not model.referring("TransformerTank", "PowerTransformer", record):
            if record in grid.topology.ends:
                yield record
            else:
                grid.remarks.note(NO_TERMINALS, record)
    yield from model.all("TransformerTank")


def _unit(grid: Grid, record: Record) -> _Unit:
    owner = grid.model.follow(record, "PowerTransformer") or record
    by_node: dict[Node, list[Winding]] = {}
    for winding in read_windings(grid, record):
        by_node.setdefault(winding.end.node, []).append(winding)
    if len(by_node) < 2:
        raise record.error("cim_terminal_count", "has all its ends at one node.", "Correct its terminals.")
    # The halves of a centre-tapped winding end at one node.
    windings = [_in_parallel(group) for group in by_node.values()]
    grid.unbalanced |= windings[0].phases != ALL
    return _Unit(record, owner, windings, grid.state.in_service(record) and grid.state.in_service(owner))


def _banks(units: list[_Unit]) -> list[list[_Unit]]:
    """Units on different phases between the same nodes. Side by side, unequal taps would fight."""
    banks: list[list[_Unit]] = []
    between: dict[object, list[list[_Unit]]] = {}
    for unit in units:
        place = (unit.in_service, *((winding.end.node, winding.end.connected) for winding in unit.windings))
        nearby = between.setdefault(place, [])
        fitting = (b for b in nearby if all(other.phases not in (ALL, unit.phases) for other in b))
        if unit.phases != ALL and (bank := next(fitting, None)):
            bank.append(unit)
        else:
            nearby.append([unit])
            banks.append(nearby[-1])
    return banks


def _in_parallel(windings: list[Winding]) -> Winding:
    """One winding for several that share the power evenly."""
    ratings = [winding.sn_mva or 0.0 for winding in windings]
    regulating = sum(bool(winding.regulators) for winding in windings)
    return replace(
        windings[0],
        phases=frozenset().union(*(winding.phases for winding in windings)),
        sn_mva=sum(ratings) if all(ratings) else None,
        tap_ratio=fmean(winding.tap_ratio for winding in windings),
        series_pu=sum(winding.series_pu for winding in windings) / len(windings) ** 2,
        shunt_pu=sum(winding.shunt_pu for winding in windings),
        # A phase that does not regulate takes no part in a step, so the step of the mean ratio is smaller.
        regulators=tuple(
            each._replace(step_percent=each.step_percent * regulating / len(windings))
            for winding in windings
            for each in winding.regulators
        ),
    )


def _add_bank(grid: Grid, record: Record, bank: list[_Unit]) -> None:
    windings = [_in_parallel(list(group)) for group in zip(*(unit.windings for unit in bank), strict=True)]
    for unit in bank[1:]:
        grid.remarks.note(_BANKED, unit.record)
    if not any(winding.sn_mva for winding in windings):
        grid.remarks.note(_UNRATED, record)
    # A single unit between two phases still carries only single-phase power.
    phases = 1 if len(bank) == 1 and bank[0].phases != ALL else min(3, len(windings[0].phases))
    shared = {"name": record.name, "in_service": bank[0].in_service, "phases": phases}
    if len(windings) == 2:
        legs = {record.id: windings}
    else:
        point = _add_star_point(grid, record, windings[0])
        legs = {w.record.id: [w, point] if w is windings[0] else [point, w] for w in windings}
    for leg_id, (near, far) in legs.items():
        real = [winding for winding in (near, far) if any(winding is other for other in windings)]
        control = control_fields(grid, leg_id, {"from": near.regulators, "to": far.regulators})
        grid.add(
            "transformers", record, {"id": leg_id, **shared, **_leg(grid, near, far, real, phases), **control}
        )
        for winding in real:
            if not winding.end.connected:
                grid.part_end(winding.end, leg_id)


def _add_star_point(grid: Grid, record: Record, first: Winding) -> Winding:
    """The bus inside a transformer of three windings or more, as an ideal winding for each leg to end in."""
    node = Node(record, vn_kv=first.rated_kv)
    grid.add("buses", record, {"vn_kv": node.vn_kv, "internal": True})
    return Winding(record, replace(first.end, node=node), first.phases, first.rated_kv, None, 0.0)


def _leg(grid: Grid, near: Winding, far: Winding, real: list[Winding], phases: int) -> dict[str, Any]:
    rating_mva = min((winding.sn_mva for winding in real if winding.sn_mva), default=None)
    sn_mva = rating_mva or _UNRATED_MVA
    percent = 100 * sn_mva * (near.series_pu + far.series_pu)
    no_load_kva = 1e3 * (near.shunt_pu + far.shunt_pu)
    limit_mva = _limit_mva(grid, real, phases, rating_mva)
    return {
        "from_bus": near.end.node.id,
        "to_bus": far.end.node.id,
        "sn_mva": sn_mva,
        "vn_from_kv": near.rated_kv,
        "vn_to_kv": far.rated_kv,
        "r_percent": percent.real,
        "x_percent": percent.imag,
        "iron_loss_kw": no_load_kva.real,
        "magnetising_kvar": no_load_kva.imag,
        "from_tap_ratio": near.tap_ratio,
        "to_tap_ratio": far.tap_ratio,
        "shift_degree": far.lag_degree - near.lag_degree,
        "max_loading_percent": limit_mva and 100 * limit_mva / sn_mva,
    }


def _limit_mva(grid: Grid, windings: list[Winding], phases: int, rating_mva: float | None) -> float | None:
    """The lowest permanent limit at any winding, else the rating, else the lowest temporary limit."""
    limits_mva = []
    for winding in (winding for winding in windings if winding.phases <= ALL):
        share = 1 / math.sqrt(3) if (phases, len(winding.phases)) == (1, 2) else phases / 3
        # A limit on current holds at the winding's rated voltage, and one on power at the nominal voltage.
        limit_a = grid.limits.current_a([winding.end], rating_mva and math.inf, share)
        if limit_a and math.isfinite(limit_a):
            limits_mva.append(math.sqrt(3) * winding.rated_kv * limit_a / 1e3)
    return min(limits_mva, default=rating_mva)


def _absorb_common_phases(grid: Grid, banks: list[list[_Unit]]) -> None:
    """In a balanced equivalent, the wire that passes an open-delta regulator would short it."""
    bridged = {
        frozenset(winding.end.node.id for winding in bank[0].windings)
        for bank in banks
        if len(bank) < 3 and bank[0].phases != ALL and bank[0].in_service
    }
    for row in (*grid.rows["branches"], *grid.rows["switches"]):
        if row.phases < 3 and row.fields.get("closed", True) and frozenset(row.buses) in bridged:
            row.fields["in_service"] = False
            grid.remarks.note(_COMMON_PHASE, row.record)
