"""Simulated orders against a simulated market, worked out by hand."""

import pytest
from pytest import approx

from tests.marts.simulating import series
from tests.support.warehouses import built, flags, load_into, one, unbuilt

MARKET = [
    "series,region,period,value,unit,price_year,source_id",
    *series("module_price", "China", "USD/W", {"2024-03": 0.11}),
    *series("module_domestic_price", "China", "USD/W", {"2024-03": 0.09}),
    *series("module_price", "Chile", "USD/W", {"2024-03": 0.15}),
    *series("exchange_rate", "Euro area", "USD/EUR", {"2024-03": 1.25}),
]
ORDERS = """Order,Date,Supplier,Price per W,Currency,MW,Terms,Freight (USD/W),Duty (%),VAT (%)
fob,2024-03-01,Alder,0.1,EUR,10,FOB Shanghai,0.5,9,
ddp,2024-03-02,ALDER,0.132,EUR,30,DDP,0.02,10,
cif,2024-03-03,Birch,0.2,USD,5,CIF,0.02,,
home,2024-03-04,Birch,0.113,USD,20,domestic,,,13
gross,2024-03-05,Birch,0.113,USD,1,domestic,,,
bare,2024-05-06,,0.1,EUR,2,,,,
late,2024-07-06,,0.1,EUR,2,FCA,,,
works,2024-08-01,,0.1,USD,2,EXW,,,
"""
IN_CHILE = "Order,Date,Supplier,USD/W,MW,Terms\nlocal,2024-03-07,Cedar,0.2,4,DAP"
RUN = """
    insert into meta.runs (run_id, started_at, pvcost_version, last_load_id, settings)
    values (1, '2024-08-01', '', 1, '{}');
    drop table results.monthly_costs_by_run;
    create table results.monthly_costs_by_run as
    select 1 as run_id, '2024-03' as period, 0.12::double as esp_usd_per_w,
        0.14::double as esp_export_usd_per_w
"""


@pytest.fixture(scope="module")
def connection():
    with unbuilt() as connection:
        load_into(connection, "\n".join(MARKET), force=True)
        load_into(connection, ORDERS, purchases=True)
        load_into(connection, IN_CHILE, purchases=True, region="Chile", vat=25)
        connection.execute(RUN)
        yield built(connection)


@pytest.mark.parametrize(
    ("number", "expected", "flag"),
    [
        ("fob", (0.125, 0.11, 0.14, 150_000), ""),
        ("ddp", (0.13, 0.11, 0.14, 600_000), ""),
        ("home", (0.1, 0.09, 0.12, 200_000), ""),
        ("local", (0.16, 0.15, None, 40_000), "against_local_price"),
        ("cif", (None,) * 4, "needs_freight_and_duty"),
        ("gross", (None,) * 4, "needs_vat"),
        ("bare", (0.125, None, None, None), "terms_assumed"),
        ("bare", (0.125, None, None, None), "no_spot_price"),
        ("bare", (0.125, None, None, None), "no_monthly_esp"),
        ("late", (None,) * 4, "no_exchange_rate"),
        ("works", (None,) * 4, "ex_works"),
    ],
)
def test_an_order_meets_the_market_on_its_own_terms(connection, number, expected, flag):
    row = one(connection, "mart.purchases", order_number=number)
    prices = row.price_on_terms_usd_per_w, row.spot_usd_per_w, row.esp_on_terms_usd_per_w
    assert (*prices, row.above_market_usd) == approx(expected)
    assert flag in flags(row)


def test_a_month_says_how_much_of_its_volume_each_sum_covers(connection):
    row = one(connection, "mart.purchases_by_month", period="2024-03")
    assert (row.volume_mw, row.compared_mw, row.compared_with_esp_mw) == (70, 64, 60)
    assert (row.above_market_usd, row.above_esp_usd) == approx((990_000, -850_000))
    assert row.price_usd_per_w == approx((1.25 + 4.95 + 1 + 21 * 0.113 + 0.8) / 70)
    assert row.price_on_terms_usd_per_w - row.spot_usd_per_w == approx(0.99 / 64)
    assert (row.currency, row.price_per_w) == (None, None)


def test_a_supplier_has_a_price_in_the_one_currency_of_its_orders(connection):
    row = one(connection, "mart.purchases_by_supplier", supplier="Alder")
    assert (row.orders, row.currency) == (2, "EUR")
    assert (row.price_per_w, row.price_usd_per_w) == approx((0.124, 0.155))
