"""Price indexes, exchange rates, periods and real prices, on simulated figures."""

from datetime import date
from statistics import mean

import pytest

from tests.marts.comparing import assert_row, assert_rows, close, keyed
from tests.marts.simulating import load_as_bundled, series, us_cpi
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built, load_into, one, unbuilt

pytestmark = pytest.mark.xdist_group("marts_market_money")
CPI = {"2000": 100, "2001": 125, "2002Q1": 140, "2002Q2": 150, "2002Q3": 160, "2002Q4": 190}
CPI |= {"2003-01": 200, "2003-02": 206, "2003-03": 212}
BASE = 160  # The mean of 2002, the last full year.
MONTHS = {f"2000-{month:02}": month for month in range(1, 13)}
# How far each later release is above the earlier one in the years that they share. The CPI is 1.25.
RELEASES = {"Linked": [1.2, 1.35, 1.9], "Apart": [1.4] * 3, "Brief": [1.35] * 2}


@pytest.fixture(scope="module")
def warehouse():
    lines = [
        *us_cpi(CPI),
        *series("gdp_deflator", "United States", "index", {2000: 7, 2001: 9}),
        *series("cpi", "Euroland", "index", {2000: 80, 2001: 88}),
        *series("exchange_rate", "China", "CNY/USD", {2000: 8, "2001-01": 5, "2001-02": 4}),
        *series("exchange_rate", "Euroland", "USD/EUR", {2000: 1.5}, source="yearly"),
        *series("exchange_rate", "Zedland", "USD/EUR", {"2000Q2": 1.55}, source="quarterly"),
        *series("module_price", "Uneven", "USD/W", {"2000-01": 1, "2000-02": 2}, source="early"),
        *series("module_price", "Uneven", "USD/W", {"2000Q2": 4, "2000-04": 9}, source="late"),
        *series("module_production", "Whole", "MW", MONTHS),
        *series("module_production", "Short", "MW", dict(list(MONTHS.items())[:11])),
        *series("cumulative_capacity", "Whole", "MW", {"2000-06": 5, "2000-08": 6, "2000-12": 7}),
        *series("cumulative_capacity", "Short", "MW", {"2000Q3": 5}),
        *series("module_price", "Mixed", "CNY/W", {"2000-01": 16}),
        *series("module_price", "Mixed", "USD/W", {"2000-02": 5}, price_year=2001),
        *series("module_price", "Mixed", "USD/W", {"2000-03": 9}),
        *series("system_price", "China", "CNY/kW", {2000: 800, "2000Q1": 880, 2002: 900}),
        *series("module_price", "Euroland", "EUR/W", {2000: 11}, price_year=2001),
        *series("module_price", "Later", "USD/W", {2000: 5}, price_year=2004),
        *series("module_price", "Nominal", "USD/W", {1999: 6, 2001: 5, 2004: 4}),
    ]
    later = []
    for region, ratios in RELEASES.items():
        lines += series("cell_price", region, "USD/W", dict.fromkeys(range(2001, 2005), 2), 2000)
        values = {2002 + step: 2 * ratio for step, ratio in enumerate(ratios)}
        later += series("cell_price", region, "USD/W", values, 2001)
    bundled = series("exchange_rate", "Aland", "USD/EUR", {2000: 1.52})
    bundled += series("module_price", "Uneven", "USD/W", {2001: 7})
    connection = unbuilt()
    load_as_bundled(connection, market_csv(*bundled), "market.csv")
    load_into(connection, market_csv(*lines), force=True)
    load_into(connection, market_csv(*later), force=True)
    load_into(connection, firm_csv(*accounts("SIM", "1990Q2", revenue=1)))
    return built(connection, money={"deflator": "cpi", "base_year": None})


