"""What a plan costs in a year, and whether it pays."""

from schemas.economics import Economics, EconomicsSettings
from schemas.plan import Plan

KVA_PER_MVA = 1000.0
HOURS_PER_YEAR = 8760.0


def present_value_factor(settings: EconomicsSettings) -> float:
    """What one unit a year over an SOP's life is worth today; one over the annuity."""
    rate, years = settings.discount_rate, settings.life_years
    return (1 - (1 + rate) ** -years) / rate if rate else years


def yearly_sop_cost_per_mva(settings: EconomicsSettings) -> float:
    """Annuity and upkeep."""
    return KVA_PER_MVA * (
        settings.capital_per_kva / present_value_factor(settings) + settings.upkeep_per_kva_year
    )


def _new_kva(plan: Plan) -> float:
    return KVA_PER_MVA * sum(sop.rating_mva for sop in plan.sops if not sop.installed)


def appraise(
    plan: Plan,
    given: Plan | None,
    no_sop: Plan | None,
    settings: EconomicsSettings,
    horizon_hours: float | None,
) -> Economics:
    """Against the grid as it stands, and against switching alone, whose gain is not the converters'."""

    def yearly_kwh(each: Plan) -> float:
        if horizon_hours and each.energy_loss_kwh is not None:
            return each.energy_loss_kwh * HOURS_PER_YEAR / horizon_hours
        return each.loss_kw * settings.loss_hours_per_year

    capital, upkeep = settings.capital_per_kva * _new_kva(plan), settings.upkeep_per_kva_year * _new_kva(plan)
    factor, price = present_value_factor(settings), settings.energy_price_per_kwh

    def against(reference: Plan | None) -> tuple[float | None, float | None]:
        if reference is None:
            return None, None
        saving = price * (yearly_kwh(reference) - yearly_kwh(plan)) - upkeep
        return saving * factor - capital, capital / saving if saving > 0 else None

    (npv_vs_given, payback_vs_given), (npv_vs_no_sop, payback_vs_no_sop) = against(given), against(no_sop)
    return Economics(
        capital_cost=capital,
        energy_loss_kwh_per_year=yearly_kwh(plan),
        yearly_cost=capital / factor + upkeep + price * yearly_kwh(plan),
        npv_vs_given=npv_vs_given,
        payback_years_vs_given=payback_vs_given,
        npv_vs_no_sop=npv_vs_no_sop,
        payback_years_vs_no_sop=payback_vs_no_sop,
        no_sop_meets_limits=no_sop.meets_limits_within_reach if no_sop else None,
    )
