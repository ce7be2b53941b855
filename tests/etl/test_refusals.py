"""An ambiguous or wrong file gets a message with the file, the line, the cause and the remedy."""

import gzip
import io
import zipfile

import openpyxl
import pytest

from etl.files import limits
from tests.support.files import market_csv
from tests.support.reading import refusal, values, workbook

PRICE = {"series": "module_price", "region": "World", "unit": "USD/W"}


def test_an_unquoted_decimal_comma_is_refused_at_its_line():
    message = refusal("year,price\n2020,0.3\n2021,0,26\n", **PRICE)
    assert message.startswith("table.csv, line 3")
    assert "quotation marks" in message


def test_a_lone_comma_needs_the_decimal_option():
    content = 'year,price\n2020,"1,234"\n'
    assert "--decimal" in refusal(content, **PRICE)
    assert list(values(content, decimal="comma", **PRICE).values()) == [1.234]
    assert list(values(content, decimal="point", **PRICE).values()) == [1234]


def test_a_date_that_reads_two_ways_needs_the_order():
    content = "date,price\n01/02/2024,0.1\n"
    assert "--date-order" in refusal(content, grain="month", **PRICE)
    for order, period in {"dmy": "2024-02", "mdy": "2024-01"}.items():
        assert list(values(content, date_order=order, grain="month", **PRICE)) == [
            ("module_price", "World", period)
        ]


@pytest.mark.parametrize("price", ["0", "-0.2", "(0.2)", "NaN", "inf", "1e999", "cheap", "€0.2"])
def test_an_impossible_price_is_refused_at_its_line(price):
    assert "line 3" in refusal(f"year,price\n2020,0.3\n2021,{price}\n", **PRICE)


def test_two_values_for_one_key_name_both_lines():
    message = refusal("year,price\n2020,0.3\n2020,0.4\n", **PRICE)
    assert "line 3" in message
    assert "line 2" in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<!DOCTYPE html><html><body>403</body></html>", "web page"),
        ("", "empty"),
        (market_csv(), "no values"),
        (b"%PDF-1.7 ...", "PDF"),
        ('{"cik": 1, "facts": {', "cut short"),
        ('{"some": "json"}', "not SEC companyfacts"),
        (gzip.compress(b"year,price\n2020,1\n" * 50)[:-12], "cut short"),
        (workbook(data=[["a"]])[:-200], "cut short"),
        (b"PAR1 and no more", "damaged"),
        (market_csv("module_price,Россия,2020,1,USD/W,,x").encode("cp1251"), "--encoding"),
        (market_csv('module_price,"World,2020,1,USD/W,,x'), "quotation marks"),
        (market_csv("module_price,World,2020,1,MW,,x"), "MW"),
        ("name,colour\nleaf,green\n", "No table that pvcost knows"),
        ("year,price\n2020,0.3\n", "--series"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_the_cause_is_named(content, cause):
    message = refusal(content)
    assert message.startswith("table.csv")
    assert cause in message


def test_a_percentage_that_a_workbook_holds_as_a_fraction_is_not_guessed():
    rows = [["Year", "Module efficiency (%)"], [2020, 0.195]]
    assert "fraction" in refusal(workbook(data=rows), region="World")


@pytest.mark.parametrize(
    ("limit", "amount", "pack"),
    [
        ("TABLE_BYTES", 1000, bytes),
        ("TABLE_ROWS", 50, bytes),
        ("TABLE_BYTES", 1000, gzip.compress),
    ],
)
def test_a_table_beyond_a_limit_is_refused(monkeypatch, limit, amount, pack):
    content = pack(b"year,price\n" + b"2020,0.3\n" * 500)
    assert values(content, **PRICE)
    monkeypatch.setattr(limits, limit, amount)
    assert f"limit of {amount:,}" in refusal(content, **PRICE)


def test_an_archive_of_too_many_files_is_refused():
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for number in range(limits.ARCHIVE_MEMBERS + 1):
            archive.writestr(f"{number}.csv", "year,price")
    assert "files in an archive" in refusal(saved.getvalue())


def test_a_stray_cell_in_the_far_corner_of_a_sheet_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "year", 1
    book.save(tmp_path / "vast.xlsx")
    assert "cells a sheet" in refusal(tmp_path / "vast.xlsx")
