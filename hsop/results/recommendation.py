"""Which plan of a Pareto set to build, and why."""

from collections.abc import Sequence

from schemas.economics import Economics
from schemas.plan import Plan
from schemas.study import RATINGS_FOR_LEAST_COST_MVA, Study

# Costs closer than this share are equal, and fewer operations decide.
SAME_COST = 1e-6


def _money(plan: Plan) -> Economics:
    assert plan.economics is not None
    return plan.economics


def _cost(plan: Plan) -> float:
    return _money(plan).present_cost or 0.0


def _new_ratings_mva(plan: Plan) -> list[float]:
    return [sop.rating_mva for sop in plan.sops if not sop.installed]


def _count(plan: Plan) -> str:
    count = len(_new_ratings_mva(plan))
    return f"{count} new SOP{'s' if count > 1 else ''}"


def recommend(plans: Sequence[Plan], study: Study) -> tuple[Plan, ...]:
    """Mark the plan with the least present cost."""
    least = min(_cost(plan) for plan in plans)
    cheapest = (plan for plan in plans if _cost(plan) <= least * (1 + SAME_COST))
    chosen = min(cheapest, key=lambda plan: plan.switch_ops)
    reason = _reason(chosen, plans, study.economics.currency) + _caveat_on_ratings(chosen, study)
    marked = chosen.model_copy(update={"recommended": True, "reason": reason})
    return tuple(marked if plan is chosen else plan for plan in plans)


def _reason(chosen: Plan, plans: Sequence[Plan], currency: str) -> str:
    if not chosen.meets_limits_within_reach:
        return "No plan was found that meets the limits. This one comes nearest."
    rule = f"It has the least present cost in the set, {_cost(chosen):,.0f} {currency}."
    with_sops = [plan for plan in plans if _new_ratings_mva(plan)]
    return f"{rule} {_verdict_on_sops(chosen, with_sops, currency)}" if with_sops else rule


def _caveat_on_ratings(chosen: Plan, study: Study) -> str:
    """The cheapest plan of the set may buy a large converter only because no small one was on offer."""
    smallest_mva = min(study.sop_mva)
    if smallest_mva not in _new_ratings_mva(chosen) or smallest_mva <= min(RATINGS_FOR_LEAST_COST_MVA):
        return ""
    return f" No rating under {smallest_mva:g} MVA was tried: a smaller one in --sop-mva may cost less."


def _verdict_on_sops(chosen: Plan, with_sops: Sequence[Plan], currency: str) -> str:
    money = _money(chosen)
    if not _new_ratings_mva(chosen):
        nearest = min(with_sops, key=_cost)
        extra = f"{_cost(nearest) - _cost(chosen):,.0f} {currency}"
        return f"No SOP pays: the cheapest plan with {_count(nearest)} costs {extra} more."
    if (worth := money.npv_vs_no_sop or 0.0) > 0:
        return f"With {_count(chosen)} it is worth {worth:,.0f} {currency} more today than switching alone."
    if money.no_sop_meets_limits:
        return "No SOP pays: switching alone costs less, but is beaten on the objectives chosen."
    return "No SOP pays through lower loss, but no plan without one was found that meets the limits."
