"""The staging relations that checks and history read and no mart does, on simulated figures."""

import pytest

from tests.marts.comparing import close, keyed
from tests.marts.simulating import load_as_bundled, series
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built, load_into, unbuilt

pytestmark = pytest.mark.xdist_group("marts_staging")


@pytest.fixture(scope="module")
def warehouse():
    bundled = series("module_price", "Simland", "USD/kW", {2000: 8000, 2001: 1000})
    bundled += series("module_price", "Simland", "EUR/W", {2002: 3})
    lines = series("module_price", "Simland", "USD/W", {2000: 2, 2001: 3, 2002: 1}, 2005)
    lines += series("cumulative_capacity", "Simland", "MW", {2000: 1, 2003: 4, 2004: 6})
    lines += series("cumulative_capacity", "Simland", "MW", {"2001Q1": 2, "2001Q3": 3})
    lines += series("cumulative_capacity", "Zedland", "MW", {2002: 9})
    connection = unbuilt()
    load_as_bundled(connection, market_csv(*bundled), "market.csv")
    load_into(connection, market_csv(*lines))
    load_into(connection, firm_csv(*accounts("SIM", 2000, revenue=10, gross_profit=-1)))
    load_into(connection, firm_csv(*accounts("SIM", 2000, revenue=20, gross_profit=1)))
    return built(connection)


def test_capacity_stands_beside_the_last_of_its_region_and_grain(warehouse):
    columns = "value, earlier_period, earlier_value, years_apart"
    assert keyed(warehouse, "staging.capacity_steps", "region, period", columns) == {
        ("Simland", "2000"): (1, None, None, None),
        ("Simland", "2003"): (4, "2000", 1, 3),
        ("Simland", "2004"): (6, "2003", 4, 1),
        ("Simland", "2001Q1"): (2, None, None, None),
        ("Simland", "2001Q3"): (3, "2001Q1", 2, 0.5),
        ("Zedland", "2002"): (9, None, None, None),
    }


def test_an_override_is_compared_only_in_the_same_unit_and_sign(warehouse):
    columns = "value, unit, other_value, other_load_id, other_origin, times_apart"
    found = keyed(warehouse, "staging.overrides", "figure", columns, "value <> other_value")
    assert found == close(
        {
            "module_price Simland 2000": (2, "USD/W", 8, 1, "bundled", 4),
            "module_price Simland 2001": (3, "USD/W", 1, 1, "bundled", 3),
            "SIM 2000 revenue": (20e6, "USD", 10e6, 3, "user", 2),
        }
    )


def test_current_figures_of_markets_and_firms_make_one_list(warehouse):
    assert keyed(warehouse, "staging.figures", "subject", "value, unit", "period = '2000'") == {
        "module_price, Simland": (2, "USD/W of 2005"),
        "cumulative_capacity, Simland": (1, "MW"),
        "revenue, SIM": (20e6, "USD"),
        "gross_profit, SIM": (1e6, "USD"),
    }
