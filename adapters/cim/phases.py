"""Which phases equipment carries, and what follows for a balanced equivalent."""

import math
import re
from collections.abc import Iterable

from adapters.cim.classes import INJECTIONS, TRANSFORMERS
from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.topology import End

ALL = frozenset("ABC")
_PHASE = re.compile(r"[ABC12]")
_ON_LATERAL = Remark(
    "info",
    "cim_switch_on_lateral",
    "These switches are not operated, since they have fewer than three phases or are fed through fewer",
)


def phase_set(codes: Iterable[str]) -> frozenset[str]:
    """The phases among codes such as `ABN` and `s12`. The halves of a split phase are `1` and `2`."""
    return frozenset(phase for code in codes for phase in _PHASE.findall(code))


def phases_of(grid: Grid, equipment: Record, parent: str, name: str = "phase") -> frozenset[str]:
    """The phases that its `<parent>Phase` objects name, or else its terminals, or else all three."""
    parts = grid.model.referring(f"{parent}Phase", parent, equipment)
    phases = phase_set(part.choice(name) for part in parts)
    if not phases:
        at_ends = (phase_set([end.terminal.choice("phases")]) for end in grid.topology.ends[equipment])
        phases = min(filter(None, at_ends), key=len, default=ALL)
    grid.unbalanced |= phases != ALL
    return phases


def trace_loads_between_phases(grid: Grid) -> None:
    """Follow the supply of each load or winding between phases back to its transformer or source."""

    def trace(load: End) -> None:
        feeding = grid.supply.reached.get(load.node) if _lies_between_phases(grid, load) else None
        while feeding and feeding.equipment not in grid.between_phases:
            if feeding.equipment.kind in TRANSFORMERS:
                return
            grid.between_phases.add(feeding.equipment)
            feeding = grid.supply.reached[feeding.node]

    ends = grid.topology.end_of.values()
    grid.remarks.each(
        (e for e in ends if e.equipment.kind in INJECTIONS or e.equipment.kind in TRANSFORMERS), trace
    )


def _lies_between_phases(grid: Grid, end: End) -> bool:
    if connection := end.equipment.choice("phaseConnection"):
        return connection == "D"
    windings = grid.model.referring("TransformerTankEnd", "Terminal", end.terminal)
    codes = [winding.choice("orderedPhases") or winding.choice("phases") for winding in windings]
    return any(len(code) == 2 and set(code) < ALL for code in codes or [end.terminal.choice("phases")])


def is_loop(grid: Grid, equipment: Record, phases: frozenset[str]) -> bool:
    """Whether the current goes out on one of its two phases and returns on the other."""
    return len(phases) == 2 and phases < ALL and equipment in grid.between_phases


def current_share(grid: Grid, equipment: Record, phases: frozenset[str]) -> float:
    """The balanced equivalent's current for each ampere in a conductor."""
    return 1 / math.sqrt(3) if is_loop(grid, equipment, phases) else min(3, len(phases)) / 3


def is_phase_to_neutral(rated_kv: float, vn_kv: float) -> bool:
    """Whether a rating is nearer to a level's voltage to neutral than to its voltage between phases."""
    return rated_kv < vn_kv / math.sqrt(math.sqrt(3))


def lock_lateral_switches(grid: Grid, source_buses: list[str]) -> None:
    """Keep plans from feeding three-phase load through a lateral, by way of a three-phase switch."""
    if not grid.unbalanced:
        return
    by_any, by_three = grid.islands(as_given=True), grid.islands(as_given=True, least_phases=3)
    live, whole = ({islands.of(bus) for bus in source_buses} for islands in (by_any, by_three))
    for row in (*grid.rows["switches"], *grid.rows["branches"]):
        on_lateral = any(by_any.of(bus) in live and by_three.of(bus) not in whole for bus in row.buses)
        if (on_lateral or row.phases < 3) and row.fields.get("switchable") is not False:
            row.fields["switchable"] = False
            grid.remarks.note(_ON_LATERAL, row.record)
