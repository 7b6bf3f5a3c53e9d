"""Taps, banks, generators' controls and loads that vary with voltage, against pandapower."""

import numpy as np
import pandapower as pp
import pytest
from pandapower import control, networks
from scipy.optimize import minimize

import hsop
from adapters.pandapower.reader import read_net
from adapters.verification.solve import solve_state
from adapters.verification.verify import verify_outcome
from hsop.model.candidates import join
from hsop.model.problem import compile_problem
from hsop.results.plans import describe_plan
from hsop.solver import (
    EXACT_DISPATCH,
    EXACT_POWER_FLOW,
    LOCAL_SEARCH,
    Evaluator,
    Horizon,
    PowerFlow,
    holding_positions,
    scaled_to_its_loss,
)
from schemas.reading import InputSettings
from schemas.study import Study
from tests.engine.controlled_grids import KINDS, with_controls
from tests.engine.enumeration import all_scores
from tests.engine.grids import Sketch, profiles_of, random_candidate, random_grid, state_of
from tests.engine.test_power_flow import assert_agrees

# Beside a stepping control, where it rests depends on how quickly a tap changer without steps moves.
STEPPING = tuple(kind for kind in KINDS if kind != "continuous")
SMOOTH = tuple(kind for kind in KINDS if kind not in ("taps", "banks"))
TAP = {
    "target_vm_pu": 1.0,
    "dead_band_pu": 0.02,
    "min_position": -9,
    "max_position": 9,
    "tap_step_percent": 1.5,
}


def controlled(seed, **shape):
    return with_controls(random_grid(seed, **shape), seed, SMOOTH if seed % 2 else STEPPING)


def substation(**tap):
    grid = Sketch()
    grid.source(grid.bus("hv", 110.0), vm_pu=0.96)
    grid.transformer("hv", "s", 10.0, "t", **TAP | tap)
    grid.ring("s", "s")
    return grid


@pytest.mark.parametrize("seed", range(20))
def test_a_radial_state_with_sops(seed):
    problem = compile_problem(controlled(seed), Study(sops=2))
    assert_agrees(problem, random_candidate(problem, seed))


@pytest.mark.parametrize("seed", range(20, 32))
def test_a_mesh(seed):
    assert assert_agrees(*state_of(controlled(seed, shifted=False), Study(sops=0), ())).loops


def tapped(net):
    control.DiscreteTapControl(net, 0, 1.01, 1.03)
    control.ContinuousTapControl(net, 1, 1.02, tol=1e-8)


def varying(net):
    net.load[["const_z_p_percent", "const_i_p_percent", "const_z_q_percent"]] = 50.0, 30.0, 100.0


def holding(net):
    pp.create_gen(net, 6, 0.5, 0.95, min_q_mvar=-3, max_q_mvar=3)
    pp.create_gen(net, 14, 0.5, 1.03, min_q_mvar=-0.2, max_q_mvar=0.2)


def banked(net):
    control.DiscreteShuntController(net, pp.create_shunt(net, 10, -0.2, step=0, max_step=12), 0.96, tol=0.01)


@pytest.mark.parametrize("equip", [tapped, varying, holding, banked])
def test_pandapower_with_its_own_controllers(equip):
    net = networks.create_cigre_network_mv()
    taps = {"tap_side": "hv", "tap_neutral": 0, "tap_min": -9, "tap_max": 9, "tap_step_percent": 1.25}
    net.trafo = net.trafo.assign(**taps, tap_pos=0.0, tap_changer_type="Ratio")
    equip(net)
    given = hsop.check(read_net(net, InputSettings()).feeder, Study()).given
    pp.runpp(net, run_control=True, enforce_q_lims=True, numba=False)
    assert given.loss_kw == pytest.approx(1e3 * (net.res_line.pl_mw.sum() + net.res_trafo.pl_mw.sum()), 1e-5)
    assert sorted(given.buses.vm_pu) == pytest.approx(sorted(net.res_bus.vm_pu), abs=1e-6)


def test_frozen_controls_solve_as_a_feeder_without_them():
    plain = random_grid(3)
    feeder = with_controls(plain, 3, ("taps", "zip"), share=1.0)
    assert hsop.check(feeder, Study(freeze_controls=True)).given == hsop.check(plain, Study()).given
    assert hsop.check(feeder, Study()).given.loss_kw != hsop.check(plain, Study()).given.loss_kw


@pytest.mark.parametrize(("position", "ratio", "rests_at"), [(0, 1.0, -2), (-9, 0.865, -4), (-3, 0.955, -3)])
def test_a_tap_stops_at_the_first_position_within_its_band(position, ratio, rests_at):
    feeder = substation(dead_band_pu=0.045, position=position, from_tap_ratio=ratio).feeder()
    assert [each.position for each in hsop.check(feeder, Study()).given.controls] == [rests_at]


def test_a_band_narrower_than_a_step_gets_a_finding():
    feeder, study = substation(dead_band_pu=0.001, target_vm_pu=1.005).feeder(), Study(sops=0)
    outcome = verify_outcome(feeder, study, hsop.solve(feeder, study))
    assert [each.element for each in outcome.findings if each.code == "control_hunts"] == ["t"]


def test_a_tap_that_hunts_only_at_light_load_gets_a_finding():
    study = Study(sops=0, reconfigure=False, vmin=0.9)
    feeder = substation(dead_band_pu=0.008, target_vm_pu=1.0).feeder()
    profiles = profiles_of(feeder, [1.0, 0.1])
    outcome = verify_outcome(feeder, study, hsop.solve(feeder, study, profiles), profiles)
    assert not hsop.check(feeder, study).findings
    assert outcome.recommended.period == 0
    assert [each.element for each in outcome.findings if each.code == "control_hunts"] == ["t"]


