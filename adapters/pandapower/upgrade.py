"""Brings the tables of pandapower 2 to the form of pandapower 3."""

import json

from adapters.pandapower.document import Cells, Document


def upgrade(document: Document) -> None:
    """Change the document in place. One that is up to date stays as it is."""
    for table in "trafo", "trafo3w":
        for cells in document.rows(table).values():
            _name_tap_changer(cells, "tap")
            _name_tap_changer(cells, "tap2")
    for cells in document.rows("load").values():
        for share in "const_z", "const_i":
            if f"{share}_percent" in cells:
                percent = cells.pop(f"{share}_percent")
                cells.setdefault(f"{share}_p_percent", percent)
                cells.setdefault(f"{share}_q_percent", percent)
    places = document.rows("bus_geodata")
    for index, cells in document.rows("bus").items():
        point = [places.get(index, {}).get(axis) for axis in "xy"]
        if None not in point and not cells.get("geo"):
            cells["geo"] = json.dumps({"coordinates": point, "type": "Point"})
    for table in "bus_geodata", "line_geodata":
        document.tables.pop(table, None)


def _name_tap_changer(cells: Cells, tap: str) -> None:
    if f"{tap}_pos" not in cells or f"{tap}_changer_type" in cells:
        return
    shifts_only = cells.pop(f"{tap}_phase_shifter", False)
    if cells.get(f"{tap}_step_percent"):
        cells[f"{tap}_changer_type"] = "Ideal" if shifts_only else "Ratio"
    else:
        cells[f"{tap}_changer_type"] = "Ideal" if shifts_only and cells.get(f"{tap}_step_degree") else None
