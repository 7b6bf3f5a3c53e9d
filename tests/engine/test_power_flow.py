"""The engine's power flow against pandapower's, and against published figures."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adapters.verification.solve import solve_state
from benchmarks.cases import load
from benchmarks.peers.pgm import batch_solver
from benchmarks.power_flows import changed_topologies
from hsop.model.candidates import join
from hsop.model.problem import compile_problem
from hsop.results.plans import describe_plan
from hsop.solver import EXACT_POWER_FLOW, POWER_FLOW, Evaluator, PowerFlow
from schemas.study import Study
from tests.engine.grids import Sketch, random_candidate, random_grid, state_of

SEEDS = st.integers(0, 10**6)


def assert_agrees(problem, candidate):
    plan = describe_plan(PowerFlow(problem), candidate)
    theirs = solve_state(problem.network.feeder, problem.study, plan.open, plan.sops)
    assert plan.loss_kw == pytest.approx(theirs.loss_kw, abs=0.01)
    assert plan.load_kw == pytest.approx(theirs.load_kw + theirs.shunt_kw, abs=0.01)
    assert plan.loops == theirs.loops
    assert set(plan.buses.id) == theirs.vm_pu.keys()
    phasors = np.array(plan.buses.vm_pu) * np.exp(1j * np.radians(plan.buses.va_degree))
    expected = [theirs.vm_pu[bus] * np.exp(1j * np.radians(theirs.va_degree[bus])) for bus in plan.buses.id]
    assert np.abs(phasors - expected).max() < 1e-6
    leads = {sop.site for sop in plan.sops} - theirs.i_a.keys()
    for part, i_a, percent in zip(
        plan.branches.id, plan.branches.i_a, plan.branches.loading_percent, strict=True
    ):
        if part not in theirs.undetermined | leads:
            assert i_a == pytest.approx(theirs.i_a[part], abs=0.01), part
            assert percent == pytest.approx(theirs.loading_percent.get(part), abs=0.01), part
    return plan


@given(SEEDS)
def test_a_grid_as_it_stands(seed):
    problem = compile_problem(random_grid(seed), Study(sops=0))
    assert_agrees(problem, problem.as_given())


@pytest.mark.parametrize("model", ["ideal", "physical"])
@settings(max_examples=20)
@given(seed=SEEDS)
def test_any_radial_state_with_sops(model, seed):
    problem = compile_problem(random_grid(seed, size=16), Study(sops=3, sop_model=model))
    assert assert_agrees(problem, random_candidate(problem, seed)).sops


# Seed 487 has two chords of no impedance side by side.
@pytest.mark.parametrize("seed", [*range(15), 487])
def test_a_mesh_with_every_switch_closed(seed):
    feeder = random_grid(seed, size=16, shifted=False)
    assert assert_agrees(*state_of(feeder, Study(sops=0), ())).loops >= 4


def test_generation_flows_back_through_a_transformer_that_is_entered_upside_down():
    grid = Sketch()
    grid.source(grid.bus("hv", 110), vm_pu=1.02, va_degree=20)
    grid.transformer("mv", "hv", shift_degree=-150, from_tap_ratio=1.03, to_tap_ratio=0.98, vn_from_kv=21)
    grid.line("mv", "farm", 3.0, b_us=200)
    grid.load("farm", 9000, "generators")
    plan = assert_agrees(*state_of(grid.feeder(), Study(), ()))
    assert max(plan.branches.p_from_kw) > 8000
    assert plan.buses.id[np.argmax(plan.buses.vm_pu)] == "farm"


def test_a_phase_shift_drives_current_round_a_loop():
    grid = Sketch()
    grid.source(grid.bus("hv", 110))
    grid.transformer("hv", "a")
    grid.transformer("hv", "b", shift_degree=30)
    grid.line("a", "b", 8.0)
    plan = assert_agrees(*state_of(grid.feeder(), Study(), ()))
    assert plan.branches.i_a[plan.branches.id.index("a-b")] > 400


def _one_line(share_of_collapse):
    """A resistive line of 10 ohm at 20 kV carries at most V squared over 4 R, which is 10 MW."""
    grid = Sketch()
    grid.line(grid.source("s"), "a", 10.0, x_ohm=0)
    grid.add("loads", "a", {"bus": "a", "p_kw": 10_000 * share_of_collapse})
    return state_of(grid.feeder(), Study(), ())


@pytest.mark.parametrize("share", [0.5, 0.9, 0.98])
def test_a_load_near_collapse_has_the_voltage_of_the_closed_form(share):
    problem, candidate = _one_line(share)
    assert describe_plan(PowerFlow(problem), candidate).vmin_pu == pytest.approx(
        (1 + (1 - share) ** 0.5) / 2, abs=1e-6
    )


@pytest.mark.parametrize("share", [1.001, 1.5, 1e6])
def test_a_load_past_collapse_is_marked(share):
    problem, candidate = _one_line(share)
    score = Evaluator(problem).score(candidate, POWER_FLOW)[0]
    assert not score["converged"]
    assert score["violation"] > 1
    assert describe_plan(PowerFlow(problem), candidate) is None


def test_a_mesh_past_collapse_is_marked():
    grid = Sketch()
    grid.ring(grid.source("s"), "s", loads_kw=(90_000, 90_000), ohm=5.0)
    problem, candidate = state_of(grid.feeder(), Study(), ())
    assert describe_plan(PowerFlow(problem), candidate) is None


def test_a_score_does_not_depend_on_the_rest_of_the_population():
    problem = compile_problem(random_grid(3), Study(sops=2))
    members = [random_candidate(problem, seed) for seed in range(12)]
    together = Evaluator(problem).score(join(members), EXACT_POWER_FLOW)
    assert together.tolist() == [
        Evaluator(problem).score(each, EXACT_POWER_FLOW)[0].tolist() for each in members
    ]


def test_whatever_is_marked_as_solved_is_a_solution_to_power_grid_model_too():
    """Among states far past collapse, a wild iterate can be followed by a change that looks settled."""
    evaluator = Evaluator(compile_problem(load("ieee118"), Study(sops=0)))
    population = changed_topologies(evaluator)
    lowest_pu = batch_solver(load("ieee118"), population.closed, 1e-8)("newton_raphson")
    assert len(lowest_pu) > 1000
    assert evaluator.score(population, POWER_FLOW)["vmin"] == pytest.approx(lowest_pu, abs=1e-6)
