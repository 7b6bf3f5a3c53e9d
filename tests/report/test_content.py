import json

import pytest
from lxml import html

from adapters.report import render_report
from adapters.report.page import VIEWS
from adapters.summary.runs import FAILURE, KINDS
from flows.pipeline.exports import EXPORTS
from schemas.study import Study
from tests.report import runs

GRID = runs.feeder()


def parse(run):
    return html.fromstring(render_report(run))


def words(page, path="//main"):
    return " ".join(" ".join(page.xpath(f"{path}//text()[not(ancestor::template)]")).split())


def chart_data(run):
    return json.loads(parse(run).get_element_by_id("data").text)


def with_outcome(run, **changes):
    return run.model_copy(update={"outcome": run.outcome.model_copy(update=changes)})


def test_a_plan_reads_without_scripts():
    text = words(parse(runs.plan_run(GRID)))
    assert "Loss falls from 200.0 to 133.3 kW (-33.3 %), with 2 switch operations and 1 new SOP." in text
    assert "Close T1 Open L7" in text
    assert "The grid as given 24,690 4.5 years The best plan with no new SOP -1,111 never" in text
    assert text.index("The SOPs lose money") < text.index("Loss falls")
    assert "Verified by pandapower" in text
    assert "with 2 % converter loss" in text
    assert "Approximate" not in text


def test_a_table_that_scrolls_says_how_long_it_is():
    run = runs.plan_run(GRID)
    [plan] = run.outcome.plans
    assert "rows in all" not in words(parse(run), "//*[@id='steps']")
    long = with_outcome(run, plans=(plan.model_copy(update={"steps": plan.steps[:2] * 26}),))
    assert "52 rows in all" in words(parse(long), "//*[@id='steps']")


def test_what_weakens_a_result_stands_at_the_top():
    run = runs.plan_run(GRID.model_copy(update={"approximate": True}))
    unverified = run.outcome.plans[0].model_copy(update={"verification": None})
    run = with_outcome(run, stopped_early=True, plans=(unverified,))
    text = words(parse(run.model_copy(update={"study": Study(sop_model="ideal")})))
    top = text[: text.index("Loss falls")]
    assert all(part in top for part in ("Approximate:", "stopped early", "Not verified"))
    assert "SOP model: ideal" in text


def test_the_nearest_plan_is_not_recommended():
    page = parse(runs.infeasible_run(GRID))
    verdict = words(page, "//*[contains(@class, 'verdict')]")
    assert "recommended" not in verdict
    assert all(part in verdict for part in ("No plan was found that meets", "No safe order", "300.0 kW"))
    assert words(page, "//*[@id='violations']//tbody") == (
        "undervoltage bus 8 0.9123 pu 0.9500 pu overload L1 140.0 % 100.0 % no switching can mend it"
    )


def test_a_run_with_no_feeder_is_a_small_page_of_findings():
    page = render_report(runs.unread_run(GRID))
    assert len(page) < 20_000
    assert "Hillside has no source. Name one." in words(html.fromstring(page))


def test_the_front_opens_on_the_studys_objectives():
    run = runs.pareto_run(GRID)
    study = Study(kind="pareto", pareto={"objectives": ("loading", "vmin")})
    titles = [
        each["title"] for each in chart_data(run.model_copy(update={"study": study}))["front"]["measures"]
    ]
    assert titles[:2] == ["Lowest voltage, pu", "Highest loading, %"]


def test_a_schedule_shows_when_each_switch_is_open():
    run = runs.schedule_run(GRID)
    assert chart_data(run)["timeline"]["switches"] == [
        {"label": "L8", "open": [[25, 72]]},
        {"label": "T1", "open": [[0, 25], [72, 96]]},
    ]
    assert "Verified by pandapower in 3 of 96 periods" in words(parse(run))


def test_a_comparison_ranks_and_takes_medians():
    run = runs.compare_run(GRID)
    assert parse(run).xpath("//*[@id='standings']//td[1]/text()") == ["default", "Hillside", "pso"]
    median = chart_data(run)["algorithms"][1]["quartiles"][1]
    assert (median[0], median[-1]) == pytest.approx((103 + 80, 103 + 4))


def test_equipment_out_of_service_is_not_drawn():
    buses = (*GRID.buses[:-1], GRID.buses[-1].model_copy(update={"in_service": False}))
    grid = chart_data(runs.plan_run(GRID.model_copy(update={"buses": buses})))["grid"]
    assert len(grid["buses"]["x"]) == 24
    assert {"Branch L24", "Branch T2"}.isdisjoint(grid["links"]["label"])


def test_a_chart_that_would_show_nothing_is_left_out():
    run = runs.plan_run(GRID)
    assert parse(run).xpath("//*[@id='convergence']")
    flat = tuple(step.model_copy(update={"loss_kw": 100.0}) for step in run.outcome.convergence)
    assert parse(with_outcome(run, convergence=flat)).xpath("//*[@id='convergence' or @id='stops']") == []


def test_every_kind_of_result_has_a_view():
    assert set(VIEWS) == {kind.name for kind in (*KINDS, FAILURE)} >= set(EXPORTS)
