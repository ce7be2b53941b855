"""Costs and forecasts by month, and the published forecasts that are set beside them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from pvcost.analyses import deployment
from pvcost.analyses.forecasts import monthly
from pvcost.models import monthly_bands
from tests.analyses.headline import Headline, time_of, usual_path
from tests.analyses.study import assert_rows, records
from tests.support.files import market_csv
from tests.support.warehouses import built_from
from warehouse.settings import Settings

AHEAD = np.arange(1, 25)
CHINA = {"series": "module_price", "region": "China"}


@pytest.fixture(scope="module")
def past(default):
    """The Chinese price by month, with the path expected of it when the last full year was out."""
    rows = default.frame("mart.prices", **CHINA, grain="month").set_index("period").sort_index()
    known = {period: int(period[:4]) - (2 if period[5:] < "04" else 1) for period in rows.index}
    models = {
        year: (Headline(default, year), usual_path(default, year)) for year in {*known.values()}
    }
    expected = []
    for period, year in known.items():
        (model, path), now = models[year], time_of(period)
        expected.append(model.log_change("China", now, now + AHEAD / 12, path))
    net = rows.value_real_usd * [1 - default.tax("China", month) for month in rows.index]
    surprises = np.diff(np.log(net)) - np.array(expected)[:-1, 0]
    return rows, np.array(expected), surprises


def test_the_next_two_years_start_from_the_latest_month_in_its_own_money(default, past):
    rows, _, surprises = past
    last, now = rows.iloc[-1], time_of(rows.index[-1])
    change = Headline(default).log_change(
        "China", now, now + AHEAD / 12, default.capacity("central")
    )
    months = pd.period_range(last.name, periods=25, freq="M")[1:]
    columns = CHINA | {"origin_period": last.name, "unit": "USD/W", "base_year": default.base_year}
    columns |= {"period": months.astype(str), "start_date": months.start_time.date}
    columns |= {"horizon_months": AHEAD, "to_real": last.value_real_usd / last.value_usd}
    columns["export_tax"] = 0.115
    columns["median"] = median = last.value_usd * np.exp(change)
    (spread,) = monthly_bands(surprises, [len(surprises)])
    columns |= {"log_scale": spread.log_scale, "degrees_of_freedom": 5}
    for level in (50, 90):
        reach = stats.t.ppf(0.5 + level / 200, spread.degrees_of_freedom) * spread.log_scale
        columns |= {f"low_{level}": median / np.exp(reach), f"high_{level}": median * np.exp(reach)}
    assert_rows(default.results("monthly_forecasts", **CHINA), records(columns), "period")


def test_each_month_since_2019_is_hindcast_from_its_own_past(default, past):
    rows, changes, surprises = past
    prices, expected = rows.value_real_usd.to_numpy(), []
    for at in range(rows.index.get_loc("2019-01"), len(rows) - 1):
        median = prices[at] * np.exp(changes[at])
        (spread,) = monthly_bands(surprises[:at], [at])
        low, high = spread.band(0.9)
        expected += records(
            CHINA
            | {"origin_period": rows.index[at], "horizon_months": AHEAD, "no_change": prices[at]}
            | {"median": median, "low_90": median * low, "high_90": median * high}
            | {"log_scale": spread.log_scale}
            | {"actual": np.r_[prices, [np.nan] * 24][at + AHEAD]}
        )
    stored = default.results("monthly_hindcasts", **CHINA)
    assert_rows(stored, expected, "origin_period, horizon_months")


def test_the_monthly_record_is_that_of_the_hindcasts_with_an_outcome(study):
    rows = study.frame("results.monthly_hindcasts")
    rows["first"] = rows.groupby(["series", "region"]).origin_period.transform("min")
    rows = rows.dropna(subset="actual")
    actual, low, high = np.log(rows.actual), np.log(rows.low_90), np.log(rows.high_90)
    rows = rows.assign(
        mape=(rows["median"] / rows.actual - 1).abs(),
        no_change_mape=(rows.no_change / rows.actual - 1).abs(),
        coverage=actual.between(low, high),
        interval_score=high - low + 20 * (actual - actual.clip(low, high)).abs(),
    )
    means = {
        name: (name, "mean") for name in ("mape", "no_change_mape", "coverage", "interval_score")
    }
    expected = rows.groupby(["series", "region", "horizon_months"], as_index=False).agg(
        forecasts=("actual", "size"), first_period=("first", "min"), **means
    )
    key = "series, region, horizon_months"
    assert_rows(study.results("monthly_scores"), expected.to_dict("records"), key)


def test_the_months_of_a_year_agree_with_its_yearly_forecast(default):
    months = default.frame("results.monthly_forecasts", **CHINA).query("'2027' < period < '2028'")
    (year,) = default.results(
        "forecasts", series="China", year=2027, scenario="central", is_headline=True
    )
    assert (months["median"] * months.to_real).mean() == approx(
        year["median_real_usd_per_w"], rel=2e-3
    )


def test_a_users_monthly_series_is_forecast_and_a_short_one_says_why(monkeypatch):
    months = pd.period_range("2022-01", periods=40, freq="M")
    lines = [
        f"module_price,Peru,{month},{0.3 - at % 5 / 200},USD/W,," for at, month in enumerate(months)
    ]
    lines += [f"module_price,Chile,{month},0.2,USD/W,," for month in months[:6]]
    connection = built_from(market_csv(*lines))
    monkeypatch.setattr(
        monthly, "capacity_path", lambda each, _: deployment.recorded_capacity(each)
    )
    tables = monthly.analyse(connection, Settings())
    periods = [row["period"] for row in tables["monthly_forecasts"] if row["region"] == "Peru"]
    assert (periods[0], len(periods)) == ("2025-05", 24)
    assert any(row["region"] == "Peru" for row in tables["monthly_scores"])
    assert [row["subject"] for row in tables["omissions"]] == [
        f"module_price in {region}, by month" for region in ("Chile", "India")
    ]


def test_a_forward_price_stands_beside_the_hindcast_from_the_month_before(default):
    (row,) = default.results("published_forecasts", made_in="2025-10", period="2026Q1")
    months = default.frame("results.monthly_hindcasts", **CHINA, origin_period="2025-09")
    quarter = months[months.horizon_months.between(4, 6)].mean(numeric_only=True)
    columns = ["median", "low_90", "high_90", "no_change"]
    assert [row[name] for name in columns] == approx(quarter[columns].tolist())
    assert row["actual"] == approx(quarter.actual, rel=1e-3)


def test_a_published_forecast_stands_beside_the_unaided_hindcast_of_its_time(default):
    (row,) = default.results("published_forecasts", made_in="2015-03", period="2020")
    key = {"series": "World", "model": "cost_aware_unaided", "origin": 2014, "horizon": 6}
    (then,) = default.results("hindcasts", **key)
    columns = ["median", "low_90", "high_90", "actual"]
    assert [row[name] for name in columns] == approx([then[name] for name in columns])


def test_an_outlook_for_additions_stands_beside_the_rule_and_the_record(default):
    key = {"measure": "capacity_additions_forecast", "period": "2025"}
    row, added = (
        default.results("published_forecasts", **key)[0],
        default.recorded_capacity().diff(),
    )
    before, then = default.recorded_capacity().loc[[2023, 2024]]
    room = np.log(40e6 / then)
    expected = 40e6 * np.exp(-room * room / np.log(40e6 / before)) - then
    assert (row["median"], row["actual"]) == approx((expected, added[2025]))
