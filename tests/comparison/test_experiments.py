from typing import get_args

import pytest
from pydantic import ValidationError

import hsop
from adapters.inputs import default_profiles, read_feeder
from adapters.profiles import read_profiles
from adapters.verification.verify import verify_outcome
from hsop.model.candidates import take
from hsop.search.rivals.meter import VOID, MeteredEvaluator
from hsop.solver import LOCAL_SEARCH
from hsop.studies.conditions import Snapshot
from schemas import InputError, Study
from schemas.comparison import Algorithm
from tests.engine.grids import random_grid

ALGORITHMS = get_args(Algorithm)
FEEDER = read_feeder("ieee33").feeder
SWITCHING_ONLY = {"sops": 0, "vmin": 0.9}


def compare(algorithms, seeds=2, evaluations=300, sweep=None, feeder=FEEDER, control=None, **settings):
    chosen = {"algorithms": algorithms, "seeds": seeds, "evaluations": evaluations, "sweep": sweep or {}}
    return hsop.solve(feeder, Study(kind="compare", compare=chosen, **settings), control=control)


def losses(outcome):
    return [trial.loss_kw for trial in outcome.trials]


@pytest.fixture(scope="module")
def everyone():
    return compare(ALGORITHMS, evaluations=500, seed=3, sop_model="ideal")


def test_every_algorithm_runs_on_every_seed_with_the_same_allowance(everyone):
    assert [(each.label, each.seed) for each in everyone.trials] == [
        (a, s) for s in (3, 4) for a in ALGORITHMS
    ]
    assert [each.label for each in everyone.standings] == list(ALGORITHMS)
    # Without refinement, many points stand for a plan that is known, and those cost no solve.
    assert {each.evaluations for each in everyone.trials if each.label != "no-refinement"} == {500}
    assert max(each.evaluations for each in everyone.trials) == 500


def test_each_history_ends_where_its_trial_does(everyone):
    last = {step.trial: step for step in everyone.convergence}
    for trial in everyone.trials:
        step = last[trial.trial]
        assert (step.evaluations, step.feasible) == (trial.evaluations, trial.feasible)
        assert step.loss_kw == pytest.approx(trial.loss_kw, rel=1e-3)


def test_the_best_trials_plan_is_recommended(everyone):
    best_kw = min(each.loss_kw for each in everyone.trials if each.feasible)
    assert everyone.recommended.loss_kw == pytest.approx(best_kw)


def test_a_trial_depends_on_neither_its_company_nor_the_threads(everyone):
    alone = compare(["annealing", "pso", "default"], 1, 500, seed=4, sop_model="ideal", threads=1)
    among_all = {each.label: each.loss_kw for each in everyone.trials if each.seed == 4}
    assert losses(alone) == [among_all[each.label] for each in alone.trials]


def test_a_result_beyond_the_allowance_is_void():
    problem = Snapshot.prepare(FEEDER, Study(**SWITCHING_ONLY), None).problem
    starts = take(problem.nearest_radial(), [0] * 4)
    each = MeteredEvaluator(problem, 1).score(take(starts, [0]), LOCAL_SEARCH)[0]
    scores = MeteredEvaluator(problem, 3 * each["evaluations"] - 1).score(starts, LOCAL_SEARCH)
    assert each["violation"] == 0
    assert scores["violation"].tolist() == [0, 0, VOID, VOID]


@pytest.mark.parametrize(
    ("algorithm", "evaluations", "settings", "proven_kw"),
    [
        ("annealing", 3000, SWITCHING_ONLY, 139.551),
        ("annealing", 300, {"reconfigure": False, "sop_model": "ideal"}, 86.935),
        ("refinement-only", 300, SWITCHING_ONLY, 139.551),
    ],
)
def test_the_best_of_three_seeds_is_the_proven_optimum(algorithm, evaluations, settings, proven_kw):
    assert min(losses(compare([algorithm], 3, evaluations, **settings))) == pytest.approx(proven_kw, abs=1e-3)


def test_the_published_algorithm_comes_near_the_proven_optimum_and_never_passes_it():
    least_kw = min(losses(compare(["htlbo-co"], 3, 4500, reconfigure=False, sop_model="ideal")))
    assert 86.934 < least_kw < 1.05 * 86.935


