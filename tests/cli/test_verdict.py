"""The verdict: the worst news first, the same in every output, and no claim beyond what was solved."""

import csv
import io

import pytest
from lxml import html
from markdown_it import MarkdownIt

from adapters import sheets
from adapters.report import render_report
from adapters.summary import check_json, subject_of, summarize, summary_json, summary_markdown
from adapters.summary.terminal import write_blocks
from schemas import Finding, Study
from schemas.economics import Economics
from schemas.plan import BusResults, ControlState, Verification, Violation
from schemas.schedule import Event
from schemas.switching import Step
from tests.cli.made_runs import EXCHANGE, SOP, made_plan, made_run, made_schedule, ring

VERIFIED = Verification(loss_difference_kw=1e-6, voltage_difference_pu=1e-9)
UNSAFE = Step(action="open", switch="b", safe=False, note="a carries 169 %")
CUTS_OFF = Step(action="open", switch="a", interrupted_kw=2000, interrupted_buses=("3",), note="30° apart")
LOW = Violation(kind="undervoltage", element="3", value=0.91, limit=0.95)


def text_of(run):
    file = io.StringIO()
    write_blocks(summarize(run), file)
    return file.getvalue()


def verdict_of(run):
    return summary_json(run)["verdict"]


def finding(code, severity="warning"):
    return Finding(severity=severity, code=code, cause=f"The cause of {code}.")


def with_schedule(run, **changes):
    schedule = run.outcome.schedule.model_copy(update=changes)
    return made_run(study=run.study, schedule=schedule)


def troubled_run():
    plan = made_plan(steps=[CUTS_OFF, UNSAFE], safe=False, feasible=False, violations=[LOW])
    codes = ("held_back_for_safety", "complies_only_meshed", "control_hunts", "stated_solution_differs")
    study = Study(freeze_controls=True)
    return made_run(ring(approximate=True), study, plans=[plan], findings=list(map(finding, codes)))


def test_the_worst_news_comes_first_with_its_cause():
    expected = [
        "The first is step 2, open b: a carries 169 %.",
        "2,000.0 kW at a time. The first is step 1, open a: 30° apart.",
        "The worst violation is undervoltage at bus 3: 0.9100 pu against 0.9500 pu.",
        "stated_solution_differs",
        "control_hunts",
        "complies_only_meshed",
        "No single phase was checked",
        "Not verified",
        "held_back_for_safety",
        "Loss falls",
        "Do not carry this out",
    ]
    verdict = verdict_of(troubled_run())
    assert [part for part, line in zip(expected, verdict, strict=False) if part not in line] == []
    assert any(line.startswith("Controls were frozen") for line in verdict)


def test_every_output_has_the_same_verdict(tmp_path):
    run = troubled_run()
    verdict = verdict_of(run)
    assert text_of(run).split("\nResult\n")[1].splitlines() == verdict
    assert text_of(run).count("The cause of control_hunts") == 1
    markdown = html.fromstring(MarkdownIt().render(summary_markdown(run).split("### Result")[1]))
    assert [each.text_content() for each in markdown.iter("p")] == verdict
    [box] = html.fromstring(render_report(run)).find_class("verdict")
    assert [each.text_content() for each in box.iter("p", "h2")] == verdict
    sheets.write_steps(run, run.outcome.plans[0], tmp_path / "steps.csv")
    first, _ = csv.DictReader((tmp_path / "steps.csv").read_text("utf-8-sig").splitlines())
    assert (first["verdict"], first["plan_safe"]) == (" ".join(verdict), "false")


@pytest.mark.parametrize("kind", ["plan", "pareto", "schedule"])
@pytest.mark.parametrize("steps", [EXCHANGE, (*EXCHANGE, UNSAFE)])
def test_safe_follows_the_steps_even_in_a_run_stored_without_it(kind, steps):
    run = made_run(study=Study(kind=kind), plans=[made_plan(steps=steps)])
    if kind == "schedule":
        run = with_schedule(made_schedule(8), events=(Event(period=4, steps=steps),))
    safe = UNSAFE not in steps
    assert summary_json(run)["safe"] is safe
    assert ("Every limit holds." in verdict_of(run)) is safe
    assert verdict_of(run)[0].startswith("No safe order") is not safe


def test_an_unbalanced_model_never_has_every_limit_hold():
    feeder = ring(approximate=True)
    schedule = made_schedule(4).model_copy(update={"feeder": feeder})
    for run in (made_run(feeder, plans=[made_plan()]), made_run(feeder), schedule):
        for text in (text_of(run), render_report(run)):
            assert "very limit" not in text
            assert "The limits hold for the balanced equivalent only." in text


def test_conductors_with_no_rating_are_counted():
    a, b, tie = ring().branches
    rated = [each.model_copy(update={"max_i_a": 100}) for each in (a, b, tie)]
    for branches, unrated in (((rated[0], b, tie), 2), (rated, 0)):
        run = made_run(ring().model_copy(update={"branches": branches}), plans=[made_plan()])
        assert summary_json(run)["unrated_conductors"] == unrated
        assert ("Loading was not checked on 2 of 3 conductors" in text_of(run)) is bool(unrated)


