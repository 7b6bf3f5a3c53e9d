import signal
from pathlib import Path

import pytest

from flows.cli.progress import Bar
from schemas import VerificationError

SWITCHING_ONLY = "ieee33 --sops 0 --vmin 0.9"
PLAN_FIELDS = {"run_id", "loss_kw", "vmin_pu", "feasible", "switch_ops", "open", "sops", "steps"}
SOP_FIELDS = {"site", "end", "rating_mva", "p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar"}
IN_EVERY_OUTPUT = {"findings", "sop_model", "approximate"}
TIES = {"33", "34", "35", "36", "37"}


def test_check_gives_the_published_figures_and_stores_nothing(hsop):
    result = hsop("check ieee33 --json")
    found = result.json
    assert (result.status, result.err, set(found["open"])) == (0, "", TIES)
    figures = [found[name] for name in ("loss_kw", "load_kw", "vmin_pu", "vmax_pu")]
    assert figures == pytest.approx([202.677, 3715, 0.9131, 1], abs=1e-3)
    assert set(found) >= IN_EVERY_OUTPUT
    assert list(Path().iterdir()) == []


def test_plan_gives_the_proven_optimum_with_steps_that_lead_to_it(hsop):
    result = hsop(f"plan {SWITCHING_ONLY} --json")
    found = result.json
    assert (result.status, result.err) == (0, "")
    assert set(found) >= PLAN_FIELDS | IN_EVERY_OUTPUT
    assert found["loss_kw"] == pytest.approx(139.551, abs=1e-3)
    opened = set(TIES)
    for step in found["steps"]:
        {"open": opened.add, "close": opened.remove}[step["action"]](step["switch"])
    assert opened == set(found["open"]) == {"7", "9", "14", "32", "37"}
    assert hsop("runs latest --json").json == found


def test_sops_go_on_ties_when_switches_may_not_move(hsop):
    found = hsop("plan ieee33 --no-reconfigure --sop-model ideal --json").json
    assert found["loss_kw"] == pytest.approx(86.935, rel=2e-3)
    assert (set(found["open"]), found["sop_model"], found["converter_loss"]) == (TIES, "ideal", 0)
    assert [set(sop) >= SOP_FIELDS for sop in found["sops"]] == [True, True]


def test_the_nearest_plan_is_stored_and_printed_with_status_3(hsop):
    result = hsop("plan ieee33 --sops 0 --store elsewhere")
    assert result.status == 3
    assert "This is the nearest" in result.out
    assert "undervoltage" in result.out
    assert [run["status"] for run in hsop("runs --store elsewhere --json").json["runs"]] == ["infeasible"]


def test_each_plan_of_a_pareto_set_is_like_a_plan(hsop):
    found = hsop(f"pareto {SWITCHING_ONLY} --objectives loss,switch_ops --json").json
    assert all(set(plan) >= PLAN_FIELDS for plan in found["plans"])
    assert sorted(plan["switch_ops"] for plan in found["plans"]) == [0, 2, 4, 6, 8]
    assert f"*{found['plan']} " in hsop("runs latest").out


def test_a_schedule_takes_the_feeders_own_profiles_and_a_plan_does_not(hsop):
    found = hsop("schedule ieee33-day --sops 0 --vmin 0.9 --max-switch-ops 4 --json").json
    assert (found["energy_loss_kwh"], found["switch_ops"]) == (pytest.approx(817.749, rel=1e-3), 4)
    assert [set(period) >= {"time", "loss_kw", "open", "sops"} for period in found["periods"]] == [True] * 24
    assert hsop("plan ieee33-day --sops 0 --vmin 0.9 --json").json["energy_loss_kwh"] is None


def test_a_schedule_starts_from_a_stored_plan_whose_sop_replaces_a_closed_switch(hsop):
    Path("site.toml").write_text("sops = 1\nvmin = 0.9\nsop_model = 'ideal'\nsites.allowed = ['7']")
    plan = hsop("plan ieee33 --study site.toml --json").json
    assert [sop["site"] for sop in plan["sops"]] == ["7"]
    found = hsop("schedule ieee33-day --vmin 0.9 --sops-from latest --max-switch-ops 0 --json").json
    assert {tuple(sop["site"] for sop in period["sops"]) for period in found["periods"]} == {("7",)}
    assert set(found["periods"][0]["open"]) == set(plan["open"])
    assert "starts_from_stored_plan" in [finding["code"] for finding in found["findings"]]


