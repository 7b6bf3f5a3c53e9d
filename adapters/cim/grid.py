"""What the readers of each kind of equipment share: the model, and the rows that they make of it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from adapters.cim.classes import SWITCHES
from adapters.cim.groups import Groups
from adapters.cim.limits import Limits
from adapters.cim.model import Model
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.state import State
from adapters.cim.supply import Supply
from adapters.cim.topology import End, Topology
from adapters.cim.units import detect_units
from schemas.feeder import TABLES

NO_TERMINALS = Remark(
    "warning", "cim_no_terminals", "These have no terminals, so they are joined to nothing and left out"
)
_DISCONNECTED = Remark(
    "info",
    "cim_disconnected_terminal",
    "These have a disconnected terminal, which counts as an open disconnector with the terminal's id",
    "To let a plan close one, list it under [scope] operable.",
)


class Row(NamedTuple):
    """A row of one of the feeder's tables, and the object that it was read from."""

    record: Record
    fields: dict[str, Any]

    @property
    def buses(self) -> list[str]:
        return [self.fields[name] for name in ("bus", "from_bus", "to_bus") if name in self.fields]

    @property
    def phases(self) -> int:
        return self.fields.get("phases", 3)


class Grid:
    """A model on its way to being a feeder."""

    def __init__(self, model: Model, stated_units: Mapping[str, str]) -> None:
        self.model = model
        self.remarks = model.remarks
        self.units = detect_units(model, stated_units)
        self.state = State(model)
        self.topology = Topology(model)
        self.supply = Supply(self.topology, self.state)
        self.limits = Limits(model, self.units)
        self.rows: dict[str, list[Row]] = {table: [] for table in TABLES}
        self.unbalanced = False
        self.between_phases: set[Record] = set()
        """The lines and switches that feed a load or winding which lies between two phases."""
        self.output_positive = False
        """Whether machines and inverters state their output as positive power, against the standard."""

    def add(self, table: str, record: Record, fields: dict[str, Any]) -> None:
        """Add a row, with the object's id and name unless `fields` has its own."""
        self.rows[table].append(Row(record, {"id": record.id, "name": record.name, **fields}))

    def equipment(self, *kinds: str) -> Iterator[Record]:
        """The equipment of these classes that has terminals."""
        for record in self.model.all(*kinds):
            if record in self.topology.ends:
                yield record
            else:
                self.remarks.note(NO_TERMINALS, record)

    def ends(self, equipment: Record, count: int) -> list[End]:
        ends = self.topology.ends.get(equipment, [])
        if len(ends) != count:
            cause = f"needs {count} terminal{'s' * (count > 1)}, and has {len(ends)}."
            raise equipment.error("cim_terminal_count", cause, "Export it with its terminals.")
        return ends

    def conducts(self, equipment: Record) -> bool:
        """Whether it is in service, connected at every terminal, and closed if it is a switch."""
        if equipment.kind in SWITCHES and self.state.is_open(equipment):
            return False
        ends = self.topology.ends.get(equipment, ())
        return self.state.in_service(equipment) and all(end.connected for end in ends)

    @cached_property
    def switched_together(self) -> Groups:
        """Bus ids that closed switches join. Ask only once the switches are read."""
        closed = (row for row in self.rows["switches"] if row.fields.get("closed", True))
        return Groups(row.buses for row in closed if row.fields.get("in_service", True))

    def part_end(self, end: End, element_id: str, *, operable: bool = False) -> None:
        """Stand an open switch in for the disconnected terminal of a line or transformer."""
        if not operable:
            self.remarks.note(_DISCONNECTED, end.equipment)
        fields = {
            "name": end.terminal.name or end.equipment.name,
            "bus": end.node.id,
            "element": element_id,
            "closed": False,
            "kind": "switch" if operable else "disconnector",
        }
        self.add("switches", end.terminal, fields)

    def islands(self, *, as_given: bool, least_phases: int = 1) -> Groups:
        """Bus ids that conduct to each other as the switches stand, or with all of them closed."""
        parted = {
            (row.fields["element"], row.fields["bus"])
            for row in self.rows["switches"]
            if as_given and "element" in row.fields
        }
        links = []
        for row in (row for table in ("branches", "transformers", "switches") for row in self.rows[table]):
            conducts = row.fields.get("in_service", True) and (row.fields.get("closed", True) or not as_given)
            if conducts and row.phases >= least_phases:
                links.append([bus for bus in row.buses if (row.fields["id"], bus) not in parted])
        return Groups(links)
