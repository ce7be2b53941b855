"""An ordinary file gives the same result as a clean one. All figures here are made up."""

import csv
import gzip
import io
import zipfile
from datetime import date

import duckdb
import pytest
import xlwt

from etl.store.bundled import FOLDER
from tests.support.reading import delimited, records, values, workbook
from tests.support.warehouses import built, load_into, unbuilt

ROWS = [
    ["series", "region", "period", "value", "unit"],
    ["module_price", "Türkiye", 2020, 0.26, "USD/W"],
    ["cumulative_capacity", "Türkiye", 2020, 6667.5, "MW"],
]
EXPECTED = {
    ("module_price", "Türkiye", "2020"): 0.26,
    ("cumulative_capacity", "Türkiye", "2020"): 6667.5,
}


def with_decimal_commas(rows):
    at = rows[0].index("value") if "value" in rows[0] else None
    return [
        [str(cell).replace(".", ",") if column == at else cell for column, cell in enumerate(row)]
        for row in rows
    ]


def as_xls(rows):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("data")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(line, column, cell)
    book.save(saved)
    return saved.getvalue()


def as_zip(content):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("export/table.csv", content)
        archive.writestr("__MACOSX/._table.csv", b"\0\5")
        archive.writestr("readme.md", "About this download")
    return saved.getvalue()


FORMS = {
    "utf-8 with a mark": lambda rows: delimited(rows).encode("utf-8-sig"),
    "utf-16 with tabs": lambda rows: delimited(rows, "\t").encode("utf-16"),
    "utf-16 with no mark": lambda rows: delimited(rows).encode("utf-16-le"),
    "windows-1252": lambda rows: delimited(rows).encode("cp1252", "replace"),
    "german": lambda rows: delimited(with_decimal_commas(rows), ";"),
    "quoted decimal commas": lambda rows: delimited(with_decimal_commas(rows)),
    "excel's separator hint": lambda rows: "sep=;\n" + delimited(rows, ";"),
    "old mac line ends": lambda rows: delimited(rows).replace("\r\n", "\r"),
    "titles, blanks and footnotes": lambda rows: delimited(
        [["Our figures"], [], rows[0], [], *rows[1:], ["", ""], ["Source: ourselves"]]
    ),
    "loose headings": lambda rows: delimited(
        [[f" {name.replace('_', ' ').title()} " for name in rows[0]], *rows[1:]]
    ),
    "reversed columns": lambda rows: delimited([row[::-1] for row in rows]),
    "xlsx": lambda rows: workbook(about=[["Read me first"]], data=[["Title"], [], *rows]),
    "xls": as_xls,
    "zip": lambda rows: as_zip(delimited(rows)),
    "gzip": lambda rows: gzip.compress(delimited(rows).encode()),
    "zipped workbook": lambda rows: as_zip(workbook(data=rows)),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_is_read_by_its_content(form):
    assert values(FORMS[form](ROWS), "download") == EXPECTED


def test_parquet_keeps_a_single_precision_value(tmp_path):
    duckdb.sql(
        "select 'module_price' series, 'World' region, 2020 period, 0.26::float as value, "
        "'USD/W' unit"
    ).write_parquet(str(tmp_path / "prices[1].parquet"))
    assert values(tmp_path / "prices[1].parquet") == {("module_price", "World", "2020"): 0.26}


def marts_from_bundled_files(save):
    connection = unbuilt()
    for name in ("sources", "firms", "market", "equipment_costs", "firm_figures"):
        with (FOLDER / f"{name}.csv").open(encoding="utf-8") as file:
            load_into(connection, save(list(csv.reader(file))))
    built(connection)
    return [
        connection.sql(f"from mart.{name} order by all").fetchall()
        for name in ("observations", "firm_costs", "asp_vs_esp", "prices")
    ]


@pytest.fixture(scope="module")
def clean_marts():
    return marts_from_bundled_files(delimited)


@pytest.mark.xdist_group("resaved")
@pytest.mark.parametrize("form", ["german", "utf-16 with tabs", "xlsx", "loose headings"])
def test_the_bundled_files_saved_again_give_identical_marts(form, clean_marts):
    assert all(clean_marts)
    assert marts_from_bundled_files(FORMS[form]) == clean_marts


PRICES = {("module_price", "World", "2020"): 0.3, ("module_price", "World", "2021"): 0.26}


@pytest.mark.parametrize(
    "content",
    [
        "Year,Module price (USD/W)\n2020,0.3\n2021.0,$0.26\n2022,N/A\n2023,..\n",
        "Year,Module price\n,USD/kW\n2020,300\n2021,260\n",
        "year,module_price_usd_per_w\n2020,0.3\n2021,0.26\n",
        "Series,Unit,2020,2021\nModule price,US cents/W,30,26\n",
        ",2020,2021,2022\nModule price (USD/Wp),0.30,0.26,--\n",
        workbook(
            data=[
                ["Date", "Module price (USD/W)"],
                [date(2020, 12, 31), 0.3],
                [date(2021, 12, 31), 0.26],
            ]
        ),
    ],
    ids=["down", "unit row", "unit suffix", "across", "no corner", "excel dates"],
)
def test_years_go_down_or_across(content):
    assert values(content, region="World") == PRICES


def test_options_supply_what_the_file_does_not_say():
    options = {"series": "module_price", "region": "World", "unit": "USD/W"}
    assert values("year,price\n2020,0.3\n2021,0.26\n", **options) == PRICES


def test_columns_can_be_regions():
    content = "Year,China,Germany\n2020,253,54\n"
    assert values(content, series="cumulative_capacity", unit="GW") == {
        ("cumulative_capacity", "China", "2020"): 253_000,
        ("cumulative_capacity", "Germany", "2020"): 54_000,
    }


def test_a_statement_with_scale_words_and_expenses_in_brackets():
    content = delimited(
        [
            ["Acme Solar (in thousands of USD)"],
            ["", "Q3-12", "4Q12"],
            ["Revenue, CNY million", "1,234.5", "1,300"],
            ["Cost of revenue", "(1,234)", "(1,100)"],
            ["Module shipments (GW)", "0.5", "0.6"],
        ]
    )
    read = values(content, firm="002459")
    assert read["002459", "2012Q3", "revenue"] == 1_234_500_000
    assert read["002459", "2012Q4", "cogs"] == 1_100_000
    assert read["002459", "2012Q4", "shipments_module"] == 600
    assert records(content, firm="X")["X", "2012Q3", "revenue"]["standard_unit"] == "CNY"


def test_a_ticker_stays_text():
    content = "firm,period,item,value,unit\n002459,2020,revenue,5,USD\n"
    assert list(values(content)) == [("002459", "2020", "revenue")]


def test_a_late_fraction_after_many_whole_numbers_stays():
    lines = [f"module_price,R{number},2020,1,USD/W" for number in range(30_000)]
    content = "\n".join([",".join(ROWS[0]), *lines, "module_price,Last,2020,0.26,USD/W"])
    assert values(content)["module_price", "Last", "2020"] == 0.26
