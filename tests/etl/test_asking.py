"""Tables with several readings, or with words that may change their meaning. All are made up."""

from pathlib import Path

import pytest

from etl.context import ReadContext
from etl.errors import Ask, InputError, ReadingsError
from etl.options import given_options
from etl.readers.asking import read_or_ask
from tests.support.advice import advised
from tests.support.commands import pvcost_command
from tests.support.files import write
from tests.support.reading import notes, records, refusal, summary, values, workbook

CASES = Path(__file__).with_name("cases")
PRICE = {"series": "module_price", "region": "Chile", "unit": "USD/W"}
CAPACITY = {"series": "cumulative_capacity"}
FIRM = {"firm": "A", "unit": "USD"}


@pytest.mark.parametrize(
    ("name", "options", "stored"),
    [
        ("20-f-headings-with-shares/Financial_Report.xlsx", {}, "8100000000 2024=7300000000"),
        ("chinese-vendor-exports/b.csv", {"unit": "CNY"}, "2024Q1=1700000000 2024Q2=2100000000"),
        ("depreciation-dropped-for-a-forecast-row/a.xlsx", {"firm": "A"}, "2024=250000000"),
        ("growth-columns-advice-loops/a.xlsx", CAPACITY, "Chile MW: 2021=400 2022=600 2023=900;"),
        (
            "headings-that-differ-by-case/a.csv",
            {"series": "cpi", "where": "SUBJECT=CP00"},
            "2022=110 2023=118",
        ),
        (
            "publication-date-as-period/a.csv",
            {"columns": ["code=firm", "MBRevenue=revenue"], "unit": "CNY"},
            "2022H1=410000000 2023H1=520000000 2024H1=380000000",
        ),
        (
            "publication-date-as-period/b.csv",
            FIRM | {"where": "sname=Alder", "columns": "totaloperatereve=revenue", "grain": "half"},
            "2024H1=380000000",
        ),
        ("second-heading-row-unread/b.csv", {"firm": "B"}, "revenue USD: 2023=800000000"),
        ("workbook-advice-names-a-number/a.xlsx", {"region": "Chile"}, "2022=100 2023=150"),
        ("workbook-advice-names-a-number/b.csv", {"unit": "CNY"}, "609999 revenue CNY: 2022=2"),
        ("years-and-one-trailing-date/a.csv", FIRM, "revenue USD: 2021=600 2022=800 2023=950"),
    ],
)
def test_a_file_with_one_reading_loads(name, options, stored):
    assert stored in summary(CASES / name, **options)


@pytest.mark.parametrize(
    ("content", "options", "readings"),
    [
        (
            CASES / "side-by-side-blocks/a.csv",
            PRICE | {"rows": "Module"},
            ["2022=0.3 2023=0.25", "2022=0.34 2023=0.28"],
        ),
        (
            CASES / "item-column-taken-for-accounts/a.csv",
            {},
            ["cell_price China USD/W: 2024-01=0.05", "module_price China USD/W: 2024-01=0.12"],
        ),
        (
            CASES / "scenario-years-as-history/a.csv",
            CAPACITY | {"region": "Chile", "until": "2024"},
            ["2024=40000", "2024=38000", "2024=42000"],
        ),
        (
            "Order date,Delivery date,Price\n2024-01-15,2024-03-20,1\n2024-02-15,2024-04-20,2\n",
            PRICE,
            ["2024-01=1 2024-02=2", "2024-03=1 2024-04=2"],
        ),
        (",2022,2023\nRevenue,1,2\nSales,1,3\n", FIRM, ["2023=3", "2023=2"]),
    ],
)
def test_several_readings_are_a_question_whose_options_they_are(content, options, readings):
    message = refusal(content, **options)
    stored = [summary(content, **given_options(each)) for each in advised(message)]
    assert len(stored) == len(readings) == message.count("It would store:")
    assert all(reading in text for reading, text in zip(readings, stored, strict=True))


def test_readings_that_agree_are_no_question():
    text = "Start date,End date,Price\n2024-01-01,2024-01-31,1\n2024-02-01,2024-02-29,2\n"
    assert summary(text, **PRICE).endswith("2024-01=1 2024-02=2")
    assert "no other reading that fits gives other figures" in notes(text, **PRICE)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CASES / "constant-column-as-nominal/a.csv", PRICE | {"columns": "ASP Constant"}, "YEAR"),
        ("Year,Base case\n2023,1\n2024,2\n", PRICE, "--until PERIOD"),
        ("Module price forecast\nYear,Price\n2023,1\n2024,2\n", PRICE, "--until PERIOD"),
        ("Year,Item code,CPI\n2023,NRG,110\n2024,NRG,120\n", {"region": "Chile"}, "'NRG'"),
        ("Year,Grid,Installed capacity (MW)\n2023,Off-grid,1\n", {"region": "Chile"}, "'Off-grid'"),
        (",2023,2024\n,Europe only,Europe only\nRevenue,1,2\n", FIRM, "'Europe only' stands under"),
        ("Standalone results\n,2023,2024\nRevenue,1,2\n", FIRM, "a part of a firm"),
    ],
)
def test_words_that_are_not_known_to_be_harmless_are_asked_about(content, options, cause):
    message = refusal(content, **options)
    assert cause in message
    assert values(content, **given_options(advised(message)[0]))


