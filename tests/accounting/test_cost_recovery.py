"""A simulated firm with known costs gets them back."""

import numpy as np
import pytest
from pytest import approx

from tests.support.files import firm_csv, market_csv
from tests.support.simulated_firm import Quarter, keep_books, quarter_names
from tests.support.warehouses import built_from, one

WAFER_RATIO = 0.3


@pytest.fixture(scope="module")
def truth():
    random = np.random.default_rng(1)
    quarters = []
    for number, period in enumerate(quarter_names(2010, 12)):
        made = 300 * 1.08**number
        quarters.append(
            Quarter(
                period,
                production_mw=made,
                modules_mw=made * random.uniform(0.7, 0.85),
                wafers_mw=made * random.uniform(0.1, 0.4),
                core_cost=1.3 * 0.94**number * random.uniform(0.95, 1.05),
                period_cost=random.uniform(0.1, 0.2),
                asp=1.8 * 0.93**number,
            )
        )
    return quarters


@pytest.fixture(scope="module")
def warehouse(truth):
    prices = [
        f"{series},Simland,{quarter.period},{quarter.asp * ratio},USD/W,,simulated"
        for quarter in truth
        for series, ratio in (("module_price", 1), ("wafer_price", WAFER_RATIO))
    ]
    return built_from(firm_csv(*keep_books("SIM", truth, WAFER_RATIO)), market_csv(*prices))


def test_each_quarter_is_recovered_to_rounding_error(truth, warehouse):
    for quarter in truth[1:]:
        row = one(warehouse, "mart.firm_costs", firm="SIM", period=quarter.period)
        assert row.production_mw == approx(quarter.production_mw, rel=1e-10)
        assert row.core_cost_usd_per_w == approx(quarter.core_cost, rel=1e-10)
        assert row.period_cost_usd_per_w == approx(quarter.period_cost, rel=1e-10)
        assert row.asp_usd_per_w == approx(quarter.asp, rel=1e-10)


def test_the_first_quarter_says_what_it_lacks(warehouse):
    assert one(warehouse, "mart.coverage", firm="SIM", period="2010Q1").lacks == "opening inventory"


def test_four_quarters_make_a_year_that_stays_apart_from_them(truth, warehouse):
    shipped = sum(quarter.modules_mw + WAFER_RATIO * quarter.wafers_mw for quarter in truth[4:8])
    year = one(warehouse, "mart.firm_costs", firm="SIM", period="2011")
    assert year.shipments_me_mw == approx(shipped)
    assert one(warehouse, "mart.asp_vs_esp", period="2011Q2").firm_list == "SIM"
    assert one(warehouse, "mart.asp_vs_esp", period="2011").firms > 1
