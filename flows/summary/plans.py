"""The summary of a feeder as it stands, of one plan, and of a Pareto set."""

from flows.summary.blocks import Block, Line, Table
from flows.summary.context import export_command, limits_verdict, verification_line
from flows.summary.states import side_by_side, sop_table, violation_table
from flows.summary.steps import step_warnings, switching_sheet
from flows.summary.words import NOTHING, Names, change, count, figure, listing
from schemas import Plan, Run


def describe_given(run: Run, names: Names) -> list[Block]:
    """The grid as it stands."""
    given = run.outcome.given
    assert given is not None
    broken = count(len(given.violations), "limit")
    return [
        *violation_table(given.violations, names, "Limits broken"),
        *sop_table(given.sops, names),
        Line("Power flow", "heading"),
        side_by_side({"As given": given}),
        Line(f"Open: {listing([names.part(id_) for id_ in given.open])}."),
        Line(f"The feeder is valid and solves, and breaks {broken}.", "warning")
        if given.violations
        else Line("The feeder is valid, solves, and keeps every limit.", "good"),
    ]


def describe_plan(run: Run, number: int, names: Names) -> list[Block]:
    """What to do, and then what it gives, so that the result is what stays on the screen."""
    plan, given = run.outcome.plans[number], run.outcome.given
    title = "Planned" if plan.feasible else "Nearest"
    period = "" if plan.period is None else f", in period {plan.period} of the profiles"
    return [
        *switching_sheet(plan.steps, names, export_command(run, number)),
        *sop_table(plan.sops, names),
        *violation_table(plan.violations, names, "Limits that the plan breaks"),
        Line(f"Before and after{period}", "heading"),
        side_by_side({"As given": given, title: plan}),
        Line("Result", "heading"),
        Line(_gain(plan, given)),
        Line(f"Open afterwards: {listing([names.part(id_) for id_ in plan.open])}."),
        *_worth(plan, run.study.economics.currency),
        *([Line(plan.reason)] if plan.reason and run.study.kind == "pareto" else []),
        limits_verdict(plan),
        *step_warnings(plan),
        *verification_line([plan.verification]),
    ]


def pareto_table(run: Run) -> list[Block]:
    """Every plan of the set, with its money."""
    plans, currency = run.outcome.plans, run.study.economics.currency
    rows = [
        {">Plan": f"{'*' * plan.recommended}{number}", **_pareto_cells(plan)}
        for number, plan in enumerate(plans)
    ]
    headers = [header for header in rows[0] if any(row[header] != NOTHING for row in rows)]
    return [
        Line(
            f"{count(len(plans), 'plan')} that no other beats on {listing(run.study.pareto.objectives)}",
            "heading",
        ),
        Table(
            headers,
            [[row[header] for header in headers] for row in rows],
            ["bad" if not plan.feasible else "good" if plan.recommended else "plain" for plan in plans],
        ),
        Line(f"* is recommended. Money is in {currency}, and NPV is against the grid as given.", "quiet"),
        Line("SOP NPV and payback are against the best plan with no new SOP.", "quiet"),
    ]


def _pareto_cells(plan: Plan) -> dict[str, str]:
    new = [sop for sop in plan.sops if not sop.installed]
    cells = {
        ">SOPs": str(len(new)),
        ">MVA": f"{sum(sop.rating_mva for sop in new):g}" if new else NOTHING,
        ">Ops": str(plan.switch_ops),
        ">Loss kW": figure(plan.loss_kw, 2),
        ">Lost kWh": figure(plan.energy_loss_kwh, 0),
        ">Vmin pu": figure(plan.vmin_pu, 4),
        ">Load %": figure(plan.max_loading_percent, 0),
    }
    money = plan.economics
    return cells | {
        ">Cost/year": figure(money.yearly_cost if money else None, 0),
        ">NPV": figure(money.npv_vs_given if money else None, 0),
        ">SOP NPV": figure(money.npv_vs_no_sop if money and new else None, 0),
        ">Payback": _years(money.payback_years_vs_no_sop)
        if money and new and money.npv_vs_no_sop is not None
        else NOTHING,
    }


def _years(years: float | None) -> str:
    return "never" if years is None else f"{figure(years)} y"


def _gain(plan: Plan, given: Plan | None) -> str:
    new_sops = sum(not sop.installed for sop in plan.sops)
    converters = count(new_sops, "new SOP") if new_sops else "no new SOP"
    means = f"{count(plan.switch_ops, 'switch operation')} and {converters}"
    if plan.energy_loss_kwh is not None:
        before_kwh = given.energy_loss_kwh if given else None
        return f"Energy lost {change(before_kwh, plan.energy_loss_kwh, 'kWh')}, with {means}."
    return f"Loss {change(given.loss_kw if given else None, plan.loss_kw, 'kW')}, with {means}."


def _worth(plan: Plan, currency: str) -> list[Block]:
    money = plan.economics
    if money is None or not money.capital_cost:
        return []
    price = f"New SOPs cost {figure(money.capital_cost, 0)} {currency}."
    if money.npv_vs_no_sop is not None:
        against, npv, payback = (
            "the best plan without them",
            money.npv_vs_no_sop,
            money.payback_years_vs_no_sop,
        )
    elif money.npv_vs_given is not None:
        against, npv, payback = "the grid as given", money.npv_vs_given, money.payback_years_vs_given
    else:
        return [Line(price)]
    pays = "it never pays back" if payback is None else f"it pays back in {figure(payback)} years"
    worth = f"Against {against}, the plan's net present value is {figure(npv, 0)} {currency}, and {pays}."
    if money.no_sop_meets_limits is False and plan.meets_limits_within_reach:
        worth += " That counts loss alone: they also mend limits that switching alone did not."
    return [Line(f"{price} {worth}", "warning" if npv < 0 else "plain")]
