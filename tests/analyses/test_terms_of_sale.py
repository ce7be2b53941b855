"""Prices meet costs on their own terms, whoever reads, and a tax is no change in the market.

What these tests load beside the bundled figures is simulated.
"""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.support.files import bundled_series

CHINA = {"series": "module_price", "region": "China"}


def by_month(study, table, column, **key):
    return study.frame(f"results.{table}", **key).set_index("period")[column].sort_index()


def test_each_market_has_a_gap_only_on_terms_whose_cost_is_known(default):
    (month,) = default.results("monthly_costs", is_headline=True)
    markets = default.frame("results.market_prices").set_index(["series", "region"])
    assert (markets.esp_export_usd_per_w == month["esp_export_usd_per_w"]).all()
    assert markets.gap.dropna().to_dict() == approx(
        {
            ("module_price", "China"): month["gap"],
            ("module_price", "Europe"): 0.115 / month["esp_export_usd_per_w"] - 1,
            ("module_domestic_price", "China"): month["home_gap"],
        }
    )
    unjudged = markets[markets.gap.isna()].droplevel("series")
    assert unjudged.supplied_from.to_dict() == {
        "India": "India",
        "United States": "South-East Asia",
    }


@pytest.mark.parametrize("region", ["India", "United States", "Nowhere"])
def test_the_makers_cost_does_not_depend_on_where_the_reader_buys(default, study_of, region):
    elsewhere = study_of(esp={"price_region": region})
    for column in ("esp_usd_per_w", "esp_export_usd_per_w"):
        ours, theirs = (by_month(each, "monthly_costs", column) for each in (default, elsewhere))
        assert theirs.to_dict() == approx(ours.to_dict())
    assert elsewhere.frame("results.forecast_terms").margin.tolist() == approx(
        default.frame("results.forecast_terms").margin.tolist()
    )
    (month,) = elsewhere.results("monthly_costs", is_headline=True)
    assert month["spot_region"] == ("China" if region == "Nowhere" else region)
    assert (month["gap"] is None) == (region != "Nowhere")


def test_a_users_market_is_judged_once_the_settings_give_its_terms(study_of):
    lines = [f"module_price,{region},2026-11,0.1,USD/W,," for region in ("Brazil", "Europe")]
    study = study_of(*lines, esp={"export_regions": ["Brazil"]})
    markets = study.frame("results.market_prices", series="module_price").set_index("region")
    assert markets.gap["Brazil"] == approx(0.1 / markets.esp_export_usd_per_w["Brazil"] - 1)
    assert pd.isna(markets.gap["Europe"])


def test_a_new_rate_takes_effect_from_its_month_even_one_still_to_come(default, study_of):
    first, step = "2027-04", 0.885 / 0.8
    study = study_of(f"export_tax,China,{first},20,%,,", "export_tax,China,2099-01,30,%,,")
    assert study.frame("mart.export_taxes").period.max() == "2099-01"
    for table, column, key in (
        ("monthly_costs", "esp_export_usd_per_w", {}),
        ("monthly_forecasts", "median", CHINA),
        ("monthly_forecasts", "high_90", CHINA),
    ):
        ratio = by_month(study, table, column, **key) / by_month(default, table, column, **key)
        assert ratio.to_numpy() == approx(np.where(ratio.index >= first, step, 1))
    key = {"series": "China", "model": "cost_aware", "scenario": "central"}
    ours, theirs = (
        each.frame("results.forecasts", **key).set_index("year").median_real_usd_per_w
        for each in (default, study)
    )
    assert (theirs / ours)[[2027, 2035]].tolist() == approx([0.25 + 0.75 * step, step])
    for table, column, key in (
        ("monthly_costs", "esp_usd_per_w", {}),
        ("monthly_forecasts", "median", {"series": "module_domestic_price"}),
    ):
        ours, theirs = (by_month(each, table, column, **key) for each in (default, study))
        assert theirs.to_dict() == approx(ours.to_dict(), rel=1e-12)


def test_a_tax_that_is_passed_on_is_neither_learning_nor_noise_nor_margin(default, study_of):
    """A further 20% of the price is taxed from July 2021, and the price rises to match."""
    prices = bundled_series("module_price", "China")
    lines = [
        f"module_price,China,{month},{price / (0.8 if month >= '2021-07' else 1)!r},USD/W,,"
        for month, price in prices.items()
        if len(month) == len("2021-07")
    ]
    for month in ("2021-07", "2024-12", "2026-04"):
        rate = 100 * (1 - 0.8 * (1 - default.tax("China", month)))
        lines.append(f"export_tax,China,{month},{rate},percent,,")
    taxed = study_of(*lines)
    for table, key, columns, factor in (
        ("experience_curves", {"series": "China"}, ["learning_rate"], 1),
        ("forecast_terms", {"series": "China"}, ["margin", "volatility_ratio"], 1),
        ("monthly_forecasts", CHINA, ["median", "low_90", "high_90"], 1 / 0.8),
        ("forecasts", {"series": "China"}, ["median_real_usd_per_w"], 1 / 0.8),
    ):
        ours, theirs = (each.frame(f"results.{table}", **key)[columns] for each in (default, taxed))
        # Cells keep their prices here, which moves their weight in the accounts a little.
        assert theirs.to_numpy() == approx(ours.to_numpy() * factor, rel=1e-3), table
