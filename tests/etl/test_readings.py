"""Cells, captions and dates that can be read in several ways. All figures are made up."""

import csv
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import etl
from etl.context import ReadContext
from etl.errors import InputError, ReadingsError
from etl.files.sheet import Line, Sheet
from etl.files.text import split_text
from etl.options import LoadOptions
from etl.parsing.period_headings import PeriodHeading, PeriodKind, read_period_heading
from etl.parsing.periods import parse_moment
from etl.parsing.table import Table
from etl.tidy.batch import FIRM_FIGURES, MARKET
from etl.tidy.checking import figure_batch
from etl.tidy.figure import Figure
from tests.support.reading import records as read_records
from tests.support.reading import values, workbook


def batch(cells, quantity="module_price", heading="", titles=(), options=None, **fields):
    """Check one column of figures, given as each period's text, with no reader before it."""
    lines = [Line(at, pair) for at, pair in enumerate(cells.items(), 3)]
    above = [Line(1, (title,)) for title in titles]
    table = Table(Sheet("a.csv", lines), Line(2, ("date", heading)), lines, above, [])
    fields = {"captions": (heading,) if heading else (), **fields}
    figures = [Figure(line, "Chile", quantity, *line.cells, **fields) for line in lines]
    context = ReadContext(LoadOptions(**options or {}))
    layout = FIRM_FIGURES if quantity == "revenue" else MARKET
    return figure_batch(table, layout, figures, context).records, " ".join(context.notes)


def stored(*arguments, **keywords):
    records, _ = batch(*arguments, **keywords)
    return {each["period"]: each["value"] * each["unit_factor"] for each in records}


def refused(*arguments, **keywords):
    with pytest.raises(InputError) as raised:
        batch(*arguments, **keywords)
    return raised.value


def outcomes(cells, *arguments, **keywords):
    """What each reading of a refusal would store."""
    error = refused(cells, *arguments, **keywords)
    assert isinstance(error, ReadingsError)
    assert "--" not in error.problem
    return {
        ask.value: stored(cells, *arguments, options={ask.option: ask.value}, **keywords)
        for ask in error.asks
    }


def test_an_open_decimal_mark_gives_both_readings():
    found = outcomes({"2020": "1,234"}, unit="USD/W")
    assert found == {"point": {"2020": 1234}, "comma": {"2020": 1.234}}


def test_an_open_date_order_gives_both_readings():
    found = outcomes({"02/03/2020": "1"}, unit="USD/W")
    assert found == {"dmy": {"2020-03": 1}, "mdy": {"2020-02": 1}}


def test_climbing_quarters_give_both_readings():
    found = outcomes({"2020Q1": "10", "2020Q2": "21"}, "revenue", unit="USD")
    assert (found[True]["2020Q2"], found[False]["2020Q2"]) == (11, 21)


@pytest.mark.parametrize(
    ("cell", "unit", "value"),
    [
        ("82.58亿", "CNY", 8_258_000_000),
        ("9815.20万", "CNY", 98_152_000),
        ("-0万", "CNY", 0),
        ("1.5亿", "亿元", 150_000_000),
        ("$1.2bn", "USD", 1_200_000_000),
        ("₹12,34,567.00", "INR", 1_234_567),
    ],
)
def test_a_scale_in_a_cell_counts_once(cell, unit, value):
    assert stored({"2020": cell}, "revenue", unit=unit) == {"2020": value}


def test_a_cell_with_another_scale_than_its_unit_is_refused():
    assert "another scale" in refused({"2020": "1.5亿"}, "revenue", unit="万元").problem


@pytest.mark.parametrize("mark", ["False", "None", "<NA>", "暂无"])
def test_a_program_s_mark_for_nothing_is_missing(mark):
    assert stored({"2020": mark, "2021": "1"}, unit="USD/W") == {"2021": 1}


@pytest.mark.parametrize(
    "heading", ["ASP Constant", "Real ASP", "asp_real", "RealPrice", "ASP, const.", "可比价"]
)
def test_a_heading_of_constant_money_asks_for_its_year(heading):
    error = refused({"2020": "1"}, heading=heading, unit="USD/W", is_named_by_user=True)
    assert [ask.option for ask in error.asks] == ["price_year"]


