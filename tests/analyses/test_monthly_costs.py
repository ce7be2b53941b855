"""What a module should cost in each month, on each of the terms of sale."""

import numpy as np
import pandas as pd
from pytest import approx
from scipy import stats

from tests.analyses.headline import Headline, along, time_of
from tests.analyses.study import assert_rows, records

CHINA = {"series": "module_price", "region": "China"}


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

    tax = np.array([study.tax("China", month) for month in months])
    tax_then = np.mean([study.tax("China", f"{year}-{month:02d}") for month in range(1, 13)])
    to_export = (1 - tax_then) / (1 - tax)
    return {
        "export_tax": tax,
        "accounts_export_tax": tax_then,
        "esp_export_usd_per_w": cost(accounts.esp_usd_per_w) * to_export,
        "cash_cost_export_usd_per_w": cost(accounts.core_cost_usd_per_w) * to_export,
        "from_export_tax_usd_per_w": cost(accounts.esp_usd_per_w) * (to_export - 1),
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
    months = [f"2026-{month:02d}" for month in range(1, 12)]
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
        "is_headline": [month == "2026-11" for month in months],
        "spot_region": "China",
    }
    columns |= {"esp_low_90_usd_per_w": esp / reach, "esp_high_90_usd_per_w": esp * reach}
    export = columns["esp_export_usd_per_w"]
    columns["esp_export_low_90_usd_per_w"] = export / reach
    columns["esp_export_high_90_usd_per_w"] = export * reach
    columns |= {"spot_usd_per_w": spot, "gap": spot / export - 1}
    home = default.frame("mart.prices", series="module_domestic_price").set_index("period")
    home = home.value_usd.reindex(months).to_numpy()
    columns |= {"home_usd_per_w": home, "home_gap": home / esp - 1}
    columns["spot_move_usd_per_w"] = move = spot - prices["2025"]
    columns["from_rest_usd_per_w"] = move - explained
    stored = [row for row in default.results("monthly_costs") if row["period"] in months]
    flags = {row["period"]: row.pop("flags") for row in stored}
    assert_rows(stored, records(columns), "period")
    assert "capacity_projected" in flags["2026-06"]
    assert "exchange_rate_carried" in flags["2026-10"]
    assert "exchange_rate_carried" not in flags["2026-09"]


def test_november_2026_has_the_check_values(study_of):
    """They were worked out with additions that grow 5% a year."""
    study = study_of(scenarios={"deployment": {"central": {"growth": 0.05}}})
    (month,) = study.results("monthly_costs", is_headline=True)
    prices = [month[f"{name}_usd_per_w"] for name in ("esp", "esp_export", "from_export_tax")]
    assert prices == approx([0.115, 0.125, 0.010], abs=0.0005)
    assert (month["gap"], month["home_gap"]) == approx((-0.09, -0.18), abs=0.005)


def test_between_two_years_middles_the_cost_passes_from_the_one_accounts_to_the_other(default):
    months, slope = ["2023-07", "2023-12", "2024-01", "2024-06"], Headline(default).fit.slope
    before, after = (
        carried(default, year, months, slope)["esp_export_usd_per_w"] for year in (2023, 2024)
    )
    weight = np.array([0.5, 5.5, 6.5, 11.5]) / 12
    stored = default.frame("results.monthly_costs").set_index("period").loc[months]
    assert stored.esp_export_usd_per_w.to_numpy() == approx(before + weight * (after - before))
    assert all("between_accounts" in flags for flags in stored["flags"])


def test_the_cost_moves_no_more_in_january_than_in_other_months(default):
    costs = default.frame("results.monthly_costs").set_index("period").sort_index()
    moves = np.log(costs.esp_usd_per_w).diff().abs()
    by_month = moves.groupby(moves.index.str[5:]).mean()
    assert by_month["01"] < 1.25 * by_month.median()


def test_a_month_before_the_first_tax_on_record_says_so(default):
    costs = default.frame("results.monthly_costs").set_index("period")
    assert "no_export_tax" in costs["flags"]["2016-12"]
    assert "no_export_tax" not in costs["flags"]["2017-01"]
    assert np.isnan(costs.export_tax["2016-12"])


def test_the_record_carries_each_years_accounts_with_the_slope_known_then(default):
    esp = default.frame("mart.asp_vs_esp", grain="year").set_index("year").esp_usd_per_w
    expected = []
    for year in range(2011, 2026):
        months = [f"{year}-{month:02d}" for month in range(1, 13)]
        costs = carried(default, year - 1, months, Headline(default, year - 1).fit.slope)
        expected.append(
            {"year": year, "esp_usd_per_w": esp[year], "no_change_usd_per_w": esp[year - 1]}
            | {"carried_usd_per_w": costs["esp_export_usd_per_w"].mean()}
            | {"learning_only_usd_per_w": esp[year - 1] + costs["from_learning_usd_per_w"].mean()}
        )
    assert_rows(default.results("monthly_cost_record"), expected, "year")
