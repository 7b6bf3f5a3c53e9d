"""Which phases equipment carries, and what follows for a balanced equivalent."""

import math
import re
from collections.abc import Iterable

from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark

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
