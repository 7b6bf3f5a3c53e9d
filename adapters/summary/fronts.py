"""The summary of a Pareto set."""

from dataclasses import replace

from adapters.summary.blocks import Block, Line, Tone
from adapters.summary.money import payback
from adapters.summary.plans import plan_details, plan_document, plan_verdict
from adapters.summary.steps import flaws
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import NOTHING, count, figure, listing, table_of
from schemas import Plan, Run


def _answer(run: Run) -> Plan | None:
    return run.outcome.recommended if run.study.kind == "pareto" else None


def _details(subject: Subject[Plan]) -> list[Block]:
    study, plans = subject.run.study, subject.run.outcome.plans
    title = f"{count(len(plans), 'plan')} that no other beats on {listing(study.pareto.objectives)}"
    money = f"Money is in {study.economics.currency}, and NPV is against the grid as given."
    return [
        Line(title, "heading"),
        table_of([_cells(plan, number) for number, plan in enumerate(plans)], list(map(_tone, plans))),
        Line(f"* is recommended. {money}", "quiet"),
        Line("SOP NPV and payback are against the best plan with no new SOP.", "quiet"),
        Line(f"Recommended: plan {subject.number}", "heading"),
        *plan_details(subject),
    ]


def _tone(plan: Plan) -> Tone:
    return "bad" if flaws(plan) else "good" if plan.recommended else "plain"


def _cells(plan: Plan, number: int) -> dict[str, str]:
    new, money = [sop for sop in plan.sops if not sop.installed], plan.economics
    sop_npv = money.npv_vs_no_sop if money and new else None
    return {
        ">Plan": f"{'*' * plan.recommended}{number}",
        ">SOPs": str(len(new)),
        ">MVA": f"{sum(sop.rating_mva for sop in new):g}" if new else NOTHING,
        ">Ops": str(plan.switch_ops),
        ">Loss, kW": figure(plan.loss_kw, 2),
        ">Lost, kWh": figure(plan.energy_loss_kwh, 0),
        ">Vmin, pu": figure(plan.vmin_pu, 4),
        ">Loading, %": figure(plan.max_loading_percent, 0),
        ">Not supplied, MWh": figure(plan.reliability.ens_mwh if plan.reliability else None, 2),
        ">Present cost": figure(money.present_cost if money else None, 0),
        ">NPV": figure(money.npv_vs_given if money else None, 0),
        ">SOP NPV": figure(sop_npv, 0),
        ">Payback": payback(sop_npv, money.payback_years_vs_no_sop if money else None),
        "": ", ".join(flaws(plan)),
    }


def _document(subject: Subject[Plan]) -> Document:
    plans = [plan_document(replace(subject, answer=plan)) for plan in subject.run.outcome.plans]
    return plan_document(subject) | {"plans": plans}


FRONT = Kind("front", "Pareto set", _answer, plan_verdict, _details, _document)
