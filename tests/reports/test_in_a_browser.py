"""The page in headless Chromium."""

import csv
import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import pvcost
from tests.support.files import market_csv, write
from tests.support.warehouses import one

pytestmark = pytest.mark.xdist_group("browser")

LABELS_OUTSIDE_THEIR_CHART = """
() => [...document.querySelectorAll(".chart text")].filter(label => {
    if (!label.getBoundingClientRect().width) return false;
    const box = label.getBoundingClientRect(), chart = label.closest("svg").getBoundingClientRect();
    return box.left < chart.left - 1 || box.right > chart.right + 1
        || box.top < chart.top - 2 || box.bottom > chart.bottom + 2;
}).map(label => label.textContent)"""
CUT_OFF = """
() => [...document.querySelectorAll(".cells, .chart, td")].filter(part => {
    const box = part.getBoundingClientRect();
    return box.width && (box.left < 0 || box.right > innerWidth
        || part.scrollWidth > part.clientWidth + 1);
}).map(part => part.closest(".table, figure").firstElementChild.textContent)"""
SMALLEST_LABEL_PIXELS = """
() => Math.min(...[...document.querySelectorAll(".chart text")]
    .filter(label => label.getBoundingClientRect().width)
    .map(label => parseFloat(getComputedStyle(label).fontSize)
        * label.ownerSVGElement.getScreenCTM().a))"""


def test_hovering_gives_the_value_and_the_download_has_it(page, bundled):
    esp = one(bundled, "results.monthly_costs", period="2024-06").esp_export_usd_per_w
    page.locator('circle[data-value^="Sustainable price, June 2024"]').first.hover(force=True)
    assert f"June 2024: {esp:.3f} USD/W" in page.locator(".tip").inner_text()
    with page.expect_download() as download:
        page.locator("a.download").first.click()
    with download.value.path().open(encoding="utf-8") as file:
        rows = {(row["series"], row["at"]): float(row["value"]) for row in csv.DictReader(file)}
    assert rows["Sustainable price", "June 2024"] == esp


def test_the_contents_lead_to_their_sections(page):
    page.get_by_role("navigation").get_by_text("What will modules cost?").click()
    assert abs(page.locator("#forecast").bounding_box()["y"]) < 5


@pytest.mark.parametrize("width", [360, 1280])
def test_no_table_or_chart_is_wider_than_the_screen_and_no_label_is_clipped(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    for summary in page.locator("summary").all():
        summary.press("Enter")
    assert page.locator("table:visible").count() == page.locator("table").count() > 25
    assert page.locator(".chart:visible").count() == page.locator("figure").count()
    assert page.evaluate(CUT_OFF) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(LABELS_OUTSIDE_THEIR_CHART) == []
    assert page.locator("figure").count() == page.locator("figure .source a.download").count() > 8
    assert page.evaluate(SMALLEST_LABEL_PIXELS) > 11


def test_a_wide_table_on_a_phone_names_each_of_its_figures(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.locator(".chapter:has(#sustainable_price)").get_by_role("link", name="More in").click()
    row = page.get_by_role("table", name="The industry by year").locator("tbody tr").last
    expect(row.locator("[data-heading=Gap]")).to_have_text("−18%")
    expect(row.locator("[data-heading=Year]")).to_have_text("2025")


def test_the_appendix_is_shut_until_a_key_or_a_link_opens_it(page):
    assert page.locator("details").count() > 10
    assert page.locator("details[open]").count() == 0
    fold = page.locator("details:has(#policy)")
    for _ in range(2):  # The second time, the address does not change.
        page.get_by_role("navigation").get_by_text("feed-in tariff").click()
        expect(fold.locator(".finding-line")).to_be_in_viewport()
        expect(fold.locator("summary")).to_be_in_viewport()
        fold.locator("summary").press("Enter")
        expect(fold.locator(".finding-line")).to_be_hidden()


@pytest.mark.parametrize("has_scripts", [True, False])
def test_an_address_opens_its_fold_and_printing_opens_all(browser, bundled_home, has_scripts):
    with browser.new_context(java_script_enabled=has_scripts) as context:
        page = context.new_page()
        page.goto((bundled_home / "reports/latest/report.html").as_uri() + "#policy")
        expect(page.locator("details[open] .finding-line")).to_be_in_viewport()
        last = PdfReader(io.BytesIO(page.pdf())).pages[-1].extract_text()
        assert "Figures that others state" in last
        assert page.locator("details[open]").count() == 1


def slide(page, name, key, presses):
    slider = page.get_by_role("slider", name=name)
    slider.focus()
    for _ in range(presses):
        page.keyboard.press(key)
    return float(slider.get_attribute("aria-valuetext").split()[0].removesuffix("%"))


def outcome(page, name):
    return page.locator(f"output[name={name}]")


@pytest.mark.unread("pdf", "datasets")
def test_what_if_by_keyboard_gives_what_a_real_run_with_those_settings_does(page, bundled, home):
    before = one(bundled, "results.monthly_costs", is_headline=True)
    assert outcome(page, "esp").inner_text() == f"{before.esp_export_usd_per_w:.3f}"
    rate = slide(page, "Cost of capital", "ArrowLeft", 5)
    utilisation = slide(page, "Utilisation", "ArrowLeft", 8)
    silicon, silver = slide(page, "Silicon", "ArrowRight", 4), slide(page, "Silver", "Home", 1)
    assert (rate, utilisation) == (8, 60)

    write(home, "pvcost.toml", "esp = { cost_of_capital = 0.08, utilisation = 0.6 }")
    prices = market_csv(
        f"polysilicon_price,China,{before.period},{silicon},USD/kg,,",
        f"silver_price,World,{before.period},{silver},USD/troy_oz,,",
    )
    write(home / "inbox", "simulated.csv", prices)
    pvcost.run(home)
    with pvcost.connect(home) as changed:
        month = one(changed, "results.monthly_costs", is_headline=True)
        accounts = one(changed, "mart.asp_vs_esp", is_headline=True)
    real = {"esp": month.esp_export_usd_per_w, "gap": month.gap, "accounts_gap": accounts.gap}
    shown = {name: float(outcome(page, name).get_attribute("data-exact")) for name in real}
    assert shown == pytest.approx(real, rel=1e-9)
    assert outcome(page, "gap").inner_text() == f"{month.gap:+.0%}".replace("-", "−")

    page.get_by_role("button", name="Back to").press("Enter")
    expect(outcome(page, "esp")).to_have_text(f"{before.esp_export_usd_per_w:.3f}")


def test_what_if_works_by_touch_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    before = outcome(page, "esp").inner_text()
    page.get_by_role("slider", name="Silver").tap(position={"x": 280, "y": 15})
    assert float(outcome(page, "esp").inner_text()) > float(before)
    expect(outcome(page, "esp")).to_be_in_viewport()


def test_without_scripts_the_page_is_whole_and_has_no_dead_control(browser, bundled_home):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((bundled_home / "reports/latest/report.html").as_uri())
        assert page.get_by_role("slider").count() == 0
        assert "Utilisation" in page.get_by_role("table", name="at the ends of each").inner_text()
        body = page.locator(".chapter")
        assert body.locator(".chart:visible").count() == body.locator("figure").count()
