"""A user's figures, in other forms than the bundled ones that they meet. All are simulated."""

import pytest
from pytest import approx

from pvcost.analyses.deployment import recorded_capacity
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built_from, flags, one


@pytest.fixture(scope="module")
def warehouse():
    quarters = [
        line
        for quarter in "1234"
        for line in accounts("JKS", f"2024Q{quarter}", revenue=3500, shipments_module=23000)
    ]
    figures = firm_csv(
        *quarters,
        *accounts("JKS", 2023, shipments_cell=3000, shipments_wafer=2042),
        *accounts("CSIQ", 2010, selling=90, general_admin=70),
    )
    market = market_csv(
        "module_price,China,2023-06,1.4,CNY/W,,",
        "wafer_price,China,2022-01,0.12,USD/W,,",
        "cumulative_capacity,World,2099,70000,GW,,",
    )
    return built_from(figures, market, "firm,name\nFSLR,First Solar Inc.\n")


def test_a_users_quarters_outrank_the_bundled_year(warehouse):
    assert one(warehouse, "mart.firm_accounts", firm="JKS", period="2024").revenue == 14e9


def test_a_years_cells_and_wafers_are_spread_over_its_quarters(warehouse):
    year = one(warehouse, "mart.firm_accounts", firm="JKS", period="2024")
    quarter = one(warehouse, "mart.firm_accounts", firm="JKS", period="2024Q2")
    assert quarter.shipments_cell_mw == approx(year.shipments_cell_mw / 4)
    assert "shipments_spread_from_year" in flags(quarter)


def test_a_split_is_not_counted_beside_its_total(warehouse):
    row = one(warehouse, "mart.firm_shipments", firm="JKS", period="2023")
    others = 3000 * row.cell_price_ratio + 2042 * row.wafer_price_ratio
    assert row.shipments_me_mw == approx(row.modules_sold_mw + others)


def test_a_users_parts_outrank_a_bundled_total(warehouse):
    assert one(warehouse, "mart.firm_accounts", firm="CSIQ", period="2010").sga == 160e6


def test_a_new_name_keeps_the_rest_of_the_description(warehouse):
    row = one(warehouse, "mart.firms", firm="FSLR")
    assert (row.name, row.technology) == ("First Solar Inc.", "thin film")


def test_a_month_in_another_currency_still_counts_in_its_year(warehouse):
    def price(period):
        return one(warehouse, "mart.prices", series="module_price", region="China", period=period)

    months = [price(f"2023-{month:02d}").value_usd for month in range(1, 13)]
    assert months[5] == approx(1.4 / 7.1, rel=0.03)
    assert (price("2023").value_usd, price("2023").months_covered) == approx((sum(months) / 12, 12))


def test_one_month_of_wafer_prices_does_not_set_a_years_ratio(warehouse):
    row = one(warehouse, "mart.firm_shipments", firm="JKS", period="2022")
    assert row.wafer_price_ratio == 0.38


def test_capacity_in_the_future_is_no_history(warehouse):
    assert max(recorded_capacity(warehouse)) == 2025
