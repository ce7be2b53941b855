import json
import re

import pytest

from reports.report import Report
from tests.support.commands import pvcost_command
from tests.support.report_text import html, pdf_pages
from tests.support.warehouses import one


@pytest.fixture
def report(bundled_home):
    return Report.read(bundled_home / "reports/latest")


def test_each_key_figure_is_the_warehouses_with_its_date_and_band(report, bundled):
    month = one(bundled, "results.monthly_costs", period="2026-08")
    year = one(bundled, "mart.asp_vs_esp", period="2025")
    test = one(bundled, "results.equilibrium_tests", period="2025", weighting="shipments")
    near = one(bundled, "results.monthly_forecasts", series="module_price", period="2027-08")
    far = one(bundled, "results.forecasts", series="China", year=2035, model="cost_aware_unaided")
    ends = (test.gap_low_usd_per_w, test.gap_high_usd_per_w)
    assert {
        each.name: (each.period, each.value, each.low, each.high) for each in report.key_figures
    } == {
        "spot_price": ("2026-08", month.spot_usd_per_w, None, None),
        "sustainable_price": (
            "2026-08",
            month.esp_usd_per_w,
            month.esp_low_90_usd_per_w,
            month.esp_high_90_usd_per_w,
        ),
        "gap": ("2025", year.gap, *(end / year.esp_usd_per_w for end in ends)),
        "price_in_12_months": ("2027-08", near.median, near.low_90, near.high_90),
        "price_in_10_years": (
            "2035",
            far.median_real_usd_per_w,
            far.low_90_real_usd_per_w,
            far.high_90_real_usd_per_w,
        ),
    }


def test_the_pdf_the_terminal_and_the_summary_say_the_same(report, bundled_home):
    page, printed = pdf_pages(bundled_home)[0], pvcost_command("run", "--home", bundled_home).stdout
    said = [report.caution, *(finding.answer for finding in report.findings)]
    said += [text for each in report.key_figures for text in (each.shown, each.band, each.sample)]
    assert [text for text in said if text not in page or text not in printed] == []
    assert "In 2025, six makers sold 366 GW at 0.099 USD/W, 18% below" in page
    summary = json.loads((bundled_home / "reports/latest/summary.json").read_text())
    assert summary["key_figures"][2]["shown"] == "−18%"


def test_the_answers_take_150_words_at_most(report):
    assert len(report.findings) == 3
    assert sum(len(f"{each.question} {each.answer}".split()) for each in report.findings) <= 150


def test_each_section_opens_with_its_finding(bundled_home):
    openings = re.findall(r"</span>([^<]*)</h2>\s*(<[^>]*>)", html(bundled_home))
    body = {title: tag for title, tag in openings if not title.startswith("Appendix")}
    assert len(body) > 10
    assert set(body.values()) == {'<p class="finding-line">'}


def test_raw_names_omissions_and_test_statistics_wait_for_the_appendix(bundled_home):
    text = " ".join(pdf_pages(bundled_home))
    body, _, appendix = text.partition("Where each section's figures are")
    assert re.findall(r"\w+_\w+|Left out|Durbin|\bp [<=]", body.partition("Sources: BSW")[0]) == []
    assert all(words in appendix for words in ("Left out", "Durbin", "mart.firm_costs"))
    assert "plant_size" not in text
