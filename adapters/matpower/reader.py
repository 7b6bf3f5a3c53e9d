"""A MATPOWER case as a feeder, with the meaning that MATPOWER's power flow gives it."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from adapters.matpower import remarks
from adapters.matpower.case import Case, Row
from adapters.matpower.columns import COLUMNS, ISOLATED, PQ, PV, REF
from adapters.matpower.mat_file import is_mat_file, load_mat
from adapters.matpower.script import parse_script
from adapters.pandapower.finish import finish_reading, voltage_limits
from adapters.tables.text import read_text
from schemas.builder import FeederBuilder, Origin
from schemas.findings import Finding, InputError
from schemas.reading import InputSettings, Reading
from schemas.rules.connections import ROUNDING_TOLERANCE
from schemas.wording import first_few

MAX_FILE_BYTES = 100 * 2**20
ASSUMED_KV = 10.0
LARGEST_DROP_PU = 0.5


def read_matpower(path: Path, settings: InputSettings) -> Reading:
    """Read a case file as data. Branches and generators take their row numbers as ids."""
    if path.stat().st_size > MAX_FILE_BYTES:
        cause = f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB."
        raise InputError.of("too_large", cause, "Keep only the grid that is to be planned.", file=path.name)
    case = (
        load_mat(path) if is_mat_file(path) else parse_script(read_text(path, settings.encoding), path.name)
    )
    importer = _Importer(case, FeederBuilder(path.stem, path.name, remarks.ADVICE))
    importer.fill()
    buses = importer.tables["bus"]
    reading = finish_reading(
        importer.builder, settings, knows_voltages=all(row.cells["BASE_KV"] for row in buses)
    )
    return replace(reading, format="matpower", stated_vm_pu=_stated_voltages_pu(buses))


def _stated_voltages_pu(rows: list[Row]) -> dict[str, float]:
    """The case's Vm, unless it is a flat start, with load buses at 1 or at a generator's voltage."""
    buses = [row.cells for row in rows if row.cells["BUS_TYPE"] != ISOLATED]
    held_pu = {bus["VM"] for bus in buses if bus["BUS_TYPE"] != PQ}
    if {bus["VM"] for bus in buses} <= {0, 1, *held_pu}:
        return {}
    return {_id(bus["BUS_I"]): bus["VM"] for bus in buses if 0 < bus["VM"] < math.inf}


def _id(number: float) -> str:
    return f"{number:.15g}"


def _limit(value: float) -> float | None:
    return value if 0 < value < math.inf else None


def _is_per_phase(base_kv: float) -> bool:
    """As 12 / sqrt(3) is, and no voltage that was typed to a few places."""
    line_kv = base_kv * math.sqrt(3)
    return abs(line_kv - round(line_kv, 2)) < 1e-9 < abs(base_kv - round(base_kv, 6))


class _Importer:
    def __init__(self, case: Case, builder: FeederBuilder) -> None:
        self.case = case
        self.builder = builder
        self.tables = {table: case.rows(table) for table in COLUMNS}
        self._base_mva = case.numbers["baseMVA"].item()
        self._buses = {row.cells["BUS_I"]: row for row in self.tables["bus"]}
        voltages = Counter(row.cells["BASE_KV"] for row in self.tables["bus"] if row.cells["BASE_KV"] > 0)
        self._usual_kv = voltages.most_common(1)[0][0] if voltages else ASSUMED_KV
        running = (row.cells for row in self.tables["gen"] if row.cells["GEN_STATUS"] > 0)
        self._held_pu = {cells["GEN_BUS"]: cells["VG"] for cells in running}
        self._source_buses: set[float] = set()
        self._remarks: dict[remarks.Remark, list[tuple[int | None, str]]] = defaultdict(list)

    def fill(self) -> None:
        for row in self.tables["gen"]:
            self._read_generator(row)
        for row in self.tables["bus"]:
            self._read_bus(row)
        for row in self.tables["branch"]:
            self._read_branch(row)
        for row in self.tables["dcline"]:
            if row.cells["BR_STATUS"]:
                self._note(remarks.DC_LINE, row, row.number)
        self._name_the_rest()
        for (severity, code, cause, fix), subjects in self._remarks.items():
            cause = f"{cause}: {first_few([name for _, name in subjects])}."
            place: dict[str, Any] = {"file": self.builder.file, "row": subjects[0][0]}
            self.builder.findings.append(Finding(severity=severity, code=code, cause=cause, fix=fix, **place))

    def _name_the_rest(self) -> None:
        unused, names = self.case.unused_fields, self.case.texts.get("bus_name")
        if names and len(names) != len(self.tables["bus"]):
            unused.append("bus_name, which has not one name for each bus")
        if unused:
            cause = f"These fields take no part in a power flow, nor in the study: {', '.join(unused)}."
            self.builder.findings.append(
                Finding(severity="info", code="unused_table", cause=cause, file=self.case.file)
            )

    def _note(self, remark: remarks.Remark, row: Row, number: float) -> None:
        self._remarks[remark].append((row.line, _id(number)))

    def _add(self, table: str, row: Row, fields: dict[str, Any]) -> None:
        self.builder.add(table, Origin(self.builder.file, row.line), fields)

    def _vn_kv(self, bus: float) -> float:
        """An unknown bus and a negative voltage are the builder's to report."""
        row = self._buses.get(bus)
        return row.cells["BASE_KV"] if row and row.cells["BASE_KV"] > 0 else self._usual_kv

    def _read_generator(self, row: Row) -> None:
        cells, own_id = row.cells, str(row.number)
        number, in_service = cells["GEN_BUS"], cells["GEN_STATUS"] > 0
        bus = self._buses[number].cells if number in self._buses else {"BUS_TYPE": PQ}
        fields: dict[str, Any] = {"id": own_id, "bus": _id(number), "in_service": in_service}
        holds = in_service and bus["BUS_TYPE"] in (PV, REF)
        if holds and cells["VG"] != self._held_pu[number]:
            self._note(remarks.SET_POINTS, row, number)
        if holds and bus["BUS_TYPE"] == REF:
            if number not in self._source_buses:
                self._add("sources", row, fields | {"vm_pu": self._held_pu[number], "va_degree": bus["VA"]})
            self._source_buses.add(number)
            return
        if holds:
            limits = {"min_q_kvar": cells["QMIN"], "max_q_kvar": cells["QMAX"]}
            fields |= {name: 1e3 * q_mvar for name, q_mvar in limits.items() if math.isfinite(q_mvar)}
            fields["target_vm_pu"] = self._held_pu[number]
        self._add("generators", row, fields | {"p_kw": 1e3 * cells["PG"], "q_kvar": 1e3 * cells["QG"]})

    def _read_bus(self, row: Row) -> None:
        cells, names = row.cells, self.case.texts.get("bus_name", [])
        number, own_id = cells["BUS_I"], _id(cells["BUS_I"])
        # The cases mark their reference bus this way, and some mark every bus so for want of limits.
        pinned = cells["VMIN"] == cells["VMAX"]
        for remark, applies in (
            (remarks.NO_BAND, pinned and cells["VMIN"] > 0 and cells["BUS_TYPE"] != REF),
            (remarks.BUS_TYPE, cells["BUS_TYPE"] not in (PQ, PV, REF, ISOLATED)),
            (remarks.NO_VOLTAGE, cells["BASE_KV"] == 0),
            (remarks.PER_PHASE, _is_per_phase(cells["BASE_KV"])),
            (remarks.IDLE_REFERENCE, cells["BUS_TYPE"] == REF and number not in self._source_buses),
        ):
            if applies:
                self._note(remark, row, number)
        fields = {
            "id": own_id,
            "name": names[row.number - 1] or None if len(names) == len(self.tables["bus"]) else None,
            "in_service": cells["BUS_TYPE"] != ISOLATED,
            "vn_kv": cells["BASE_KV"] or self._usual_kv,
            **voltage_limits(_limit(cells["VMIN"]), _limit(cells["VMAX"])),
            "area": _id(cells["BUS_AREA"]),
        }
        self._add("buses", row, fields)
        for table, p_mw, q_mvar in (
            ("loads", cells["PD"], cells["QD"]),
            ("shunts", cells["GS"], -cells["BS"]),
        ):
            if p_mw or q_mvar:
                self._add(
                    table, row, {"id": own_id, "bus": own_id, "p_kw": 1e3 * p_mw, "q_kvar": 1e3 * q_mvar}
                )

    def _read_branch(self, row: Row) -> None:
        cells = row.cells
        from_kv, to_kv = self._vn_kv(cells["F_BUS"]), self._vn_kv(cells["T_BUS"])
        if cells["BR_STATUS"] and self._drop_pu(cells) > LARGEST_DROP_PU:
            self._note(remarks.HIGH_IMPEDANCE, row, row.number)
        ends = {"id": str(row.number), "from_bus": _id(cells["F_BUS"]), "to_bus": _id(cells["T_BUS"])}
        if (
            math.isclose(from_kv, to_kv, rel_tol=ROUNDING_TOLERANCE)
            and cells["TAP"] in (0, 1)
            and not cells["SHIFT"]
        ):
            self._add("branches", row, ends | self._line(cells, to_kv))
            return
        self._add("transformers", row, ends | self._transformer(cells, from_kv, to_kv))
        if not cells["BR_STATUS"]:
            self._note(remarks.IDLE_TRANSFORMER, row, row.number)
        elif cells["BR_B"]:
            self._add_charging(row)

    def _drop_pu(self, branch: dict[str, float]) -> float:
        """The drop in its resistance if it carried the lesser of the loads at its ends."""
        ends = (self._buses.get(branch[column]) for column in ("F_BUS", "T_BUS"))
        return branch["BR_R"] * min(end.cells["PD"] if end else 0 for end in ends) / self._base_mva

    def _line(self, cells: dict[str, float], vn_kv: float) -> dict[str, Any]:
        base_ohm, rating_mva = vn_kv * vn_kv / self._base_mva, _limit(cells["RATE_A"])
        return {
            "r_ohm": cells["BR_R"] * base_ohm,
            "x_ohm": cells["BR_X"] * base_ohm,
            "b_us": 1e6 * cells["BR_B"] * self._base_mva / vn_kv / vn_kv,
            "max_i_a": rating_mva and 1e3 * rating_mva / (math.sqrt(3) * vn_kv),
            "closed": bool(cells["BR_STATUS"]),
        }

    def _transformer(self, cells: dict[str, float], from_kv: float, to_kv: float) -> dict[str, Any]:
        rating_mva = _limit(cells["RATE_A"])
        sn_mva = rating_mva or self._base_mva
        return {
            "in_service": bool(cells["BR_STATUS"]),
            "sn_mva": sn_mva,
            "vn_from_kv": from_kv,
            "vn_to_kv": to_kv,
            "r_percent": 100 * cells["BR_R"] * sn_mva / self._base_mva,
            "x_percent": 100 * cells["BR_X"] * sn_mva / self._base_mva,
            "from_tap_ratio": cells["TAP"] or 1.0,
            "shift_degree": cells["SHIFT"],
            "max_loading_percent": rating_mva and 100.0,
        }

    def _add_charging(self, row: Row) -> None:
        """MATPOWER puts half at each end of the impedance, which stands behind the tap."""
        cells = row.cells
        half_kvar, tap = -500 * cells["BR_B"] * self._base_mva, cells["TAP"] or 1.0
        for end, column, q_kvar in (("from", "F_BUS", half_kvar / tap / tap), ("to", "T_BUS", half_kvar)):
            fields = {"id": f"branch:{row.number}:{end}", "bus": _id(cells[column]), "q_kvar": q_kvar}
            self._add("shunts", row, fields | {"in_service": self._is_live(cells)})

    def _is_live(self, branch: dict[str, float]) -> bool:
        ends = (self._buses.get(branch[column]) for column in ("F_BUS", "T_BUS"))
        return all(end is None or end.cells["BUS_TYPE"] != ISOLATED for end in ends)
