"""The bills for silicon and silver, from simulated prices."""

from tests.marts.comparing import close, keyed
from tests.marts.simulating import ESP, series, us_cpi
from tests.support.files import market_csv
from tests.support.warehouses import built_from

GRAMS_AN_OUNCE = 31.1034768


def test_each_input_is_from_its_shortest_period_else_carried_and_flagged():
    market = market_csv(
        *us_cpi({2020: 100}),
        *series("module_price", "Simland", "USD/W", {"2020-11": 0.2}),
        *series("exchange_rate", "Simland", "CNY/USD", {2020: 5}),
        *series("polysilicon_price", "World", "USD/kg", {2020: 10, "2020Q4": 20}),
        *series("silver_price", "World", "USD/troy_oz", {2020: 31, "2020-12": 62}),
        *series("silicon_use", "World", "g/W", {2020: 3}),
        *series("silver_use", "World", "mg/W", {2020: 12, 2021: 9}),
    )
    warehouse = built_from(market, bundled=False, esp=ESP)
    columns = "silicon_usd_per_w, silver_usd_per_w, usd_per_unit, flags"
    found = keyed(warehouse, "mart.material_bills", "period", columns)
    assert (min(found), max(found)) == ("2020-01", "2022-11")
    stale = {"polysilicon_price_carried", "silver_price_carried"}
    stale |= {"silicon_use_carried", "exchange_rate_carried"}
    assert {month: found[month] for month in ("2020-09", "2020-12", "2021-01", "2022-01")} == close(
        {
            "2020-09": (0.03, 0.012 * 31 / GRAMS_AN_OUNCE, 0.2, set()),
            "2020-12": (0.06, 0.012 * 62 / GRAMS_AN_OUNCE, 0.2, set()),
            "2021-01": (0.06, 0.009 * 62 / GRAMS_AN_OUNCE, 0.2, stale),
            "2022-01": (0.06, 0.009 * 62 / GRAMS_AN_OUNCE, 0.2, stale | {"silver_use_carried"}),
        }
    )
