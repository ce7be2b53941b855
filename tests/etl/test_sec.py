"""SEC company facts as firm figures. The facts here are made up."""

import json

import pytest

from tests.support.reading import records, values
from tests.support.warehouses import built_from, one


def fact(start, end, value, filed="2022-03-01", form="10-K"):
    span = {"start": start, "end": end} if start else {"end": end}
    return span | {"val": value, "filed": filed, "form": form, "fy": 1999, "fp": "FY"}


def company(taxonomy="us-gaap", **tags):
    """Each tag has a list of facts in dollars, or lists by currency."""
    facts = {
        tag: {"units": given if isinstance(given, dict) else {"USD": given}}
        for tag, given in tags.items()
    }
    return json.dumps({"cik": 42, "entityName": "Acme", "facts": {taxonomy: facts}})


def year(number, value, **filing):
    return fact(f"{number}-01-01", f"{number}-12-31", value, **filing)


def by_period(content, item):
    return {period: value for (_, period, name), value in values(content).items() if name == item}


def test_the_latest_filing_wins_whatever_its_fiscal_year_says():
    versions = [year(2020, 90), year(2020, 100, filed="2021-03-01"), year(2020, 5, form="8-K")]
    assert by_period(company(Revenues=versions), "revenue") == {"2020": 90}


def test_year_to_date_flows_become_quarters():
    to_date = [
        fact("2021-01-01", f"2021-{end}", value)
        for end, value in {"03-31": 10, "06-30": 30, "09-30": 60, "12-31": 100}.items()
    ]
    assert by_period(company(PaymentsToAcquirePropertyPlantAndEquipment=to_date), "capex") == {
        "2021": 100,
        "2021Q1": 10,
        "2021Q2": 20,
        "2021Q3": 30,
        "2021Q4": 40,
    }


def test_a_year_of_53_weeks_that_ends_in_early_june():
    sales = [
        fact("2020-05-31", "2021-06-05", 100),
        fact("2020-05-31", "2020-08-29", 20),
        fact("2020-08-30", "2020-11-28", 25),
        fact("2020-05-31", "2020-11-28", 45),
    ]
    content = company(Revenues=sales, InventoryNet=[fact(None, "2020-08-29", 7)])
    assert by_period(content, "revenue") == {"2021": 100, "2021Q1": 20, "2021Q2": 25}
    assert by_period(content, "inventory") == {"2021Q1": 7}


def test_no_fourth_quarter_is_derived_across_a_restatement():
    sales = [
        fact("2020-01-01", "2020-09-30", 75, filed="2020-11-01"),
        year(2020, 100, filed="2021-03-01"),
        year(2020, 80),
    ]
    assert by_period(company(Revenues=sales), "revenue") == {"2020": 80}


def test_the_tag_is_chosen_for_each_period_and_recorded():
    content = company(SalesRevenueNet=[year(2017, 1)], Revenues=[year(2018, 2)])
    assert {key[1]: record["filed_as"] for key, record in records(content).items()} == {
        "2017": "us-gaap:SalesRevenueNet",
        "2018": "us-gaap:Revenues",
    }


def test_ifrs_in_the_reporting_currency_not_its_translation():
    sales = {"USD": [year(2021, 100)], "CNY": [year(2020, 600), year(2021, 640)]}
    record = records(company("ifrs-full", Revenue=sales))["Acme", "2021", "revenue"]
    assert (record["value"], record["standard_unit"]) == (640, "CNY")


def test_facts_and_a_sheet_of_shipments_give_an_esp():
    facts = company(
        Revenues=[year(2012, 800e6)],
        CostOfRevenue=[year(2012, 700e6)],
        ResearchAndDevelopmentExpense=[year(2012, 20e6)],
        SellingGeneralAndAdministrativeExpense=[year(2012, 80e6)],
        Depreciation=[year(2012, 100e6)],
        InventoryNet=[fact(None, "2011-12-31", 70e6), fact(None, "2012-12-31", 70e6)],
    )
    shipments = "Firm,Year,Module shipments (MW)\nACME,2011,900\nACME,2012,1000\n"
    costs = one(built_from(facts, shipments), "mart.firm_costs", firm="Acme", period="2012")
    assert costs.asp_usd_per_w == pytest.approx(0.8)
    assert costs.core_cost_usd_per_w == pytest.approx(0.6)
    assert costs.esp_usd_per_w == pytest.approx(0.6 + 0.1 + costs.capacity_cost_usd_per_w)
