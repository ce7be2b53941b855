"""Costs and forecasts by month, and the published forecasts that are set beside them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from pvcost.analyses import deployment
from pvcost.analyses.forecasts import monthly
from pvcost.models import monthly_bands
from tests.analyses.headline import Headline, along, time_of, usual_path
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
    surprises = np.diff(np.log(rows.value_real_usd)) - np.array(expected)[:-1, 0]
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
    columns["median"] = median = last.value_usd * np.exp(change)
    (spread,) = monthly_bands(surprises, [len(surprises)])
    for level in (50, 90):
        reach = stats.t.ppf(0.5 + level / 200, spread.degrees_of_freedom) * spread.log_scale
        columns |= {f"low_{level}": median / np.exp(reach), f"high_{level}": median * np.exp(reach)}
    assert_rows(default.results("monthly_forecasts", **CHINA), records(columns), "period")


def test_each_month_since_2019_is_hindcast_from_its_own_past(default, past):
    rows, changes, surprises = past
    prices, expected = rows.value_real_usd.to_numpy(), []
    for at in range(rows.index.get_loc("2019-01"), len(rows) - 1):
        median = prices[at] * np.exp(changes[at])
        low, high = monthly_bands(surprises[:at], [at])[0].band(0.9)
        expected += records(
            CHINA
            | {"origin_period": rows.index[at], "horizon_months": AHEAD, "no_change": prices[at]}
            | {"median": median, "low_90": median * low, "high_90": median * high}
            | {"actual": np.r_[prices, [np.nan] * 24][at + AHEAD]}
        )
    stored = default.results("monthly_hindcasts", **CHINA)
    assert_rows(stored, expected, "origin_period, horizon_months")


def test_the_monthly_record_is_that_of_the_hindcasts_with_an_outcome(study):
    rows = study.frame("results.monthly_hindcasts").dropna(subset="actual")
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
        forecasts=("actual", "size"), first_period=("origin_period", "min"), **means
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
        f"module_price,India,{month},{0.3 - at % 5 / 200},USD/W,,"
        for at, month in enumerate(months)
    ]
    lines += [f"module_price,Chile,{month},0.2,USD/W,," for month in months[:6]]
    connection = built_from(market_csv(*lines))
    monkeypatch.setattr(
        monthly, "capacity_path", lambda each, _: deployment.recorded_capacity(each)
    )
    tables = monthly.analyse(connection, Settings())
    periods = [row["period"] for row in tables["monthly_forecasts"] if row["region"] == "India"]
    assert (periods[0], len(periods)) == ("2025-05", 24)
    assert any(row["region"] == "India" for row in tables["monthly_scores"])
    assert [row["subject"] for row in tables["omissions"]] == ["module_price in Chile, by month"]


def carried(study, year, months, slope):
    """A year's accounts in these months, and the parts of the change."""
    bills, path = study.frame("mart.material_bills").set_index("period"), study.capacity("central")
    (accounts,) = study.frame("mart.asp_vs_esp", period=str(year)).itertuples()
    then, now = (
        bills[bills.index.str.startswith(str(year))].mean(numeric_only=True),
        bills.loc[months],
    )
    learnt = (along(path, [time_of(month) for month in months]) / path[year]) ** slope
    currency = learnt * (now.usd_per_unit.to_numpy() / then.usd_per_unit - 1)
    silicon, silver = (
        (now[bill] - then[bill]).to_numpy() for bill in ("silicon_usd_per_w", "silver_usd_per_w")
    )
    materials = then.silicon_usd_per_w + then.silver_usd_per_w

    def cost(before):
        return before * learnt + (before - materials) * currency + silicon + silver

    return {
        "esp_usd_per_w": cost(accounts.esp_usd_per_w),
        "cash_cost_usd_per_w": cost(accounts.core_cost_usd_per_w),
        "capacity_cost_usd_per_w": accounts.capacity_cost_usd_per_w * (learnt + currency),
        "silicon_usd_per_w": now.silicon_usd_per_w.to_numpy(),
        "silver_usd_per_w": now.silver_usd_per_w.to_numpy(),
        "from_silicon_usd_per_w": silicon,
        "from_silver_usd_per_w": silver,
        "from_currency_usd_per_w": (accounts.esp_usd_per_w - materials) * currency,
        "from_learning_usd_per_w": accounts.esp_usd_per_w * (learnt - 1),
    }


def test_the_last_accounts_are_carried_by_learning_materials_and_currency(default):
    months = [f"2026-0{month}" for month in range(1, 9)]
    columns = carried(default, 2025, months, Headline(default).fit.slope)
    prices = default.frame("mart.prices", **CHINA).set_index("period").value_usd
    record = default.frame("results.monthly_cost_record")
    error = np.sqrt(np.mean(np.log(record.carried_usd_per_w / record.esp_usd_per_w) ** 2))
    away = np.array([time_of(month) - 2025 for month in months])
    reach = np.exp(stats.t.ppf(0.95, len(record)) * error * np.sqrt(away))
    spot, esp = prices[months].to_numpy(), columns["esp_usd_per_w"]
    explained = sum(values for name, values in columns.items() if name.startswith("from"))
    columns |= {
        "period": months,
        "start_date": pd.to_datetime(months).date,
        "accounts_period": "2025",
        "is_headline": [month == "2026-08" for month in months],
    }
    columns |= {"esp_low_90_usd_per_w": esp / reach, "esp_high_90_usd_per_w": esp * reach}
    columns |= {"spot_usd_per_w": spot, "gap": spot / esp - 1}
    columns["spot_move_usd_per_w"] = move = spot - prices["2025"]
    columns["from_rest_usd_per_w"] = move - explained
    stored = [row for row in default.results("monthly_costs") if row["period"] in months]
    flags = {row["period"]: row.pop("flags") for row in stored}
    assert_rows(stored, records(columns), "period")
    assert "capacity_projected" in flags["2026-06"]
    assert ("silver_price_carried" in flags["2026-07"]) > (
        "silver_price_carried" in flags["2026-06"]
    )


def test_the_record_carries_each_years_accounts_with_the_slope_known_then(default):
    esp = default.frame("mart.asp_vs_esp", grain="year").set_index("year").esp_usd_per_w
    expected = []
    for year in range(2011, 2026):
        months = [f"{year}-{month:02d}" for month in range(1, 13)]
        costs = carried(default, year - 1, months, Headline(default, year - 1).fit.slope)
        expected.append(
            {"year": year, "esp_usd_per_w": esp[year], "no_change_usd_per_w": esp[year - 1]}
            | {"carried_usd_per_w": costs["esp_usd_per_w"].mean()}
            | {"learning_only_usd_per_w": esp[year - 1] + costs["from_learning_usd_per_w"].mean()}
        )
    assert_rows(default.results("monthly_cost_record"), expected, "year")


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
    assert (row["median"], row["actual"]) == approx((1.05 * added[2024], added[2025]))
