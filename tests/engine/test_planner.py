"""The default planner against known optima and against enumeration."""

import threading

import numpy as np
import pytest

import hsop
from benchmarks.cases import TARGETS, load
from hsop.model.problem import compile_problem
from hsop.search.planner import search_with_and_without_sops
from hsop.search.spaces import KeySpace
from hsop.solver import DISPATCH, EXACT_DISPATCH, Evaluator, ranking
from hsop.studies.conditions import Snapshot
from schemas import Study
from tests.engine.enumeration import all_scores
from tests.engine.grids import Sketch, random_grid
from tests.engine.planned import planned, ring_at_a_source

SMALL_STUDIES = {
    "switching": {"sops": 0},
    "a tight band": {"sops": 0, "vmin": 0.98},
    "ideal SOPs": {"sops": 2, "sop_model": "ideal", "vmin": 0.9},
    "a physical SOP for voltage": {"sops": 1, "vmin": 0.985},
    "small SOPs on ties": {"reconfigure": False, "sop_model": "ideal", "vmin": 0.98, "sop_mva": 0.5},
    "two operations": {"sops": 1, "max_switch_ops": 2, "sop_model": "ideal"},
}


@pytest.mark.parametrize(
    "target",
    [each for each in TARGETS.values() if each.loss_kw < 2000],
    ids=lambda each: f"{each.feeder_name} {each.label}",
)
def test_default_settings_reach_the_least_loss_known(target, shared):
    [plan] = hsop.solve(load(target.feeder_name), target.study()).plans
    assert plan.feasible
    assert plan.loss_kw == pytest.approx(target.loss_kw, rel=target.tolerance)


@pytest.mark.parametrize("settings", SMALL_STUDIES.values(), ids=SMALL_STUDIES)
def test_it_finds_what_enumeration_finds(settings):
    gaps = []
    for seed in range(12):
        problem = Snapshot.prepare(random_grid(seed, 12, 3), Study(threads=1, **settings), None).problem
        scores = all_scores(problem)
        if (best := scores[ranking(scores)[0]])["violation"] == 0:
            found = search_with_and_without_sops(problem, np.random.default_rng(0), hsop.Control())[1]
            [score] = Evaluator(problem).score(found.candidate, EXACT_DISPATCH)
            assert score["violation"] == 0, seed
            gaps.append(score["cost"] / best["cost"] - 1)
    assert len(gaps) >= 6
    # One grid lies so near 0.985 pu that the margin which a search keeps to a limit decides its SOP's site.
    *others, worst = sorted(gaps)
    assert others == pytest.approx([0] * len(others), abs=2e-4)
    assert worst < (0.0025 if settings.get("vmin") == 0.985 else 2e-4)


@pytest.mark.parametrize("kind", ["plan", "pareto"])
def test_a_seed_gives_the_same_plans_on_any_number_of_threads(kind):
    one, *others = (
        hsop.solve(load("ieee118"), Study(kind=kind, vmin=0.9, seed=7, iterations=3, threads=threads))
        for threads in (1, 2, 5)
    )
    assert [(other.plans, other.evaluations) for other in others] == [(one.plans, one.evaluations)] * 2


def test_of_equal_plans_it_takes_the_one_with_the_fewest_operations():
    grid = Sketch()
    # Nothing is drawn between the three middle lines, so any of them is as good an open point.
    lines = grid.ring(grid.source("s"), "s", loads_kw=(500, 0, 0, 500))
    for given in lines[1:4]:
        for line in lines:
            grid.change(line, closed=line != given)
        plan, _ = planned(grid)
        assert (plan.open, plan.switch_ops) == ((given,), 0)


@pytest.mark.parametrize("model", ["ideal", "physical"])
def test_no_sop_is_placed_that_does_nothing(model):
    grid = ring_at_a_source()
    grid.line("s", grid.source("other"), closed=False)
    plan, _ = planned(grid, sops=2, sop_model=model)
    assert "s-other" not in [sop.site for sop in plan.sops]
    assert all(abs(sop.p_from_mw) + abs(sop.q_from_mvar) > 1e-3 for sop in plan.sops)


def test_each_sop_gets_the_smallest_rating_that_carries_it():
    [plan] = hsop.solve(load("ieee33"), Study(sop_mva=(0.2, 0.35, 0.5, 2.5))).plans
    assert plan.loss_kw == pytest.approx(119.610, abs=0.01)
    assert {sop.site: sop.rating_mva for sop in plan.sops} == {"32": 0.35, "37": 0.5}


def test_with_no_plan_within_the_limits_the_nearest_has_the_highest_voltage_there_is():
    [plan] = hsop.solve(load("ieee33"), Study(sops=0, vmin=0.95)).plans
    assert (plan.feasible, round(plan.vmin_pu, 4)) == (False, 0.9413)
    assert {violation.kind for violation in plan.violations} == {"undervoltage"}


def test_sites_and_switches_follow_the_study():
    sites = {"allowed": ["33", "35", "2"], "forbidden": ["2"], "installed": [{"site": "37", "rating_mva": 1}]}
    study = Study(sop_model="ideal", sites=sites, scope={"locked": ["7", "36"]})
    [plan] = hsop.solve(load("ieee33"), study).plans
    assert {sop.site: sop.installed for sop in plan.sops} == {"33": False, "35": False, "37": True}
    assert ("7" in plan.open, "36" in plan.open) == (False, True)


@pytest.mark.parametrize("kind", ["plan", "pareto"])
def test_a_search_that_is_stopped_gives_its_best_so_far(kind):
    stop = threading.Event()
    stop.set()
    study = Study(kind=kind, sops=5, vmin=0.9)
    limited = hsop.solve(load("ieee118"), study.model_copy(update={"time_limit_s": 1e-9}))
    for outcome in (limited, hsop.solve(load("ieee118"), study, control=hsop.Control(stop=stop))):
        assert outcome.stopped_early
        assert [step.iteration for step in outcome.convergence] == [0]
        assert outcome.recommended.feasible
        assert outcome.recommended.loss_kw < outcome.given.loss_kw


def test_with_fewer_sites_left_than_sops_no_site_gets_two():
    grid = ring_at_a_source()
    problem = compile_problem(grid.feeder(), Study(sops=3))
    held = problem.holding(problem.scope.movable)
    space = KeySpace(Evaluator(held), DISPATCH)
    sites = space.decode(np.full((1, space.dimension), 0.5)).sops["edge"][0]
    assert sites.tolist() == [held.network.part_edges["r4-s"], -1, -1]
