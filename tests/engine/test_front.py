"""Pareto sets against exact and best known fronts, and what they say of money."""

import json
from itertools import permutations

import pytest

import flows
import hsop
from benchmarks.cases import load
from hsop.results.economics import Prices
from schemas import Plan, Study
from schemas.economics import EconomicsSettings
from schemas.plan import Sop

INVESTMENT = {"kind": "pareto", "sop_mva": (0.5, 1, 2.5), "vmin": 0.9, "pareto": {"max_plans": 16}}


def front(name="ieee33", **settings):
    return hsop.solve(load(name), Study(**INVESTMENT | settings))


@pytest.mark.parametrize("seed", range(3))
def test_the_exact_front_of_ieee33(seed, shared):
    exact = json.loads((shared / "reference/ieee33-exact-front.json").read_text())
    found = {plan.open: plan for plan in front(sops=0, seed=seed, pareto={}).plans}
    assert found.keys() == {tuple(point["open"]) for point in exact}
    for point in exact:
        plan = found[tuple(point["open"])]
        assert (plan.loss_kw, plan.switch_ops) == (
            pytest.approx(point["loss_kw"], abs=1e-3),
            point["switch_ops"],
        )


def test_each_count_of_sops_has_its_least_loss(shared):
    known = json.loads((shared / "reference/ieee118-sop-front.json").read_text())[:4]
    plans = front("ieee118", sops=4, sop_mva=2.5, sop_model="ideal", iterations=8).plans
    least_kw = [min(plan.loss_kw for plan in plans if len(plan.sops) == row["max_sops"]) for row in known]
    assert least_kw == pytest.approx([row["loss_kw"] for row in known], rel=0.01)


def test_a_set_is_verified_unbeaten_and_holds_the_grid_as_it_stands():
    plans = flows.pareto("ieee33", Study(**INVESTMENT)).outcome.plans
    values = [(plan.loss_kw, -plan.vmin_pu, plan.economics.capital_cost, plan.switch_ops) for plan in plans]
    assert not any(all(a <= b for a, b in zip(*pair, strict=True)) for pair in permutations(values, 2))
    assert all(plan.verification and plan.feasible for plan in plans)
    assert all(plan.steps for plan in plans[1:])
    assert (plans[0].switch_ops, plans[0].sops) == (0, ())
    assert 10 < len(plans) <= 16
    assert len({sop.rating_mva for plan in plans for sop in plan.sops}) > 1


@pytest.mark.parametrize(
    ("settings", "sops", "says"),
    [
        ({}, False, "No SOP pays: the cheapest plan with 1 new SOP"),
        (
            {"economics": {"capital_per_kva": 5, "upkeep_per_kva_year": 0}},
            True,
            "more today than switching alone",
        ),
        ({"vmin": 0.95}, True, "no plan without one was found that meets the limits"),
    ],
)
def test_the_recommendation_costs_least_and_says_whether_sops_pay(settings, sops, says):
    outcome = front(**settings)
    [chosen] = [plan for plan in outcome.plans if plan.recommended]
    assert chosen.economics.yearly_cost == min(plan.economics.yearly_cost for plan in outcome.plans)
    assert (bool(chosen.sops), says in chosen.reason) == (sops, True)


def test_a_recommendation_says_when_no_small_rating_was_on_offer():
    large, small = (front("ieee69", sops=1, vmin=0.95, sop_mva=mva).recommended for mva in (2.5, (0.25, 2.5)))
    assert small.economics.present_cost < large.economics.present_cost
    assert "No rating under 2.5 MVA was tried" in large.reason
    assert "No rating" not in small.reason + front(sop_mva=2.5).recommended.reason


@pytest.mark.parametrize("kind", ["plan", "pareto", "compare"])
def test_sops_get_no_credit_for_loss_that_switching_spends_on_limits_beyond_it(kind):
    """On ieee69 the state nearest to 0.95 pu loses much more than the proven least, 99.619 kW."""
    compare = {"algorithms": ["default"], "seeds": 1, "evaluations": 500}
    plan = front("ieee69", kind=kind, sops=1, sop_mva=0.25, vmin=0.95, compare=compare).recommended
    least = appraise(plan, None, plan_losing(99.619), EconomicsSettings())
    assert (plan.feasible, plan.economics.no_sop_meets_limits) == (True, False)
    assert plan.economics.npv_vs_no_sop == pytest.approx(least.npv_vs_no_sop, abs=5)
    assert plan.economics.npv_vs_no_sop < 0


def test_any_two_objectives_give_a_staircase():
    plans = front(sop_mva=2.5, sop_model="ideal", pareto={"objectives": ["loss", "sop_count"]}).plans
    assert [len(plan.sops) for plan in plans] == [0, 1, 2]
    assert [plans[0].loss_kw, plans[2].loss_kw] == pytest.approx([139.551, 70.859], rel=0.002)


def appraise(plan, given, no_sop, settings):
    return Prices(settings, None).appraise(plan, given, no_sop).economics


def plan_losing(loss_kw, *ratings_mva, installed=False):
    powers = dict.fromkeys(("p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar"), 0)
    sops = [Sop(site="a", rating_mva=mva, installed=installed, **powers) for mva in ratings_mva]
    return Plan(open=(), sops=sops, loss_kw=loss_kw, load_kw=1, vmin_pu=1, vmax_pu=1, feasible=True)


def test_money_is_that_of_a_year_by_year_account():
    money = appraise(plan_losing(100, 1), plan_losing(300), plan_losing(120), EconomicsSettings())
    worth_today = sum(1.065**-year for year in range(1, 16))
    assert (money.capital_cost, money.energy_loss_kwh_per_year) == (142_800, 300_000)
    assert money.yearly_cost == pytest.approx(142_800 / worth_today + 2_800 + 30_000)
    assert money.npv_vs_given == pytest.approx((60_000 - 2_800) * worth_today - 142_800)
    assert money.npv_vs_no_sop == pytest.approx((6_000 - 2_800) * worth_today - 142_800)
    assert money.payback_years_vs_given == pytest.approx(142_800 / 57_200)


def test_an_installed_sop_costs_nothing_and_upkeep_can_outweigh_a_saving():
    settings, before = EconomicsSettings(discount_rate=0), plan_losing(101)
    assert appraise(
        plan_losing(100, 1, installed=True), before, before, settings
    ).npv_vs_given == pytest.approx(15 * 300)
    assert appraise(plan_losing(100, 1), before, before, settings).payback_years_vs_no_sop is None
