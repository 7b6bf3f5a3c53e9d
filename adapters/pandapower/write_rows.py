"""Adds a feeder's elements to the tables of a pandapower net."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from adapters.pandapower.busbars import ZIP_COLUMNS, busbars
from adapters.pandapower.document import Document
from adapters.pandapower.importer import OWN_COLUMNS
from adapters.pandapower.net import Columns, least_impedance_pu, line_columns, power_columns
from adapters.pandapower.write_steps import shunt_cells, tapped_columns
from schemas.feeder import (
    Branch,
    Element,
    Feeder,
    Generator,
    Injection,
    Load,
    Shunt,
    Switch,
    SwitchKind,
    Transformer,
)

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
LINE_TYPES: dict[bool | None, str] = {True: "ol", False: "cs"}
# The tables that an element's row may be added to.
NEW_TABLES: dict[type, tuple[str, ...]] = {
    Transformer: ("trafo",),
    Load: ("load",),
    Generator: ("gen", "sgen"),
    Shunt: ("shunt",),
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
            "bus": self._buses(part.sources, "bus"),
            **_fields(part.sources, vm_pu="vm_pu", va_degree="va_degree", s_sc_max_mva="short_circuit_mva"),
            "rx_max": [source.short_circuit_rx for source in part.sources],
        }
        self._append("ext_grid", part.sources, sources)
        shares = _fields(part.loads, **{column: column for column in ZIP_COLUMNS})
        self._append("load", part.loads, self._powers(part.loads) | shares | _own("loads", part.loads))
        self._add_generators(part.generators, whole)
        self._add_shunts(part.shunts)

    def row_of(self, element: Element) -> tuple[str, int] | None:
        """The table and index of the row that stands for an element, old or new."""
        kinds = NEW_TABLES.get(type(element), ())
        if table := next((table for table in kinds if (table, element.id) in self.index_of), None):
            return table, self.index_of[table, element.id]
        table, index = [*element.id.split(":"), ""][:2]
        return (table, int(index)) if index.isdecimal() and int(index) in self.document.rows(table) else None

    def _powers(self, parts: Sequence[Injection]) -> Columns:
        return power_columns(self._buses(parts, "bus"), [complex(part.p_kw, part.q_kvar) for part in parts])

    def _add_generators(self, units: Sequence[Generator], whole: Feeder) -> None:
        """pandapower refuses a `gen` on a source's busbar, where it has no voltage to hold anyway."""
        joined = busbars(self.document)
        held = {joined.of(self.bus(source.bus)) for source in whole.sources if source.in_service}
        gens = [unit for unit in units if unit.target_vm_pu and joined.of(self.bus(unit.bus)) not in held]
        ids = {unit.id for unit in gens}
        sgens = [unit for unit in units if unit.id not in ids]
        columns = self._powers(gens) | _reactive_limits(gens) | _fields(gens, vm_pu="target_vm_pu")
        del columns["q_mvar"]
        self._append("gen", gens, columns)
        targets = _fields(sgens, target_vm_pu="target_vm_pu")
        self._append("sgen", sgens, self._powers(sgens) | _without_blanks(_reactive_limits(sgens) | targets))

    def _add_shunts(self, shunts: Sequence[Shunt]) -> None:
        for shunt in shunts:
            cells, fixed_kva = shunt_cells(shunt)
            self._append("shunt", [shunt], cells | {"bus": self.bus(shunt.bus)})
            self.add_fixed_part(shunt, fixed_kva)

    def add_fixed_part(self, shunt: Shunt, fixed_kva: complex) -> None:
        """Add what a bank takes beside its sections, since pandapower's takes nothing at step 0."""
        if abs(fixed_kva) > 1e-9:
            part = shunt.model_copy(update={"id": f"{shunt.id}:fixed"})
            self._append("shunt", [part], power_columns([self.bus(shunt.bus)], [fixed_kva]))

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
        self._append("bus", part.buses, columns | _own("buses", part.buses))

    def _add_conductors(self, part: Feeder, whole: Feeder) -> None:
        branches, transformers = part.branches, part.transformers
        live = {bus.id for bus in whole.buses if bus.in_service}
        lines: Columns = {
            "from_bus": self._buses(branches, "from_bus"),
            "to_bus": self._buses(branches, "to_bus"),
            "in_service": [b.in_service and b.closed and {b.from_bus, b.to_bus} <= live for b in branches],
        }
        lines |= _lengths(branches, line_columns(branches, self.document.f_hz)) | _own("branches", branches)
        lines["switchable"] = [
            b.switchable and b.in_service and {b.from_bus, b.to_bus} <= live for b in branches
        ]
        self._append("line", branches, lines)
        trafos = {
            "hv_bus": self._buses(transformers, "from_bus"),
            "lv_bus": self._buses(transformers, "to_bus"),
            "in_service": [t.in_service and {t.from_bus, t.to_bus} <= live for t in transformers],
            "max_loading_percent": [transformer.max_loading_percent for transformer in transformers],
        }
        electrical = tapped_columns(transformers, least_impedance_pu(whole))
        self._append("trafo", transformers, electrical | trafos | _own("transformers", transformers))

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
        self._append("switch", switches, columns | _own("switches", switches))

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


def _fields(elements: Sequence[Element], **fields: str) -> Columns:
    return {column: [getattr(element, field) for element in elements] for column, field in fields.items()}


def _own(table: str, elements: Sequence[Element]) -> Columns:
    """The fields that pandapower has no column for, where any element sets them."""
    return {
        name: [getattr(element, name) for element in elements]
        for name in OWN_COLUMNS[table]
        if any(getattr(each, name) != type(each).model_fields[name].default for each in elements)
    }


def _without_blanks(columns: Columns) -> Columns:
    return {name: values for name, values in columns.items() if any(value is not None for value in values)}


def _reactive_limits(units: Sequence[Generator]) -> Columns:
    """hsop's limits bind only a control, but pandapower's bind any generator."""
    controlled = [bool(unit.target_vm_pu or unit.curve_vm_pu or unit.curve_p_kw) for unit in units]
    return {
        column: [
            q / 1e3 if binds and q is not None else None for q, binds in zip(q_kvar, controlled, strict=True)
        ]
        for column, q_kvar in _fields(units, min_q_mvar="min_q_kvar", max_q_mvar="max_q_kvar").items()
    }


def _lengths(branches: Sequence[Branch], of_one_km: Columns) -> Columns:
    """Lines of their own length. One of unknown length is 1 km long, and is marked so."""
    length_km = np.array([branch.length_km or 1.0 for branch in branches])
    return (
        {
            name: np.divide(values, length_km) if "per_km" in name else values
            for name, values in of_one_km.items()
        }
        | {"length_km": length_km, "type": [LINE_TYPES.get(branch.overhead) for branch in branches]}
        | _without_blanks({"length_unknown": [branch.length_km is None or None for branch in branches]})
    )
