"""`plan --prove`, from the study to the verdict."""

import pytest

import hsop
from adapters.inputs import read_feeder
from adapters.verification.verify import verify_outcome
from hsop.bounds.layout import find_parts
from hsop.control import Control
from hsop.search.planner import Best
from hsop.studies.conditions import Snapshot
from hsop.studies.plan import conclude
from hsop.studies.proof import with_proof
from schemas import Study, VerificationError
from schemas.proof import Proof
from tests.bounds.cases import least_loss_kw, problem_of, stopping_after
from tests.engine.grids import Sketch
from tests.verification.plans import hourly_profiles

# The least loss of its 50,751 radial states.
IEEE33_LEAST_KW = 139.551


@pytest.fixture(scope="module")
def ieee33():
    return read_feeder("ieee33").feeder


def study_of(**settings):
    return Study(**{"prove": True, "sops": 0, "vmin": 0.9, "threads": 1} | settings)


def proved(feeder, control=None, **settings):
    study = study_of(**settings)
    return verify_outcome(feeder, study, hsop.solve(feeder, study, control=control))


def left_as_it_stands(feeder, study):
    """The outcome of a search that found nothing."""
    conditions = Snapshot.prepare(feeder, study, None)
    given = Best(conditions.problem, conditions.problem.as_given(), True, (), 0)
    return conclude(conditions, given, given, 0.0, Control()), conditions


def rings(*names, **fields):
    grid = Sketch()
    grid.source("s", **fields)
    for name in names:
        grid.ring("s", "s", name)
    return grid


def test_the_best_plan_of_ieee33_is_proved_with_any_number_of_threads(ieee33):
    seen = []
    proof = proved(ieee33, Control(on_bound=lambda *figures: seen.append(figures))).proof
    assert (proof.ended, proof.proven_infeasible) == ("gap_reached", False)
    assert 0.999 * IEEE33_LEAST_KW <= proof.bound_kw <= IEEE33_LEAST_KW + 5e-4
    shares, bounds_kw, _ = zip(*seen, strict=True)
    assert len(seen) > 2 and list(bounds_kw) == sorted(bounds_kw) and 0 < shares[0] < shares[-1] < 1
    assert proved(ieee33, threads=3).proof.bound_kw == proof.bound_kw


def test_switching_cannot_hold_ieee33_at_095(ieee33):
    proof = proved(ieee33, vmin=0.95).proof
    assert (proof.proven_infeasible, proof.bound_kw, proof.gap_percent) == (True, None, None)


@pytest.mark.parametrize(("vmin", "is_possible"), [(0.9412, True), (0.9414, False)])
def test_infeasibility_is_proved_just_above_the_highest_voltage_that_ieee33_can_keep(
    ieee33, vmin, is_possible
):
    outcome = with_proof(*left_as_it_stands(ieee33, study_of(vmin=vmin)), Control())
    assert (outcome.feasible, outcome.proof.proven_infeasible) == (is_possible, not is_possible)


def test_two_sops_on_ieee33_are_proved_to_one_percent(ieee33):
    outcome = proved(ieee33, sops=2, vmin=0.95, gap_percent=1.0)
    assert outcome.proof.ended == "gap_reached"
    assert 0.99 * 119.61 <= outcome.proof.bound_kw <= 119.61


@pytest.mark.parametrize("sops", [0, 1])
def test_a_better_plan_is_taken_and_verified(sops):
    feeder, study = rings("a", "b").feeder(), study_of(sops=sops, sop_model="ideal")
    poor, conditions = left_as_it_stands(feeder, study)
    outcome = verify_outcome(feeder, study, with_proof(poor, conditions, Control()))
    plan = outcome.recommended
    assert plan.loss_kw == pytest.approx(least_loss_kw(conditions.problem), rel=1e-3)
    assert plan.steps and plan.verification and len(plan.sops) == sops
    assert outcome.proof.improvement_kw == pytest.approx(poor.recommended.loss_kw - plan.loss_kw)


