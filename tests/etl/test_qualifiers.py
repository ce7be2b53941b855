"""Columns, headings and notes that change what figures mean. All figures here are made up."""

import pytest

from tests.support.reading import records, refusal, values


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Year,Module price ($/W),Currency\n2024,0.2,AUD\n", "AUD/W"),
        ("Year,Module price ($/W),In\n2024,0.2,NZD\n", "NZD/W"),
        ("Year,Module price ($/W)\n2024,0.2\nAll prices in Canadian dollars.\n", "CAD/W"),
        ("Year,Module price (US$/W)\n2024,0.2\nSource: a list in Canadian dollars\n", "USD/W"),
        ("Year,Module price ($/W)\n2024,0.2\nNote: converted from CNY\n", "USD/W"),
    ],
)
def test_a_bare_dollar_is_the_one_that_the_file_names(text, unit):
    (record,) = records(text, region="India").values()
    assert record["standard_unit"] == unit


@pytest.mark.parametrize(
    ("heading", "cells", "unit", "value"),
    [
        ("Revenue ($m),Currency", "9,CAD", "CAD", 9e6),
        ("totalRevenue,reportedCurrency", "9,CNY", "CNY", 9),
        ("Revenue,Currency,Scale", "9,USD,Millions", "USD", 9e6),
    ],
)
def test_columns_give_the_currency_and_the_scale(heading, cells, unit, value):
    text = f"Firm,Year,{heading}\nA,2024,{cells}\n"
    assert records(text)["A", "2024", "revenue"]["standard_unit"] == unit
    assert values(text) == {("A", "2024", "revenue"): value}


@pytest.mark.parametrize(
    ("heading", "cell", "part"),
    [("Period type", "H1", "H1"), ("Months", "6", "H1"), ("period", "Q2", "Q2")],
)
def test_a_column_gives_the_length_of_a_period(heading, cell, part):
    text = f"Date,{heading},Revenue (USD)\n2023-06-30,{cell},5\n2024-06-30,{cell},6\n"
    assert [key[1] for key in values(text, firm="A")] == [f"2023{part}", f"2024{part}"]


def test_rows_flagged_as_estimates_are_left_out():
    text = "year,installed_capacity_mwp,estimated\n2024,13,False\n2025,17,True\n"
    assert values(text, region="Chile") == {("cumulative_capacity", "Chile", "2024"): 13}


@pytest.mark.parametrize("heading", ["As a percentage of revenue", "Growth (%)", "Per share"])
def test_rows_under_a_relative_heading_are_not_money(heading):
    text = f"USD,2023,2024\nRevenue,900,950\n{heading},,\nR&D,2.1,2.4\n"
    assert {key[2] for key in values(text, firm="A")} == {"revenue"}


@pytest.mark.parametrize("row", ["Net income", "Net cash from operations"])
def test_an_untitled_cash_flow_statement_is_known_by_its_rows(row):
    text = f"USD,2023,2024\n{row},8,9\nDepreciation,3,4\nInventories,2,3\n"
    assert {key[2] for key in values(text, firm="A")} == {"depreciation"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year,Statistic,Module price (USD/W)\n2024,Std dev,0.02\n", "--where"),
        ("Year,Scenario,Module price (USD/W)\n2024,Net zero,0.2\n", "--where"),
        ("Year,Module price ($/W),Currency\n2024,0.2,EUR\n", "not clear"),
        ("Month,CPI (same month last year=100)\n2024-01,99.2\n2024-02,100.7\n", "a change"),
        ("INDICATOR,MEASURE,TIME,Value\nCPI,AGRWTH,2021,4.7\n", "a change"),
        ("Year,Installed capacity (GW)\n2023,4\n2024,6\nAnnual additions\n", "yearly additions"),
    ],
)
def test_what_is_not_the_series_itself_is_asked_about(text, message):
    assert message in refusal(text, region="Chile")


def test_a_segment_that_was_asked_for_is_read():
    text = "Firm,Year,Segment,Revenue (USD)\nA,2024,Modules,5\n"
    assert values(text, where=("Segment=Modules",)) == {("A", "2024", "revenue"): 5}


def test_cells_that_are_left_out_settle_the_decimal_mark():
    text = 'USD,2023,2024\nOperating revenue,"1,100","1,200"\nRevenue,"1,500","1,600"\nUp,1.5%,2%\n'
    assert values(text, firm="A")["A", "2024", "revenue"] == 1600


def test_labels_may_stand_to_the_right_of_the_periods():
    assert values("2023,2024,USD million\n9,8,Revenue\n", firm="A")["A", "2024", "revenue"] == 8e6


@pytest.mark.parametrize(
    "text",
    [
        "observation_date,CPIAUCNS,status\n2020-01-01,257.971,checked\n2020-02-01,258.678,\n",
        "observation_date;CPIAUCNS\n2020-01-01;257.971\n2020-02-01;258.678\n",
    ],
    ids=["a column of notes", "semicolons"],
)
def test_freds_file_after_a_spreadsheet_has_saved_it(text):
    assert values(text)["cpi", "United States", "2020-01"] == 257.971


def test_empty_rows_of_tabs_do_not_choose_the_separator():
    text = "USD,2023,2024,\nRevenue,9,8,\n" + "\t\t,\n" * 9
    assert values(text, firm="A")["A", "2024", "revenue"] == 8
