"""Whether a plan's money follows from its SOPs, its loss and the study's prices."""

from collections.abc import Container, Iterable, Iterator, Mapping
from functools import cache, partial

from adapters.verification.audit import Audit
from adapters.verification.checks import horizon
from adapters.verification.checks.bills import ROUNDING_SHARE, Bill, in_a_year, worth_of_yearly
from adapters.verification.checks.figures import compare
from schemas.economics import Economics
from schemas.plan import Plan


def check_money(audit: Audit, given: Plan | None, plans: Mapping[str, Plan]) -> None:
    """Of plans whose loss is verified, by what a rejection calls them. Raises VerificationError."""
    totals = cache(partial(horizon.totals, audit))
    excused = {(v.kind, v.element) for plan in plans.values() for v in plan.violations if v.out_of_reach}
    for subject, plan in plans.items():
        money = plan.economics
        if money is None:
            audit.require(subject, ["it has no economics"])
            continue
        appraisal = Appraisal(audit, plan, money)
        audit.require(subject, appraisal.check(given))
        if money.no_sop_open is None:
            continue
        reference = f"the plan with no new SOP that {subject} is appraised against"
        audit.require(
            reference,
            audit.rules.check_state(money.no_sop_open),
            _check_no_sop_ens(audit, plan, money, filter(None, (given, *plans.values()))),
        )
        if not audit.study.sites.installed:
            with audit.solving(reference):
                problems = appraisal.check_against_no_sop(totals(frozenset(money.no_sop_open)), excused)
            doubt = horizon.doubt_once_settled(audit.grid, "Worth beyond switching alone")
            audit.confirm_or_admit(reference, problems, doubt)
        elif money.capital_cost:
            audit.admit(
                "Worth beyond switching alone was not checked: that plan's set-points are not published."
            )


def _check_no_sop_ens(audit: Audit, plan: Plan, money: Economics, published: Iterable[Plan]) -> Iterator[str]:
    """It can be checked only where that plan is published too."""
    own = money.no_sop_ens_mwh
    same = [
        each.reliability.ens_mwh if each.reliability else None
        for each in published
        if set(each.open) == set(money.no_sop_open or ()) and all(sop.installed for sop in each.sops)
    ]
    if same or not (plan.reliability and plan.reliability.ens_mwh is not None):
        yield from compare("the energy not supplied", own, same[-1] if same else None, 1e-6, "MWh")
    else:
        audit.admit("The energy not supplied of the best plan with no new SOP was not checked.")


class Appraisal:
    """One plan at the study's prices."""

    def __init__(self, audit: Audit, plan: Plan, money: Economics) -> None:
        self._audit, self._prices, self._money = audit, audit.study.economics, money
        self._bill, self._worth_of_yearly = Bill.of(audit, plan), worth_of_yearly(self._prices)

    def check(self, given: Plan | None) -> Iterator[str]:
        """All but what the best plan with no new SOP loses, which takes a power flow."""
        bill, money, prices = self._bill, self._money, self._prices
        before = Bill.of(self._audit, given) if given else None
        yearly_cost = bill.capital(prices) / self._worth_of_yearly + bill.running_cost(prices)
        for what, own, theirs in (
            ("the capital cost", money.capital_cost, bill.capital(prices)),
            ("the yearly cost", money.yearly_cost, yearly_cost),
            ("the present cost", money.present_cost, bill.present_cost(prices)),
            ("the net present value", money.npv_vs_given, self._npv(before) if before else None),
        ):
            yield from compare(what, own, theirs, bill.rounding(prices), prices.currency)
        own_kwh, kwh = money.energy_loss_kwh_per_year, bill.kwh_per_year
        yield from compare("the yearly energy", own_kwh, kwh, ROUNDING_SHARE * abs(kwh), "kWh")
        comparison = money.no_sop_open, money.npv_vs_no_sop, money.no_sop_meets_limits
        if 0 < sum(each is None for each in comparison) < len(comparison):
            yield "it gives only part of the comparison with the best plan with no new SOP"
        yield from self._check_payback(money.npv_vs_given, money.payback_years_vs_given, 0)
        yield from self._check_payback(money.npv_vs_no_sop, money.payback_years_vs_no_sop, self._no_sop_ops)

    def check_against_no_sop(self, no_sop: horizon.Totals, excused: Container) -> Iterator[str]:
        """What is said of the best plan with no new SOP. `excused` limits are out of reach of switching."""
        money, prices = self._money, self._prices
        kwh, margin_kwh = (in_a_year(self._audit, each) for each in no_sop.loss)
        npv = self._npv(Bill(0.0, self._no_sop_ops, kwh, money.no_sop_ens_mwh or 0.0))
        apart = self._bill.rounding(prices) + Bill(0.0, 0, margin_kwh, 0.0).present_cost(prices)
        yield from compare("the net present value", money.npv_vs_no_sop, npv, apart, prices.currency)
        broken = [key for key, breach in no_sop.breaches.items() if breach.certain and key not in excused]
        if money.no_sop_meets_limits and broken:
            yield f"it is said to meet the limits, but has an {broken[0][0]} at {broken[0][1]}"
        allowed = self._audit.study.max_switch_ops
        too_many = allowed is not None and self._no_sop_ops > allowed
        if not (money.no_sop_meets_limits or no_sop.breaches or too_many) and no_sop.complete:
            yield "it is said to break a limit, but meets them all"

    @property
    def _no_sop_ops(self) -> int:
        return len(self._audit.rules.given.symmetric_difference(self._money.no_sop_open or ()))

    def _npv(self, reference: Bill) -> float:
        return reference.present_cost(self._prices) - self._bill.present_cost(self._prices)

    def _check_payback(self, npv: float | None, years: float | None, reference_ops: int) -> Iterator[str]:
        rounding = self._bill.rounding(self._prices)
        outlay = self._bill.paid_once(self._prices) - reference_ops * self._prices.cost_per_op
        saving = -1.0 if npv is None else (npv + outlay) / self._worth_of_yearly
        if npv is None or abs(saving) > rounding:
            theirs = max(outlay, 0.0) / saving if saving > 0 else None
            yield from compare(
                "the payback", years, theirs, 1e-9 + (theirs or 0) * rounding / abs(saving), "years"
            )
