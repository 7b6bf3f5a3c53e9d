"""Whether a plan's money follows from its SOPs, its loss and the study's prices."""

from collections.abc import Iterator, Mapping
from functools import cache, partial

from adapters.verification.audit import Audit
from adapters.verification.checks import horizon
from adapters.verification.checks.figures import compare
from schemas.economics import Economics
from schemas.plan import Plan

HOURS_PER_YEAR = 8760
ROUNDING_SHARE = 1e-9


def check_money(audit: Audit, given: Plan | None, plans: Mapping[str, Plan]) -> None:
    """Of plans whose loss is verified, by what a rejection calls them. Raises VerificationError."""
    totals = cache(partial(horizon.totals, audit))
    excused = {(v.kind, v.element) for plan in plans.values() for v in plan.violations if v.out_of_reach}
    for subject, plan in plans.items():
        money, appraisal = plan.economics, Appraisal(audit, plan)
        if money is None:
            audit.require(subject, ["it has no economics"])
            continue
        audit.require(subject, appraisal.check(money, given))
        if money.no_sop_open is None:
            continue
        reference = f"the plan with no new SOP that {subject} is appraised against"
        audit.require(reference, audit.rules.check_state(money.no_sop_open))
        if not audit.study.sites.installed:
            with audit.solving(reference):
                problems = appraisal.check_against(money, totals(frozenset(money.no_sop_open)), excused)
            doubt = horizon.doubt_about_positions(audit.grid, "Worth beyond switching alone")
            audit.confirm_or_admit(reference, problems, doubt)
        elif appraisal.capital:
            audit.admit(
                "Worth beyond switching alone was not checked: that plan's set-points are not published."
            )


class Appraisal:
    """One plan at the study's prices."""

    def __init__(self, audit: Audit, plan: Plan) -> None:
        self._audit, self._prices = audit, audit.study.economics
        prices, new_kva = self._prices, sum(1e3 * sop.rating_mva for sop in plan.sops if not sop.installed)
        self.capital, self.upkeep = new_kva * prices.capital_per_kva, new_kva * prices.upkeep_per_kva_year
        self.worth_of_yearly = sum(
            (1 + prices.discount_rate) ** -(1 + year) for year in range(prices.life_years)
        )
        """What one unit at the end of each year of the SOPs' life is worth today."""
        self.yearly_kwh = self.yearly(lost_kwh(audit, plan))

    def yearly(self, kwh: float) -> float:
        """From the energy of the horizon, or of one hour without profiles, to that of a year."""
        profiles = self._audit.profiles
        return kwh * (
            HOURS_PER_YEAR / float(profiles.hours.sum()) if profiles else self._prices.loss_hours_per_year
        )

    def npv(self, reference_kwh: float) -> float:
        """Against a state without new SOPs that loses this much."""
        saving = (
            self._prices.energy_price_per_kwh * (self.yearly(reference_kwh) - self.yearly_kwh) - self.upkeep
        )
        return saving * self.worth_of_yearly - self.capital

    def check(self, money: Economics, given: Plan | None) -> Iterator[str]:
        """All but what the best plan with no new SOP loses, which takes a power flow."""
        energy_cost = self._prices.energy_price_per_kwh * self.yearly_kwh
        yearly_cost = self.capital / self.worth_of_yearly + self.upkeep + energy_cost
        rounding = 1e-6 + ROUNDING_SHARE * self.worth_of_yearly * yearly_cost
        for what, own, theirs in (
            ("the capital cost", money.capital_cost, self.capital),
            ("the yearly cost", money.yearly_cost, yearly_cost),
            (
                "the net present value",
                money.npv_vs_given,
                self.npv(lost_kwh(self._audit, given)) if given else None,
            ),
        ):
            yield from compare(what, own, theirs, rounding, self._prices.currency)
        own_kwh = money.energy_loss_kwh_per_year
        yield from compare(
            "the yearly energy", own_kwh, self.yearly_kwh, ROUNDING_SHARE * self.yearly_kwh, "kWh"
        )
        if (
            len(
                {each is None for each in (money.no_sop_open, money.npv_vs_no_sop, money.no_sop_meets_limits)}
            )
            > 1
        ):
            yield "it gives only part of the comparison with the best plan with no new SOP"
        yield from self._check_payback(money.npv_vs_given, money.payback_years_vs_given, rounding)
        yield from self._check_payback(money.npv_vs_no_sop, money.payback_years_vs_no_sop, rounding)

    def check_against(self, money: Economics, no_sop: horizon.Totals, excused: set) -> Iterator[str]:
        """What is said of the best plan with no new SOP. `excused` limits are out of reach of switching."""
        npv = self.npv(no_sop.loss.kwh)
        apart = 1e-6 + self.npv(no_sop.loss.kwh + no_sop.loss.margin_kwh) - npv
        yield from compare("the net present value", money.npv_vs_no_sop, npv, apart, self._prices.currency)
        broken = [key for key, breach in no_sop.breaches.items() if breach.certain and key not in excused]
        if money.no_sop_meets_limits and broken:
            yield f"it is said to meet the limits, but has an {broken[0][0]} at {broken[0][1]}"
        allowed = self._audit.study.max_switch_ops
        too_many = (
            allowed is not None and len(self._audit.rules.given ^ set(money.no_sop_open or ())) > allowed
        )
        if not (money.no_sop_meets_limits or no_sop.breaches or too_many) and no_sop.complete:
            yield "it is said to break a limit, but meets them all"

    def _check_payback(self, npv: float | None, years: float | None, rounding: float) -> Iterator[str]:
        saving = -1.0 if npv is None else (npv + self.capital) / self.worth_of_yearly
        if npv is None or abs(saving) > rounding:
            theirs = self.capital / saving if npv is not None and saving > 0 else None
            yield from compare("the payback", years, theirs, (theirs or 0) * rounding / abs(saving), "years")


def lost_kwh(audit: Audit, plan: Plan) -> float:
    """Over the horizon, or in one hour without profiles."""
    return plan.energy_loss_kwh or 0.0 if audit.profiles else plan.loss_kw