@pytest.mark.parametrize(("heading", "year"), [("asp_real_2015", 2015), ("Real-time ASP", None)])
def test_a_heading_may_give_the_price_year(heading, year):
    (record,), _ = batch({"2020": "1"}, heading=heading, unit="USD/W")
    assert record["price_year"] == year


def test_a_heading_that_speaks_of_a_change_is_waived_by_naming_it():
    cells, heading = {"2022": "102", "2023": "103"}, "CPI (preceding year=100)"
    (ask,) = refused(cells, "cpi", heading).asks
    assert (ask.option, ask.value) == ("columns", f"{heading}=cpi")
    assert stored(cells, "cpi", heading, is_named_by_user=True) == {"2022": 102, "2023": 103}


def test_a_named_heading_still_gives_its_unit():
    found = stored({"2022": "2"}, "cumulative_capacity", "PV (GW), yoy", is_named_by_user=True)
    assert found == {"2022": 2000}


@pytest.mark.parametrize("by_line", [False, True])
def test_a_waived_title_is_dropped_as_a_caption_too(by_line):
    given = {"titles": ["Growth rate"], "captions": ("Growth rate", "MW")}
    (ask,) = refused({"2022": "2"}, "cumulative_capacity", **given).asks
    options = {ask.option: "1=ignore" if by_line else ask.value}
    assert stored({"2022": "2"}, "cumulative_capacity", options=options, **given) == {"2022": 2}


@pytest.mark.parametrize("middle", ["-0.4", "1.4"])
def test_rates_under_an_index_are_called_so(middle):
    error = refused({"2020": "3.1", "2021": middle, "2022": "4.6"}, "cpi")
    assert "look like rates of change" in error.problem


def test_a_low_index_is_no_rate():
    assert len(stored({"1920": "20.0", "1921": "17.9", "1922": "16.8"}, "cpi")) == 3


def test_text_cells_alone_settle_a_workbook_s_decimal_mark():
    rows = [["year", "module_price (USD/W)"], [2020, 1.234], [2021, "0,75"]]
    found = values(workbook(a=rows), "a.xlsx", region="Chile")
    assert list(found.values()) == [1.234, 0.75]


@pytest.mark.parametrize(
    ("years", "periods"),
    [
        ("68 69 70", ["1968", "1969", "1970"]),
        ("55 56 57", ["1955", "1956", "1957"]),
        ("50 75 00 25", ["1950", "1975", "2000", "2025"]),
        ("20 30 40 50 60", ["2020"]),
    ],
)
def test_two_digit_years_take_the_century_of_their_neighbours(years, periods):
    assert list(stored({f"1/1/{year}": "90" for year in years.split()}, "cpi")) == periods


def test_a_mean_of_days_names_all_its_sources():
    text = "date,module_price,source\n2025-02-12,1,a\n2025-02-19,2,b\n2025-03-05,4,b\n"
    found = read_records(text, region="Chile", unit="USD/W").values()
    assert [(each["value"], each["source_id"]) for each in found] == [(1.5, "a+b"), (4, "b")]


TRAILING = {"9/30/2024": "4", "12/31/2023": "3", "12/31/2022": "2"}


def test_one_date_out_of_step_with_years_is_a_question():
    assert outcomes(TRAILING, "revenue", unit="USD") == {
        "year": {"2023": 3, "2022": 2},
        "quarter": {"2024Q3": 4, "2023Q4": 3, "2022Q4": 2},
    }


def test_under_a_heading_of_years_the_odd_date_is_left_out():
    records, notes = batch(TRAILING, "revenue", unit="USD", grain="year")
    assert [each["period"] for each in records] == ["2023", "2022"]
    assert "trailing twelve months or part of a year: 9/30/2024" in notes


def test_a_quarter_beside_the_last_and_that_of_a_year_ago_is_no_question():
    cells = {"9/30/2024": "4", "6/30/2024": "4", "9/30/2023": "4"}
    assert list(stored(cells, "revenue", unit="USD")) == ["2024Q3", "2024Q2", "2023Q3"]


