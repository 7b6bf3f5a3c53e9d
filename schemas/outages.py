"""What follows a fault on each branch and transformer."""

from typing import Annotated

from pydantic import BeforeValidator, NonNegativeInt

from schemas.base import Id, Model, NonNegative, Positive
from schemas.plan import Verification, Violation
from schemas.reliability import Indices, LoadIndices, Resupply, SopSetting
from schemas.switching import Step

_OneOrMore = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])


class OutageSettings(Model):
    """The `[outages]` section of a study: which faults, how often, and how long each remedy takes."""

    elements: Annotated[tuple[Id, ...], _OneOrMore] = ()
    """The branches and transformers whose faults `outages` studies. If empty, all that are live."""
    grid_forming: bool = False
    """Whether SOPs can form a grid, and so feed a dead section up to their rating."""
    keep_resupply: bool = False
    """Whether a plan must leave no more load unserved over all faults than the grid as it stands."""
    resupply_ops: NonNegativeInt = 3
    """The operations allowed after each fault when a plan is judged. `outages` takes `max_switch_ops`."""
    line_failures_per_km_year: NonNegative | None = None
    """The failure rate of overhead lines that state a length and no rate of their own."""
    cable_failures_per_km_year: NonNegative | None = None
    """The same for cables."""
    transformer_failures_per_year: NonNegative | None = None
    """The failure rate of transformers that state none."""
    line_repair_h: Positive = 5.0
    """The time to repair an overhead line that states none."""
    cable_repair_h: Positive = 30.0
    """The same for a cable."""
    transformer_repair_h: Positive = 10.0
    """The same for a transformer."""
    manual_switching_h: NonNegative = 1.0
    """The time until a crew has operated a switch that states none."""
    remote_switching_h: NonNegative = 0.1
    """The same for a remote-controlled switch."""


class Fault(Model):
    """One fault, its isolation, and the resupply that leaves least load unserved."""

    element: str
    """The branch or transformer that fails."""
    name: str | None = None
    """The operator's name for it."""
    tripped: tuple[str, ...]
    """The breakers and fuses that clear the fault. Where the feeder has none, the head of the feeder."""
    tripped_kw: float
    """Load without supply once they have tripped."""
    isolated_by: tuple[str, ...]
    """What stays open around the fault. All else that tripped is closed again."""
    interrupted_kw: float
    """Load without supply once the fault is isolated."""
    unserved_kw: float
    """What is left of that after resupply."""
    unserved_buses: tuple[str, ...] = ()
    """The buses that wait for the repair."""
    open: tuple[str, ...]
    """Every branch and switch in service that is open after resupply, SOP sites included."""
    switch_ops: int = 0
    """Operations after isolation. An SOP that starts to form a grid counts as one."""
    steps: tuple[Step, ...] = ()
    """The operations from the isolated fault to the resupplied grid, with the grid just after each."""
    sops: tuple[SopSetting, ...] = ()
    """The SOPs that run after resupply."""
    loss_kw: float | None = None
    """Loss after resupply. Empty if that state has no solution."""
    vmin_pu: float | None = None
    """Lowest voltage after resupply."""
    max_loading_percent: float | None = None
    """Highest current after resupply, relative to its limit."""
    feasible: bool = True
    """Whether every limit holds after resupply."""
    violations: tuple[Violation, ...] = ()
    """The limits that the fault leaves broken, beyond what the grid breaks as it stands."""
    safe: bool = True
    """Whether every step keeps the short-time limits."""
    exhaustive: bool = True
    """Whether the search ruled out every better resupply. pandapower does not check this."""
    failures_per_year: float | None = None
    """How often the fault happens. Empty without failure data."""
    repair_h: float | None = None
    """How long its repair takes."""
    ens_mwh: float | None = None
    """Its part of the energy not supplied in a year."""
    verification: Verification | None = None
    """How far pandapower's solution lies from hsop's. Empty if the fault was not in its sample."""


class Outages(Indices):
    """The faults of one grid, and the reliability that follows from them."""

    faults: tuple[Fault, ...] = ()
    """Each fault, in the feeder's order."""
    loads: tuple[LoadIndices, ...] = ()
    """The indices of each load that has supply. Empty without failure data."""
    remote_resupplies: tuple[Resupply, ...] = ()
    """What the control room does before a crew arrives. The indices count on it."""
    period: int | None = None
    """With profiles, the period of highest load, in which the faults are studied. Counted from 0."""

    @property
    def safe(self) -> bool:
        """Whether every step of every fault keeps the short-time limits."""
        return all(fault.safe for fault in self.faults)
