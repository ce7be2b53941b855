"""The bills for silicon and silver, from simulated prices."""

import pytest
from pytest import approx

from tests.marts.comparing import close, keyed
from tests.marts.simulating import ESP, load_as_bundled, series, us_cpi
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built, built_from, load_into, one, unbuilt

GRAMS_AN_OUNCE = 31.1034768
MARKET = [
    *us_cpi({2020: 100}),
    *series("module_price", "Simland", "USD/W", {"2020-11": 0.2}),
    *series("exchange_rate", "Simland", "CNY/USD", {2019: 5, 2020: 5}),
    *series("exchange_rate", "Otherland", "INR/USD", {2019: 50, 2020: 50}),
    *series("polysilicon_price", "World", "USD/kg", {2020: 10, "2020Q4": 40}),
    *series("silver_price", "World", "USD/troy_oz", {"2020-01": 20, "2020-03": 80, "2020-12": 62}),
    *series("silicon_use", "World", "g/W", {2020: 3}),
    *series("silver_use", "World", "mg/W", {2020: 12, 2021: 3}),
]


def maker(name, currency, megawatts):
    books = {"revenue": 9, "cogs": 6, "rd": 1, "sga": 1, "depreciation": 1, "inventory": 1}
    money = f"million {currency}"
    return accounts(name, 2019, money, inventory=1) + accounts(
        name, 2020, money, **books, shipments_module=megawatts
    )


def bills(warehouse, columns):
    return keyed(warehouse, "mart.material_bills", "period", columns)


def test_each_input_passes_steadily_between_its_figures_and_is_then_carried():
    warehouse = built_from(market_csv(*MARKET), bundled=False, esp=ESP)
    found = bills(warehouse, "polysilicon_usd_per_kg, silver_usd_per_troy_oz, flags")
    assert (min(found), max(found)) == ("2020-01", "2022-11")
    stale = {"polysilicon_price_carried", "silver_price_carried", "silicon_use_carried"}
    # The year's price stands in May, the middle of its nine months; the quarter's in November.
    assert {month: found[month] for month in ("2020-02", "2020-12", "2021-01", "2022-01")} == close(
        {
            "2020-02": (10, 40, {"silver_price_interpolated"}),
            "2020-12": (40, 62, set()),
            "2021-01": (40, 62, stale),
            "2022-01": (40, 62, stale | {"silver_use_carried"}),
        }
    )
    assert found["2020-08"][0] == approx(20)
    december, january = (
        one(warehouse, "mart.material_bills", period=month) for month in ("2020-12", "2021-01")
    )
    grams = [0.012 * 0.25 ** (months / 12) for months in (5.5, 6.5)]
    assert (december.silver_usd_per_w, january.silver_usd_per_w) == approx(
        [each * 62 / GRAMS_AN_OUNCE for each in grams]
    )
    assert december.silicon_usd_per_w == approx(0.12)


def test_a_year_with_no_figure_is_interpolated_and_flagged():
    gaps = [
        *series("polysilicon_price", "World", "USD/kg", {2022: 40}),
        *series("silicon_use", "World", "g/W", {2022: 2}),
        *series("silver_use", "World", "mg/W", {2023: 2}),
        *series("exchange_rate", "Simland", "CNY/USD", {2022: 6}),
    ]
    market, firms = market_csv(*MARKET, *gaps), firm_csv(*maker("A", "CNY", 10))
    found = bills(built_from(market, firms, bundled=False), "flags")
    assert found["2021-06"] == {
        "polysilicon_price_interpolated",
        "silicon_use_interpolated",
        "exchange_rate_interpolated",
        "silver_price_carried",
    }
    assert "silver_use_interpolated" in found["2022-06"]


@pytest.mark.parametrize(
    ("makers", "expected"),
    [
        ([], (None, None)),
        ([("A", "CNY", 10), ("B", "INR", 6), ("C", "USD", 6)], ("CNY", 0.2)),
        ([("A", "CNY", 10), ("B", "INR", 6), ("C", "INR", 6)], ("INR", 0.02)),
        ([("A", "USD", 10)], ("USD", 1)),
    ],
)
def test_the_currency_is_that_of_the_makers_that_sold_most(makers, expected):
    firms = [firm_csv(*maker(*each)) for each in makers]
    warehouse = built_from(market_csv(*MARKET), *firms, bundled=False, esp=ESP)
    month = one(warehouse, "mart.material_bills", period="2021-06")
    assert (month.currency, month.usd_per_unit) == approx(expected)
    assert ("exchange_rate_carried" in month.flags) == (expected[0] in ("CNY", "INR"))


def test_a_users_yearly_price_outranks_bundled_months():
    connection = unbuilt()
    months = series("polysilicon_price", "China", "USD/kg", {"2020-02": 77})
    load_as_bundled(connection, market_csv(*MARKET, *months), "market.csv")
    assert bills(built(connection), "polysilicon_usd_per_kg")["2020-02"] == approx(77)
    load_into(connection, market_csv(*series("polysilicon_price", "World", "USD/kg", {2020: 11})))
    assert bills(built(connection), "polysilicon_usd_per_kg")["2020-02"] == approx(11)
