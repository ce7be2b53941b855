"""Simulated polysilicon makers, whose true costs are known, beside a simulated module maker."""

import pytest

from etl.errors import InputError
from tests.marts.comparing import assert_row, assert_rows, close, keyed
from tests.marts.simulating import ESP, capacity_cost, series, us_cpi
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built_from, flags, load_into, one, unbuilt
from warehouse.queries import fetch_rows
from warehouse.schema.catalog import all_tables
from warehouse.schema.checks import check

pytestmark = pytest.mark.xdist_group("marts_firms_polysilicon")
# True figures, for each kilogram, in the maker's own money.
ASP, CORE, OVERHEAD = 9.0, 6.0, 1.5
MADE_T, SOLD_T, DEPRECIATION = 12_000, 10_000, 24.0
PLANT = {2011: (20, 8), 2014: (10, 4)}
YUAN = {2010: 8, 2011: 5, 2012: 4}
QUARTERS = ["2010Q4", "2011Q1", "2011Q2", "2011Q3", "2011Q4"]
MODULES = {"revenue": 160, "cogs": 120, "rd": 5, "sga": 15, "depreciation": 10, "inventory": 60}
MODULES |= {"shipments_module": 100}
OWN = {"cost_of_capital": 0.07, "utilisation": 0.5}
GAPS = {
    "unmade": ({"production_polysilicon": None}, "production_polysilicon"),
    "unsold": ({"shipments_polysilicon": None}, "shipments_polysilicon"),
    "idle": ({"production_polysilicon": 0}, "positive production"),
    "wafers": ({"shipments_wafer": 50}, "accounts for polysilicon alone"),
}
STATED = """subject,measure,period,value,unit,definition,source_id
plain,stated_polysilicon_asp,2011,50,CNY/kg,Net of VAT,simulated
plain,stated_polysilicon_cost,2011,7.5,USD/kg,With depreciation,simulated
plain,stated_polysilicon_cash_cost,2011,5,USD/kg,Without it,simulated
modules,stated_asp,2011,2,USD/W,Modules,simulated
"""


def keep_books(firm, periods, currency="million USD", written_down=0.0, **changes):
    """The accounts that the true figures lead to by average cost, in millions."""
    stock_t = stock = 0.0
    lines = []
    for period in periods:
        stock_t += MADE_T
        stock += MADE_T * CORE / 1000 + DEPRECIATION
        cogs = stock * SOLD_T / stock_t
        stock_t, stock = stock_t - SOLD_T, stock - cogs - written_down
        books = {
            "revenue": SOLD_T * ASP / 1000,
            "cogs": cogs,
            "writedown_outside_cogs": written_down or None,
            "rd": 0.2 * MADE_T * OVERHEAD / 1000,
            "sga": 0.8 * MADE_T * OVERHEAD / 1000,
            "depreciation": DEPRECIATION,
            "inventory": stock + 3 + stock_t / 1000,
            "inventory_raw": 3 + stock_t / 1000,
            "shipments_polysilicon": SOLD_T,
            "production_polysilicon": MADE_T,
        }
        lines += accounts(firm, period, currency, **books | changes)
    return lines


def capacity(plant_year, esp=ESP):
    equipment, building = PLANT[plant_year]
    plant = {"equipment_cost_usd_per_w": equipment, "facility_cost_usd_per_w": building}
    return capacity_cost(0, esp | plant | {"equipment_cost_factor": 1})["capacity_cost_usd_per_w"]


