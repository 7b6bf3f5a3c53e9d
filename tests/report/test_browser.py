import pytest
from playwright.sync_api import expect

from tests.report import runs
from tests.report.runs import MARKUP

A4_PX = (688, 1016)  # Within the margins.
# Where a point of a chart is on the screen.
SPOT = """([id, x, y, yaxis]) => {
  const chart = document.getElementById(id);
  chart.scrollIntoView({block: "center"});
  const box = chart.getBoundingClientRect(), across = chart._fullLayout.xaxis, up = chart._fullLayout[yaxis];
  return [box.left + across._offset + across.d2p(x), box.top + up._offset + up.d2p(y)];
}"""


def trace(page, chart, name):
    script = "([id, name]) => document.getElementById(id).data.find((trace) => trace.name === name)"
    return page.evaluate(script, [f"{chart}-chart", name])


def point_at(page, chart, x, y, yaxis="yaxis"):
    """Moves the mouse there, and gives the label that appears."""
    spot = page.evaluate(SPOT, [f"{chart}-chart", x, y, yaxis])
    page.mouse.move(*spot)
    label = page.locator(f"#{chart}-chart .hoverlayer > g").first
    label.wait_for(state="attached")
    return spot, label


@pytest.mark.parametrize("kind", [kind for kind in runs.KINDS if kind is not runs.plan_run])
def test_every_kind_draws_its_charts_and_markup_stays_text(show, kind):
    page = show(kind(runs.feeder(name=MARKUP)))
    assert MARKUP in page.title()
    assert MARKUP in page.inner_text("h1")
    assert MARKUP in page.inner_text("#findings")
    assert page.locator("body img, body b, svg a").count() == 0
    assert page.locator("[id$=-chart]").count() == page.locator("[id$=-chart]:has(.trace)").count()


def test_markup_stays_text_in_hover_labels_and_ticks(show):
    name = '<a href="x">A</a>&lt;<br>%{x}$x$'
    run = runs.plan_run(runs.feeder(name=name))
    page = show(run)
    site = trace(page, "network", "SOP")
    assert f"{name} (T2)" in point_at(page, "network", site["x"][0], site["y"][0])[1].text_content()
    voltage = run.outcome.plans[0].buses.vm_pu[8]
    assert f"Bus {name} (8)" in point_at(page, "voltage", 8, voltage)[1].text_content()
    assert page.locator("#loading-chart .ytick").first.text_content().startswith(name[:20])


def test_choosing_a_plan_shows_it_everywhere(show):
    run = runs.pareto_run(runs.feeder())
    page = show(run)
    expect(page.locator(".verdict")).to_contain_text("Plan 1 · recommended")

    def assert_shown(number):
        plan = run.outcome.plans[number]
        page.wait_for_selector(f"body[data-shown='{number}']")
        assert f"to {plan.loss_kw:.1f} kW" in page.inner_text(".verdict")
        assert f"{plan.economics.yearly_cost:,.0f}" in page.inner_text("#economics")
        assert plan.steps[1].switch in page.inner_text("#steps")
        assert page.inner_text("#plans [aria-current=true] button") == str(number)
        assert page.input_value("#choice").startswith(f"Plan {number}")
        assert trace(page, "voltage", "Plan")["y"] == pytest.approx(plan.buses.vm_pu, abs=1e-4)
        assert max(trace(page, "loading", "Plan")["x"]) == pytest.approx(plan.max_loading_percent, abs=0.1)
        assert plan.steps[1].switch in trace(page, "network", "To open")["hovertext"][0]

    third = run.outcome.plans[3]
    page.mouse.click(*point_at(page, "front", third.economics.capital_cost, third.loss_kw)[0])
    assert_shown(3)
    page.select_option("#choice", index=0)
    assert_shown(0)
    assert trace(page, "network", "SOP") is None
    page.locator("#plans button").nth(4).press("Enter")
    assert_shown(4)

    page.select_option("#front-x", label="Lowest voltage, pu")
    assert trace(page, "front", "Shown")["x"] == [run.outcome.plans[4].vmin_pu]
    page.select_option("#network-state", label="As given")
    assert trace(page, "network", "To open") is None
    page.select_option("#network-colour", "loading")
    expect(page.locator("#network-chart .colorbar")).to_contain_text("Loading, %")
    page.click("#changes button.close")
    expect(page.locator("#network-chart .annotation")).to_have_text("T1")
    page.select_option("#voltage-order", "sorted")
    assert trace(page, "voltage", "Plan")["y"] == sorted(trace(page, "voltage", "Plan")["y"])

    page.set_viewport_size({"width": 400, "height": 800})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 400")


def test_a_long_timeline_keeps_its_peaks_and_zooms_to_every_period(show):
    run = runs.schedule_run(runs.feeder(), count=96 * 40)
    page = show(run)
    loss = trace(page, "timeline", "Scheduled")
    assert len(loss["y"]) < 400
    assert (min(trace(page, "timeline", "Scheduled, least")["y"]), max(loss["y"])) == (4, 100)

    page.evaluate(
        "() => { Plotly.relayout('timeline-chart', {'xaxis.range': ['2026-06-18', '2026-06-18 23:50']}) }"
    )
    page.wait_for_function("() => document.getElementById('timeline-chart').data.at(-2).x.length === 97")
    day = run.outcome.schedule.periods[96:192]
    loss = trace(page, "timeline", "Scheduled")
    assert loss["x"][0] == "2026-06-18T00:00:00"
    assert loss["y"][:-1] == pytest.approx([period.loss_kw for period in day], abs=0.01)

    page.mouse.click(*point_at(page, "timeline", "2026-06-18 12:00", 50, "yaxis3")[0])
    page.wait_for_selector("body[data-shown='1']")
    assert "L8" in trace(page, "network", "To open")["hovertext"][0]


def test_a_large_grid_is_drawn_with_few_shapes(show):
    page = show(runs.failed_run(runs.feeder(rows=250)))
    assert page.locator("svg path").count() < 1000


def test_the_decision_fits_one_printed_page_and_the_charts_fit_the_paper(show):
    page = show(runs.long_run(runs.feeder()))
    assert trace(page, "stops", "Saving")["x"] == [0, 2, 4, 6, 8]
    page.select_option("#network-colour", "fault")
    expect(page.locator("#network-chart .colorbar")).to_contain_text("Fault level, kA")

    page.set_viewport_size({"width": A4_PX[0], "height": A4_PX[1]})
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.evaluate("scrollTo(0, 0)")
    decision = page.locator(".decision").bounding_box()
    assert decision["y"] + decision["height"] < A4_PX[1]
    assert page.locator("#network-chart .main-svg").first.bounding_box()["width"] <= A4_PX[0]
    expect(page.locator(".signatures")).to_contain_text("Approved by", use_inner_text=True)
