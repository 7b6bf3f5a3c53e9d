"""Switch states and set-points over time."""

from datetime import datetime

from pydantic import NonNegativeInt

from schemas.base import Model, NonNegative
from schemas.plan import ControlState, Sop, Verification, Violation
from schemas.switching import Step


class ScheduleSettings(Model):
    """The `[schedule]` section of a study. One operation is one opening or one closing."""

    cost_per_op: NonNegative = 0.0
    """What an operation costs, in the study's currency."""
    max_ops_per_day: NonNegativeInt | None = None
    """Operations allowed in a calendar day."""
    max_ops_per_switch: NonNegativeInt | None = None
    """Operations allowed of any one switch, over the whole horizon."""
    min_hours_between: NonNegative = 0.0
    """Least time between two changes of state."""
    sops_from: str | None = None
    """A stored plan whose SOPs to use: a run id, with `:N` for plan N of a Pareto set."""


class Period(Model):
    """The grid during one period."""

    time: datetime
    """When the period begins."""
    hours: float
    """How long it lasts."""
    state: int
    """Its switch state, as an index into the schedule's states."""
    loss_kw: float
    """Loss in branches, transformers and converters."""
    given_loss_kw: float | None = None
    """Loss of the grid as it stands, in the same period."""
    vmin_pu: float
    """Lowest voltage."""
    vmax_pu: float
    """Highest voltage."""
    max_loading_percent: float | None = None
    """Highest current relative to its limit."""
    feasible: bool
    """Whether every limit holds."""
    source_kw: float | None = None
    """Power drawn at the sources."""
    sops: tuple[Sop, ...] = ()
    controls: tuple[ControlState, ...] = ()
    """Where each voltage control that has supply has settled."""
    verification: Verification | None = None
    """Empty for a period that pandapower did not solve."""


class Event(Model):
    """A change of switch state at the start of a period."""

    period: int
    """The first period in the new state, counted from 0."""
    steps: tuple[Step, ...]


class Schedule(Model):
    """What to do in every period."""

    states: tuple[tuple[str, ...], ...]
    """The open switches of each distinct state, SOP sites included."""
    periods: tuple[Period, ...]
    events: tuple[Event, ...] = ()
    energy_loss_kwh: float
    """Energy lost over the horizon."""
    given_energy_loss_kwh: float | None = None
    """Energy that the grid as it stands would lose."""
    switch_ops: int
    """Openings and closings over the horizon."""
    feasible: bool
    """Whether every limit holds in every period."""
    safe: bool = True
    """Whether every step of every event keeps the short-time limits."""
    source_energy_kwh: float | None = None
    """Energy drawn at the sources over the horizon."""
    violations: tuple[Violation, ...] = ()
    """The worst value of each limit that is broken."""
    loops: int = 0
    """Loops that stay closed in every state."""
