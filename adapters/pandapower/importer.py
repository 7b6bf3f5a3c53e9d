"""The state of one reading of a pandapower net."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

from adapters.pandapower.busbars import CONSTANT_POWER, ZIP_COLUMNS, applied_shares
from adapters.pandapower.document import Document
from adapters.pandapower.rows import Row, RowError
from schemas.builder import FeederBuilder, Origin
from schemas.findings import Finding, Severity
from schemas.wording import first_few

# What pandapower has no column for is read from, and written to, a column with the name that it has in CSV.
_FAILURE = ("failures_per_year", "repair_h", "earthed", "tagged_out")
OWN_COLUMNS = {
    "buses": ("internal", "earthed", "tagged_out"),
    "branches": ("remote", *_FAILURE),
    "transformers": _FAILURE,
    "switches": ("switchable", "remote", "short_circuit_ka", "switching_h", "tagged_out"),
    "loads": ("customers",),
}
# These stand in for a controller, where pandapower has none that does the same.
CONTROL_COLUMNS = {
    "transformers": ("target_vm_pu", "dead_band_pu", "tap_continuous"),
    "generators": ("target_vm_pu",),
}
# The builder's advice, where its own speaks of CSV columns or of kW.
ADVICE = {
    "no_source": "Put an ext_grid or a slack gen in service, or name a bus with --source BUS.",
    "implausible_value:vn_kv": "Check the units: vn_kv must be in kV, not volts, and p_mw in MW.",
    "implausible_value:p_kw": "Check the units: p_mw must be in MW, not per unit, and vn_kv in kV.",
    "implausible_value:r_ohm": "Check net.line: it needs ohms per km, not per unit or per metre, and km.",
    "bad_value:max_i_a": "Give a rating above zero in max_i_ka or in_ka, or leave it empty for no limit.",
}

# Severity, code, what is so of the elements, and what to do.
Remark = tuple[Severity, str, str, str | None]


class Importer:
    """Hands a net's rows to a feeder builder, and gathers what there is to say about them."""

    def __init__(self, document: Document, name: str, file: str) -> None:
        self.document = document
        self.builder = FeederBuilder(name, file, ADVICE)
        self.file = file
        self.controls: dict[str, dict[str, Any]] = {}
        """By element, the fields that its controller gives it."""
        self.shares = applied_shares(document)
        self.left_out: set[str] = set()
        self._remarks: dict[Remark, list[str]] = defaultdict(list)

    @cached_property
    def sgen_profiles(self) -> set[str]:
        """The names of the profiles that static generators follow."""
        return {str(cells.get("profile")) for cells in self.document.rows("sgen").values()}

    def shares_at(self, bus: Row) -> dict[str, float]:
        """The fields for the voltage dependence that pandapower gives to constant power at a bus."""
        return dict(zip(ZIP_COLUMNS, self.shares.get(bus.index, CONSTANT_POWER), strict=True))

    def control(self, element: str, fields: dict[str, Any]) -> None:
        """Keep a controller's settings until its element is read."""
        if self.controls.setdefault(element, fields) != fields:
            raise RowError(
                "object", "moves what an earlier one moves", "Keep one controller for each element."
            )

    def each(self, table: str, read: Callable[["Importer", Row], None]) -> None:
        """Read every row of a table. A bad row is an error, unless it is out of service."""
        for index, cells in self.document.rows(table).items():
            row = Row(self.document, table, index, cells)
            try:
                read(self, row)
            except RowError as error:
                self._reject(row, error)

    def _reject(self, row: Row, error: RowError) -> None:
        harmless = row.table != "bus" and row.cells.get("in_service") is False
        self.left_out.add(row.id)
        self.builder.findings.append(
            Finding(
                severity="warning" if harmless else "error",
                code=error.code,
                cause=f"{row.table} {row.index} {error.cause}."
                + (" It is out of service, and was left out." if harmless else ""),
                fix=error.fix,
                file=self.file,
                column=f"{row.table}.{error.column}",
                element=row.id,
            )
        )

    def add(self, table: str, row: Row, fields: dict[str, Any]) -> None:
        """Add an element to the feeder. It has the row's id, name and service, unless `fields` differ."""
        identity = {"id": row.id, "name": row.text("name"), "in_service": row.in_service}
        own = row.filled(OWN_COLUMNS.get(table, ())) | row.filled(CONTROL_COLUMNS.get(table, ()))
        if "target_vm_pu" in own and row.cell("controlled_bus") is not None:
            own["controlled_bus"] = row.link("controlled_bus").id
        control = self.controls.get(fields.get("id", row.id), {}) if table != "buses" else {}
        self.builder.add(table, Origin(self.file), identity | own | fields | control)

    def add_inner_bus(self, row: Row, bus_id: str, vn_kv: float) -> str:
        """Add a point inside a piece of equipment, where no voltage limits apply."""
        self.add("buses", row, {"id": bus_id, "vn_kv": vn_kv, "internal": True})
        return bus_id

    def remark(self, remark: Remark, row: Row) -> None:
        """Note something of an element in service. Like notes become one finding."""
        if row.in_service:
            self.remark_on(remark, row.id)

    def remark_on(self, remark: Remark, subject: str) -> None:
        """Note something of an element, table or option."""
        self._remarks[remark].append(subject)

    def close(self) -> None:
        """Turn the remarks into findings."""
        for (severity, code, cause, fix), ids in self._remarks.items():
            self.builder.findings.append(
                Finding(
                    severity=severity,
                    code=code,
                    cause=f"{cause}: {first_few(ids)}.",
                    fix=fix,
                    file=self.file,
                    element=ids[0] if len(ids) == 1 else None,
                )
            )