@pytest.fixture(scope="module")
def warehouse():
    years = [2010, 2011]
    lines = keep_books("plain", range(2007, 2015), capacity_polysilicon=15_000, capex=30)
    lines += keep_books("yuan", years, "million CNY")
    lines += keep_books("quarterly", QUARTERS)
    lines += keep_books("fiscal", [2011, 2012], "million CNY")
    lines += keep_books("own", years, written_down=2.0, inventory_allowance=2.0)
    lines += keep_books("slip", years, shipments_polysilicon=10)
    lines += [line for firm, (gap, _) in GAPS.items() for line in keep_books(firm, years, **gap)]
    for year in years:
        lines += accounts("modules", year, **MODULES)
        lines += accounts("both", year, **MODULES, shipments_polysilicon=500)
    lines += accounts("both", "2011Q1", **MODULES)
    market = us_cpi({2010: 100, 2011: 120, 2012: 150})
    market += series("exchange_rate", "China", "CNY/USD", YUAN)
    market += series("silicon_use", "World", "g/W", {2009: 8, 2013: 4})
    market += series("polysilicon_price", "World", "USD/kg", {2007: 5})
    for at, kind in enumerate(["equipment", "building"]):
        costs = {year: each[at] for year, each in PLANT.items()}
        market += series(f"polysilicon_{kind}_cost", "Simland", "USD/kg", costs)
    firms = "firm,technology,fiscal_year_end\nfiscal,polysilicon,3\nwafers,polysilicon,\n"
    esp = ESP | {"firms": {"own": OWN}, "excluded_firms": ["fiscal", "own", "slip"]}
    files = firms, firm_csv(*lines), market_csv(*market), STATED
    return built_from(*files, bundled=False, esp=esp, money={"base_year": 2012})


@pytest.mark.parametrize(
    ("firm", "period", "rate", "esp"),
    [
        ("plain", "2011", 1, ESP),
        ("yuan", "2011", 1 / 5, ESP),
        ("quarterly", "2011Q3", 1, ESP),
        ("quarterly", "2011", 1, ESP),
        ("fiscal", "2012", 0.75 / 5 + 0.25 / 4, ESP),
        ("own", "2011", 1, ESP | OWN),
    ],
)
def test_the_true_costs_are_recovered(warehouse, firm, period, rate, esp):
    sustainable = (CORE + OVERHEAD) * rate + capacity(2011, esp)
    assert_row(
        one(warehouse, "mart.polysilicon_costs", firm=firm, period=period),
        year=2011,
        asp_usd_per_kg=ASP * rate,
        core_cost_usd_per_kg=CORE * rate,
        period_cost_usd_per_kg=OVERHEAD * rate,
        depreciation_usd_per_kg=2 * rate,
        capacity_cost_usd_per_kg=capacity(2011, esp),
        esp_usd_per_kg=sustainable,
        gap=ASP * rate / sustainable - 1,
    )


def test_real_costs_are_in_the_base_years_dollars(warehouse):
    row = one(warehouse, "mart.polysilicon_costs", firm="plain", period="2011")
    assert_row(row, asp_real_usd_per_kg=1.25 * ASP, core_cost_real_usd_per_kg=1.25 * CORE)
    assert_row(row, esp_real_usd_per_kg=1.25 * row.esp_usd_per_kg, base_year=2012, flags=set())


@pytest.mark.parametrize(("year", "of"), [(2008, 2011), (2012, 2011), (2013, 2014), (2014, 2014)])
def test_plant_costs_what_it_did_in_the_nearest_year(warehouse, year, of):
    row = one(warehouse, "mart.polysilicon_costs", firm="plain", period=str(year))
    assert_row(row, capacity_cost_usd_per_kg=capacity(of))
    assert ("plant_cost_from_other_year" in flags(row)) == (year != of)


def test_a_period_without_costs_says_what_it_lacks(warehouse):
    where = f"period = '2011' and firm in {list(GAPS)}"
    lacking = {firm: lacks for firm, (_, lacks) in GAPS.items()}
    assert keyed(warehouse, "mart.coverage", "firm", "lacks", where) == lacking
    assert not fetch_rows(warehouse, f"from mart.polysilicon_costs where {where}")


def test_there_is_no_esp_without_a_plant_cost():
    warehouse = built_from(firm_csv(*keep_books("plain", [2010, 2011])), bundled=False)
    lacks = one(warehouse, "mart.coverage", period="2011").lacks
    assert lacks == "polysilicon_equipment_cost, polysilicon_building_cost"
    assert not fetch_rows(warehouse, "from mart.polysilicon_costs")


