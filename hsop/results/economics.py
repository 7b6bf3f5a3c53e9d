"""What a plan costs in a year, and whether it pays."""

from dataclasses import dataclass

from hsop.model.arrays import Array
from hsop.results.objectives import Figures
from schemas.economics import Economics, EconomicsSettings
from schemas.plan import Plan

KVA_PER_MVA = 1000.0
HOURS_PER_YEAR = 8760.0


def present_value_factor(settings: EconomicsSettings) -> float:
    """What one unit a year over an SOP's life is worth today; one over the annuity."""
    rate, years = settings.discount_rate, settings.life_years
    return (1 - (1 + rate) ** -years) / rate if rate else years


@dataclass(frozen=True)
class Prices:
    """A study's economics, applied to one plan's figures or to a population's."""

    settings: EconomicsSettings
    horizon_hours: float | None
    """The length of the profiles, if there are any."""

    def yearly_kwh(self, figures: Figures) -> Array:
        """The energy lost in a year."""
        return figures.loss_kw * (HOURS_PER_YEAR if self.horizon_hours else self.settings.loss_hours_per_year)

    def capital(self, figures: Figures) -> Array:
        """The price of the new SOPs."""
        return self.settings.capital_per_kva * KVA_PER_MVA * figures.new_mva

    def running_cost(self, figures: Figures) -> Array:
        """A year's upkeep and lost energy."""
        upkeep = self.settings.upkeep_per_kva_year * KVA_PER_MVA * figures.new_mva
        return upkeep + self.settings.energy_price_per_kwh * self.yearly_kwh(figures)

    def yearly_cost(self, figures: Figures) -> Array:
        """Annuity, upkeep and lost energy."""
        return self.capital(figures) / present_value_factor(self.settings) + self.running_cost(figures)

    def investment(self, new_mva: float, conductor_km: float, switch_ops: int) -> tuple[float, float]:
        """The price of SOPs and conductors, and that with operations and the upkeep's present value."""
        settings, kva = self.settings, KVA_PER_MVA * new_mva
        capital = settings.capital_per_kva * kva + settings.conductor_per_km * conductor_km
        upkeep = settings.upkeep_per_kva_year * kva * present_value_factor(settings)
        return capital, capital + upkeep + settings.cost_per_op * switch_ops

    def appraise(self, plan: Plan, given: Plan | None, no_sop: Plan | None) -> Plan:
        """The plan with its worth against the grid as it stands, and against switching alone."""
        figures = Figures.of_plans([plan], self.horizon_hours)
        capital = self.capital(figures).item()

        def against(other: Plan | None) -> tuple[float | None, float | None]:
            if other is None:
                return None, None
            before = self.running_cost(Figures.of_plans([other], self.horizon_hours))
            saving = (before - self.running_cost(figures)).item()
            return saving * present_value_factor(
                self.settings
            ) - capital, capital / saving if saving > 0 else None

        (npv_vs_given, payback_vs_given), (npv_vs_no_sop, payback_vs_no_sop) = against(given), against(no_sop)
        economics = Economics(
            capital_cost=capital,
            energy_loss_kwh_per_year=self.yearly_kwh(figures).item(),
            yearly_cost=self.yearly_cost(figures).item(),
            npv_vs_given=npv_vs_given,
            payback_years_vs_given=payback_vs_given,
            npv_vs_no_sop=npv_vs_no_sop,
            payback_years_vs_no_sop=payback_vs_no_sop,
            no_sop_open=no_sop.open if no_sop else None,
            no_sop_meets_limits=no_sop.meets_limits_within_reach if no_sop else None,
        )
        return plan.model_copy(update={"economics": economics})
