import os
import shutil
from itertools import count

import pytest
from playwright.sync_api import sync_playwright

from adapters.report import render_report

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="module")
def browser():
    """Closed after each module, since Playwright's event loop would get in the way of other tests."""
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium is on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a run's report from a file, and afterwards holds that it asked for nothing and met no error."""
    context = browser.new_context(
        viewport={"width": 1400, "height": 1000}, timezone_id="Asia/Tokyo", offline=True
    )
    page, trouble, numbers = context.new_page(), [], count()
    page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error.stack))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))

    def show(run):
        path = tmp_path / f"report-{next(numbers)}.html"
        path.write_text(render_report(run), encoding="utf-8")
        page.goto(path.as_uri())
        if run.feeder:
            page.wait_for_selector("body[data-ready]")
        return page

    yield show
    context.close()
    assert trouble == []