def test_a_polysilicon_maker_is_in_no_module_mart(warehouse):
    shared = {"firms", "firm_figures", "firm_periods", "firm_accounts", "firm_inventory"}
    shared |= {"firm_assumptions", "coverage", "due", "due_dates", "polysilicon_costs"}
    holding_it = {
        table.table
        for table in all_tables(warehouse)
        if table.schema == "mart"
        and any(column.name == "firm" for column in table.columns)
        and fetch_rows(warehouse, f"from {table.name} where firm = 'plain'")
    }
    assert holding_it == shared
    assert warehouse.sql("select min(year) from staging.equipment_charges").fetchone() == (2010,)


@pytest.mark.parametrize("period", ["2011", "2011Q1"])
def test_a_module_maker_that_sells_polysilicon_needs_the_modules_share(warehouse, period):
    assert one(warehouse, "mart.firms", firm="both").technology == "crystalline silicon"
    row = one(warehouse, "mart.coverage", firm="both", period=period)
    assert row.lacks == "non_module_revenue_share"
    # A year's tonnes are not spread over its quarters, as its cells would be.
    row = one(warehouse, "mart.firm_accounts", firm="both", period=period)
    assert row.shipments_polysilicon_t == (500 if period == "2011" else None)


def test_the_shortfall_weighs_makers_by_tonnes_and_passes_into_a_watt(warehouse):
    # The tonnes of "plain", of "quarterly" and, at 5 yuan to the dollar, of "yuan".
    rate = (1 + 4 + 1 / 5) / 6
    asp, esp = ASP * rate, (CORE + OVERHEAD) * rate + capacity(2011)
    modules = one(warehouse, "mart.firm_costs", firm="modules", period="2011")
    expected = {str(year): {"firms": 1} for year in range(2008, 2015)}
    expected["2011"] = {
        "firms": 3,
        "shipments_t": 6 * SOLD_T,
        "asp_usd_per_kg": asp,
        "esp_usd_per_kg": esp,
        "gap": asp / esp - 1,
        "silicon_use_g_per_w": 6,
        "module_esp_usd_per_w": modules.esp_usd_per_w,
        "module_esp_rise_usd_per_w": 0.006 * (esp - asp),
    }
    expected["2013"] |= {"silicon_use_g_per_w": 4, "module_esp_usd_per_w": None}
    for year in ("2008", "2014"):
        expected[year] |= {"silicon_use_g_per_w": None, "module_esp_rise_usd_per_w": None}
    assert_rows(warehouse, "mart.silicon_shortfall", "period", expected)


def test_a_stated_figure_per_kilogram_stays_out_of_the_columns_per_watt(warehouse):
    columns = "unit, stated_usd, our_usd, difference, stated_usd_per_w, our_usd_per_w"
    assert keyed(warehouse, "mart.outside_comparisons", "measure", columns) == close(
        {
            "stated_polysilicon_asp": ("USD/kg", 10, 9, -0.1, None, None),
            "stated_polysilicon_cost": ("USD/kg", 7.5, 8, 8 / 7.5 - 1, None, None),
            "stated_polysilicon_cash_cost": ("USD/kg", 5, 6, 0.2, None, None),
            "stated_asp": ("USD/W", 2, 1.6, -0.2, 2, 1.6),
        }
    )


def test_tonnes_in_the_wrong_unit_are_warned_of(warehouse):
    found = [problem for problem in check(warehouse) if "Check the unit" in problem]
    assert len(found) == 2
    assert all(problem.startswith("slip 2011:") for problem in found)


def test_tonnes_that_climb_through_the_year_are_queried():
    lines = [f"A,2011Q{n},shipments_polysilicon,{1000 * n},t," for n in range(1, 5)]
    with pytest.raises(InputError, match="year-to-date"):
        load_into(unbuilt(), firm_csv(*lines))
