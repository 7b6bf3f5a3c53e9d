"""Switches of every class, and connectors that join several nodes."""

from adapters.cim.classes import CONNECTORS, EARTHING, SWITCHES
from adapters.cim.grid import Grid
from adapters.cim.phases import phases_of
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

_EARTHING = Remark(
    "info", "cim_earthing", "These carry no current in a balanced steady state, and are left out"
)
_EARTHED = Remark(
    "warning",
    "cim_earthed",
    "These earthing switches are closed, and the plan does not know that what they earth must stay dead",
    "List the switches around the earthed part under [scope] locked.",
)


def read_switches(grid: Grid) -> None:
    grid.remarks.each(grid.equipment(*SWITCHES), lambda switch: _read_switch(grid, switch))
    grid.remarks.each(grid.model.all(*CONNECTORS), lambda connector: _read_connector(grid, connector))
    for record in grid.model.all(*EARTHING):
        grid.remarks.note(_EARTHING, record)


def _read_switch(grid: Grid, switch: Record) -> None:
    ends = grid.topology.ends[switch]
    closed = not grid.state.is_open(switch) and all(end.connected for end in ends)
    on_neutral = any(end.terminal.choice("phases") == "N" for end in ends)
    earths = switch.kind == "GroundDisconnector"
    if earths and closed and not on_neutral:
        grid.remarks.note(_EARTHED, switch)
    if earths and len(ends) == 1:
        grid.remarks.note(_EARTHING, switch)
        return
    near, far = grid.ends(switch, 2)
    phases = min(3, len(phases_of(grid, switch, "Switch", "phaseSide1")))
    limit_a = grid.limits.current_a(ends) or switch.number("ratedCurrent")
    fixed = switch.flag("locked") or earths or on_neutral or near.is_blind or far.is_blind
    fields = {
        "in_service": grid.state.in_service(switch),
        "bus": near.node.id,
        "to_bus": far.node.id,
        "closed": closed,
        "kind": SWITCHES[switch.kind],
        "switchable": False if fixed else None,
        "max_i_a": limit_a * phases / 3 if limit_a else None,
        "phases": phases,
    }
    grid.add("switches", switch, fields)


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
