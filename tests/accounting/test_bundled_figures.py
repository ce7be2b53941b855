"""The bundled figures against values that an independent script worked out from them."""

import pytest
from pytest import approx

from tests.support.simulated_panel import AS_THE_PAPER
from tests.support.warehouses import built, built_from, flags, one, unbuilt
from warehouse.queries import fetch_value


@pytest.fixture(scope="module")
def without_allowances():
    """The script's values for 2025 are from before the inventory allowances."""
    connection = unbuilt(bundled=True)
    connection.execute("delete from raw.firm_figures where item = 'inventory_allowance'")
    return built(connection)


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
    assert row.esp_usd_per_w == approx(1.072, abs=5e-4)


def test_the_papers_constant_decline_stays_available():
    warehouse = built_from(esp=AS_THE_PAPER)
    row = one(warehouse, "mart.firm_costs", firm="TSL", period="2012")
    assert row.esp_usd_per_w == approx(1.083, abs=5e-4)
    # Equation 19, where the paper's table 3 has 0.09.
    row = one(warehouse, "mart.capacity_costs", firm="TSL", year=2013)
    assert row.equipment_charge_usd_per_w == approx(0.15, abs=5e-3)


@pytest.mark.parametrize(
    ("firm", "costs"),
    [
        ("JASO", (0.0942, 0.0850, 0.0069)),
        ("LONGI", (0.0975, 0.0877, 0.0082)),
        ("TSL", (0.0984, 0.0887, 0.0098)),
    ],
)
def test_makers_that_sell_more_than_modules(without_allowances, firm, costs):
    row = one(without_allowances, "mart.firm_costs", firm=firm, period="2025")
    found = row.asp_usd_per_w, row.core_cost_usd_per_w, row.period_cost_usd_per_w
    assert found == approx(costs, abs=5e-5)


def test_first_solars_subsidy_stands_beside_its_esp(bundled):
    row = one(bundled, "mart.firm_costs", firm="FSLR", period="2025")
    assert row.subsidy_usd_per_w == approx(0.092, abs=5e-4)


@pytest.mark.parametrize(("year", "cost"), [(2012, 0.2096), (2019, 0.0484), (2025, 0.0239)])
def test_the_benchmark_capacity_cost(bundled, year, cost):
    row = one(bundled, "mart.capacity_costs", firm="JKS", year=year)
    assert row.capacity_cost_usd_per_w == approx(cost, abs=5e-5)


def test_yingli_2013_is_converted_from_yuan(bundled):
    row = one(bundled, "mart.firm_costs", firm="YGE", period="2013")
    assert (row.asp_usd_per_w, row.core_cost_usd_per_w) == approx((0.6748, 0.5127), abs=5e-5)


@pytest.mark.parametrize(
    ("period", "firms", "asp", "esp", "within"),
    [
        ("2012", 4, 0.7745, 1.012, 5e-4),
        ("2023", 4, 0.2025, 0.2013, 5e-5),
        ("2024", 5, 0.1287, 0.1455, 5e-5),
        ("2025", 6, 0.0993, 0.121, 5e-4),
    ],
)
def test_industry(bundled, period, firms, asp, esp, within):
    row = one(bundled, "mart.asp_vs_esp", period=period)
    assert row.firms == firms
    assert (row.asp_usd_per_w, row.esp_usd_per_w) == approx((asp, esp), abs=within)


def test_the_allowances_move_only_2025_which_has_them_at_both_ends(bundled, without_allowances):
    def esp(warehouse, period):
        return one(warehouse, "mart.asp_vs_esp", period=period).esp_usd_per_w

    assert esp(bundled, "2024") == approx(esp(without_allowances, "2024"))
    assert esp(bundled, "2025") > esp(without_allowances, "2025") == approx(0.1205, abs=5e-5)


@pytest.mark.parametrize(
    ("period", "costs", "with_depreciation", "stated"),
    [
        ("2023", (11.538, 6.278, 1.129, 2.629, 10.036), 7.03, 6.78),
        ("2024", (5.674, 4.937, 0.720, 2.629, 8.286), 5.94, 6.44),
        ("2025", (5.252, 4.456, 0.977, 2.629, 8.063), 6.37, 6.61),
    ],
)
def test_daqo(bundled, period, costs, with_depreciation, stated):
    row = vars(one(bundled, "mart.polysilicon_costs", firm="DQ", period=period))
    names = ("asp", "core_cost", "period_cost", "capacity_cost", "esp")
    assert [row[f"{name}_usd_per_kg"] for name in names] == approx(costs, abs=5e-4)
    row = one(bundled, "mart.outside_comparisons", measure="stated_polysilicon_cost", period=period)
    assert (row.our_usd, row.stated_usd) == approx((with_depreciation, stated), abs=5e-3)


def test_silicon_at_its_esp_adds_to_2025s_module_cost(bundled):
    row = one(bundled, "mart.silicon_shortfall", period="2025")
    assert row.gap == approx(-0.35, abs=5e-3)
    assert row.module_esp_rise_usd_per_w == approx(0.006, abs=5e-4)
    assert row.module_esp_usd_per_w == approx(0.121, abs=5e-4)


def test_2025_leads_and_a_later_quarter_of_one_firm_is_an_early_reading(bundled):
    row = one(bundled, "mart.asp_vs_esp", is_headline=True)
    assert (row.period, row.shipments_me_mw) == ("2025", approx(366_000, abs=500))
    assert one(bundled, "mart.asp_vs_esp", is_early_reading=True).period == "2026Q1"


def test_2024_counts_cells_at_their_market_price(bundled):
    def mean_price(series):
        query = "select avg(value) from mart.observations where series = ? and region = 'China'"
        return fetch_value(bundled, f"{query} and period like '2024-%'", series)

    row = one(bundled, "mart.firm_shipments", firm="JKS", period="2024")
    assert row.cell_price_ratio == approx(mean_price("cell_price") / mean_price("module_price"))
    assert "default_cell_ratio" not in flags(row)


def test_there_are_56_firm_years(bundled):
    assert fetch_value(bundled, "select count(*) from mart.firm_costs where grain = 'year'") == 56


def test_core_cost_in_2013_dollars():
    warehouse = built_from(money={"base_year": 2013})
    costs = [one(warehouse, "mart.asp_vs_esp", period=year) for year in ("2012", "2013")]
    assert [row.core_cost_real_usd_per_w for row in costs] == approx([0.66, 0.50], abs=5e-3)


def test_thin_film_is_shown_but_not_counted(bundled):
    assert "thin_film" in flags(one(bundled, "mart.firm_costs", firm="FSLR", period="2024"))
    assert "FSLR" not in one(bundled, "mart.asp_vs_esp", period="2024").firm_list


def test_every_figure_has_a_described_source(bundled):
    assert fetch_value(bundled, "select count(*) from mart.sources where figures > 0") > 50
    assert fetch_value(bundled, "select count(*) from mart.sources where quality = 'unrated'") == 0
