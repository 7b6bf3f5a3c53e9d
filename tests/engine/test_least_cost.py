"""The plan of least cost, what it says of cheaper plans, and its break-even prices."""

import json

import pytest

import flows
from adapters.summary import summary_json
from schemas import Study

PER_KW = 0.1 * 3000 * sum(1.065**-year for year in range(1, 16))


def least_cost(**settings):
    return flows.plan("ieee33", Study(minimise="cost", **settings)).outcome


def new_mva(plan):
    return sorted(sop.rating_mva for sop in plan.sops)


@pytest.mark.parametrize("price", [0, 3500, 4500, 15_000, 80_000])
def test_with_no_sop_the_cost_is_the_least_of_the_exact_front(shared, price):
    front = json.loads((shared / "reference/ieee33-exact-front.json").read_text())
    plan = least_cost(sops=0, vmin=0.9, economics={"cost_per_op": price}).recommended
    least = min(PER_KW * each["loss_kw"] + price * each["switch_ops"] for each in front)
    assert plan.economics.present_cost == pytest.approx(least, abs=2)


def test_an_sop_that_only_the_limits_need_is_the_smallest_that_will_do():
    plan = least_cost().recommended
    assert plan.feasible
    assert plan.economics.capital_cost == pytest.approx(35_700)
    assert new_mva(least_cost(sop_mva=[1.0, 2.5]).recommended) == [1.0]


def test_a_plan_that_loses_money_says_so_first_with_the_cheaper_plan():
    run = flows.plan("ieee33", Study(vmin=0.9))
    [cheaper] = run.outcome.alternatives
    assert (cheaper.reason, cheaper.sops, round(cheaper.loss_kw, 3)) == ("cheaper", (), 139.551)
    first, second, *_ = summary_json(run)["verdict"]
    assert "lose money" in first
    assert "--minimise cost" in second
    assert "139.6 kW" in second


def test_the_recommendation_flips_at_each_break_even_price():
    economics = {"cost_per_op": 3000}
    outcome = least_cost(vmin=0.9, economics=economics)
    chosen = outcome.recommended
    assert {each.reason for each in outcome.alternatives} == {"capital_per_kva", "energy_price_per_kwh"}
    for other in outcome.alternatives:
        now = getattr(Study().economics, other.reason)
        for share, flips in (0.95, False), (1.05, True):
            price = now + share * (other.break_even_price - now)
            plan = least_cost(vmin=0.9, economics=economics | {other.reason: price}).recommended
            assert ((plan.open, new_mva(plan)) != (chosen.open, new_mva(chosen))) == flips


def test_no_plan_of_the_pareto_set_costs_less():
    settings = {"sop_mva": [0.25, 1.0], "economics": {"cost_per_op": 500}, "pareto": {"max_plans": 8}}
    front = flows.pareto("ieee33", Study(**settings)).outcome
    costs = [plan.economics.present_cost for plan in front.plans]
    assert front.recommended.economics.present_cost == min(costs)
    assert least_cost(**settings).recommended.economics.present_cost <= min(costs) * (1 + 1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_two_unequal_sops_are_bought_where_they_cost_less_than_one_large(seed):
    # The cost is that of the cheapest plan in the Pareto set. One SOP needs 1 MVA, and costs 12 % more.
    study = Study(minimise="cost", vmin=0.96, sop_mva=[0.25, 0.5, 1.0, 2.5], seed=seed)
    plan = flows.plan("ieee69", study).outcome.recommended
    assert (plan.feasible, new_mva(plan)) == (True, [0.25, 0.5])
    assert plan.economics.present_cost == pytest.approx(378_569, abs=2)


def test_with_free_energy_only_the_limits_are_worth_an_operation():
    plan = least_cost(vmin=0.93, economics={"energy_price_per_kwh": 0, "cost_per_op": 100}).recommended
    assert (plan.feasible, plan.switch_ops, plan.sops) == (True, 2, ())
