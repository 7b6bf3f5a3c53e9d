"""How much more load or generation fits, and what it costs to make room for more."""

from typing import Literal, Self

from pydantic import Field, model_validator

from schemas.base import Id, Model, Positive
from schemas.plan import ControlState, Sop, Violation

Grow = Literal["load", "generation"]
Way = Literal["given", "switching", "sops", "reinforcement", "switching_and_reinforcement"]
Ending = Literal["limit", "no_solution", "unlimited", "always_broken"]

JUST_ABOVE = 1.001
"""The limits that bind are those that are broken at this multiple of a capacity."""
CONFIDENCE = 0.95
NO_WORSE_SLACK = 1e-6
"""How far, in per unit, a limit that is broken today may be broken further and still be no worse."""


class Connection(Model):
    """A new load or generator. With profiles it has the same power in every period."""

    bus: Id
    """The bus that it would stand on."""
    p_kw: Positive = 1000.0
    """Its active power at a factor of 1."""


class CapacitySettings(Model):
    """The `[capacity]` section of a study: what grows, and what to work out."""

    grow: Grow = "load"
    """What grows."""
    buses: tuple[Id, ...] = ()
    """The buses at which it grows. If empty, all."""
    areas: tuple[str, ...] = ()
    """The areas in which it grows, besides those buses."""
    connections: tuple[Connection, ...] = ()
    """New connections. Only they grow then, and a factor is a multiple of their power."""
    power_factor: float = Field(default=1.0, gt=0, le=1)
    """The power factor of new connections and of what is added at each bus. Both absorb reactive power."""
    per_bus: bool = False
    """Whether to find what each bus alone can take, with the grid as it stands."""
    target: Positive | None = None
    """A factor to reach at the least cost."""
    growth_rate: float | None = Field(default=None, gt=0, lt=1)
    """Yearly growth as a fraction, which turns factors into years."""
    load_spread: float = Field(default=0.0, ge=0, le=1)
    """Standard deviation of each load, as a fraction of it."""
    generation_spread: float = Field(default=0.0, ge=0, le=1)
    """Standard deviation of each generator's power, as a fraction of it."""
    common_share: float = Field(default=0.5, ge=0, le=1)
    """The share of that variance that all loads, or all generators, have in common."""
    risk: float = Field(default=0.05, gt=0, le=0.5)
    """The chance of breaking a limit that is accepted, as a fraction."""
    samples: int = Field(default=1024, ge=16, le=65536)
    """Draws of load and generation in each sample."""

    @model_validator(mode="after")
    def _check_what_grows(self) -> Self:
        if self.connections and (self.buses or self.areas):
            raise ValueError("growth is either at new connections, or at buses and areas, but not both")
        return self

    @property
    def today(self) -> float:
        """The factor of the grid as it stands, which has no new connection yet."""
        return 0.0 if self.connections else 1.0

    @property
    def uncertain(self) -> bool:
        """Whether risks are worked out."""
        return bool(self.load_spread or self.generation_spread)


class Reinforcement(Model):
    """More conductors of a branch's own type, laid beside it."""

    branch: str
    """The branch."""
    added_circuits: int
    """How many are laid."""
    length_km: float | None = None
    """Their length together. Empty if the feeder does not state the branch's."""


class PeriodSop(Sop):
    """An SOP's set-points in one period."""

    period: int
    """The period, counted from 0."""


class Risk(Model):
    """How a plan fares on a sample of load and generation that it was not chosen on."""

    at_factor: float
    """The factor that the chance is for: the target, or else 1."""
    chance: float
    """The share of the draws in which a limit is broken."""
    chance_low: float
    """Lower end of the chance's 95 % confidence interval."""
    chance_high: float
    """Upper end of that interval."""
    factor: float | None = None
    """The most growth at the accepted risk. Empty if no factor is that safe, or no limit binds."""
    factor_low: float | None = None
    """Lower end of that factor's 95 % confidence interval. Empty if the sample gives none."""
    factor_high: float | None = None
    """Upper end of that interval."""


