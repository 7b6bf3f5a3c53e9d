"""What a plan pays for, and what that comes to at the study's prices."""

from collections.abc import Iterable
from typing import NamedTuple

from adapters.verification.audit import Audit
from schemas.economics import EconomicsSettings
from schemas.plan import Plan, Sop

HOURS_PER_YEAR = 8760
ROUNDING_SHARE = 1e-9


class Bill(NamedTuple):
    """The quantities that have a price."""

    new_kva: float
    switch_ops: int
    kwh_per_year: float
    ens_mwh: float
    conductor_km: float = 0.0

    @classmethod
    def of(cls, audit: Audit, plan: Plan) -> "Bill":
        """Of a plan whose figures are verified."""
        lost_kwh = plan.energy_loss_kwh or 0.0 if audit.profiles else plan.loss_kw
        ens_mwh = plan.reliability and plan.reliability.ens_mwh
        return cls(new_kva(plan.sops), plan.switch_ops, in_a_year(audit, lost_kwh), ens_mwh or 0.0)

    def capital(self, prices: EconomicsSettings) -> float:
        """The price of new SOPs and conductors."""
        return self.new_kva * prices.capital_per_kva + self.conductor_km * prices.conductor_per_km

    def paid_once(self, prices: EconomicsSettings) -> float:
        """Capital and operations."""
        return self.capital(prices) + self.switch_ops * prices.cost_per_op

    def running_cost(self, prices: EconomicsSettings) -> float:
        """A year's upkeep and lost energy."""
        return self.new_kva * prices.upkeep_per_kva_year + self.kwh_per_year * prices.energy_price_per_kwh

    def paid_yearly(self, prices: EconomicsSettings) -> float:
        """The same with energy not supplied."""
        return self.running_cost(prices) + self.ens_mwh * prices.lost_load_per_mwh

    def present_cost(self, prices: EconomicsSettings) -> float:
        """What all of it is worth today."""
        return self.paid_once(prices) + worth_of_yearly(prices) * self.paid_yearly(prices)

    def rounding(self, prices: EconomicsSettings) -> float:
        """How far apart two calculations may put a sum of its money."""
        return 1e-6 + ROUNDING_SHARE * self.present_cost(prices)


def worth_of_yearly(prices: EconomicsSettings) -> float:
    """What one unit at the end of each year of the SOPs' life is worth today."""
    return sum((1 + prices.discount_rate) ** -(1 + year) for year in range(prices.life_years))


def new_kva(sops: Iterable[Sop]) -> float:
    """The rating of those that must be bought."""
    return sum(1e3 * sop.rating_mva for sop in sops if not sop.installed)


def in_a_year(audit: Audit, kwh: float) -> float:
    """From the energy of the horizon, or of one hour without profiles, to that of a year."""
    if audit.profiles:
        return kwh * HOURS_PER_YEAR / float(audit.profiles.hours.sum())
    return kwh * audit.study.economics.loss_hours_per_year
