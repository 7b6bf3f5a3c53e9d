"""A MATPOWER case as a feeder, with the meaning that MATPOWER's power flow gives it."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from adapters.matpower.case import Case, Row, parse_case
from adapters.matpower.columns import ISOLATED, PQ, PV, REF
from adapters.pandapower.finish import finish_reading, voltage_limits
from adapters.tables.text import read_text
from schemas.builder import FeederBuilder, Origin
from schemas.findings import Finding, Severity
from schemas.reading import InputSettings, Reading
from schemas.rules.connections import ROUNDING_TOLERANCE
from schemas.wording import first_few

ASSUMED_KV = 10.0
# The builder's advice, where its own speaks of CSV columns, ohms or kW.
ADVICE = {
    "no_source": "Give a bus of type 3 a generator in service, or name a bus with --source BUS.",
    "implausible_value:vn_kv": "Check the units: baseKV must be in kV, not volts, and Pd in MW.",
    "implausible_value:p_kw": "Check the units: Pd and Qd must be in MW and Mvar, not per unit.",
    "implausible_value:r_ohm": "Check that r and x are per unit of baseMVA, and that baseMVA is in MVA.",
    "repeated_id": "Give each bus a number of its own.",
}

# Severity, code, what is so of the rows, and what to do.
Remark = tuple[Severity, str, str, str | None]
NO_VOLTAGE: Remark = (
    "warning",
    "nominal_voltage_assumed",
    "baseKV is 0, and is taken as the commonest one given, or else as 10 kV. That changes results in "
    "amperes and ohms, but none in kW or per unit. Buses",
    "Give their baseKV.",
)
PER_PHASE: Remark = (
    "warning",
    "per_phase_values",
    "baseKV is a round voltage over the root of 3, so the case seems to hold the values of one phase. It is "
    "read as MATPOWER reads it, so loads and losses would be a third of the grid's. Buses",
    "Give three-phase power (baseMVA, loads and ratings) and the voltage between phases.",
)
NO_BAND: Remark = (
    "warning",
    "no_voltage_band",
    "Vmin and Vmax are equal, so the study's limits or the default ones are used. Buses",
    None,
)
IDLE_REFERENCE: Remark = (
    "warning",
    "reference_without_generator",
    "A reference bus with no generator in service is no source, as in MATPOWER. Buses",
    "Add a row to mpc.gen if it should be one.",
)
IDLE_TRANSFORMER: Remark = (
    "info",
    "transformer_out_of_service",
    "Transformers with a status of 0 stay out of service in every plan. Branches",
    None,
)
SET_POINTS: Remark = (
    "warning",
    "conflicting_set_points",
    "Generators on one bus have different Vg, and the last one holds, as in MATPOWER. Buses",
    "Give them one Vg.",
)
BUS_TYPE: Remark = ("error", "bad_value", "The bus type is not 1, 2, 3 or 4. Buses", "Give one of these.")
DC_LINE: Remark = (
    "error",
    "unsupported_equipment",
    "hsop has no model of DC lines. Rows of mpc.dcline in service",
    "Set their status to 0, and enter what they carry as loads and generators.",
)


def read_matpower(path: Path, settings: InputSettings) -> Reading:
    """Read a case file as data. Branches and generators take their row numbers as ids."""
    case = parse_case(read_text(path, settings.encoding), path.name)
    importer = _Importer(case, FeederBuilder(path.stem, path.name, ADVICE))
    importer.fill()
    reading = finish_reading(
        importer.builder, settings, knows_voltages=all(row.cells["BASE_KV"] for row in case.tables["bus"])
    )
    return replace(reading, format="matpower", stated_vm_pu=_stated_voltages_pu(case))


def _stated_voltages_pu(case: Case) -> dict[str, float]:
    """The case's Vm, unless it is a flat start: 1 at every load bus, or with one angle throughout."""
    buses = [row.cells for row in case.tables["bus"] if row.cells["BUS_TYPE"] != ISOLATED]
    loads_pu = {bus["VM"] for bus in buses if bus["BUS_TYPE"] == PQ}
    if loads_pu <= {0, 1} or len({bus["VA"] for bus in buses}) == 1:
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
        self._buses = {row.cells["BUS_I"]: row for row in case.tables["bus"]}
        voltages = Counter(row.cells["BASE_KV"] for row in case.tables["bus"] if row.cells["BASE_KV"] > 0)
        self._usual_kv = voltages.most_common(1)[0][0] if voltages else ASSUMED_KV
        running = (row.cells for row in case.tables["gen"] if row.cells["GEN_STATUS"] > 0)
        self._held_pu = {cells["GEN_BUS"]: cells["VG"] for cells in running}
        self._source_buses: set[float] = set()
        self._remarks: dict[Remark, list[tuple[int, str]]] = defaultdict(list)

    def fill(self) -> None:
        for row in self.case.tables["gen"]:
            self._read_generator(row)
        for row in self.case.tables["bus"]:
            self._read_bus(row)
        for row in self.case.tables["branch"]:
            self._read_branch(row)
        for row in self.case.tables.get("dcline", ()):
            if row.cells["BR_STATUS"]:
                self._note(DC_LINE, row, row.number)
        for (severity, code, cause, fix), subjects in self._remarks.items():
            cause = f"{cause}: {first_few([name for _, name in subjects])}."
            place: dict[str, Any] = {"file": self.builder.file, "row": subjects[0][0]}
            self.builder.findings.append(Finding(severity=severity, code=code, cause=cause, fix=fix, **place))

    def _note(self, remark: Remark, row: Row, number: float) -> None:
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
            self._note(SET_POINTS, row, number)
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
        cells, names = row.cells, self.case.bus_names
        number, own_id = cells["BUS_I"], _id(cells["BUS_I"])
        # The cases mark their reference bus this way, and some mark every bus so for want of limits.
        pinned = cells["VMIN"] == cells["VMAX"]
        for remark, applies in (
            (NO_BAND, pinned and cells["VMIN"] > 0 and cells["BUS_TYPE"] != REF),
            (BUS_TYPE, cells["BUS_TYPE"] not in (PQ, PV, REF, ISOLATED)),
            (NO_VOLTAGE, cells["BASE_KV"] == 0),
            (PER_PHASE, _is_per_phase(cells["BASE_KV"])),
            (IDLE_REFERENCE, cells["BUS_TYPE"] == REF and number not in self._source_buses),
        ):
            if applies:
                self._note(remark, row, number)
        fields = {
            "id": own_id,
            "name": names[row.number - 1] or None if len(names) == len(self.case.tables["bus"]) else None,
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
            self._note(IDLE_TRANSFORMER, row, row.number)
        elif cells["BR_B"]:
            self._add_charging(row)

    def _line(self, cells: dict[str, float], vn_kv: float) -> dict[str, Any]:
        base_ohm, rating_mva = vn_kv * vn_kv / self.case.base_mva, _limit(cells["RATE_A"])
        return {
            "r_ohm": cells["BR_R"] * base_ohm,
            "x_ohm": cells["BR_X"] * base_ohm,
            "b_us": 1e6 * cells["BR_B"] * self.case.base_mva / vn_kv / vn_kv,
            "max_i_a": rating_mva and 1e3 * rating_mva / (math.sqrt(3) * vn_kv),
            "closed": bool(cells["BR_STATUS"]),
        }

    def _transformer(self, cells: dict[str, float], from_kv: float, to_kv: float) -> dict[str, Any]:
        rating_mva = _limit(cells["RATE_A"])
        sn_mva = rating_mva or self.case.base_mva
        return {
            "in_service": bool(cells["BR_STATUS"]),
            "sn_mva": sn_mva,
            "vn_from_kv": from_kv,
            "vn_to_kv": to_kv,
            "r_percent": 100 * cells["BR_R"] * sn_mva / self.case.base_mva,
            "x_percent": 100 * cells["BR_X"] * sn_mva / self.case.base_mva,
            "from_tap_ratio": cells["TAP"] or 1.0,
            "shift_degree": cells["SHIFT"],
            "max_loading_percent": rating_mva and 100.0,
        }

    def _add_charging(self, row: Row) -> None:
        """MATPOWER puts half at each end of the impedance, which stands behind the tap."""
        cells = row.cells
        half_kvar, tap = -500 * cells["BR_B"] * self.case.base_mva, cells["TAP"] or 1.0
        for end, column, q_kvar in (("from", "F_BUS", half_kvar / tap / tap), ("to", "T_BUS", half_kvar)):
            fields = {"id": f"branch:{row.number}:{end}", "bus": _id(cells[column]), "q_kvar": q_kvar}
            self._add("shunts", row, fields | {"in_service": self._is_live(cells)})

    def _is_live(self, branch: dict[str, float]) -> bool:
        ends = (self._buses.get(branch[column]) for column in ("F_BUS", "T_BUS"))
        return all(end is None or end.cells["BUS_TYPE"] != ISOLATED for end in ends)
