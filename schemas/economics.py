"""What SOPs and lost energy cost, and what a plan is worth."""

from pydantic import Field

from schemas.base import Model, NonNegative, Positive


class EconomicsSettings(Model):
    """The `[economics]` section of a study. SOP costs are from Li et al., Energy 330 (2025) 136685."""

    currency: str = "USD"
    """The label of all money."""
    capital_per_kva: NonNegative = 142.8
    """Price of an SOP for each kVA of its rating."""
    upkeep_per_kva_year: NonNegative = 2.8
    """Yearly upkeep for each kVA of rating."""
    life_years: int = Field(default=15, ge=1)
    """The years over which an SOP is paid off."""
    discount_rate: NonNegative = 0.065
    """Yearly discount rate, as a fraction."""
    energy_price_per_kwh: NonNegative = 0.10
    """What lost energy costs."""
    loss_hours_per_year: Positive = Field(default=3000.0, le=8784)
    """Hours at the snapshot's loss that give a year's lost energy. Not used with profiles."""
    cost_per_op: NonNegative = 0.0
    """What one opening or closing of a plan costs, paid once."""
    lost_load_per_mwh: NonNegative = 23_271.0
    """What energy not supplied costs. It counts where the feeder has failure data."""
    conductor_per_km: NonNegative = 80_000.0
    """Price of laying a km of conductor beside an existing one."""


class Economics(Model):
    """A plan's money, in the study's currency."""

    capital_cost: float
    """Price of its new SOPs."""
    energy_loss_kwh_per_year: float
    """Energy lost in a year."""
    yearly_cost: float
    """Annuity, upkeep and lost energy."""
    present_cost: float | None = None
    """The present value of SOPs, upkeep, lost energy, operations and energy not supplied."""
    npv_vs_given: float | None = None
    """Net present value against the grid as it stands."""
    payback_years_vs_given: float | None = None
    """Simple payback against the grid as it stands. Empty if it never pays back."""
    npv_vs_no_sop: float | None = None
    """Net present value against the best plan with no new SOP."""
    payback_years_vs_no_sop: float | None = None
    """Simple payback against the best plan with no new SOP. Empty if it never pays back."""
    no_sop_open: tuple[str, ...] | None = None
    """The open switches of that plan."""
    no_sop_ens_mwh: float | None = None
    """That plan's energy not supplied in a year. Empty without failure data."""
    no_sop_meets_limits: bool | None = None
    """Whether that plan keeps the limits. If not, SOPs buy more than the loss that they save."""
