"""What the catalogue says of a line or a switch."""

from collections.abc import Iterable

from adapters.cim.model import Model
from adapters.cim.record import Record


def wire_sheets(model: Model, line: Record) -> list[Record]:
    """The datasheets of a line and of its phase conductors, by every way that CIM has to name them."""
    sheets = model.datasheets(line)
    spacing = spacing_of(model, line)
    assemblies = (*sheets, model.follow(line, "PerLengthImpedance", "WireAssemblyInfo"))
    conductors = [
        *model.referring("ACLineSegmentPhase", "ACLineSegment", line),
        *model.referring("WirePosition", "WireSpacingInfo", spacing),
        *(part for at in assemblies for part in model.referring("WirePhaseInfo", "WireAssemblyInfo", at)),
    ]
    for part in (line, *conductors):
        if "N" not in (part.choice("phase"), part.choice("phaseInfo")):
            sheets += filter(None, (model.follow(part, "WireInfo"), *model.datasheets(part)))
    return [*sheets, spacing] if spacing else sheets


def spacing_of(model: Model, line: Record) -> Record | None:
    sheets = (sheet for sheet in model.datasheets(line) if sheet.kind == "WireSpacingInfo")
    return model.follow(line, "WireSpacingInfo") or next(sheets, None)


def lowest(records: Iterable[Record], *names: str) -> float | None:
    """The lowest rating that any of them states. Exporters write zero for one that is not set."""
    values = (record.number(name) for record in records for name in names)
    return min((value for value in values if value and value > 0), default=None)


def is_overhead(sheets: list[Record]) -> bool | None:
    """Empty where the datasheets do not say."""
    if any(sheet.kind.endswith("CableInfo") or sheet.flag("isCable") for sheet in sheets):
        return False
    return any(sheet.kind == "OverheadWireInfo" or sheet.flag("isCable") is False for sheet in sheets) or None
