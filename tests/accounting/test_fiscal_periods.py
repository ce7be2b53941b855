"""Fiscal years and half-years are the months that they span. All firms here are simulated."""

from datetime import date
from statistics import fmean

import pytest

from etl.errors import InputError
from tests.support.files import accounts, bundled_series, firm_csv, simulated_accounts
from tests.support.warehouses import built, flags, load_into, one, unbuilt
from warehouse.queries import fetch_rows
from warehouse.schema.checks import check

pytestmark = pytest.mark.xdist_group("fiscal_periods")
YEAR = {"revenue": 1600.0, "cogs": 1200.0, "rd": 50.0, "sga": 150.0, "depreciation": 100.0}
EURO, CPI = bundled_series("exchange_rate", "Euro area"), bundled_series("cpi", "United States")


def books(firm, *periods, parts=1, currency="million EUR", **changes):
    flows = {name: value / parts for name, value in (YEAR | {"shipments_module": 1e4}).items()}
    items = flows | {"inventory": 300.0} | changes
    return [line for period in periods for line in accounts(firm, period, currency, **items)]


@pytest.fixture(scope="module")
def warehouse():
    connection = unbuilt(bundled=True)
    for name in ("fiscal_march_eur", "fiscal_march_labels", "half_year_dates"):
        load_into(connection, simulated_accounts(name))
    told = simulated_accounts("fiscal_march_labels").read_text().replace("MarchFY", "Told")
    load_into(connection, told, year_end=3)
    halves = simulated_accounts("half_year_labels").read_text().replace("Half,", "Labels,")
    load_into(connection, halves)
    quarter_ends = ("2021-03-31", "2021-06-30", "2021-09-30", "2021-12-31", "2022-03-31")
    for lines in (
        books("June", "2021-06-30", "2022-06-30"),
        books("January", "2021-01-31", "2022-01-31"),
        books("Weeks", "2021-01-03", "2022-01-02", "2023-01-01"),
        books("Starts", "2021-01-01", "2022-01-01"),
        books("Quarters", *quarter_ends, parts=4) + books("Declared", "FY2021", "FY2022"),
        books("MarchHalves", "2021-03-31", "2021-09-30", "2022-03-31", parts=2),
        books("Interim", "2021", "2022") + books("Interim", "2022H1", parts=2, revenue=700.0),
        books("Moved", "2020-03-31", "2021-03-31"),
        books("Moved", "2022-12-31", "2023-12-31"),
        books("Spread", "2021Q4", "2022Q1", "2022Q2", parts=4, depreciation=None)
        + accounts("Spread", "2022H1", "million EUR", depreciation=80.0),
    ):
        load_into(connection, firm_csv(*lines))
    load_into(connection, "firm,fiscal_year_end\nQuarters,March\nDeclared,12\nMarchHalves,3\n")
    check(built(connection))
    return connection


def warnings_about(connection, firm):
    query = "select problem from meta.warnings where starts_with(problem, ? || ' ')"
    return [row.problem for row in fetch_rows(connection, query, firm)]


def test_a_year_to_march_has_the_rate_and_deflator_of_its_own_months(warehouse):
    quarters = ("2021Q2", "2021Q3", "2021Q4", "2022Q1")
    year = one(warehouse, "mart.firm_costs", firm="MarchEUR", period="2022")
    assert year.asp_usd_per_w / 0.25 == pytest.approx(1.163, abs=1e-3)
    assert year.asp_usd_per_w / 0.25 == pytest.approx(fmean(EURO[each] for each in quarters))
    to_real = CPI[str(year.base_year)] / fmean(CPI[each] for each in quarters)
    assert year.asp_real_usd_per_w == pytest.approx(year.asp_usd_per_w * to_real)
    assert (year.start_date, year.end_date) == (date(2021, 4, 1), date(2022, 3, 31))
    assert "fiscal_period" in flags(year)


def test_a_year_that_cuts_through_quarters_takes_their_months(warehouse):
    months = ["2021Q1"] * 2 + ["2021Q2", "2021Q3", "2021Q4"] * 3 + ["2022Q1"]
    year = one(warehouse, "mart.firm_costs", firm="January", period="2022")
    assert year.asp_usd_per_w == pytest.approx(0.16 * fmean(EURO[each] for each in months))


