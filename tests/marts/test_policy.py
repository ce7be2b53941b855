"""The policy model's variables for simulated countries."""

from statistics import mean

import pytest

from tests.marts.comparing import assert_rows, close, keyed
from tests.marts.simulating import series, us_cpi
from tests.support.files import market_csv
from tests.support.warehouses import built_from

pytestmark = pytest.mark.xdist_group("marts_policy")
POLICY = {
    "yield_kwh_per_kw": 1200,
    "life_years": 15,
    "operating_cost_share": 0.02,
    "discount_rate": 0.06,
}
YEARS = range(2000, 2010)


def path(start, growth, but=()):
    return {year: start * growth ** (year - 2000) for year in YEARS if year not in but}


CPI, USD_PER_EUR = path(100, 1.05), path(1.1, 1.02)
# Nothing at all is known of 2004, so that a lag by rows would differ from one by years.
SYSTEM, LCOE = path(5000, 0.9, but=[2000, 2004, 2008]), {2002: 0.4}
TARIFF, REFERENCE = path(0.6, 0.85, but=[2000, 2004, 2007]), path(0.15, 1.03, but=[2004])
CAPACITY, WORLD = path(10, 1.7, but=[2004]), path(900, 1.4)
SILICON, SPENDING = path(40, 1.2, but=[2004]), path(20, 1.3, but=[2004])
GDP, WORLD_PLANTS = path(7000, 1.01, but=[2004]), path(50, 1.5)
MODULES, CELLS = {2002: 11, 2003: 12}, {2001: 21, 2002: 22, 2005: 25}
VOTES = {2000: 6, 2008: 9}


def country(region, *lines):
    figures = market_csv(
        *us_cpi(path(100, 1.01)),
        *series("exchange_rate", "Euroland", "USD/EUR", USD_PER_EUR),
        *series("cumulative_capacity", "World", "MW", WORLD),
        *series("plant_size", "World", "MW", WORLD_PLANTS),
        *series("polysilicon_price", "World", "USD/kg", SILICON),
        *series("feed_in_tariff", "Elsewhere", "USD/kWh", path(9, 1)),
        *series("cpi", "Simland", "index", CPI),
        *series("feed_in_tariff", "Simland", "EUR/kWh", TARIFF),
        *series("module_production", "Simland", "MW", MODULES),
        *lines,
    )
    return built_from(figures, bundled=False, policy=POLICY | {"region": region})


def real(values, year):
    return values[year] * CPI[2009] / CPI[year] if year in values else None


def variables(year):
    annuity = sum(1.06**-each for each in range(1, 16))
    system, tariff, reference = (real(each, year) for each in (SYSTEM, TARIFF, REFERENCE))
    cost = real(LCOE, year) or (system and (system / annuity + 0.02 * system) / 1200)
    spending = [real(SPENDING, year - back) for back in range(3)]
    before = CAPACITY.get(year - 1)
    return {
        "region": "simland",
        "currency": "EUR",
        "base_year": 2009,
        "cost_source": "loaded" if year in LCOE else system and "system_price",
        "cost": cost,
        "demand": before and CAPACITY[year] - before,
        "tariff": tariff,
        "reference_price": reference,
        "input_price": real(SILICON, year) / USD_PER_EUR[year],
        "market_structure": WORLD_PLANTS[year],
        "production": CELLS.get(year),
        "domestic_experience": before,
        "global_experience": WORLD[year - 1],
        "rd_mean": mean(spending) if all(spending) else None,
        "green_vote": 6 if year <= 2005 else 9 if year >= 2008 else None,
        "gdp": GDP[year] * CPI[2009] / CPI[2003],
        "return_margin": tariff and cost and tariff - cost,
        "return_ratio": tariff and cost and tariff / cost,
        "pull_margin": tariff and tariff - reference,
        "pull_ratio": tariff and tariff / reference,
    }


def test_every_variable_follows_from_the_countrys_figures():
    warehouse = country(
        "simland",
        *series("system_price", "Simland", "EUR/kW", SYSTEM | {"2008Q1": 2000}),
        *series("lcoe", "Simland", "EUR/kWh", LCOE),
        *series("power_reference_price", "Simland", "EUR/kWh", REFERENCE),
        *series("cumulative_capacity", "Simland", "MW", CAPACITY),
        *series("public_rd", "Simland", "million EUR", SPENDING),
        *series("gdp", "Simland", "million EUR", GDP, price_year=2003),
        *series("cell_production", "Simland", "MW", CELLS),
        *series("green_vote_share", "Simland", "percent", VOTES),
    )
    # 2000 has no cost, demand or tariff.
    expected = {year: variables(year) for year in YEARS if year not in (2000, 2004)}
    assert_rows(warehouse, "mart.policy_variables", "year", expected)


def test_a_countrys_own_series_replaces_the_worlds_in_every_year():
    warehouse = country(
        "Simland",
        *series("plant_size", "Simland", "MW", {2002: 33}),
        *series("polysilicon_price", "Simland", "EUR/kg", {2003: 70}),
        *series("cell_production", "Simland", "MW", {2001: 21, 2002: 22}),
    )
    columns = "market_structure, input_price, production"
    assert keyed(warehouse, "mart.policy_variables", "year", columns, "year <= 2003") == close(
        {2001: (None, None, None), 2002: (33, None, 11), 2003: (None, real({2003: 70}, 2003), 12)}
    )