def test_steep_curves_beside_generators_at_their_limits_come_to_rest_in_both_solvers():
    feeder, study = with_controls(random_grid(181), 181), Study()
    problem = compile_problem(feeder, study)
    plan = describe_plan(PowerFlow(problem), problem.switched(["l28"]))
    theirs = solve_state(feeder, study, plan.open, (), plan.controls)
    assert theirs.loss_kw == pytest.approx(plan.loss_kw, abs=0.01)


def test_held_positions_do_not_follow_a_change():
    grid = substation()
    grid.load("r2", 6000)
    problem, dark = state_of(grid.feeder(), Study(sops=0), ["s-r1", "r4-s"])
    free, held = problem.with_any_state_allowed(), holding_positions(problem, problem.as_given())
    (before,) = describe_plan(PowerFlow(free), problem.as_given()).controls
    assert describe_plan(PowerFlow(free), dark).controls != (before,)
    assert describe_plan(PowerFlow(held), dark).controls == (before,)


@pytest.mark.parametrize("seed", range(4))
def test_each_period_settles_as_its_snapshot_does(seed):
    feeder = controlled(seed)
    problem, profiles = compile_problem(feeder, Study(sops=0)), profiles_of(feeder, [1.5, 0.1, 0.8])
    solved = Horizon(problem, profiles).solve_throughout(problem.as_given())
    for period, figures in enumerate(solved.figures):
        plan = hsop.check(profiles.snapshot(feeder, period), Study()).given
        assert (1e3 * figures["loss"], 1e3 * figures["source"]) == pytest.approx(
            (plan.loss_kw, plan.source_kw)
        )


def test_a_schedule_gives_the_positions_of_each_period():
    feeder, study = substation().feeder(), Study(kind="schedule", sops=1, threads=1)
    profiles = profiles_of(feeder, [0.1, 4.0])
    schedule = verify_outcome(feeder, study, hsop.solve(feeder, study, profiles), profiles).schedule
    light, heavy = (period.controls[0].position for period in schedule.periods)
    assert heavy < light < 0


def test_a_score_does_not_depend_on_what_was_solved_before():
    problem = scaled_to_its_loss(compile_problem(with_controls(random_grid(5), 5, share=1.0), Study(sops=1)))
    members = [random_candidate(problem, seed) for seed in range(8)]
    together = Evaluator(problem).score(join(members), LOCAL_SEARCH)
    assert together.tolist() == [Evaluator(problem).score(each, LOCAL_SEARCH)[0].item() for each in members]


def dispatch_gap(seed):
    """The share by which a search without derivatives beats dispatch, on a grid with no limit in reach."""
    feeder = with_controls(random_grid(seed, odd=False), seed, SMOOTH)
    problem = scaled_to_its_loss(compile_problem(feeder, Study(sops=1, vmin=0.7, vmax=1.3, sop_mva=5)))
    problem.grid.edges["from_per_limit"] = problem.grid.edges["to_per_limit"] = 0.0
    evaluator, candidate = Evaluator(problem), random_candidate(problem, seed)
    dispatched = evaluator.score(candidate, EXACT_DISPATCH)[0]["loss"]

    def loss(set_point):
        return evaluator.score(
            candidate._replace(set_points=set_point.reshape(1, 1, 1, 3)), EXACT_POWER_FLOW
        )["loss"][0]

    start = candidate.set_points.ravel()
    options = {"initial_simplex": start + np.vstack((np.zeros(3), 0.05 * np.eye(3))), "fatol": 1e-9}
    return 1 - minimize(loss, start, method="Nelder-Mead", options=options).fun / dispatched


@pytest.mark.parametrize("seed", range(8))
def test_dispatch_finds_the_least_loss_with_controls_acting(seed):
    assert dispatch_gap(seed) < 1e-4


def search_gap(seed, sops, size=12):
    """The share by which the plan's loss lies above the least of all plans within the limits."""
    feeder = with_controls(random_grid(seed, size, 3, odd=False, shifted=False), seed)
    study = Study(sops=sops, threads=1, vmin=0.9, switching={"allow_interruptions": True})
    scores = all_scores(scaled_to_its_loss(compile_problem(feeder, study)))
    least_kw = 1e3 * scores["loss"][scores["violation"] == 0].min(initial=np.inf)
    (plan,) = verify_outcome(feeder, study, hsop.solve(feeder, study)).plans
    return plan.loss_kw / least_kw - 1 if plan.feasible or least_kw == np.inf else np.inf


@pytest.mark.parametrize(("seed", "sops"), [(seed, seed // 6) for seed in range(9)])
def test_plans_match_enumeration(seed, sops):
    assert search_gap(seed, sops) < 1e-3


def test_a_generator_behind_a_series_capacitor_runs_to_its_limit():
    grid = substation(tap_continuous=True, target_vm_pu=1.01)
    grid.line("s", "far", 0.4, x_ohm=-0.1)
    limits = {"min_q_kvar": -200, "max_q_kvar": 200}
    grid.add("generators", "pv", {"bus": "far", "p_kw": 300, "target_vm_pu": 1.03, **limits})
    tap, generator = hsop.check(grid.feeder(), Study()).given.controls
    assert not tap.hunts
    assert generator.q_kvar == pytest.approx(200)
