"""A state of the grid: switches, SOPs, and the power flow that follows from them."""

from typing import Literal

from schemas.base import Model
from schemas.economics import Economics
from schemas.reliability import Reliability
from schemas.switching import Step

SopModel = Literal["physical", "ideal"]
End = Literal["from", "to"]

# How far past a limit still counts as on it, for the engine and for verification alike.
VOLTAGE_TOLERANCE_PU = 1e-6
LOADING_TOLERANCE = 1e-6


def terminal_id(site: str) -> str:
    """What results call the point between a physical SOP and the conductor that it feeds."""
    return f"sop:{site}:end"


class Sop(Model):
    """A Soft Open Point in place of an open switch. Set-points are injections into the grid."""

    site: str
    """The switch, or the branch that is its own switch."""
    end: End = "from"
    """The end of a branch at which a physical SOP stands. Its other terminal feeds through the conductor."""
    rating_mva: float
    """Highest apparent power at each terminal."""
    p_from_mw: float
    """Active power at the `from` terminal."""
    q_from_mvar: float
    """Reactive power at the `from` terminal."""
    p_to_mw: float
    """Active power at the `to` terminal."""
    q_to_mvar: float
    """Reactive power at the `to` terminal."""
    installed: bool = False
    """Whether it is there already, and so costs nothing."""


class Violation(Model):
    """A limit that is broken."""

    kind: Literal["undervoltage", "overvoltage", "overload", "switch_ops"]
    """Which limit."""
    element: str | None
    """The bus, branch, transformer or switch; `sop:SITE:end` for an SOP's terminal on its conductor."""
    value: float
    """Voltage in per unit, current in percent of its limit, or a count of operations."""
    limit: float
    """The limit, in the same unit."""
    out_of_reach: bool = False
    """Whether no switching can mend it, so that the plan is the best for the rest."""


class ControlState(Model):
    """Where a voltage control has settled."""

    kind: Literal["tap", "shunt", "generator"]
    """A transformer's tap changer, a switched shunt, or a generator that sets its reactive power."""
    element: str
    """The transformer, shunt or generator."""
    position: float | None = None
    """The tap position, or the sections in service."""
    q_kvar: float | None = None
    """The reactive power that a generator feeds in."""
    hunts: bool = False
    """Whether it never comes to rest. In a plan with profiles, whether that is so in any period."""


class BusResults(Model):
    """Columns with one entry for each bus that has supply."""

    id: tuple[str, ...] = ()
    vm_pu: tuple[float, ...] = ()
    va_degree: tuple[float, ...] = ()
    fault_current_ka: tuple[float, ...] = ()
    """IEC 60909's highest three-phase current. Empty unless every source states its short-circuit power."""


class BranchResults(Model):
    """Columns with one entry for each branch, transformer and switch that is live and conducts.

    Power is what enters at the `from` end. Current is the larger end's; a transformer's is on its `to` side.
    """

    id: tuple[str, ...] = ()
    p_from_kw: tuple[float, ...] = ()
    q_from_kvar: tuple[float, ...] = ()
    i_a: tuple[float, ...] = ()
    loading_percent: tuple[float | None, ...] = ()
    loss_kw: tuple[float, ...] = ()


class Verification(Model):
    """How far pandapower's solution lies from hsop's."""

    loss_difference_kw: float
    """pandapower's loss less hsop's."""
    voltage_difference_pu: float
    """The largest difference at any bus."""


class Plan(Model):
    """A solved state. With profiles, it is shown in the period named by `period`."""

    open: tuple[str, ...]
    """Every branch and switch in service that is open, SOP sites included."""
    sops: tuple[Sop, ...] = ()
    loss_kw: float
    """Loss in branches, transformers and converters."""
    converter_loss_kw: float = 0.0
    """The converters' part of the loss."""
    load_kw: float
    """Load that has supply, as stated for nominal voltage."""
    generation_kw: float = 0.0
    """Generation that is connected."""
    source_kw: float | None = None
    """Power drawn at the sources, with each load at the voltage that it gets."""
    vmin_pu: float
    """Lowest voltage of any bus or SOP terminal that has supply."""
    vmax_pu: float
    """Highest voltage of any bus or SOP terminal."""
    max_loading_percent: float | None = None
    """Highest current relative to its limit. Empty where nothing has a limit."""
    switch_ops: int = 0
    """Openings and closings from the grid as it stands."""
    feasible: bool
    """Whether every limit holds."""
    safe: bool = True
    """Whether every step on the way keeps the short-time limits."""
    violations: tuple[Violation, ...] = ()
    controls: tuple[ControlState, ...] = ()
    """Where each voltage control that has supply has settled."""
    loops: int = 0
    """Loops that stay closed: parallel equipment, meshed levels, and paths between sources."""
    buses: BusResults = BusResults()
    branches: BranchResults = BranchResults()
    steps: tuple[Step, ...] = ()
    period: int | None = None
    """With profiles, the period that the snapshot figures describe, counted from 0."""
    energy_loss_kwh: float | None = None
    """With profiles, the energy lost over all periods."""
    source_energy_kwh: float | None = None
    """With profiles, the energy drawn at the sources over all periods."""
    economics: Economics | None = None
    reliability: Reliability | None = None
    recommended: bool = False
    """Whether this is the run's answer."""
    reason: str | None = None
    """Why it is recommended."""
    verification: Verification | None = None

    @property
    def meets_limits_within_reach(self) -> bool:
        """Whether every limit holds that switching can affect."""
        return all(violation.out_of_reach for violation in self.violations)
