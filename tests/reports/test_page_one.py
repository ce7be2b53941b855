import json
import re

import pytest

from reports.report import Report
from tests.support.commands import pvcost_command
from tests.support.report_text import body_pages, pdf_pages
from tests.support.warehouses import one


@pytest.fixture
def report(bundled_home):
    return Report.read(bundled_home / "reports/latest")


def test_each_key_figure_is_the_warehouses_with_its_date_and_band(report, bundled):
    month = one(bundled, "results.monthly_costs", period="2026-11")
    year = one(bundled, "mart.asp_vs_esp", period="2025")
    china = {"series": "module_price", "region": "China"}
    near = one(bundled, "results.monthly_forecasts", **china, period="2027-12")
    far = one(bundled, "results.forecasts", series="China", year=2035, model="cost_aware_unaided")
    changed = "select min(gap), max(gap) from results.esp_sensitivity where period = '2025'"
    assert {
        each.name: (each.period, each.value, each.low, each.high) for each in report.key_figures
    } == {
        "spot_price": ("2026-11", month.spot_usd_per_w, None, None),
        "sustainable_price": (
            "2026-11",
            month.esp_export_usd_per_w,
            month.esp_export_low_90_usd_per_w,
            month.esp_export_high_90_usd_per_w,
        ),
        "gap": ("2025", year.gap, *bundled.sql(changed).fetchone()),
        "price_in_12_months": ("2027-12", near.median, near.low_90, near.high_90),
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


def test_page_one_gives_each_gap_on_its_terms_and_what_is_usual(report, bundled, bundled_home):
    gaps = bundled.sql("select gap from mart.asp_vs_esp where grain = 'year'").df().gap
    months = bundled.sql("select gap from results.monthly_costs").df().gap.dropna()
    answer = report.findings[0].answer
    month = one(bundled, "results.monthly_costs", period="2026-11")
    assert f"In November 2026 the export price was {-month.gap:.0%} below" in answer
    assert f"Inside China, net of VAT, the gap was −{-month.home_gap:.0%}" in answer
    assert f"averaged −{-gaps.mean():.0%}" in answer
    assert f"in {(months < 0).sum()} of {len(months)} months" in answer
    assert "For export, with 11.5% of tax" in report.key_figures[1].sample
    front, *others = pdf_pages(bundled_home)
    assert "95% interval of −16% to −2" in " ".join(others)
    assert "interval" not in front


def test_each_forecast_cites_the_tests_of_its_own_horizon(report, bundled):
    near, far = report.key_figures[3:]
    held = "select count(actual), count(*) filter (where actual between low_90 and high_90)"
    months = "series = 'module_price' and region = 'China' and horizon_months = 13"
    years = "series = 'World' and model = 'cost_aware_unaided' and horizon = 10"
    for figure, region, query in (
        (near, "China", f"{held} from results.monthly_hindcasts where {months}"),
        (far, "World", f"{held} from results.hindcasts where {years}"),
    ):
        tests, tests_held = bundled.sql(query).fetchone()
        assert (figure.tests, figure.tests_held, figure.tests_of) == (tests, tests_held, region)
        assert f"{tests_held} of {tests} such tests" in figure.sample
    assert "of the World's price over 39 years" in far.sample
    assert "China has too few" in far.sample
    error = one(
        bundled,
        "results.hindcast_scores",
        league="unaided",
        model="cost_aware_unaided",
        horizon=10,
    ).mape
    own = one(
        bundled,
        "results.track_records",
        forecast="cost_aware_unaided",
        region="China",
        horizon_months=36,
    ).mape
    assert report.findings[2].answer.endswith(
        f"of the World's price averaged {error:.0%} off; China's, three years ahead, {own:.0%}."
    )


def test_the_report_owns_up_to_what_its_records_do_not_show(bundled_home):
    text = " ".join(pdf_pages(bundled_home))
    assert "(1–6 firms in each), and significantly so in 6." in text
    assert (
        "no change has done better than ours for the module price in Europe, the module price in "
        "United States and the cell price in China."
    ) in text
    assert "JinkoSolar 2026 the accounts" not in text  # The year has not ended.
    assert not re.search(r"Derived from \w+_\w+", text)


def test_the_report_says_why_its_parts_differ(bundled_home):
    text = " ".join(pdf_pages(bundled_home))
    assert re.search(r"25% a doubling, and core cost .* since 2009, 39%. The two rates", text)
    assert "would cost 0.032 USD/W more" in text or "would cost 0.031 USD/W more" in text
    assert re.search(r"Silicon and silver in 2026, 0.02\d", text)
    assert "with a ceiling of 20 TW" in text


def test_the_report_says_what_silicon_at_its_sustainable_price_would_add(bundled_home):
    text = " ".join(pdf_pages(bundled_home))
    assert "35% below its sustainable price of 8.06, by the accounts of one maker" in text
    assert "a watt would cost 0.006 USD/W more" in text


def test_the_answers_take_150_words_at_most(report):
    assert len(report.findings) == 3
    assert sum(len(f"{each.question} {each.answer}".split()) for each in report.findings) <= 150


def test_raw_names_omissions_and_test_statistics_wait_for_the_appendix(bundled_home):
    body, text = (" ".join(pages(bundled_home)) for pages in (body_pages, pdf_pages))
    assert re.findall(r"\w+_\w+|Left out|Durbin|\bp [<=]", body) == []
    assert all(words in text for words in ("Left out", "Durbin", "mart.firm_costs"))
    assert "plant_size" not in text
