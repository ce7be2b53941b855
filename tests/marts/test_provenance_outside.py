"""What others stated, beside a simulated firm whose true figures are known."""

import pytest

from tests.marts.comparing import assert_row, close, keyed
from tests.marts.simulating import ESP, capacity_cost, series, us_cpi
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built_from, one

pytestmark = pytest.mark.xdist_group("marts_provenance_outside")
HEADER = "subject,measure,period,value,unit,price_year,made_in,definition,source_id"
STATED = [
    "A,stated_asp,2012,0.8,USD/W,,,Modules only,simulated",
    "A,stated_cost,2012Q4,4.2,CNY/W,,,In-house,simulated",
    "World,minimum_sustainable_price,2012,1.0,USD/W,2011,,A model,simulated",
    "China,minimum_module_cost,2012,0.5,USD/W,,,The best plant,simulated",
    "China,module_price_forecast,2012,8,CNY/W,,2011,An outlook,simulated",
]


def simulated(*stated):
    lines = []
    for firm, cogs in {"A": 70, "B": 60}.items():
        books = {"revenue": 90, "cogs": cogs, "rd": 2, "sga": 8, "depreciation": 5, "inventory": 9}
        lines += accounts(firm, 2011, inventory=9) + accounts(
            firm, 2012, **books, shipments_module=100
        )
    rates = series("exchange_rate", "China", "CNY/USD", {2011: 8, 2012: 6, "2012Q4": 7})
    files = firm_csv(*lines), market_csv(*us_cpi({2011: 100, 2012: 110, 2013: 132}), *rates)
    outside = ["\n".join([HEADER, *stated])] if stated else []
    return built_from(*files, *outside, bundled=False, esp=ESP, money={"base_year": 2013})


@pytest.fixture(scope="module")
def warehouse():
    return simulated(*STATED)


def test_a_stated_figure_is_converted_at_the_rate_of_its_own_time(warehouse):
    assert keyed(
        warehouse, "mart.outside_figures", "measure", "value_usd, value_real_usd"
    ) == close(
        {
            "stated_asp": (0.8, 0.96),
            "stated_cost": (0.6, 0.72),
            "minimum_sustainable_price": (1.1, 1.32),
            "minimum_module_cost": (0.5, 0.6),
            "module_price_forecast": (1, 1.2),
        }
    )


def test_ours_is_like_for_like_with_depreciation_in_a_cost(warehouse):
    esp = 0.6 + 0.1 + capacity_cost(2012, ESP)["capacity_cost_usd_per_w"]
    columns = "our_usd_per_w, difference, is_same_period"
    assert keyed(warehouse, "mart.outside_comparisons", "measure", columns) == close(
        {
            "stated_asp": (0.9, 0.9 / 0.8 - 1, True),
            "stated_cost": (0.7, 0.7 / 0.6 - 1, False),
            "minimum_sustainable_price": (esp, esp / 1.1 - 1, True),
            "minimum_module_cost": (0.6, 0.2, True),
        }
    )


def test_they_feed_no_result(warehouse):
    without = one(simulated(), "mart.asp_vs_esp")
    assert_row(one(warehouse, "mart.asp_vs_esp"), **vars(without))
