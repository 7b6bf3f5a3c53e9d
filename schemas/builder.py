"""Collects a reader's rows into a feeder, and reports every problem at once with its place."""

from collections.abc import Iterable, Mapping
from typing import Any

from schemas.entries import Entry, Origin, enter
from schemas.feeder import TABLES, Feeder
from schemas.findings import Finding, InputError, Severity
from schemas.reading import NamedSource, Reading
from schemas.rules import RULES, connections, controls, supply, units
from schemas.rules.grid import Tables
from schemas.wording import first_few, suggest

__all__ = ["FeederBuilder", "Origin"]

_STUDY_SOURCES = Origin("input.sources")


class FeederBuilder:
    """The one way from any format to a validated feeder."""

    def __init__(self, name: str, file: str, advice: Mapping[str, str] | None = None) -> None:
        """`advice` replaces fixes that speak of CSV columns. Its keys are `code` or `code:column`."""
        self.advice = advice or {}
        self.name = name
        self.file = file
        self.approximate = False
        self.findings: list[Finding] = []
        self._entries: dict[str, list[Entry]] = {table: [] for table in TABLES}

    def add(self, table: str, origin: Origin, fields: Mapping[str, Any]) -> None:
        """Add a row to one of the feeder's tables. Its problems are kept for `build`."""
        entry, findings = enter(table, origin, fields)
        self._entries[table].append(entry)
        self.findings += findings

    def build(self, sources: tuple[NamedSource, ...] = (), *, retire_dead_parts: bool = False) -> Reading:
        """Validate across tables, after adding the `sources` that a study names.

        Buses that no switching can supply, and parts with both ends on one bus, are an error, unless
        `retire_dead_parts` takes them out of service with a finding.
        """
        for source in sources:
            self._add_named(source)
        self._unify_voltages()
        self._drop_idle_targets()
        tables = Tables(self._entries)
        self.findings += [finding for rule in RULES for finding in rule(tables)]
        shorted, islands = connections.short_circuited(tables), self._dead_islands(tables)
        if retire_dead_parts:
            self._retire_shorted(shorted)
            self._retire_buses([entry for island in islands for entry in island])
        else:
            self._refuse(shorted, islands)
        if not any(finding.severity == "error" for finding in self.findings):
            self.findings += units.slips(Tables(self._entries))
        # A cell that could not be read is missing too, but needs saying only once.
        by_place: dict[object, Finding] = {}
        for finding in self.findings:
            at_cell = finding.severity == "error" and finding.row and finding.column
            by_place.setdefault((finding.file, finding.row, finding.column) if at_cell else finding, finding)
        findings = tuple(map(self._advised, by_place.values()))
        if any(finding.severity == "error" for finding in findings):
            raise InputError(sorted(findings, key=lambda finding: (finding.file or "", finding.row or 0)))
        elements = {table: [entry.element for entry in entries] for table, entries in self._entries.items()}
        feeder = Feeder.model_validate({"name": self.name, "approximate": self.approximate, **elements})
        return Reading(feeder, findings)

    def _advised(self, finding: Finding) -> Finding:
        fix = self.advice.get(f"{finding.code}:{finding.column}") or self.advice.get(finding.code)
        return finding.model_copy(update={"fix": fix}) if fix else finding

    def _unify_voltages(self) -> None:
        """The solvers need joined buses to have exactly one nominal voltage."""
        if common_kv := connections.rounded_voltages_kv(Tables(self._entries)):
            buses = [entry for entry in self._entries["buses"] if entry.element.id in common_kv]
            self._change((entry, {"vn_kv": common_kv[entry.element.id]}) for entry in buses)
            cause = (
                "These buses take their neighbours' nominal voltage, from which theirs differs by rounding"
            )
            self._say("info", "rounded_voltage", f"{cause}: {first_few(list(common_kv))}.")

    def _drop_idle_targets(self) -> None:
        idle = list(controls.idle_targets(Tables(self._entries)))
        self.findings += [finding for _, finding in idle]
        self._change((entry, {"target_vm_pu": None}) for entry, _ in idle)

    def _add_named(self, source: NamedSource) -> None:
        buses = [entry.element for entry in self._entries["buses"] if entry.element.id]
        # The option --source takes the end of an id such as "K=10" for a voltage.
        whole = f"{source.bus}={source.vm_pu:g}"
        if any(bus.id == whole for bus in buses) and all(bus.id != source.bus for bus in buses):
            source = NamedSource(bus=whole)
        named = [bus.id for bus in buses if bus.id == source.bus]
        named = named or [bus.id for bus in buses if bus.name == source.bus]
        if len(named) == 1:
            self.add(
                "sources", _STUDY_SOURCES, {"id": f"study:{named[0]}", "bus": named[0], "vm_pu": source.vm_pu}
            )
            return
        code, cause = "unknown_bus", f"There is no bus {source.bus!r}."
        fix = suggest(source.bus, (bus.id for bus in buses), "Give the id or the name of a bus.")
        if named:
            code, cause = "ambiguous_name", f"{len(named)} buses are called {source.bus!r}."
            fix = f"Give one of their ids: {first_few(named)}."
        self.findings += InputError.of(code, cause, fix, column="input.sources").findings

    def _dead_islands(self, tables: Tables) -> list[list[Entry]]:
        """The parts that no switching can supply, less those that are isolated for work on purpose."""
        if tables.live_sources():
            islands, at_work = supply.dead_islands(tables), supply.buses_at_work(tables)
            unexplained = [each for each in islands if at_work.isdisjoint(e.element.id for e in each)]
            isolated = [each for each in islands if not at_work.isdisjoint(e.element.id for e in each)]
            if ids := self._retire([entry for island in isolated for entry in island]):
                cause = f"These buses are isolated for work, and are left out: {first_few(ids)}."
                self._say("info", "isolated_for_work", cause)
            return unexplained
        fix = "Give a bus a source_vm_pu, or name one with --source BUS or under [input] sources in a study."
        self.findings += InputError.of("no_source", "No source is in service.", fix, file=self.file).findings
        return []

    def _refuse(self, shorted: list[Entry], islands: list[list[Entry]]) -> None:
        for entry in shorted:
            cause = f"Both ends are on bus {entry.element.to_bus!r}."
            self.findings.append(entry.finding("bad_connection", "to_bus", cause, "Correct one of them."))
        for island in islands:
            noun = "buses" if len(island) > 1 else "bus"
            cause = f"No switching can supply {noun} {first_few([entry.element.id for entry in island])}."
            fix = "Add the missing branch, let an open one be switched, or set in_service to no."
            self.findings.append(island[0].finding("unsupplied_bus", "id", cause, fix))

    def _retire_shorted(self, shorted: list[Entry]) -> None:
        if ids := self._retire(shorted):
            cause = f"These have both ends on one bus, and are taken out of service: {first_few(ids)}."
            self._say("warning", "short_circuited", cause, "Check their connections.")

    def _retire_buses(self, dead: list[Entry]) -> None:
        if ids := self._retire(dead):
            loads, buses = [entry.element for entry in self._entries["loads"]], set(ids)
            load_kw = sum(load.p_kw for load in loads if load.in_service and load.bus in buses)
            cause = (
                f"No switching can supply these buses, with {load_kw:.6g} kW of load, so they are left out"
            )
            self._say(
                "warning",
                "unsupplied_bus",
                f"{cause}: {first_few(ids)}.",
                "Check that they are meant to be dead.",
            )

    def _retire(self, retired: list[Entry]) -> list[str]:
        """Take entries out of service, and give their ids."""
        self._change((entry, {"in_service": False}) for entry in retired)
        return [entry.element.id for entry in retired]

    def _change(self, changes: Iterable[tuple[Entry, dict[str, Any]]]) -> None:
        updates = {id(entry): fields for entry, fields in changes}
        for entries in self._entries.values() if updates else ():
            entries[:] = [
                entry._replace(element=entry.element.model_copy(update=updates[id(entry)]))
                if id(entry) in updates
                else entry
                for entry in entries
            ]

    def _say(self, severity: Severity, code: str, cause: str, fix: str | None = None) -> None:
        self.findings.append(Finding(severity=severity, code=code, cause=cause, fix=fix, file=self.file))
