from playwright.sync_api import expect

import flows
from schemas import Study
from tests.outages.grids import two_feeders
from tests.report.runs import MARKUP
from tests.report.test_browser import point_at, trace


def test_a_click_on_a_fault_shows_its_resupply_and_markup_stays_text(show):
    grid = two_feeders(failures_per_year=0.1).change("a3/b2", name=MARKUP).change("s-b1", name=MARKUP)
    page = show(flows.outages(grid.feeder(), Study()))
    rows = page.locator("#faults tbody tr")
    assert [rows.nth(row).locator("td").first.inner_text() for row in (0, 1)] == ["b1-b2", f"{MARKUP} (s-b1)"]
    assert trace(page, "network", "Fault") is None

    rows.nth(1).click()
    page.wait_for_selector("body[data-shown='2']")
    expect(page.locator("#fault-sentence")).to_contain_text("800.0 kW waits for the repair")
    expect(page.locator("#steps tbody tr").last).to_contain_text(f"{MARKUP} (a3/b2)")
    for name, bus in ("Unserved", "b1"), ("Resupplied", "b2"):
        assert trace(page, "network", name)["hovertext"] == [f"<b>Bus {bus}</b><br>{name}"]
    assert page.locator("body img, body b, svg a").count() == 0

    x, y = page.evaluate("along(data.faults[0].link, 0.5)")
    page.mouse.click(*point_at(page, "network", x, y)[0])
    expect(page.locator("#fault-sentence")).to_contain_text("A fault on b1-b2")
