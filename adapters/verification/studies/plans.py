"""The grid as it stands, and a plan or a Pareto set."""

from collections.abc import Iterator, Sequence

from adapters.verification.audit import Audit
from adapters.verification.checks import converters
from adapters.verification.checks.money import check_money
from adapters.verification.checks.plan import check_figures, check_plan, state_of
from adapters.verification.checks.replay import Sheet, replay_sheets
from adapters.verification.checks.start import sheet_from_given
from schemas.plan import Plan
from schemas.run import Outcome

SAME_COST = 1e-5


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """The answer may have as much solved as all other plans together."""
    given, count = outcome.given and _check_given(audit, outcome.given), len(outcome.plans)
    subjects = [f"plan {index}" for index in range(count)] if count > 1 else ["the plan"] * count
    plans = {
        subject: check_plan(audit, plan, subject, sharing=1 if plan.recommended else max(1, count - 1))
        for subject, plan in zip(subjects, outcome.plans, strict=True)
    }
    for is_answer, whose in (True, "the plan"), (False, "the plans that are not recommended"):
        sheets = [
            _sheet(audit, given, plan, name) for name, plan in plans.items() if plan.recommended == is_answer
        ]
        replay_sheets(audit, sheets, whose)
    for subject, plan in plans.items():
        audit.require(subject, _check_safe(plan))
    check_money(audit, given, plans)
    audit.require("the recommendation", _check_recommendation(audit, given, outcome.plans))
    return outcome.model_copy(update={"given": given, "plans": tuple(plans.values())})


def _check_given(audit: Audit, given: Plan) -> Plan:
    subject = "the grid as it stands"
    audit.require(subject, audit.rules.check_given(given.open))
    if given.sops:
        audit.require(subject, converters.check_sites(given.sops, given.open, audit.rules))
    if given.steps or given.economics or given.recommended or not given.safe:
        audit.require(subject, ["it has the steps, money or verdict of a plan"])
    return check_figures(audit, given, subject)


def _sheet(audit: Audit, given: Plan | None, plan: Plan, subject: str) -> Sheet:
    if given and given.period == plan.period:
        return Sheet(subject, state_of(given), plan.steps, state_of(plan))
    return sheet_from_given(audit, subject, plan.steps, state_of(plan))


def _check_safe(plan: Plan) -> Iterator[str]:
    if plan.safe != all(step.safe for step in plan.steps):
        yield f"it is marked {'safe' if plan.safe else 'unsafe'}, but its steps say otherwise"


def _check_recommendation(audit: Audit, given: Plan | None, plans: Sequence[Plan]) -> Iterator[str]:
    if not plans:
        return
    chosen = [plan for plan in plans if plan.recommended]
    if len(chosen) != 1:
        yield f"{len(chosen)} plans are recommended"
        return
    if given and given.feasible and not chosen[0].feasible:
        yield "the grid as it stands meets the limits, and the recommended plan does not"
    if audit.study.kind == "capacity":
        return  # Its plans give different room for growth, so the cheapest need not be the answer.
    costs = [plan.economics.present_cost or 0.0 for plan in plans if plan.economics and _is_blameless(plan)]
    if (
        costs
        and (money := chosen[0].economics)
        and (money.present_cost or 0.0) > min(costs) * (1 + SAME_COST)
    ):
        yield "another plan keeps the limits, is reached safely and costs less"


def _is_blameless(plan: Plan) -> bool:
    return plan.feasible and plan.safe and not any(step.interrupted_buses for step in plan.steps)
