"""Small grids on which a wrong plan looks right. Enumeration and pandapower give the right values."""

from pathlib import Path

import pytest

import flows
from schemas import Study

FAULTS = Path(__file__).parent / "faults"
COMMANDS = pytest.mark.parametrize("command", ["plan", "pareto"])


def codes(answer):
    return {finding["code"] for finding in answer["findings"]}


@pytest.mark.parametrize("seed", range(3))
def test_a_grid_whose_only_compliant_state_is_the_given_one_stays(hsop, seed):
    result = hsop(f"plan {FAULTS}/compliant-grid-made-infeasible/grid --sops 0 --seed {seed} --json")
    assert (result.status, result.json["switch_ops"]) == (0, 0)
    assert result.json["loss_kw"] == pytest.approx(85.410, abs=1e-3)


@COMMANDS
def test_a_ring_that_complies_only_while_closed_is_reported_as_that(hsop, command):
    result = hsop(f"{command} {FAULTS}/compliant-grid-made-infeasible/ring --sops 0 --json")
    assert (result.status, result.json["switch_ops"], result.json["feasible"]) == (0, 0, True)
    assert "only while its loop is closed" in result.json["verdict"][0]


@COMMANDS
def test_a_limit_out_of_reach_gets_no_worse_to_save_loss(hsop, command):
    result = hsop(f"{command} {FAULTS}/excused-limit-made-worse/grid --sops 0 --json")
    assert (result.status, result.json["switch_ops"]) == (3, 0)
    assert result.json["vmin_pu"] == pytest.approx(0.9462, abs=1e-4)


@COMMANDS
@pytest.mark.parametrize("fault", ["kiloamp-loop-safe", "outage-for-watts", "unsafe-sheet-exit-0"])
def test_no_risk_is_taken_only_to_save_loss(hsop, command, fault):
    result = hsop(f"{command} {FAULTS}/{fault}/grid --sops 0 --json")
    assert (result.status, result.json["safe"]) == (0, True)
    assert [plan["switch_ops"] for plan in result.json.get("plans", [result.json])] == [0]
    assert "held_back_for_safety" in codes(result.json)


def test_a_study_may_allow_interruptions(hsop):
    answer = hsop(f"plan {FAULTS}/outage-for-watts/grid --sops 0 --allow-interruptions --json").json
    assert answer["loss_kw"] == pytest.approx(18.396, abs=1e-3)
    assert [step["interrupted_kw"] for step in answer["steps"]] == [2000, 0]


@pytest.mark.parametrize("switch", ["at_west", "at_town", "L1"])
def test_never_parallel_holds_whichever_switch_closes_the_loop(switch):
    study = Study(sops=0, switching={"never_parallel": [switch]})
    plan = flows.plan(FAULTS / "never-parallel-bypassed/grid", study).outcome.recommended
    assert plan.feasible
    assert not any(step.loop_closed for step in plan.steps)
    assert max(step.interrupted_kw for step in plan.steps) == 1500


def test_an_interruption_that_the_limits_need_opens_the_verdict(hsop):
    folder = FAULTS / "never-parallel-bypassed"
    answer = hsop(f"plan {folder}/grid --sops 0 --study {folder}/L1.toml --json").json
    assert "1,500" in answer["verdict"][0]


def test_a_small_grid_gets_its_exact_front():
    plans = flows.pareto(FAULTS / "pareto-misses/grid", Study(sops=0)).outcome.plans
    best = max(plans, key=lambda plan: plan.vmin_pu)
    assert (len(plans), set(best.open)) == (4, {"L3", "L7"})
    assert best.vmin_pu == pytest.approx(0.98625, abs=1e-5)


@pytest.mark.parametrize(("fault", "least_kwh"), [("gap", 189.04), ("infeasible", 1090.02)])
def test_a_schedule_is_exact_under_a_limit_for_each_switch(fault, least_kwh):
    study = Study(sops=0, schedule={"max_ops_per_switch": 1})
    schedule = flows.schedule(FAULTS / f"schedule-per-switch-{fault}/grid", study).outcome.schedule
    assert schedule.feasible
    assert schedule.energy_loss_kwh == pytest.approx(least_kwh, abs=0.01)


def test_an_sop_keeps_its_own_terminal_within_the_band():
    plan = flows.plan(FAULTS / "sop-terminal-overvoltage/grid", Study(sops=1, reconfigure=False))
    plan = plan.outcome.recommended
    assert plan.feasible
    assert plan.vmax_pu <= 1.05 + 1e-6
    assert plan.loss_kw <= 127.85
