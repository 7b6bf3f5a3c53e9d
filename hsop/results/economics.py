"""What a plan costs, and whether it pays."""

from dataclasses import dataclass

import numpy as np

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

    def present_cost(self, figures: Figures) -> Array:
        """The present value of SOPs, upkeep, lost energy, operations and energy not supplied."""
        return self._paid_once(figures) + present_value_factor(self.settings) * self._paid_yearly(figures)

    def present_cost_of(self, **figures: float) -> float:
        """The same for so much of some figures, and none of the others."""
        return float(self.present_cost(Figures(*(np.array(figures.get(f, 0.0)) for f in Figures._fields))))

    def investment(self, new_mva: float, conductor_km: float, switch_ops: int) -> tuple[float, float]:
        """The price of SOPs and conductors, and that with operations and the upkeep's present value."""
        conductors = self.settings.conductor_per_km * conductor_km
        capital = self.settings.capital_per_kva * KVA_PER_MVA * new_mva + conductors
        return capital, self.present_cost_of(new_mva=new_mva, switch_ops=switch_ops) + conductors

    def appraise(self, plan: Plan, given: Plan | None, no_sop: Plan | None) -> Plan:
        """The plan with its worth against the grid as it stands, and against switching alone."""
        figures = Figures.of_plans([plan], self.horizon_hours)

        def against(other: Plan | None) -> tuple[float | None, float | None]:
            if other is None:
                return None, None
            before = Figures.of_plans([other], self.horizon_hours)
            outlay = (self._paid_once(figures) - self._paid_once(before)).item()
            saving = (self._paid_yearly(before) - self._paid_yearly(figures)).item()
            npv = saving * present_value_factor(self.settings) - outlay
            return npv, max(outlay, 0.0) / saving if saving > 0 else None

        (npv_vs_given, payback_vs_given), (npv_vs_no_sop, payback_vs_no_sop) = against(given), against(no_sop)
        economics = Economics(
            capital_cost=self.capital(figures).item(),
            energy_loss_kwh_per_year=self.yearly_kwh(figures).item(),
            yearly_cost=self.yearly_cost(figures).item(),
            present_cost=self.present_cost(figures).item(),
            npv_vs_given=npv_vs_given,
            payback_years_vs_given=payback_vs_given,
            npv_vs_no_sop=npv_vs_no_sop,
            payback_years_vs_no_sop=payback_vs_no_sop,
            no_sop_open=no_sop.open if no_sop else None,
            no_sop_ens_mwh=no_sop.reliability.ens_mwh if no_sop and no_sop.reliability else None,
            no_sop_meets_limits=no_sop.meets_limits_within_reach if no_sop else None,
        )
        return plan.model_copy(update={"economics": economics})

    def _paid_once(self, figures: Figures) -> Array:
        return self.capital(figures) + self.settings.cost_per_op * figures.switch_ops

    def _paid_yearly(self, figures: Figures) -> Array:
        return self.running_cost(figures) + self.settings.lost_load_per_mwh * figures.ens_mwh