class Headroom(Model):
    """The most growth that one state of the grid holds, and the grid at that growth."""

    way: Way
    """What is changed: nothing, switches, switches and SOPs, conductors, or switches and conductors."""
    ending: Ending
    """What ends the growth: a limit, the power flow's solution, nothing; or no factor keeps the limits."""
    factor: float | None = None
    """The most growth within every limit. Empty unless a limit ends it."""
    holds_at: float | None = None
    """If the solution ends first, a factor short of there at which the limits hold. It is no capacity."""
    added_kw: float | None = None
    """What the factor adds to today's power, in the period in which that is highest."""
    plan: int | None = None
    """The number of the run's plan that leads to this state, with its steps at today's load."""
    open: tuple[str, ...]
    """Every branch and switch in service that is open, SOP sites included."""
    switch_ops: int = 0
    """Openings and closings from the grid as it stands."""
    sops: tuple[Sop, ...] = ()
    """The SOPs, with their set-points at the factor."""
    reinforcements: tuple[Reinforcement, ...] = ()
    """The conductors to lay."""
    binding: tuple[Violation, ...] = ()
    """The limits broken 0.1 % above the factor, worst first. If always broken, those broken today."""
    period: int | None = None
    """With profiles, the period in which they are broken, counted from 0."""
    controls: tuple[ControlState, ...] = ()
    """Where each voltage control has settled at the factor."""
    controls_above: tuple[ControlState, ...] = ()
    """Where each has settled just above the factor."""
    set_points: tuple[PeriodSop, ...] = ()
    """With profiles, the SOPs' set-points at the factor in every period."""
    capital_cost: float | None = None
    """Price of its new SOPs and conductors. Empty if a conductor has no length."""
    cost: float | None = None
    """That price, the operations, and the present value of the SOPs' upkeep."""
    years: float | None = None
    """At the study's growth rate, the years until the factor is reached."""
    years_bought: float | None = None
    """How many more those are than with the grid as it stands."""
    reaches_target: bool | None = None
    """Whether the limits hold at the target."""
    risk: Risk | None = None
    """How it fares with uncertain load and generation."""

    @property
    def shown_at(self) -> float | None:
        """The factor that its set-points and controls are for. If there is none, they are for today."""
        return self.holds_at if self.factor is None else self.factor


class BusCapacity(Model):
    """What one bus alone can take, with the grid as it stands."""

    bus: str
    """The bus."""
    added_kw: float | None
    """The most that can be added within every limit. Empty if no limit ends it."""
    no_worse_kw: float | None = None
    """If limits are broken today: the most that breaks no other, and makes those no worse."""
    ending: Ending
    """What ends it: a limit, the power flow's solution, nothing; or the limits do not hold today."""
    limit_kind: Literal["undervoltage", "overvoltage", "overload"] | None = None
    """The kind of limit that binds."""
    limit_element: str | None = None
    """Where it binds."""
    period: int | None = None
    """With profiles, the period in which it binds, counted from 0."""
    sops: tuple[Sop, ...] = ()
    """The installed SOPs, with their set-points then."""


class Capacity(Model):
    """The room for growth. A factor multiplies what grows, and is empty where no limit sets one."""

    grow: Grow
    """What grows."""
    growing_kw: float
    """Its power at a factor of 1, in the period in which that is highest."""
    given_factor: float | None = None
    """The most growth within the limits, with the grid as it stands."""
    switching_factor: float | None = None
    """The same with the best switch state."""
    factor: float | None = None
    """The same with new SOPs allowed too."""
    open: tuple[str, ...] = ()
    """The open switches of the plan that gives `factor`, SOP sites included."""
    sops: tuple[Sop, ...] = ()
    """The SOPs of the plan that gives `factor`, with their set-points at that growth."""
    binding: tuple[Violation, ...] = ()
    """The limits that stop it, with their values 0.1 % above `factor`."""
    figures: tuple[Headroom, ...] = ()
    """The grid as it stands, with the best switch state, and with SOPs. Empty if nothing grows."""
    target: float | None = None
    """The factor to reach."""
    options: tuple[Headroom, ...] = ()
    """The cheapest of each way to reach the target, cheapest first; then the ways that fall short."""
    at_risk: Headroom | None = None
    """The plan with the most room at the accepted risk, chosen on one sample and reported on another."""
    risk_periods: tuple[int, ...] = ()
    """With profiles, the periods in which each draw is solved."""
    buses: tuple[BusCapacity, ...] = ()
    """What each bus alone can take, with the grid as it stands."""

    @property
    def answer(self) -> Headroom | None:
        """The cheapest option if there is a target, else the plan at risk, else the one with most room."""
        return self.options[0] if self.options else self.at_risk or next(reversed(self.figures), None)

    @property
    def feasible(self) -> bool:
        """Whether the target is reached, or without one, whether some factor keeps the limits."""
        if self.options:
            return bool(self.options[0].reaches_target)
        return not self.figures or self.figures[-1].ending != "always_broken"