@pytest.mark.parametrize(
    "column",
    [
        ("Product", "Mono PERC 182mm", "N-type TOPCon"),
        ("Supplier", "Alder", "Alder"),
        ("Status", "checked", "final"),
        ("Commodity", "Modules", "Modules"),
        ("Retrieved", "2025-05-01", "2025-06-01"),
    ],
)
def test_harmless_words_are_not(column):
    text = "Year,Price,{}\n2023,1,{}\n2024,2,{}\n".format(*column)
    assert summary(text, **PRICE).endswith("2023=1 2024=2")


@pytest.mark.parametrize(
    "text",
    [
        (CASES / "second-heading-row-unread/a.csv").read_text(),
        "Fiscal year ends in March\n,FY23,FY24\nRevenue,8,9\n",
        ",2023,2024\nRevenue,8,9\nPeriod end date,2023-03-31,2024-03-31\n",
    ],
)
def test_a_years_end_is_read_wherever_the_table_gives_it(text):
    assert str(records(text, **FIRM)["A", "2024", "revenue"]["period_end"]) == "2024-03-31"


def test_costs_by_nature_add_up_to_cost_of_sales():
    path = CASES / "indian-statement/a.csv"
    crore = {
        key[2]: value / 1e7 for key, value in values(path, firm="A").items() if key[1] == "2025"
    }
    assert crore["cogs"] == pytest.approx(4700.3 + 330.1 - 120.4 + 160.5 + 140.2 + 200.5)
    assert (crore["sga"], crore["depreciation_amortization"]) == pytest.approx((450.3, 200.5))
    assert "all wages count as cost of sales" in notes(path, firm="A")
    moved = values(path, firm="A", rows="Employee benefits expense=sga")
    assert (moved["A", "2024", "cogs"], moved["A", "2024", "sga"]) == (4110e7, 390e7)


def test_rows_that_are_given_one_meaning_are_summed_with_their_signs():
    text = ",2023,2024\nStuff,5,6\nStock change,-1,-2\n"
    assert summary(text, rows=["Stuff=cogs", "Stock change=cogs"], **FIRM).endswith("=4 2024=4")


def test_an_operating_profit_counts_only_if_it_is_after_depreciation():
    path = CASES / "profit-before-depreciation/a.csv"
    assert "before depreciation: Operating Profit" in notes(path, **FIRM)
    after = path.read_text().replace("150,200", "110,150")
    assert values(after, **FIRM)["A", "2024", "operating_income"] == 150


def test_a_sheet_that_cannot_be_read_can_be_passed_over():
    good = [["Year", "Module price (USD/W)"], [2023, 1]]
    book = workbook(Bad=[good[0], [2022, "cheap"], [2021, 1]], Good=good)
    assert [each.sheets for each in advised(refusal(book, region="Chile"))] == [("Good",)]


def test_advice_that_gets_no_further_is_not_printed(tmp_path):
    def read(context):
        if context.options.grain != "year":
            asks = Ask("grain", "month"), Ask("grain", "year")
            raise InputError("a.csv", 1, "It is unclear.", *asks)

    with pytest.raises(InputError, match=r"unclear.\nTry: \S+ load \S+ --grain year$"):
        read_or_ask(write(tmp_path, "a.csv", ""), ReadContext(), read)


def test_a_reading_that_only_lacks_another_option_is_not_ruled_out(tmp_path):
    def read(context):
        if not context.options.grain:
            raise ReadingsError("a.csv", 1, "Which?", Ask("grain", "month"), Ask("grain", "year"))
        if context.options.grain == "year" and not context.options.force:
            raise InputError("a.csv", 1, "It is odd.", Ask("force", True))

    with pytest.raises(ReadingsError, match=r"(?s)--grain month.*--grain year"):
        read_or_ask(write(tmp_path, "a.csv", ""), ReadContext(), read)


def test_a_dry_run_shows_how_each_column_was_understood(bundled_home, tmp_path):
    path = write(tmp_path, "a.csv", "Country,Year,Module price (USD/W),Notes\nChile,2024,0.2,new\n")
    shown = pvcost_command("load", path, "--dry-run", "--home", bundled_home).stdout
    for role in ("(Country): the region", "(Year): the period", "(USD/W)): figures", "left out"):
        assert role in shown


def test_the_models_own_commands_advise_only_options_that_they_have(tmp_path):
    rows = "".join(f'{2000 + n},"{9 - n},500",{2**n}\n' for n in range(6))
    said = pvcost_command("fit", write(tmp_path, "a.csv", f"year,price,cumulative\n{rows}")).stderr
    assert "Try: the same command with --decimal comma" in said
