"""An offer beside the market. The offers are made up."""

import json
from dataclasses import asdict, replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import pvcost
from pvcost.operations.quote.chances import chance_record, student_cdf
from tests.support.commands import pvcost_command
from tests.support.files import REPOSITORY
from tests.support.warehouses import one
from warehouse.history.markets import read_market

CHINA = {"series": "module_price", "region": "China"}


@pytest.fixture
def quote(bundled_home):
    return lambda price, **options: pvcost.quote(price, home=bundled_home, **options)


def test_an_export_offer_meets_the_export_figures_of_page_one(quote, bundled):
    month, answer = one(bundled, "results.monthly_costs", is_headline=True), quote(0.11)
    assert (answer.fob_usd_per_w, answer.spot_usd_per_w) == (0.11, month.spot_usd_per_w)
    assert answer.esp_usd_per_w == month.esp_export_usd_per_w
    assert answer.esp_low_90_usd_per_w == month.esp_export_low_90_usd_per_w
    assert answer.cash_cost_usd_per_w == month.cash_cost_export_usd_per_w
    assert (answer.forecast_usd_per_w, answer.chance_lower) == (None, None)
    assert "warranty" not in repr(answer)
    assert "warranty" in repr(quote(0.99 * month.cash_cost_export_usd_per_w))


def test_a_domestic_offer_meets_the_home_figures_net_of_vat(quote, bundled):
    month = one(bundled, "results.monthly_costs", is_headline=True)
    yuan = one(bundled, "mart.exchange_rates", currency="CNY", period="2026-09").usd_per_unit
    answer = quote("0,70", unit="RMB/W", terms="domestic", vat="13%", delivery="2027-03")
    assert answer.fob_usd_per_w == approx(0.70 / 1.13 * yuan)
    assert (answer.esp_usd_per_w, answer.cash_cost_usd_per_w, answer.spot_usd_per_w) == (
        month.esp_usd_per_w,
        month.cash_cost_usd_per_w,
        month.home_usd_per_w,
    )
    home = {"series": "module_domestic_price", "period": "2027-03"}
    assert answer.forecast_usd_per_w == one(bundled, "results.monthly_forecasts", **home).median
    assert answer.chance_record is None


@pytest.mark.parametrize(("unit", "scale"), [("EUR/W", 1), ("EUR cents/W", 100), ("€/kW", 1000)])
def test_a_delivered_price_loses_its_duty_and_then_its_freight(quote, bundled, unit, scale):
    euro = one(bundled, "mart.exchange_rates", currency="EUR", period="2026-10").usd_per_unit
    price, freight = (0.1 + 0.012) * 1.25 * scale, 0.012 * scale
    answer = quote(price, unit=unit, terms="delivered", freight=freight, duty=25)
    assert answer.fob_usd_per_w == approx(0.1 * euro)
    spot = float(answer.spot_on_offers_terms.split()[0].replace(",", "")) / scale
    assert spot == approx((0.114 / euro + 0.012) * 1.25, abs=5e-4)


def test_the_chance_follows_the_forecasts_own_bands(quote, bundled):
    month = one(bundled, "results.monthly_forecasts", **CHINA, period="2027-06")
    ends = month.low_90, month.low_50, month.median, month.high_90
    chances = [quote(end, delivery="2027-06").chance_lower for end in ends]
    assert chances == approx([0.05, 0.25, 0.5, 0.95])
    answer = quote(0.11, delivery="2027-06")
    assert answer.waiting_gain_at_low_usd_per_w == approx(0.11 - month.low_90)
    assert answer.waiting_gain_at_high_usd_per_w == approx(0.11 - month.high_90)


@pytest.mark.parametrize("degrees", [3, 4, 5, 12])
def test_students_distribution_is_scipys(degrees):
    values = np.linspace(-6, 6, 25)
    assert [student_cdf(each, degrees) for each in values] == approx(stats.t.cdf(values, degrees))


def test_the_record_is_of_like_offers_at_the_same_horizon(quote, bundled):
    query = "from results.monthly_hindcasts where series = 'module_price' and region = 'China'"
    past = bundled.sql(f"{query} and horizon_months = 7").df().dropna(subset="actual")
    offers = past.no_change * 0.11 / 0.114
    scales = np.log(past.high_90 / past["median"]) / stats.t.ppf(0.95, 5)
    chances = stats.t.cdf(np.log(offers / past["median"]) / scales, 5)
    record = quote(0.11, delivery="2027-06").chance_record
    assert record.tests == len(past)
    assert record.brier_score == approx(np.mean((chances - (past.actual < offers)) ** 2))


@pytest.mark.parametrize(
    ("wrong", "separate", "verdict"), [(0, 5, "better"), (2, 3, "unsure"), (5, 9, "no better")]
)
def test_chances_beat_a_coin_only_by_more_than_luck(bundled, wrong, separate, verdict):
    sure_of_a_fall = {"unchanged": 1, "scale": 0.01}
    past = [sure_of_a_fall | {"outcome": 1 if at < wrong else -1} for at in range(10)]
    month = replace(
        read_market(bundled, "export").months[0], hindcasts=past, separate_tests=separate
    )
    assert chance_record(1, month).verdict == verdict


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("11", '--unit "USD cents/W"'),
        ("0.7", '--unit "CNY/W"'),
        ("0.11 --unit CNY/W", '--unit "USD/W"'),
        ("0.11 --unit USD/kg", "not a unit"),
        ("0.11 --unit BRL/W", "no exchange rate for BRL"),
        ("0.12 --terms delivered --freight 0.01", "needs --duty"),
        ("0.12 --terms delivered --freight 0.2 --duty 0", "Nothing is left"),
        ("0.12 --freight 0.01", "terms are delivered"),
        ("0.7 --unit CNY/W --terms domestic", "needs --vat"),
        ("0.7 --unit CNY/W --terms domestic --vat 0.13", "write 13"),
        ("0.11 --delivery 2028-12", "from December 2026 to November 2028"),
        ("0.11 --delivery 2026-11", "has no forecast"),
        ("0.11 --delivery soon", "such as 2027-06"),
    ],
)
def test_what_cannot_be_judged_gets_its_reason(bundled_home, arguments, message):
    result = pvcost_command("quote", *arguments.split(), "--home", bundled_home)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


def test_an_old_run_says_its_age_and_gives_no_past_forecast(quote, monkeypatch):
    monkeypatch.setenv("PVCOST_TODAY", "2029-03-05")
    assert "28 months old" in repr(quote(0.11))
    with pytest.raises(pvcost.PvcostError, match="no current forecast"):
        quote(0.11, delivery="2028-06")


def test_the_command_gives_what_python_does_and_what_the_readme_shows(quote, bundled_home):
    arguments = "quote", "0.11", "--delivery", "2027-06", "--home", bundled_home
    printed = json.loads(pvcost_command(*arguments, "--format", "json").stdout)
    assert printed == asdict(quote(0.11, delivery="2027-06"))
    assert pvcost_command(*arguments).stdout in (REPOSITORY / "README.md").read_text("utf-8")