def test_the_index_fills_finer_periods_and_is_carried_for_24_months(warehouse):
    by_month = [100] * 12 + [125] * 12 + [140] * 3 + [150] * 3 + [160] * 3 + [190] * 3
    by_month += [200, 206, 212] + [212] * 24
    expected = {}
    for length, name in ((1, "{}-{:02}"), (3, "{}Q{}"), (12, "{}")):
        for start in range(0, len(by_month) - length + 1, length):
            period = name.format(2000 + start // 12, start % 12 // length + 1)
            level = mean(by_month[start : start + length])
            expected[period] = {
                "deflator": "cpi",
                "index_value": level,
                "base_year": 2002,
                "to_real": BASE / level,
                "is_filled": period not in {*CPI, "2002", "2003Q1"},
            }
    assert_rows(warehouse, "mart.deflators", "period", expected)


def test_a_rate_is_averaged_as_quoted_and_never_carried_forward(warehouse):
    rates = keyed(
        warehouse, "mart.exchange_rates", "period", "usd_per_unit, is_filled", "currency = 'CNY'"
    )
    expected = dict.fromkeys([*MONTHS, "2000Q1", "2000Q2", "2000Q3", "2000Q4"], (1 / 8, True))
    expected |= {"2000": (1 / 8, False), "2001-01": (1 / 5, False), "2001-02": (1 / 4, False)}
    assert rates == close(expected | dict.fromkeys(["2001-03", "2001Q1"], (1 / 4.5, True)))


def test_a_periods_own_rate_comes_first_and_a_users_before_a_bundled_one(warehouse):
    columns = "usd_per_unit, is_filled, source_id"
    rates = keyed(warehouse, "mart.exchange_rates", "currency, period", columns)
    assert rates["EUR", "2000"] == (1.5, False, "yearly")
    assert rates["EUR", "2000Q2"] == (1.55, False, "quarterly")
    for period in ("1990", "1990Q2", "1990Q4", "2000-02"):
        assert rates["USD", period] == (1, False, None)


def test_prices_are_averaged_by_the_months_that_they_cover(warehouse):
    columns = "grain, start_date, value, months_covered, is_published, source_id, origin"
    found = keyed(warehouse, "mart.period_values", "period", columns, "region = 'Uneven'")
    assert found == close(
        {
            "2000-01": ("month", date(2000, 1, 1), 1, 1, True, "early", "user"),
            "2000-02": ("month", date(2000, 2, 1), 2, 1, True, "early", "user"),
            "2000-04": ("month", date(2000, 4, 1), 9, 1, True, "late", "user"),
            "2000Q1": ("quarter", date(2000, 1, 1), 1.5, 2, False, "early", "user"),
            "2000Q2": ("quarter", date(2000, 4, 1), 4, 3, True, "late", "user"),
            "2000": ("year", date(2000, 1, 1), (1 + 2 + 3 * 4) / 5, 5, False, "late", "user"),
            "2001": ("year", date(2001, 1, 1), 7, 12, True, "simulated", "bundled"),
        }
    )


@pytest.mark.parametrize(
    ("name", "region", "expected"),
    [
        ("module_production", "Whole", {"Q1": 6, "Q2": 15, "Q3": 24, "Q4": 33, "": 78}),
        ("module_production", "Short", {"Q1": 6, "Q2": 15, "Q3": 24}),
        ("cumulative_capacity", "Whole", {"Q2": 5, "Q4": 7, "": 7}),
        ("cumulative_capacity", "Short", {"Q3": 5}),
    ],
)
def test_a_total_needs_every_month_and_a_stock_the_last(warehouse, name, region, expected):
    where = f"series = '{name}' and region = '{region}' and grain <> 'month'"
    found = keyed(warehouse, "mart.period_values", "period", "value, months_covered", where)
    assert found == {f"2000{part}": (value, 3 if part else 12) for part, value in expected.items()}


def test_only_a_year_of_mixed_money_is_put_in_nominal_dollars(warehouse):
    found = keyed(
        warehouse, "mart.period_values", "series, region, period", "value, unit, price_year"
    )
    assert found["module_price", "Mixed", "2000Q1"] == close((mean([2, 4, 9]), "USD/W", None))
    assert found["module_price", "Mixed", "2000-02"] == close((4, "USD/W", None))
    assert found["system_price", "China", "2000Q1"] == (880, "CNY/kW", None)
    assert found["module_price", "Euroland", "2000"] == (11, "EUR/W", 2001)


@pytest.mark.parametrize(
    ("region", "period", "nominal", "real", "flags"),
    [
        ("Nominal", "2001", 5, 5 * BASE / 125, set()),
        ("Nominal", "1999", 6, None, set()),
        ("Nominal", "2004", 4, 4 * BASE / 212, {"deflator_filled"}),
        ("China", "2000", 100, BASE, set()),
        ("China", "2000Q1", 110, 1.1 * BASE, {"exchange_rate_filled", "deflator_filled"}),
        ("China", "2002", None, None, set()),
        ("Euroland", "2000", 15, 0.15 * BASE, {"nominal_from_constant_money"}),
        (
            "Later",
            "2000",
            5 * 100 / 212,
            5 * BASE / 212,
            {"nominal_from_constant_money", "deflator_filled"},
        ),
    ],
)
def test_each_price_has_its_dollars_and_just_its_flags(
    warehouse, region, period, nominal, real, flags
):
    row = one(warehouse, "mart.prices", region=region, period=period)
    unit = "USD/kW" if region == "China" else "USD/W"
    assert_row(row, value_usd=nominal, value_real_usd=real, flags=flags, unit=unit, base_year=2002)


def test_prices_hold_only_money_and_say_where_it_is_from(warehouse):
    names = keyed(warehouse, "mart.prices", "series, region, period", "series")
    assert set(names.values()) == {"module_price", "cell_price", "system_price"}
    columns = "grain, start_date, months_covered, source_id, origin, flags"
    found = keyed(warehouse, "mart.prices", "period", columns, "region = 'Uneven'")
    assert found["2000"] == ("year", date(2000, 1, 1), 5, "late", "user", {"partial_period"})
    assert found["2001"] == ("year", date(2001, 1, 1), 12, "simulated", "bundled", set())
    assert found["2000Q2"][:3] == ("quarter", date(2000, 4, 1), 3)


@pytest.mark.parametrize(("region", "ratio"), [("Linked", 1.35), ("Apart", None), ("Brief", None)])
def test_releases_are_linked_by_the_median_of_three_years_near_the_index(warehouse, region, ratio):
    nominal = 2 * (ratio or 1.25)
    assert_row(
        one(warehouse, "mart.prices", region=region, period="2001"),
        value_usd=nominal,
        value_real_usd=nominal * BASE / 125,
        flags={"nominal_from_constant_money", *["linked_to_later_release"] * bool(ratio)},
    )
