"""The terms of each price and the export tax in it, from simulated prices."""

from datetime import date

import pytest
from pytest import approx

from etl.errors import InputError
from tests.marts.comparing import keyed
from tests.marts.simulating import load_as_bundled, series, us_cpi
from tests.support.files import market_csv
from tests.support.warehouses import built, built_from, load_into, one, unbuilt
from warehouse.schema.checks import check


@pytest.fixture(scope="module")
def warehouse():
    months = {"2019-12": 1, "2020-06": 1, "2020-07": 3}
    market = market_csv(
        *us_cpi({2019: 100, 2020: 100}),
        *series("export_tax", "Simland", "%", {2020: 10, "2020Q3": 50, "2020-07": 20}),
        *series("module_price", "Simland", "USD/W", months),
        *series("cell_price", "Simland", "USD/W", {2020: 1}),
        *series("module_price", "Buyland", "USD/W", months),
        *series("module_price", "Otherland", "USD/W", months),
        *series("exchange_rate", "Simland", "CNY/USD", {"2020-02": 4, "2020-03": 5}),
        *series("module_domestic_price", "Simland", "CNY/W", {"2020-06": 2, "2020-07": 2}),
    )
    esp = {"makers_region": "Simland", "export_regions": ["Buyland"]}
    return built_from(market, bundled=False, esp=esp)


def test_a_rate_stands_from_its_start_until_the_next(warehouse):
    assert keyed(warehouse, "mart.export_taxes", "period", "end_date, export_tax") == {
        "2020": (date(2020, 6, 30), 0.1),
        "2020-07": (None, 0.2),
    }
    rolled = "select count(*) from mart.period_values where series = 'export_tax'"
    assert warehouse.sql(f"{rolled} and not is_published").fetchone() == (0,)


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("module_price Simland 2019-12", ("export", "Simland", None)),
        ("module_price Simland 2020-06", ("export", "Simland", 0.1)),
        ("module_price Simland 2020", ("export", "Simland", (0.1 * 1 + 0.2 * 3) / 4)),
        ("cell_price Simland 2020", ("export", "Simland", 0.15)),
        ("module_price Buyland 2020-07", ("export", "Simland", 0.2)),
        ("module_price Otherland 2020-07", (None, None, None)),
        ("module_domestic_price Simland 2020-06", ("home", "Simland", None)),
    ],
)
def test_a_price_has_its_terms_and_the_tax_that_it_bore(warehouse, key, expected):
    names = dict(zip(("series", "region", "period"), key.split(), strict=True))
    row = one(warehouse, "mart.prices", **names)
    assert (row.terms, row.supplied_from, row.export_tax) == approx(expected)


def test_the_last_exchange_rate_serves_three_more_months_and_says_so(warehouse):
    june, july = (
        one(warehouse, "mart.prices", series="module_domestic_price", period=month)
        for month in ("2020-06", "2020-07")
    )
    assert (june.value_usd, july.value_usd) == (approx(0.4), None)
    assert "exchange_rate_carried" in june.flags


def test_a_step_from_one_product_to_another_is_no_change_in_price(bundled):
    steps = "select region, period from staging.source_changes where series = 'module_price'"
    assert sorted(bundled.sql(steps).fetchall()) == [
        ("Europe", "2024-10"),
        ("United States", "2024-10"),
    ]


@pytest.mark.parametrize("mistake", [1 / 70, 7000])
def test_an_old_mistake_that_an_upgrade_shows_up_warns_and_a_new_one_stops(mistake):
    bundled, own = (
        market_csv(*us_cpi({2020: 100}), *series("exchange_rate", "India", "INR/USD", {2020: rate}))
        for rate in (70, mistake)
    )
    connection = unbuilt()
    load_into(connection, own)
    load_as_bundled(connection, bundled, "market.csv")
    assert any("exchange_rate India 2020 is now" in each for each in check(built(connection)))
    with pytest.raises(InputError, match="against 70 INR/USD on record"):
        load_into(connection, own + "\n")