def test_check_says_that_the_files_own_solution_agrees():
    run = made_run(findings=[finding("stated_solution_agrees", "info")])
    assert "The cause of stated_solution_agrees." in check_json(run)["verdict"]


def test_what_verification_only_sampled_is_said():
    run = made_run(plans=[made_plan(verification=VERIFIED)], findings=[finding("partly_verified", "info")])
    assert "pandapower in part, to 1e-06 kW and 1e-09 pu.\nThe cause of partly_verified.\n" in text_of(run)


def test_sops_that_lose_money_say_so_before_the_saving():
    money = Economics(
        capital_cost=9, energy_loss_kwh_per_year=1, yearly_cost=1, npv_vs_no_sop=-7, no_sop_meets_limits=True
    )
    first = verdict_of(made_run(plans=[made_plan(sops=[SOP], economics=money, verification=VERIFIED)]))[0]
    assert all(part in first for part in ("lose money", "-7 USD", "--sops 0"))


def test_fault_levels_are_given_for_each_voltage_and_on_loops_or_called_unchecked():
    assert "Fault levels were not checked" in text_of(made_run(plans=[made_plan()]))
    buses = BusResults(id=tuple("123"), vm_pu=(1, 1, 1), fault_current_ka=(5, 12.34, 3))
    steps = [EXCHANGE[0].model_copy(update={"fault_current_ka": 14.0}), EXCHANGE[1]]
    run = made_run(plans=[made_plan(buses=buses, steps=steps)])
    assert "is 12.3 kA at 10 kV, 14.0 kA while a loop is closed." in text_of(run)
    assert "held against no limit" in text_of(run)
    assert summary_json(run)["fault_levels"] == [{"vn_kv": 10, "fault_current_ka": 12.34}]


def test_controls_and_the_power_drawn_are_shown_and_exported(tmp_path):
    def controls(position):
        tap = ControlState(kind="tap", element="T", position=position)
        return (tap, ControlState(kind="generator", element="pv", q_kvar=-40))

    given = made_plan(controls=controls(1), source_kw=1020, recommended=False)
    words = " ".join(
        text_of(made_run(given=given, plans=[made_plan(controls=controls(-2), source_kw=1010)])).split()
    )
    assert "tap changer T 1 -2 - - generator pv - - -40.0 -40.0" in words
    assert "drawn at the sources goes from 1,020.0 to 1,010.0 kW" in words

    run = made_schedule(2)
    periods = [
        each.model_copy(update={"controls": controls(at)})
        for at, each in enumerate(run.outcome.schedule.periods)
    ]
    run = with_schedule(run, periods=tuple(periods))
    assert "tap changer T 0 to 1" in " ".join(text_of(run).split())
    sheets.write_schedule(run, run.outcome.schedule, tmp_path / "periods.csv")
    rows = csv.DictReader((tmp_path / "periods.csv").read_text("utf-8-sig").splitlines())
    assert [(row["tap T position"], row["generator pv q_kvar"]) for row in rows] == [
        ("0.0", "-40.0"),
        ("1.0", "-40.0"),
    ]


def long_plan(losses_kw):
    """An exchange for each loss. A crew may not stop after the second."""
    steps = [
        step
        for at, loss_kw in enumerate(losses_kw)
        for step in (EXCHANGE[0], EXCHANGE[1].model_copy(update={"loss_kw": loss_kw, "may_stop": at != 1}))
    ]
    return made_plan(steps=steps, switch_ops=len(steps))


def test_a_long_plan_says_where_its_saving_is_won():
    run = made_run(plans=[long_plan([16, 13, 12, 10.5, 10])])
    stops = [(stop["step"], stop["saving_kw"], stop["saving_percent"]) for stop in summary_json(run)["stops"]]
    assert stops == [(2, 4, 40), (6, 8, 80), (8, 9.5, 95), (10, 10, 100)]
    assert "80 % after step 6 and 95 % after step 8" in text_of(run)
    assert "9.5 (95 %)" in text_of(run)
    assert summary_json(made_run(plans=[long_plan([12, 10])]))["stops"] == []


def test_no_stop_is_offered_beyond_an_unsafe_step():
    plan = long_plan([16, 13, 12, 10])
    run = made_run(plans=[plan.model_copy(update={"steps": (*plan.steps[:4], UNSAFE, *plan.steps[4:])})])
    assert [stop["step"] for stop in summary_json(run)["stops"]] == [2]


def test_each_plan_of_a_set_has_its_own_verdict():
    plans = [made_plan(), made_plan(steps=[UNSAFE], recommended=False)]
    run = made_run(study=Study(kind="pareto"), plans=plans)
    assert [plan["safe"] for plan in summary_json(run)["plans"]] == [True, False]
    assert (
        summary_json(run, 1)["verdict"][0]
        == subject_of(run, 1).verdict.warnings[0].text
        != verdict_of(run)[0]
    )
    assert "unsafe" in text_of(run)