def test_compare_has_a_standing_for_each_algorithm_and_a_trial_for_each_seed(hsop):
    found = hsop(f"compare {SWITCHING_ONLY} --algorithms pso,jaya --seeds 2 --evaluations 200 --json").json
    assert [standing["label"] for standing in found["standings"]] == ["pso", "jaya"]
    assert len(found["trials"]) == 4
    assert "Best mean rank" in hsop("runs latest").out


def test_options_override_a_study_which_may_name_the_feeder(hsop):
    Path("north.toml").write_text("feeder = 'ieee33'\nsops = 0\nvmin = 0.99\nscope.locked = ['7']")
    found = hsop("plan --study north.toml --vmin 0.9 --json").json
    assert (found["feasible"], found["sops"]) == (True, [])
    assert "7" not in found["open"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plan", "No feeder is named."),
        ("plan nowhere", "nowhere"),
        ("plan ieee33 --sop 1", "No such option"),
        ("plan ieee33 --objectives loss,vmin", "No such option"),
        ("plan ieee33 --sops two", "--sops: 'two' is not allowed here. Write a whole number."),
        ("plan ieee33 --sop-mva 1,0", "--sop-mva: '0' is not allowed here."),
        (
            "plan ieee33 --vmin 0,95",
            "--vmin: '0,95' is not allowed here. Write a number, with a decimal point",
        ),
        ("plan ieee33 --vmin 1.1 --vmax 1", "vmin (1.1) must lie below vmax (1)"),
        ("plan ieee33 --algorithm psoo", "Did you mean 'pso'?"),
        ("plan ieee33 --seed 9223372036854775808", "--seed: "),
        ("plan ieee33 --lock 7,99", "no switch or branch with the id '99'"),
        ("plan ieee33 --profiles none.csv", "none.csv: There is no such file"),
        ("plan ieee33 --study none.toml", "none.toml: The study file cannot be read"),
        ("schedule ieee33", "--profiles"),
        ("compare ieee33 --sweep beta", "Write NAME=A,B"),
    ],
)
def test_bad_usage_gives_status_2_and_one_json_object(line, message, hsop):
    result = hsop(f"{line} --json")
    assert (result.status, result.json["status"]) == (2, "failed")
    assert message in result.err
    assert message in result.json["error"]
    assert list(Path().iterdir()) == []


def test_a_store_that_cannot_be_written_is_found_before_the_search(hsop, monkeypatch):
    monkeypatch.delattr("hsop.solve")
    Path("taken").touch()
    result = hsop("plan ieee33 --store taken/results")
    assert (result.status, result.out) == (2, "")
    assert "Results cannot be stored here" in result.err


@pytest.mark.parametrize(
    "error", [VerificationError("the loss differs"), OSError(28, "No space"), KeyError("oops")]
)
def test_any_other_error_gives_status_1_and_no_plan(error, hsop, monkeypatch):
    def fail(*arguments):
        raise error

    monkeypatch.setattr("flows.pipeline.verify", fail)
    result = hsop(f"plan {SWITCHING_ONLY} --json")
    assert (result.status, set(result.json)) == (1, {"status", "error", "findings"})
    assert error.args[-1] in result.err
    assert list(Path("results").rglob("*.parquet")) == []


def test_ctrl_c_gives_the_best_verified_plan_so_far(hsop, monkeypatch):
    def press_once(bar, share_done, loss_kw, stopping):
        if not stopping:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Bar, "advance", press_once)
    result = hsop(f"plan {SWITCHING_ONLY} --json")
    assert (result.status, result.json["stopped_early"]) == (0, True)
    assert abs(result.json["verification"]["loss_difference_kw"]) < 0.01


def test_a_second_ctrl_c_aborts(hsop, monkeypatch):
    handler = signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(Bar, "advance", lambda *_: [signal.raise_signal(signal.SIGINT) for _ in range(2)])
    result = hsop(f"plan {SWITCHING_ONLY}")
    assert (result.status, result.out, result.err) == (1, "", "error: Interrupted.\n")
    assert signal.getsignal(signal.SIGINT) is handler
