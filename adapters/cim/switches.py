"""Switches of every class, and connectors that join several nodes."""

from adapters.cim.classes import CONNECTORS, EARTHING, SWITCHES
from adapters.cim.datasheets import lowest
from adapters.cim.grid import Grid
from adapters.cim.phases import current_share, phases_of
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

_EARTHING = Remark(
    "info", "cim_earthing", "These carry no current in a balanced steady state, and are left out"
)
# Less than this, or than the rated current, is what a switch breaks in normal service.
_LEAST_FAULT_RATING_A = 1000
_NO_FAULT_RATING = Remark(
    "info",
    "cim_no_fault_rating",
    "These switches have a breakingCapacity of no more than a load current, which is no fault rating",
)


def read_switches(grid: Grid) -> None:
    grid.remarks.each(grid.equipment(*SWITCHES), lambda switch: _read_switch(grid, switch))
    grid.remarks.each(grid.model.all(*CONNECTORS), lambda connector: _read_connector(grid, connector))
    for record in grid.model.all(*EARTHING):
        grid.remarks.note(_EARTHING, record)


def _read_switch(grid: Grid, switch: Record) -> None:
    ends = grid.topology.ends[switch]
    closed = not grid.state.is_open(switch) and all(end.connected for end in ends)
    earths = switch.kind == "GroundDisconnector"
    on_neutral = any(end.is_neutral for end in ends)
    if on_neutral or (earths and len(ends) == 1):
        grid.remarks.note(_EARTHING, switch)
    if earths and len(ends) == 1:
        return
    near, far = grid.ends(switch, 2)
    phases = phases_of(grid, switch, "Switch", "phaseSide1")
    sheets = grid.model.datasheets(switch)
    rated_a = lowest(
        (switch, *sheets, *grid.model.referring("SwitchPhase", "Switch", switch)), "ratedCurrent"
    )
    off_load = any(sheet.flag("loadBreak") is False for sheet in sheets)
    fixed = switch.flag("locked") or earths or on_neutral or off_load or near.is_blind or far.is_blind
    fields = {
        "in_service": grid.state.in_service(switch) and not on_neutral,
        "bus": near.node.id,
        "to_bus": far.node.id,
        "closed": closed,
        "kind": SWITCHES[switch.kind],
        "switchable": False if fixed else None,
        "tagged_out": bool(switch.flag("locked")),
        "remote": any(sheet.flag("remote") for sheet in sheets),
        "max_i_a": grid.limits.current_a(ends, rated_a, current_share(grid, switch, phases)),
        "short_circuit_ka": _fault_rating_ka(grid, switch, sheets, rated_a),
        "phases": min(3, len(phases)),
    }
    grid.add("switches", switch, fields)


def _fault_rating_ka(grid: Grid, switch: Record, sheets: list[Record], rated_a: float | None) -> float | None:
    breaking_a = lowest((switch, *sheets), "breakingCapacity")
    if breaking_a and breaking_a <= max(_LEAST_FAULT_RATING_A, rated_a or 0.0):
        grid.remarks.note(_NO_FAULT_RATING, switch)
        breaking_a = None
    rating_a = min(filter(None, (breaking_a, lowest(sheets, "withstandCurrent"))), default=None)
    return rating_a and rating_a / 1e3


def _read_connector(grid: Grid, connector: Record) -> None:
    """A busbar or junction with terminals at several nodes joins them, as jumpers would."""
    ends = [end for end in grid.topology.ends.get(connector, ()) if end.connected and not end.is_blind]
    for end in ends[1:]:
        if end.node is not ends[0].node:
            fields = {
                "name": connector.name,
                "in_service": grid.state.in_service(connector),
                "bus": ends[0].node.id,
                "to_bus": end.node.id,
                "kind": "jumper",
                "switchable": False,
            }
            grid.add("switches", end.terminal, fields)
