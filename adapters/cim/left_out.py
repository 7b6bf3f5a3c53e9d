"""What a set holds or refers to that does not reach the feeder. Nothing is left out without a finding."""

from adapters.cim.classes import INJECTIONS, UNDERSTOOD
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from schemas.wording import first_few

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
_OUT_OF_SERVICE = Remark("info", "cim_out_of_service", "These are out of service or disconnected")
_UNDEFINED = Remark(
    "warning",
    "cim_undefined_object",
    "The model refers to these, but no file defines them",
    "Add the file that does, such as the boundary set or the catalogue.",
)
# The associations without which a voltage, rating, control or impedance would be missing.
_NEEDED = frozenset(
    {"ConnectivityNodeContainer", "EquipmentContainer", "VoltageLevel", "BaseVoltage", "TransformerEnd"}
    | {"RegulatingControl", "TapChangerControl", "LoadResponse", "RatioTapChangerTable", "Terminal"}
    | {"AssetDatasheet", "AssetInfo", "WireInfo", "OperationalLimitType", "OperationalLimitSet"}
)
# The power of these is read from their connection or machine.
_UNITS = ("BatteryUnit", "PhotovoltaicUnit", "PowerElectronicsWindUnit", "GeneratingUnit")
_FIX = "Replace it by lines, switches or equivalents in the export, or set its Equipment.inService to false."


def check_references(grid: Grid) -> None:
    records = grid.model.records
    undefined: dict[str, Record] = {}
    for record in records.values():
        for name, key in record.values.items():
            if name in _NEEDED and type(key) is str and key not in records:
                missing = undefined.setdefault(key, Record(key, name, key, record.file, record.line))
                grid.remarks.note(_UNDEFINED, missing)


def report_left_out(grid: Grid) -> None:
    """Name what is out of service, the power that goes out with a bus, and the classes that were not read."""
    for equipment, ends in grid.topology.ends.items():
        if not grid.state.in_service(equipment) or (equipment.kind in INJECTIONS and not ends[0].connected):
            grid.remarks.note(_OUT_OF_SERVICE, equipment)
    out = {row.fields["id"]: row for row in grid.rows["buses"] if not row.fields.get("in_service", True)}
    for table, noun in (("loads", "load"), ("generators", "generation"), ("shunts", "shunts")):
        lost = [row for row in grid.rows[table] if row.fields["in_service"] and row.fields["bus"] in out]
        total_kw = sum(row.fields["p_kw"] for row in lost)
        buses = first_few(
            list({out[row.fields["bus"]].fields["name"] or row.fields["bus"]: 0 for row in lost})
        )
        cause = f"Buses that are out of service ({buses}) take {total_kw:.6g} kW of {noun} out with them"
        for row in lost:
            grid.remarks.note(Remark("warning", "cim_bus_out_of_service", cause), row.record)
    if unused := sorted(item for item in grid.model.unused_kinds().items() if item[0] not in _UNITS):
        classes = ", ".join(f"{kind} ({count})" for kind, count in unused)
        grid.remarks.say("info", "cim_unused_classes", f"hsop makes no use of these classes: {classes}.")


def check_unknown_equipment(grid: Grid) -> None:
    """Conducting equipment that is not understood is an error, unless it cannot change the result."""
    model, topology = grid.model, grid.topology
    for terminal in model.all("DCTerminal"):
        grid.remarks.note(_DIRECT_CURRENT, model.follow(terminal, "DCConductingEquipment") or terminal)
    for injection in model.all("SvInjection"):
        if any(injection.values.get(part + name) for part in "pq" for name in ("Injection", "NetInjection")):
            grid.remarks.note(_SV_INJECTION, injection)
    unknown = [record for record in topology.ends if record.kind not in UNDERSTOOD]
    # These act on the line that they name, whether or not they have terminals.
    unknown += [record for record in model.all("Cut", "Clamp") if record not in topology.ends]

    def check(record: Record) -> None:
        touched = (record, model.follow(record, "ACLineSegment"))
        nodes = [node for part in touched if part in topology.ends for node in topology.connected_nodes(part)]
        if grid.state.in_service(record) and any(node in grid.supply.reached for node in nodes):
            cause = "is conducting equipment of a class that hsop does not model, in the supplied grid."
            raise record.error("cim_unknown_equipment", cause, _FIX)
        grid.remarks.note(_HARMLESS, record)

    grid.remarks.each(unknown, check)
