"""What a plan costs, and whether it pays."""

from adapters.summary.blocks import Line, Table, Verdict
from adapters.summary.words import NOTHING, count, figure
from schemas import Plan
from schemas.economics import Economics, EconomicsSettings


def money_verdict(plan: Plan, given: Plan | None, settings: EconomicsSettings) -> Verdict:
    """The price and the worth of a plan. SOPs that lose money are a warning."""
    money, currency = plan.economics, settings.currency
    if money is None or not (money.capital_cost or plan.switch_ops):
        return Verdict()
    gain = []
    if given and money.npv_vs_given is not None:
        worth = f"over {count(settings.life_years, 'year')} is {figure(money.npv_vs_given, 0)} {currency}"
        gain.append(Line(f"Against the grid as given, the plan's net present value {worth}."))
    if not money.capital_cost:
        return Verdict(cost=[Line("Nothing has to be bought.")], gain=gain)
    cost = [Line(f"New SOPs cost {figure(money.capital_cost, 0)} {currency}.")]
    if (npv := money.npv_vs_no_sop) is None:
        return Verdict(cost=cost, gain=gain)
    worth = f"against the best plan without them, their net present value is {figure(npv, 0)} {currency}"
    if npv >= 0:
        pays = f"The SOPs pay back in {payback(npv, money.payback_years_vs_no_sop)}: {worth}."
        return Verdict(cost=cost, gain=[*gain, Line(pays, "good")])
    loses = Line(f"The SOPs lose money: {worth}.{_without_sops(plan, money)}", "warning")
    return Verdict(warnings=[loses], cost=cost, gain=gain)


def _without_sops(plan: Plan, money: Economics) -> str:
    if money.no_sop_meets_limits:
        return " Switching alone meets the limits, and --sops 0 gives that plan."
    if money.no_sop_meets_limits is False and plan.meets_limits_within_reach:
        return " That counts loss alone: they also mend violations that switching alone did not."
    return ""


def payback(npv: float | None, years: float | None) -> str:
    """The simple payback time, where there is a plan to compare with."""
    if npv is None:
        return NOTHING
    return "never" if years is None else f"{figure(years)} years"


def worth_table(money: Economics, currency: str) -> Table:
    """Net present value and payback against both references."""
    references = (
        ("The grid as given", money.npv_vs_given, money.payback_years_vs_given),
        ("The best plan with no new SOP", money.npv_vs_no_sop, money.payback_years_vs_no_sop),
    )
    rows = [
        [title, figure(npv, 0), payback(npv, years) if money.capital_cost else "nothing to pay"]
        for title, npv, years in references
    ]
    return Table(["Against", f">Net present value, {currency}", ">Payback"], rows)
