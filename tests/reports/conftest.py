"""The report's page in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@pytest.fixture
def page(browser, bundled_home):
    """It may ask for nothing but itself, and none of its scripts may fail."""
    page, requests, errors = browser.new_page(has_touch=True), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    address = (bundled_home / "reports/latest/report.html").as_uri()
    page.goto(address)
    yield page
    page.close()
    assert (requests, errors) == ([address], [])
