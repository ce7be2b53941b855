"""What stands around a table can change what it means. All figures here are made up."""

import zipfile

import pytest

from tests.support.reading import records, refusal, values

PRICES = "Year,Module price (USD/W)\n2023,0.24\n2024,0.17\n"
STATEMENT = 'Item,{}\n"Revenue, USD million",9,8\n'


@pytest.mark.parametrize(
    ("text", "year"),
    [
        (f"Constant 2020 USD\n{PRICES}", 2020),
        (f"Module prices 2023-2024 in constant 2020 USD\n{PRICES}", 2020),
        (f"{PRICES}Note: prices are in real 2020 dollars\n", 2020),
        (f"Module prices (2020 USD)\n{PRICES}", 2020),
        (f"Module prices in 2024\n{PRICES}", None),
        (f"Not adjusted for inflation\n{PRICES}", None),
    ],
)
def test_a_caption_gives_the_price_year(text, year):
    assert {record["price_year"] for record in records(text, region="India").values()} == {year}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (f"In real terms\n{PRICES}", {"region": "India"}, "--price-year"),
        (f"India\n{PRICES}\nChina\n{PRICES.replace('202', '201')}", {"region": "India"}, "'China'"),
        (PRICES.replace("2023", "2009-10").replace("2024", "2010-11"), {}, "spans two years"),
        ("Six months\n" + STATEMENT.format("2023,2024"), {"firm": "A"}, "part of a year"),
        ("Three months ended\n" + STATEMENT.format("2023,2024"), {"firm": "A"}, "part of a year"),
    ],
)
def test_a_table_that_means_something_else_is_refused(text, options, message):
    assert message in refusal(text, **options)


def test_three_months_are_a_quarter():
    text = "Three months ended\n" + STATEMENT.format("2024Q1,2024Q2")
    assert values(text, firm="A")["A", "2024Q2", "revenue"] == 8e6


def test_a_table_packed_with_a_publishers_file_is_not_dropped(tmp_path):
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("CPIAUCNS.csv", "DATE,CPIAUCNS\n2020-01-01,258\n2020-02-01,259\n")
        archive.writestr("mine.csv", PRICES)
    assert "mine.csv: It is packed with a file from FRED" in refusal(tmp_path / "both.zip")
