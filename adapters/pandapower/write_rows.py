"""Adds a feeder's elements to the tables of a pandapower net."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from adapters.pandapower.document import Document
from adapters.pandapower.net import Columns, least_impedance_pu, line_columns, power_columns, trafo_columns
from schemas.feeder import Element, Feeder, Switch, SwitchKind

SWITCH_TYPES: dict[SwitchKind, str | None] = {
    "breaker": "CB",
    "recloser": "CB",
    "load_break": "LBS",
    "sectionaliser": "LBS",
    "switch": None,
    "disconnector": "DS",
    "fuse": "fuse",
    "jumper": "DS",
}


class RowWriter:
    """Appends rows to a document. Each carries its element's id in the column `hsop_id`."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.index_of: dict[tuple[str, str], int] = {
            ("bus", str(index)): index for index in document.rows("bus")
        }

    def bus(self, bus_id: str) -> int:
        """The index of a bus, old or new."""
        return self.index_of["bus", bus_id]

    def add(self, part: Feeder, whole: Feeder) -> None:
        """Add every element of `part`, which may stand on buses of `whole` that the document has already."""
        self._add_buses(part)
        self._add_conductors(part, whole)
        self._add_switches(part)
        sources = {
            name: [getattr(source, name) for source in part.sources] for name in ("vm_pu", "va_degree")
        }
        self._append("ext_grid", part.sources, sources | {"bus": self._buses(part.sources, "bus")})
        for table, elements in ("load", part.loads), ("sgen", part.generators), ("shunt", part.shunts):
            powers_kva = [complex(element.p_kw, element.q_kvar) for element in elements]
            self._append(table, elements, power_columns(self._buses(elements, "bus"), powers_kva))

    def _add_buses(self, part: Feeder) -> None:
        columns: Columns = {
            "vn_kv": [bus.vn_kv for bus in part.buses],
            "type": "b",
            "zone": [bus.area for bus in part.buses],
            "min_vm_pu": [bus.vmin_pu for bus in part.buses],
            "max_vm_pu": [bus.vmax_pu for bus in part.buses],
            "geo": [
                None
                if None in (bus.x, bus.y)
                else json.dumps({"coordinates": [bus.x, bus.y], "type": "Point"})
                for bus in part.buses
            ],
        }
        self._append("bus", part.buses, columns)

    def _add_conductors(self, part: Feeder, whole: Feeder) -> None:
        branches, transformers = part.branches, part.transformers
        live = {bus.id for bus in whole.buses if bus.in_service}
        lines = {
            "from_bus": self._buses(branches, "from_bus"),
            "to_bus": self._buses(branches, "to_bus"),
            "in_service": [b.in_service and b.closed and {b.from_bus, b.to_bus} <= live for b in branches],
        }
        self._append("line", branches, line_columns(branches, self.document.f_hz) | lines)
        trafos = {
            "hv_bus": self._buses(transformers, "from_bus"),
            "lv_bus": self._buses(transformers, "to_bus"),
            "in_service": [t.in_service and {t.from_bus, t.to_bus} <= live for t in transformers],
            "max_loading_percent": [transformer.max_loading_percent for transformer in transformers],
        }
        self._append("trafo", transformers, trafo_columns(transformers, least_impedance_pu(whole)) | trafos)

    def _add_switches(self, part: Feeder) -> None:
        switches = [switch for switch in part.switches if switch.in_service]
        far_sides = [self._far_side(switch) for switch in switches]
        columns = {
            "bus": self._buses(switches, "bus"),
            "et": [table[0] for table, _ in far_sides],
            "element": [self.index_of[side] for side in far_sides],
            "closed": [switch.closed for switch in switches],
            "type": [SWITCH_TYPES[switch.kind] for switch in switches],
            "in_ka": [switch.max_i_a and switch.max_i_a / 1e3 for switch in switches],
        }
        self._append("switch", switches, columns)

    def _far_side(self, switch: Switch) -> tuple[str, str]:
        if switch.element is None:
            return "bus", str(switch.to_bus)
        return "line" if ("line", switch.element) in self.index_of else "trafo", switch.element

    def _buses(self, elements: Sequence[Any], field: str) -> list[int]:
        return [self.bus(getattr(element, field)) for element in elements]

    def _append(self, table: str, elements: Sequence[Element], columns: Columns) -> None:
        if not elements:
            return
        rows = self.document.tables.setdefault(table, {})
        cells = {name: np.full(len(elements), values, dtype=object) for name, values in columns.items()}
        first = max(rows, default=-1) + 1
        for offset, element in enumerate(elements):
            identity = {"name": element.name or element.id, "hsop_id": element.id}
            service = {} if table == "switch" else {"in_service": element.in_service}
            rows[first + offset] = (
                identity | service | {name: values[offset] for name, values in cells.items()}
            )
            self.index_of[table, element.id] = first + offset
