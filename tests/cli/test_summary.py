import io
import json
import re

import pytest
from markdown_it import MarkdownIt

from adapters.summary import summarize, summary_json, summary_markdown
from adapters.summary.terminal import write_blocks
from schemas import Finding, Study
from schemas.plan import Violation
from schemas.switching import Step
from tests.cli.made_runs import EXCHANGE, SOP, made_plan, made_run, made_schedule, ring


def text_of(run):
    file = io.StringIO()
    write_blocks(summarize(run), file)
    return file.getvalue()


def test_a_plan_shows_before_after_and_the_steps_by_the_operators_names():
    text = text_of(made_run(plans=[made_plan(sops=[SOP])]))
    assert re.search(r"Loss, kW +20\.000 +10\.000", text)
    assert "Loss falls from 20.0 to 10.0 kW (-50.0 %), with 2 switch operations and 1 new SOP." in text
    assert re.search(r"1 +close +Mill Lane \(tie\) +0\.9700 +41 +loop closed\n +2 +open +b ", text)
    assert re.search(r"from +1 +-0\.500 +0\.250 +0\.480 +0\.000", text)
    assert "Every limit holds." in text


def test_a_nearest_plan_is_marked_and_shows_its_worst_violations_first():
    violations = [
        Violation(kind="undervoltage", element=str(bus), value=0.949 - bus * 1e-4, limit=0.95)
        for bus in range(500)
    ]
    text = text_of(made_run(plans=[made_plan(feasible=False, violations=violations)]))
    assert "No plan was found that meets the limits. This is the nearest: it breaks 500 limits." in text
    assert re.findall(r"undervoltage +bus (\d+)", text) == [str(bus) for bus in range(499, 489, -1)]
    assert "Every limit holds" not in text
    assert "Planned" not in text


def test_a_violation_out_of_reach_is_not_called_a_plan_within_limits():
    violation = Violation(kind="overload", element="a", value=130, limit=100, out_of_reach=True)
    text = text_of(made_run(plans=[made_plan(violations=[violation])]))
    assert "breaks 1 limit that no switching can mend" in text
    assert "Every limit holds" not in text


def test_danger_beyond_the_end_of_a_shortened_sheet_is_still_reported():
    bad = Step(action="open", switch="a", safe=False, interrupted_kw=750, interrupted_buses=("3",))
    text = text_of(made_run(plans=[made_plan(steps=[*EXCHANGE * 100, bad])]))
    assert (
        "Only the first 60 of 201 steps are shown. For the whole sheet: hsop export made --format steps"
        in text
    )
    assert "No safe order was found: 1 step would break" in text
    assert "interrupt supply, to at most 750.0 kW" in text


@pytest.mark.parametrize("render", [text_of, summary_markdown])
def test_what_the_figures_rest_on_is_always_said(render):
    finding = Finding(severity="warning", code="odd", cause="Something is odd.")
    run = made_run(
        ring(approximate=True),
        Study(sop_model="ideal"),
        plans=[made_plan()],
        findings=[finding],
        stopped_early=True,
    )
    for words in ("SOP model: ideal", "Approximate", "Something is odd.", "stopped early"):
        assert words in render(run)


def test_many_findings_of_one_kind_do_not_hide_another():
    many = [Finding(severity="warning", code="many", cause=f"Remark {n}.") for n in range(300)]
    text = text_of(
        made_run(plans=[made_plan()], findings=[*many, Finding(severity="info", code="one", cause="Rare.")])
    )
    assert text.count("Remark") == 3
    assert "297 more of this kind" in text
    assert "Rare." in text


def test_a_failed_run_shows_its_errors():
    error = Finding(severity="error", code="bad", cause="No source.", file="buses.csv")
    run = made_run(given=None, findings=[error]).model_copy(update={"status": "failed", "feeder": None})
    assert text_of(run).endswith("error: buses.csv: No source.\nThe run failed.\n")
    assert summary_json(run)["findings"][0]["code"] == "bad"


def test_names_stay_text_in_a_terminal():
    text = text_of(made_run(ring("[/bold] :smile: \x1b[2J\nnext"), plans=[made_plan(open=["tie"])]))
    assert text.count("[/bold] :smile: \N{REPLACEMENT CHARACTER}[2J next (tie)") == 2


def test_names_stay_text_in_markdown():
    name = "<img src=x> | **b** [l](http://a) `c`"
    page = (
        MarkdownIt("commonmark")
        .enable("table")
        .render(summary_markdown(made_run(ring(name), plans=[made_plan()])))
    )
    assert "<td>&lt;img src=x&gt; | **b** [l](http://a) `c` (tie)</td>" in page


def test_a_long_schedule_has_a_short_summary_and_complete_json():
    run = made_schedule(4000)
    text = text_of(run)
    assert len(text.splitlines()) < 60
    assert "Only the first 24 of 1,000 changes" in text
    assert re.search(r"Lowest voltage, pu +0\.9860 +2026-02-11 15:45\+00:00", text)
    periods = json.loads(json.dumps(summary_json(run)))["periods"]
    assert len(periods) == 4000
    assert [period["open"] for period in periods[3:5]] == [["b"], ["a"]]
