"""The page in headless Chromium."""

import csv
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support.warehouses import one

pytestmark = pytest.mark.xdist_group("browser")

LABELS_OUTSIDE_THEIR_CHART = """
() => [...document.querySelectorAll(".chart text")].filter(label => {
    const box = label.getBoundingClientRect(), chart = label.closest("svg").getBoundingClientRect();
    return box.left < chart.left - 1 || box.right > chart.right + 1
        || box.top < chart.top - 2 || box.bottom > chart.bottom + 2;
}).map(label => label.textContent)"""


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


def test_hovering_gives_the_value_and_the_download_has_it(page, bundled):
    esp = one(bundled, "mart.asp_vs_esp", period="2012").esp_real_usd_per_w
    page.locator('circle[data-value^="Sustainable price (ESP), 2012"]').first.hover(force=True)
    assert f"2012: {esp:.2f} USD/W in 2025 prices" in page.locator("output").inner_text()
    with page.expect_download() as download:
        page.locator("a.download").first.click()
    with download.value.path().open(encoding="utf-8") as file:
        rows = {(row["series"], row["at"]): float(row["value"]) for row in csv.DictReader(file)}
    assert rows["Sustainable price (ESP)", "2012"] == esp


def test_the_contents_lead_to_their_sections(page):
    page.get_by_role("navigation").get_by_text("What will modules cost?").click()
    assert abs(page.locator("#forecast").bounding_box()["y"]) < 5


@pytest.mark.parametrize("width", [360, 1280])
def test_nothing_is_wider_than_the_screen_and_no_label_is_clipped(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(LABELS_OUTSIDE_THEIR_CHART) == []
    assert page.locator("figure").count() == page.locator("figure .source a.download").count() > 8
