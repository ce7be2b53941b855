"""The industry's figures, from simulated firms whose true prices and costs are known."""

from itertools import combinations
from statistics import mean

import numpy as np
import pytest

from tests.marts.comparing import assert_rows, keyed
from tests.marts.simulating import ESP, calendar_of, capacity_cost, series, us_cpi
from tests.support.files import firm_csv, market_csv
from tests.support.simulated_firm import Quarter, keep_books
from tests.support.warehouses import built_from

pytestmark = pytest.mark.xdist_group("marts_industry_prices")
CPI = {2011: 100, 2012: 110, 2013: 125, 2014: 150, 2015: 160}
# Price over core cost. A firm's first period only opens its books.
MARKUPS = {
    "A": {"2009": 1, "2010": 1.5, "2011": 1.4, "2012": 0.9, "2013": 0.95, "2014": 1.2},
    "B": {"2010": 1, "2011": 1.3, "2012": 1.05, "2013": 0.8},
    "C": {"2012": 1, "2013": 1.1, "2014": 1.3},
    "Q": {"2012Q1": 1, "2012Q2": 1.2, "2012Q3": 0.7},
    "film": {"2011": 1, "2012": 0.5, "2013": 0.5},
    "excluded": {"2013": 1, "2014": 0.5, "2015": 0.5},
}
MEMBERS = {"2010": "A", "2011": "AB", "2012": "AB", "2013": "ABC", "2014": "AC"}
MEMBERS |= {"2012Q2": "Q", "2012Q3": "Q"}
OWN_RATES = {"B": {"utilisation": 0.5}}
DEPRECIATION = 12.0
MEASURES = ["asp", "core_cost", "period_cost", "capacity_cost", "esp"]


def simulate():
    random, books = np.random.default_rng(3), {}
    for firm, markups in MARKUPS.items():
        for period, markup in markups.items():
            made, sold, core, overhead = random.uniform([100, 0.6, 0.5, 0.1], [900, 1, 1.5, 0.2])
            quarter = Quarter(period, made, made * sold, core, overhead, core * markup)
            books.setdefault(firm, {})[period] = quarter
    return books


BOOKS = simulate()


@pytest.fixture(scope="module")
def warehouse():
    lines = [
        line
        for firm, books in BOOKS.items()
        for line in keep_books(firm, books.values(), depreciation=DEPRECIATION)
    ]
    market = market_csv(
        *us_cpi(CPI),
        *series("module_price", "Simland", "USD/W", {2012: 0.7, "2015-02": 0.3}),
        *series("module_price", "Simland", "THB/W", {2013: 30}),
        *series("module_price", "World", "USD/W", {2010: 2, 2012: 0.9, 2013: 0.8}),
        *series("module_price", "Elsewhere", "USD/W", {2011: 9}),
        *series("cell_price", "Simland", "USD/W", {2014: 0.2}),
    )
    files = firm_csv(*lines), market, "firm,technology\nfilm,thin film\n"
    esp = ESP | {"excluded_firms": ["excluded"], "firms": OWN_RATES}
    return built_from(*files, bundled=False, esp=esp, money={"base_year": 2015})


def to_real(period):
    year = int(period[:4])
    return CPI[2015] / CPI[year] if year in CPI else None


def measures_of(firm, period):
    true, esp = BOOKS[firm][period], ESP | OWN_RATES.get(firm, {})
    capacity = capacity_cost(int(period[:4]), esp)["capacity_cost_usd_per_w"]
    costs = [true.core_cost, true.period_cost, capacity]
    return np.array([true.asp, *costs, sum(costs)])


def industry(period):
    """Each true measure in nominal dollars: the firms' total over their watts sold."""
    sold = {firm: BOOKS[firm][period].modules_mw for firm in MEMBERS[period]}
    totals = sum(mw * measures_of(firm, period) for firm, mw in sold.items())
    return dict(zip(MEASURES, totals / sum(sold.values()), strict=True))


def test_the_industry_weights_its_members_by_shipments(warehouse):
    expected = {}
    for period, firms in MEMBERS.items():
        true, factor = industry(period), to_real(period)
        expected[period] = calendar_of(period) | {
            "firms": len(firms),
            "firm_list": ", ".join(firms),
            "shipments_me_mw": sum(BOOKS[firm][period].modules_mw for firm in firms),
            **{f"{name}_usd_per_w": value for name, value in true.items()},
            **{f"{name}_real_usd_per_w": factor and value * factor for name, value in true.items()},
            "base_year": factor and 2015,
            "gap": (true["asp"] - true["esp"]) / true["esp"],
        }
    assert_rows(warehouse, "mart.asp_vs_esp", "period", expected)


