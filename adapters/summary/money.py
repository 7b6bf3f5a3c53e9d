"""What a plan costs, and whether it pays."""

from adapters.summary.blocks import Line, Table, Verdict
from adapters.summary.words import NOTHING, count, figure, short
from schemas import Plan, Run
from schemas.alternatives import Alternative
from schemas.economics import Economics, EconomicsSettings

_PRICES = {
    "capital_per_kva": ("converters cost", "a kVA", 1),
    "energy_price_per_kwh": ("lost energy costs", "a kWh", 3),
    "lost_load_per_mwh": ("energy not supplied costs", "a MWh", 0),
}


def money_verdict(run: Run, plan: Plan) -> Verdict:
    """The price and the worth of a plan, and what else could be done. Losing money is a warning."""
    money, settings = plan.economics, run.study.economics
    if money is None:
        return Verdict()
    others = {each.reason: each for each in run.outcome.alternatives if plan.recommended}
    cost = [Line(_outlay(plan, money, settings))] if money.capital_cost or plan.switch_ops else []
    if money.present_cost is not None and (run.study.minimise == "cost" or run.study.kind == "pareto"):
        cost.append(
            Line(f"{_counted(plan, settings)}, the present cost is {_sum(money.present_cost, settings)}.")
        )
    if "reinforcement" in others:
        cost.append(Line(_reinforcement(others["reinforcement"], money, settings)))
    flips = [
        _flip(each, settings)
        for each in run.outcome.alternatives
        if plan.recommended and each.reason in _PRICES
    ]
    return Verdict(cost=cost, sensitivity=flips) + _worth(run, plan, money, others.get("cheaper"))


def _sum(amount: float | None, settings: EconomicsSettings) -> str:
    return f"{figure(amount, 0)} {settings.currency}"


def _outlay(plan: Plan, money: Economics, settings: EconomicsSettings) -> str:
    bought = (
        f"New SOPs cost {_sum(money.capital_cost, settings)}."
        if money.capital_cost
        else "Nothing has to be bought."
    )
    switching = plan.switch_ops * settings.cost_per_op
    return f"{bought} The operations cost {_sum(switching, settings)}." if switching else bought


def _counted(plan: Plan, settings: EconomicsSettings) -> str:
    outages = " and outages" if plan.reliability and plan.reliability.ens_mwh is not None else ""
    return f"With {count(settings.life_years, 'year')} of lost energy{outages}"


def _worth(run: Run, plan: Plan, money: Economics, cheaper: Alternative | None) -> Verdict:
    settings, gain = run.study.economics, []
    if not (money.capital_cost or plan.switch_ops):
        return Verdict()
    if money.npv_vs_given is not None:
        worth = f"over {count(settings.life_years, 'year')} is {_sum(money.npv_vs_given, settings)}"
        gain.append(Line(f"Against the grid as given, the plan's net present value {worth}."))
    npv = money.npv_vs_no_sop if money.capital_cost else None
    worth = f"against the best plan without them, their net present value is {_sum(npv, settings)}"
    if npv is not None and npv < 0:
        warnings = [f"The SOPs lose money: {worth}.{_without_sops(plan, money)}"]
    elif cheaper:
        warnings = [f"This plan loses money: its net present value is {_sum(money.npv_vs_given, settings)}."]
    else:
        warnings = []
    if npv is not None and npv >= 0:
        gain.append(
            Line(f"The SOPs pay back in {payback(npv, money.payback_years_vs_no_sop)}: {worth}.", "good")
        )
    if cheaper:
        less = _sum((money.present_cost or 0.0) - (cheaper.present_cost or 0.0), settings)
        warnings.append(
            f"--minimise cost meets the limits for {less} less, with {_means(cheaper, settings)}."
        )
    return Verdict(warnings=[Line(each, "warning") for each in warnings], gain=gain)


def _without_sops(plan: Plan, money: Economics) -> str:
    if money.no_sop_meets_limits:
        return " Switching alone meets the limits, and --sops 0 gives that plan."
    if money.no_sop_meets_limits is False and plan.meets_limits_within_reach:
        return " They are needed for the limits, which no plan without them was found to meet."
    return ""


def _means(other: Alternative, settings: EconomicsSettings) -> str:
    new = [short(sop.rating_mva) for sop in other.sops if not sop.installed]
    sops = f"{count(len(new), 'new SOP')} of {' + '.join(new)} MVA at {_sum(other.capital_cost, settings)}"
    means = f"{sops if new else 'no new SOP'}, {count(other.switch_ops, 'switch operation')}"
    loss = (
        f"{figure(other.loss_kw)} kW"
        if other.energy_loss_kwh is None
        else f"{figure(other.energy_loss_kwh)} kWh"
    )
    return f"{means}, and a loss of {loss}"


def _reinforcement(other: Alternative, money: Economics, settings: EconomicsSettings) -> str:
    branches = count(len(other.reinforcements), "branch")
    switching = f" with {count(other.switch_ops, 'switch operation')}" if other.switch_ops else ""
    instead = f"In place of SOPs, reinforcing {branches} would meet the limits{switching}"
    if other.present_cost is None or money.present_cost is None:
        return f"{instead}. That has no price, since the feeder states no length for some."
    more = other.present_cost - money.present_cost
    in_all = f"{_sum(abs(more), settings)} {'more' if more > 0 else 'less'}"
    return f"{instead}, at {_sum(other.capital_cost, settings)}. With lost energy, that costs {in_all}."


def _flip(other: Alternative, settings: EconomicsSettings) -> Line:
    (what, unit, decimals), now = _PRICES[other.reason], getattr(settings, other.reason)
    side = "more" if (other.break_even_price or 0.0) > now else "less"
    price = f"{figure(other.break_even_price, decimals)} {settings.currency} {unit}, against {now:,g} now"
    return Line(f"If {what} {side} than {price}, another plan costs less: {_means(other, settings)}.")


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
