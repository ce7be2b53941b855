"""The bundled figures against values that an independent script worked out from them."""

import pytest
from pytest import approx

from tests.support.warehouses import built_from, flags, one
from warehouse.queries import fetch_value


def test_tax_factors(bundled):
    row = one(bundled, "mart.capacity_costs", firm="TSL", year=2012)
    assert row.equipment_tax_factor == approx(1.0807, abs=5e-5)
    assert row.facility_tax_factor == approx(1.1145, abs=5e-5)


def test_trina_2012(bundled):
    row = one(bundled, "mart.firm_costs", firm="TSL", period="2012")
    assert row.production_mw == approx(1714.1, abs=0.05)
    assert row.asp_usd_per_w == approx(0.8155, abs=5e-5)
    assert row.core_cost_usd_per_w == approx(0.6745, abs=5e-5)
    assert row.period_cost_usd_per_w == approx(0.1879, abs=5e-5)
    assert row.esp_usd_per_w == approx(1.083, abs=5e-4)


def test_yingli_2013_is_converted_from_yuan(bundled):
    row = one(bundled, "mart.firm_costs", firm="YGE", period="2013")
    assert (row.asp_usd_per_w, row.core_cost_usd_per_w) == approx((0.6748, 0.5127), abs=5e-5)


@pytest.mark.parametrize(
    ("period", "asp", "esp"),
    [("2010", 1.778, 1.717), ("2012", 0.774, 1.020), ("2013", 0.656, 0.758)],
)
def test_industry(bundled, period, asp, esp):
    row = one(bundled, "mart.asp_vs_esp", period=period)
    assert (row.asp_usd_per_w, row.esp_usd_per_w) == approx((asp, esp), abs=5e-4)


def test_industry_2024_with_cells_at_the_default_ratio():
    row = one(built_from(esp={"market_price_ratios": False}), "mart.asp_vs_esp", period="2024")
    assert row.firms == 1
    assert (row.asp_usd_per_w, row.esp_usd_per_w) == approx((0.131, 0.141), abs=5e-4)


def test_2024_counts_cells_at_their_market_price(bundled):
    def mean_price(series):
        query = "select avg(value) from mart.observations where series = ? and region = 'China'"
        return fetch_value(bundled, f"{query} and period like '2024-%'", series)

    row = one(bundled, "mart.firm_shipments", firm="JKS", period="2024")
    assert row.cell_price_ratio == approx(mean_price("cell_price") / mean_price("module_price"))
    assert "default_cell_ratio" not in flags(row)


def test_there_are_42_firm_years(bundled):
    assert fetch_value(bundled, "select count(*) from mart.firm_costs") == 42


def test_core_cost_in_2013_dollars():
    warehouse = built_from(money={"base_year": 2013})
    costs = [one(warehouse, "mart.asp_vs_esp", period=year) for year in ("2012", "2013")]
    assert [row.core_cost_real_usd_per_w for row in costs] == approx([0.66, 0.50], abs=5e-3)


def test_thin_film_is_shown_but_not_counted(bundled):
    assert "thin_film" in flags(one(bundled, "mart.firm_costs", firm="FSLR", period="2024"))
    assert one(bundled, "mart.asp_vs_esp", period="2024").firm_list == "JKS"


def test_every_figure_has_a_described_source(bundled):
    assert fetch_value(bundled, "select count(*) from mart.sources where figures > 0") > 50
    assert fetch_value(bundled, "select count(*) from mart.sources where quality = 'unrated'") == 0