@pytest.mark.parametrize("others", ["¥ / shares shares", "shares", "segment MW ¥ / W"])
def test_the_units_of_other_rows_may_follow_a_date(others):
    found = read_period_heading(f"12 Months Ended Dec. 31, 2024 CNY (¥) {others}")
    assert found == PeriodHeading("dec. 31, 2024", 12, "CNY (¥)")


@pytest.mark.parametrize(
    ("text", "kind"),
    [("2024A", "HISTORY"), ("2025E", "ESTIMATE"), ("TTM", "TRAILING"), ("YTD 2024", "PART_YEAR")],
)
def test_a_heading_has_a_kind(text, kind):
    assert read_period_heading(text).kind is PeriodKind[kind]


@pytest.mark.parametrize(
    ("title", "size"),
    [("(Rs. in crore)", 1e7), ("₹ lakhs", 1e5), ("Rs Cr", 1e7), ("In lakhs of rupees", 1e5)],
)
def test_rupees_in_crores_or_lakhs_are_india_s(title, size):
    (record,), _ = batch({"FY24": "1"}, "revenue", titles=[title])
    assert (record["standard_unit"], record["unit_factor"]) == ("INR", size)


def test_other_rupees_are_asked_about():
    assert refused({"FY24": "1"}, "revenue", titles=["Rs. million"]).asks[0].option == "unit"


@pytest.mark.parametrize("text", ["FY24", "2023-24", "FY2023-24", "FY 23-24", "2023/2024"])
def test_a_fiscal_year_is_named_for_its_end(text):
    (record,), _ = batch({text: "1"}, "revenue", unit="INR")
    assert (record["period"], record["is_called_fiscal"]) == ("2024", True)
    assert parse_moment("Q1 FY2023-24") == "2024Q1"


def test_split_years_that_could_be_months_are_told_by_their_neighbours():
    cells = {"2010-11": "1", "2011-12": "2"}
    assert stored(cells, "revenue", unit="INR") == {"2011": 1, "2012": 2}
    assert list(stored({"2011-11": "1", "2011-12": "2"}, unit="USD/W")) == ["2011-11", "2011-12"]
    assert "spans two years" in refused({"2023-24": "1"}, unit="USD/W").problem


def test_until_leaves_out_the_periods_that_end_later():
    cells = {"2023": "3", "2024Q2": "2", "2024": "1"}
    records, notes = batch(cells, unit="USD/W", options={"until": "2024-06"})
    assert [each["period"] for each in records] == ["2023", "2024Q2"]
    assert "Left out, as after 2024-06: 2024." in notes
    assert "--until is 'soon'" in refused(cells, unit="USD/W", options={"until": "soon"}).problem


@pytest.mark.parametrize("letters", [200_000, 5_000_000])
def test_a_vast_line_is_refused_for_its_length(letters, request):
    # Python's own limit, which frictionless raises for the whole process.
    request.addfinalizer(partial(csv.field_size_limit, csv.field_size_limit(131_072)))
    with pytest.raises(InputError, match=r"line 2: .* characters long"):
        split_text("a.csv", "year,value\n" + "x" * letters)


def test_a_folder_of_words_adds_a_language(tmp_path):
    shutil.copytree(Path(etl.__file__).parent, tmp_path / "etl")
    (folder := tmp_path / "etl/words/fi").mkdir()
    for topic, words in {
        "quantities": '[series]\ncumulative_capacity = ["kapasiteetti"]',
        "units": '[measures.power]\n1e9 = ["gigawattia"]',
        "periods": 'estimate = ["ennuste"]\n[months]\n1 = ["tammikuu"]\n2 = ["helmikuu"]',
        "cells": 'missing = ["puuttuu"]',
    }.items():
        (folder / f"{topic}.toml").write_text(words, encoding="utf-8")
    text = (
        ",tammikuu 2020,helmikuu 2020,tammikuu 2021,helmikuu 2021 ennuste\n"
        "Kapasiteetti (gigawattia),1,puuttuu,2,3\n"
    )
    script = f"from tests.support.reading import *; print(summary({text!r}, region='Finland'))"
    paths = os.pathsep.join([str(tmp_path), str(Path(etl.__file__).parents[1])])
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        text=True,
        check=False,
    )
    expected = "cumulative_capacity Finland MW: 2020-01=1000 2021-01=2000"
    assert done.stdout.strip() == expected, done.stderr