@pytest.mark.parametrize(
    ("firm", "period", "name", "calendar_period"),
    [
        ("MarchEUR", "2022", "FY2022 (to Mar 2022)", "2021"),
        ("Told", "2023", "FY2023 (to Mar 2023)", "2022"),
        ("June", "2022", "FY2022 (to Jun 2022)", "2022"),
        ("January", "2022", "FY2022 (to Jan 2022)", "2021"),
        ("Quarters", "2022Q1", "FY2022 Q1 (to Jun 2021)", "2021Q2"),
        ("Quarters", "2022", "FY2022 (to Mar 2022)", "2021"),
        ("MarchHalves", "2022H1", "FY2022 H1 (to Sep 2021)", "2021H2"),
        ("MarchFY", "2023", "FY2023", "2023"),
        ("Declared", "2022", "2022", "2022"),
        ("Weeks", "2021", "2021", "2021"),
        ("Starts", "2022", "2022", "2022"),
        ("Moved", "2021", "FY2021 (to Mar 2021)", "2020"),
        ("Moved", "2023", "2023", "2023"),
        ("Labels", "2024H1", "2024 H1", "2024H1"),
    ],
)
def test_a_period_is_named_as_what_it_is_and_counts_where_most_of_it_lies(
    warehouse, firm, period, name, calendar_period
):
    costs = one(warehouse, "mart.firm_costs", firm=firm, period=period)
    assert (costs.period_name, costs.calendar_period) == (name, calendar_period)
    industry = one(warehouse, "mart.asp_vs_esp", period=calendar_period)
    assert firm in industry.firm_list.split(", ")
    assert industry.fiscal_firms >= name.startswith("FY")
    benchmark = one(warehouse, "mart.capacity_costs", firm=firm, year=int(calendar_period[:4]))
    assert costs.capacity_cost_usd_per_w == benchmark.capacity_cost_usd_per_w


def test_a_year_after_a_change_of_calendar_has_no_opening_inventory(warehouse):
    assert one(warehouse, "mart.coverage", firm="Moved", period="2022").lacks == "opening inventory"


def test_a_fiscal_label_without_its_month_is_flagged_and_asked_about(warehouse):
    year = one(warehouse, "mart.firm_costs", firm="MarchFY", period="2023")
    assert "fiscal_year_end_unknown" in flags(year)
    assert "--year-end" in warnings_about(warehouse, "MarchFY")[0]
    assert one(warehouse, "mart.firms", firm="MarchFY").fiscal_year_end is None
    assert warnings_about(warehouse, "Told") == warnings_about(warehouse, "Declared") == []


@pytest.mark.parametrize("firm", ["Half", "Labels"])
def test_halves_add_up_to_years(warehouse, firm):
    half, year = (
        one(warehouse, "mart.firm_costs", firm=firm, period=period) for period in ("2024H2", "2024")
    )
    assert (half.grain, half.shipments_me_mw, year.shipments_me_mw) == ("half", 5000, 10000)
    assert [half.core_cost_usd_per_w, year.core_cost_usd_per_w] == pytest.approx([0.11, 0.11])
    assert "summed_from_halves" in flags(year)
    to_real = CPI[str(half.base_year)] / fmean([CPI["2024Q3"], CPI["2024Q4"]])
    assert half.core_cost_real_usd_per_w == pytest.approx(0.11 * to_real)


def test_a_year_less_its_first_half_is_its_second(warehouse):
    second = one(warehouse, "mart.firm_costs", firm="Interim", period="2022H2")
    assert second.asp_usd_per_w == pytest.approx(0.18 * fmean([EURO["2022Q3"], EURO["2022Q4"]]))
    assert "year_less_other_half" in flags(second)


def test_a_halfs_depreciation_serves_its_quarters(warehouse):
    assert one(warehouse, "mart.firm_accounts", firm="Spread", period="2022Q2").depreciation == 40e6


def test_undated_quarters_of_a_fiscal_firm_are_said_to_count_from_its_start():
    connection = unbuilt(bundled=True)
    load_into(connection, firm_csv(*books("March", "2022Q1", parts=4)), year_end=3)
    check(built(connection))
    assert "2022Q1 is read as April 2021 to June 2021" in warnings_about(connection, "March")[0]


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("series,region,period,value,unit\ncpi,Mars,2023H1,1,index", {}, "half-year"),
        ("series,region,period,value,unit\ncpi,Mars,2023,1,index", {"year_end": 3}, "firm figures"),
        ("firm,fiscal_year_end\nAcme,13", {}, "not a month"),
        ("Six months ended\nItem,2022,2023\nRevenue (USD),1,2", {"firm": "A"}, "part of a year"),
    ],
)
def test_what_cannot_be_placed_is_refused(content, options, words):
    with pytest.raises(InputError, match=words):
        load_into(unbuilt(), content, **options)