def test_a_plan_keeps_the_set_points_that_its_algorithm_left():
    study = Study(algorithm="pso", sop_model="ideal", reconfigure=False, vmin=0.9, iterations=3)
    outcome = verify_outcome(FEEDER, study, hsop.solve(FEEDER, study))
    plan, sites = outcome.recommended, {"allowed": [sop.site for sop in outcome.recommended.sops]}
    dispatched = hsop.solve(FEEDER, Study(sop_model="ideal", reconfigure=False, vmin=0.9, sites=sites))
    assert (outcome.evaluations, outcome.trials) == (90, ())
    assert plan.loss_kw == pytest.approx(outcome.convergence[-1].loss_kw)
    assert plan.loss_kw > dispatched.recommended.loss_kw + 1


@pytest.mark.parametrize("seed", range(6))
def test_pandapower_confirms_plans_for_grids_with_some_of_everything(seed):
    feeder, algorithm = random_grid(seed), ("annealing", "htlbo-co", "no-dispatch")[seed % 3]
    study = Study(algorithm=algorithm, vmin=0.9, vmax=1.1, sop_mva=0.5, compare={"evaluations": 300})
    plan = verify_outcome(feeder, study, hsop.solve(feeder, study)).recommended
    assert abs(plan.verification.loss_difference_kw) < 0.01


def test_installed_sops_locked_switches_and_forbidden_sites_hold_for_all():
    sites = {"installed": [{"site": "37", "rating_mva": 1}], "allowed": ["9", "32", "36"]}
    for algorithm in ("annealing", "co", "no-dispatch"):
        settings = {"sites": sites, "scope": {"locked": ["7"]}, "max_switch_ops": 4, "vmin": 0.9}
        plan = compare([algorithm], 1, 900, sop_model="ideal", **settings).recommended
        assert {sop.site for sop in plan.sops} - {"9", "32", "36"} == {"37"}
        assert "7" not in plan.open
        assert plan.switch_ops <= 4


def test_limits_that_nothing_meets_give_the_nearest_plan():
    outcome = compare(["default", "pso", "annealing"], sops=0)
    assert {(each.feasible_trials, each.mean_rank) for each in outcome.standings} == {(0, 2)}
    assert not outcome.feasible
    assert outcome.recommended.vmin_pu == pytest.approx(0.9413, abs=1e-4)


def test_a_sweep_adds_a_form_for_each_value():
    outcome = compare(["htlbo-co", "pso", "pso"], 1, 600, {"momentum": [0.7, 0.1]}, sop_model="ideal")
    labels = ["htlbo-co", "htlbo-co momentum=0.7", "htlbo-co momentum=0.1", "pso"]
    assert [each.label for each in outcome.standings] == labels
    assert losses(outcome)[0] == losses(outcome)[1] != losses(outcome)[2]


def test_a_stop_keeps_whole_seeds_and_says_so():
    control = hsop.Control(lambda share, _: share > 0.7 and control.stop.set())
    outcome = compare(["pso", "jaya"], 4, control=control, **SWITCHING_ONLY)
    assert [each.seed for each in outcome.trials] == [0, 0, 1, 1]
    assert outcome.stopped_early
    assert "2 of 4 seeds" in outcome.findings[-1].cause


@pytest.mark.parametrize(
    ("sweep", "words"),
    [
        ({"beta": [1]}, "choose from teaching_factor"),
        ({"momentum": [2]}, "0 to 1"),
        ({"momentum": []}, "one or"),
    ],
)
def test_a_bad_sweep_is_refused(sweep, words):
    with pytest.raises(ValidationError, match=words):
        Study(compare={"sweep": sweep})


def test_a_study_with_nothing_to_sweep_or_search_is_refused():
    with pytest.raises(InputError, match="none of the algorithms is built on it"):
        compare(["pso"], sweep={"momentum": [0.5]})
    with pytest.raises(InputError, match="nothing to search"):
        compare(["pso"], sops=0, reconfigure=False)


def test_profiles_need_an_algorithm_that_solves_set_points():
    feeder, study = read_feeder("ieee33-day").feeder, Study(vmin=0.9, compare={"evaluations": 100})
    profiles, _ = read_profiles(default_profiles("ieee33-day"), feeder, study.input)
    outcome = hsop.solve(feeder, study.model_copy(update={"algorithm": "annealing"}), profiles)
    assert outcome.recommended.energy_loss_kwh < outcome.given.energy_loss_kwh
    with pytest.raises(InputError, match="pso can find only one set"):
        hsop.solve(feeder, study.model_copy(update={"algorithm": "pso"}), profiles)
