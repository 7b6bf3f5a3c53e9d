"""Conducting equipment that is not understood: an error, unless it cannot change the result."""

from adapters.cim.classes import UNDERSTOOD
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

_HARMLESS = Remark(
    "warning",
    "cim_unknown_equipment",
    "hsop does not model these, but they are out of service, disconnected or beyond any supply",
)
_DIRECT_CURRENT = Remark(
    "info", "cim_direct_current", "The DC side is left out, and its converters exchange their stated power"
)
_SV_INJECTION = Remark(
    "warning",
    "cim_sv_injection",
    "The solved state balances some nodes by power that belongs to no equipment, which is left out",
)
_FIX = "Replace it by lines, switches or equivalents in the export, or set its Equipment.inService to false."


def check_unknown_equipment(grid: Grid, source_buses: list[str]) -> None:
    model, topology = grid.model, grid.topology
    for terminal in model.all("DCTerminal"):
        grid.remarks.note(_DIRECT_CURRENT, model.follow(terminal, "DCConductingEquipment") or terminal)
    for injection in model.all("SvInjection"):
        if injection.values.get("pInjection") or injection.values.get("pNetInjection"):
            grid.remarks.note(_SV_INJECTION, injection)
    unknown = [record for record in topology.ends if record.kind not in UNDERSTOOD]
    # These act on the line that they name, whether or not they have terminals.
    unknown += [record for record in model.all("Cut", "Clamp") if record not in topology.ends]
    if not unknown:
        return
    islands = grid.islands(as_given=False)
    supplied = {islands.of(bus) for bus in source_buses}

    def check(record: Record) -> None:
        touched = (record, model.follow(record, "ACLineSegment"))
        nodes = [node for part in touched if part in topology.ends for node in topology.connected_nodes(part)]
        if grid.state.in_service(record) and any(islands.of(node.id) in supplied for node in nodes):
            cause = "is conducting equipment of a class that hsop does not model, in the supplied grid."
            raise record.error("cim_unknown_equipment", cause, _FIX)
        grid.remarks.note(_HARMLESS, record)

    grid.remarks.each(unknown, check)
