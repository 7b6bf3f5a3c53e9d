"""The operations that lead from one switch state to another."""

from typing import Literal

from schemas.base import Id, Model, NonNegative, Positive

Action = Literal["open", "close", "start_sop", "set_sop", "stop_sop"]


class SwitchingSettings(Model):
    """The `[switching]` section of a study: the limits that hold between two steps."""

    close_loops: bool = True
    """Whether a loop may be closed for a moment, so that nobody loses supply."""
    never_parallel: tuple[Id, ...] = ()
    """Switches and lines that no step may put on a closed loop."""
    max_angle_degree: Positive = 10.0
    """Largest angle across a switch that closes a loop."""
    voltage_margin_pu: NonNegative = 0.05
    """How far a voltage may stray beyond its limit for a short time."""
    max_loading_percent: Positive = 120.0
    """Highest short-time current, relative to each limit."""
    max_switch_current_a: Positive | None = None
    """Highest loop current that a switch may make or break."""
    max_fault_current_ka: Positive | None = None
    """Highest three-phase fault current in a voltage level while it is switched."""
    allow_interruptions: bool | None = None
    """Whether customers may lose supply for a moment to save loss. If empty, only without `close_loops`."""

    @property
    def may_interrupt(self) -> bool:
        """Whether a plan may interrupt supply where the limits do not call for it."""
        return not self.close_loops if self.allow_interruptions is None else self.allow_interruptions


class Step(Model):
    """One operation, and the grid just after it."""

    action: Action
    """What to do."""
    switch: str
    """The switch, or the site of the SOP."""
    name: str | None = None
    """The operator's name for that switch."""
    vmin_pu: float | None = None
    """Lowest voltage after the step. Empty if that state has no solution."""
    max_loading_percent: float | None = None
    """Highest current after the step, relative to its limit."""
    switch_current_a: float | None = None
    """The current that the switch makes or breaks."""
    loop_closed: bool = False
    """Whether the step leaves a loop closed that a later step opens."""
    interrupted_kw: float = 0.0
    """Load without supply after the step that had supply before."""
    interrupted_buses: tuple[str, ...] = ()
    """Buses without supply after the step that had supply before."""
    p_from_mw: float | None = None
    """An SOP's active power into the grid at its `from` terminal."""
    q_from_mvar: float | None = None
    """An SOP's reactive power into the grid at its `from` terminal."""
    p_to_mw: float | None = None
    """An SOP's active power into the grid at its `to` terminal."""
    q_to_mvar: float | None = None
    """An SOP's reactive power into the grid at its `to` terminal."""
    safe: bool = True
    """Whether the step and the state after it keep the short-time limits."""
    note: str | None = None
    """Why supply is interrupted, which limit is broken, or what else to heed."""
    loss_kw: float | None = None
    """Loss after the step. Empty if that state has no solution."""
    fault_current_ka: float | None = None
    """While a loop is closed, the highest three-phase fault current in the switch's voltage level."""
    may_stop: bool = False
    """Whether a crew may stop here: no loop is left closed, nobody waits, and every limit holds."""
