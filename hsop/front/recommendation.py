"""Which plan of a Pareto set to build, and why."""

from collections.abc import Sequence

from schemas.economics import Economics, EconomicsSettings
from schemas.plan import Plan

# Yearly costs closer than this share are equal, and fewer operations decide.
SAME_COST = 1e-6


def _money(plan: Plan) -> Economics:
    assert plan.economics is not None
    return plan.economics


def _new_sops(plan: Plan) -> int:
    return sum(not sop.installed for sop in plan.sops)


def _count(plan: Plan) -> str:
    return f"{_new_sops(plan)} new SOP{'s' if _new_sops(plan) > 1 else ''}"


def recommend(plans: Sequence[Plan], no_sop: Plan | None, settings: EconomicsSettings) -> tuple[Plan, ...]:
    """Mark the plan with the least yearly cost: annuity, upkeep and lost energy."""
    least = min(_money(plan).yearly_cost for plan in plans)
    cheapest = (plan for plan in plans if _money(plan).yearly_cost <= least * (1 + SAME_COST))
    chosen = min(cheapest, key=lambda plan: plan.switch_ops)
    marked = chosen.model_copy(
        update={"recommended": True, "reason": _reason(chosen, plans, no_sop, settings)}
    )
    return tuple(marked if plan is chosen else plan for plan in plans)


def _reason(chosen: Plan, plans: Sequence[Plan], no_sop: Plan | None, settings: EconomicsSettings) -> str:
    if not chosen.meets_limits_within_reach:
        return "No plan was found that meets the limits. This one comes nearest."
    money, currency = _money(chosen), settings.currency
    rule = f"It has the least yearly cost in the set, {money.yearly_cost:,.0f} {currency}."
    with_sops = [plan for plan in plans if _new_sops(plan)]
    if not with_sops:
        return rule
    if not _new_sops(chosen):
        nearest = min(with_sops, key=lambda plan: _money(plan).yearly_cost)
        extra = _money(nearest).yearly_cost - money.yearly_cost
        return f"{rule} No SOP pays: the cheapest plan with {_count(nearest)} costs {extra:,.0f} {currency} a year more."
    worth = money.npv_vs_no_sop
    if worth is not None and worth > 0:
        return f"{rule} With {_count(chosen)} it is worth {worth:,.0f} {currency} more today than switching alone."
    if no_sop is not None and no_sop.meets_limits_within_reach:
        return f"{rule} No SOP pays: switching alone costs less, but is beaten on the objectives chosen."
    return f"{rule} No SOP pays through lower loss, but no plan without one was found that meets the limits."