def test_the_industrys_depreciation_is_that_in_the_watts_its_members_sold(warehouse):
    expected = {}
    for period, firms in MEMBERS.items():
        books = [BOOKS[firm][period] for firm in firms]
        in_sales = sum(DEPRECIATION * true.modules_mw / true.production_mw for true in books)
        sold = sum(true.modules_mw for true in books)
        expected[period] = {"depreciation_usd_per_w": in_sales / sold}
    assert_rows(warehouse, "mart.asp_vs_esp", "period", expected)


def firm_falls(first, last):
    """Of the firms that have both periods, each at its mean share of their watts sold."""
    firms, falls = sorted(set(MEMBERS[first]) & set(MEMBERS[last])), np.zeros(5)
    for firm in firms:
        shares = [
            BOOKS[firm][period].modules_mw / sum(BOOKS[each][period].modules_mw for each in firms)
            for period in (first, last)
        ]
        then, now = (measures_of(firm, period) * to_real(period) for period in (first, last))
        falls += mean(shares) * (then - now)
    return len(firms), dict(zip(MEASURES, falls, strict=True))


def test_a_real_fall_is_split_on_the_same_firms_and_the_rest_is_the_mix(warehouse):
    pairs, expected = [*combinations(["2011", "2012", "2013", "2014"], 2), ("2012Q2", "2012Q3")], {}
    for first, last in pairs:
        whole = {
            name: industry(first)[name] * to_real(first) - industry(last)[name] * to_real(last)
            for name in MEASURES
        }
        common, fall = firm_falls(first, last)
        expected[first, last] = {
            "grain": calendar_of(first)["grain"],
            "from_firms": len(MEMBERS[first]),
            "to_firms": len(MEMBERS[last]),
            "common_firms": common,
            "price_fall_real_usd_per_w": whole["asp"],
            "mix_real_usd_per_w": whole["asp"] - fall["asp"],
            "esp_fall_real_usd_per_w": whole["esp"],
            "esp_mix_real_usd_per_w": whole["esp"] - fall["esp"],
            "cost_decline_real_usd_per_w": fall["esp"],
            "margin_squeeze_real_usd_per_w": fall["asp"] - fall["esp"],
            "core_decline_real_usd_per_w": fall["core_cost"],
            "period_decline_real_usd_per_w": fall["period_cost"],
            "capacity_decline_real_usd_per_w": fall["capacity_cost"],
            "base_year": 2015,
        }
    assert_rows(warehouse, "mart.price_falls", "from_period, to_period", expected)


def test_as_many_firms_are_not_the_same_firms(warehouse):
    assert keyed(warehouse, "mart.price_falls", "from_period, to_period", "has_same_firms") == {
        ("2011", "2012"): True,
        ("2011", "2013"): False,
        ("2011", "2014"): False,
        ("2012", "2013"): False,
        ("2012", "2014"): False,
        ("2013", "2014"): False,
        ("2012Q2", "2012Q3"): True,
    }


def test_margins_over_avoidable_cost_and_the_members_that_sell_below_it(warehouse):
    expected = {}
    for period, firms in MEMBERS.items():
        asp, core, overhead, *_ = industry(period).values()
        expected[period] = {
            "grain": calendar_of(period)["grain"],
            "firms": len(firms),
            "asp_usd_per_w": asp,
            "core_cost_usd_per_w": core,
            "margin_over_core_usd_per_w": asp - core,
            "margin_over_operating_usd_per_w": asp - core - overhead,
            "firms_below_core_cost": {"2012": 1, "2013": 2, "2012Q3": 1}.get(period, 0),
        }
    assert_rows(warehouse, "mart.price_vs_avoidable_cost", "period", expected)


def test_the_market_price_is_the_mean_of_whichever_of_firms_and_index_exist(warehouse):
    # Simland's 2013 has no exchange rate.
    indexes = {"2010": ("World", 2), "2012": ("Simland", 0.7), "2013": ("World", 0.8)}
    indexes |= dict.fromkeys(["2015", "2015Q1"], ("Simland", 0.3))
    expected = {}
    for period in MEMBERS | indexes:
        asp = industry(period)["asp"] if period in MEMBERS else None
        region, index = indexes.get(period, (None, None))
        price, factor = mean(filter(None, [asp, index])), to_real(period)
        expected[period] = {
            "grain": calendar_of(period)["grain"],
            "start_date": calendar_of(period)["start_date"],
            "firms": len(MEMBERS.get(period, "")),
            "asp_usd_per_w": asp,
            "index_region": region,
            "index_usd_per_w": index,
            "market_asp_usd_per_w": price,
            "market_asp_real_usd_per_w": factor and price * factor,
            "base_year": factor and 2015,
        }
    assert_rows(warehouse, "mart.market_asp", "period", expected)