def test_a_better_plan_that_needs_an_interruption_is_not_taken_and_leaves_a_gap():
    grid = Sketch()
    grid.source("s")
    grid.source("t", va_degree=30)
    grid.ring("s", "t")
    outcome = proved(grid.feeder())
    assert outcome.recommended.switch_ops == 0
    assert outcome.proof.passed_over_kw == pytest.approx(least_loss_kw(problem_of(grid.feeder())))
    assert outcome.proof.ended == "exhausted" and outcome.proof.gap_percent > 10


def test_parts_that_share_only_a_source_are_apart_unless_they_share_a_budget():
    feeder = rings("a", "b", "c").feeder()
    counts = [
        len(find_parts(problem_of(feeder, **each))) for each in ({}, {"sops": 1}, {"max_switch_ops": 2})
    ]
    assert counts == [3, 1, 1]


def test_a_limit_out_of_reach_is_proved_so_and_the_rest_is_bounded():
    grid = rings("a", vm_pu=1.052)
    outcome = proved(grid.feeder())
    assert outcome.proof.proven_infeasible and outcome.recommended.meets_limits_within_reach
    assert outcome.proof.ended == "gap_reached"


def test_an_interrupt_gives_the_bound_so_far(ieee33):
    outcome = proved(ieee33, stopping_after(1), gap_percent=1e-4)
    assert outcome.proof.ended == "interrupted" and outcome.stopped_early
    assert 0.9 * IEEE33_LEAST_KW < outcome.proof.bound_kw < IEEE33_LEAST_KW


def test_with_no_time_left_there_is_still_a_bound(ieee33):
    outcome, conditions = left_as_it_stands(ieee33, study_of(time_limit_s=1e-9))
    proof = with_proof(outcome, conditions, Control().limited(1e-9)).proof
    assert proof.ended == "time_limit" and 0.8 * IEEE33_LEAST_KW < proof.bound_kw < IEEE33_LEAST_KW


@pytest.mark.parametrize(
    ("table", "fields"),
    [
        ("loads", {"p_kw": 50, "const_z_p_percent": 40}),
        ("generators", {"p_kw": 50, "target_vm_pu": 0.99, "min_q_kvar": -90, "max_q_kvar": 90}),
        ("shunts", {"target_vm_pu": 1.0, "dead_band_pu": 0.02, "max_position": 2, "step_kvar": -50}),
    ],
)
def test_controls_get_no_bound_unless_they_are_frozen(table, fields):
    grid = rings("a")
    grid.add(table, "moving", {"bus": "a2", **fields})
    outcome = proved(grid.feeder())
    assert outcome.proof == Proof(ended="not_possible")
    [finding] = (each for each in outcome.findings if each.code == "no_bound")
    assert "moving" in finding.cause and "--freeze-controls" in finding.fix
    assert proved(grid.feeder(), freeze_controls=True).proof.ended == "gap_reached"


def test_profiles_get_no_bound():
    feeder = rings("a").feeder()
    outcome = hsop.solve(feeder, study_of(), hourly_profiles(feeder, [(0.5, 1), (1, 1)]))
    assert outcome.proof == Proof(ended="not_possible")


def test_a_plan_that_must_keep_its_ring_closed_gets_no_bound():
    grid = Sketch()
    grid.source("s")
    for line in grid.ring("s", "s", loads_kw=(300, 4000, 300)):
        grid.change(line, closed=True, max_i_a=100)
    outcome = proved(grid.feeder())
    assert outcome.feasible and outcome.recommended.loops == 1
    assert outcome.proof == Proof(ended="not_possible")


@pytest.mark.parametrize("vmin", [0.9, 0.925])
def test_verification_finds_a_plan_that_refutes_a_false_proof(ieee33, vmin):
    study = study_of(vmin=vmin)
    poor, _ = left_as_it_stands(ieee33, study)
    optimal = Proof(bound_kw=poor.recommended.loss_kw, gap_percent=0.0, ended="gap_reached")
    lie = optimal if poor.feasible else Proof(proven_infeasible=True, ended="exhausted")
    with pytest.raises(VerificationError, match=r"the plan that also operates .* meets the limits"):
        verify_outcome(ieee33, study, poor.model_copy(update={"proof": lie}))
