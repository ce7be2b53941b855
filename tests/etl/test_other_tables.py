"""Tables as other vendors, offices and makers lay them out. All figures here are made up."""

import pytest

from tests.support.reading import refusal, summary, values

PRICE = "Year,Module price (USD/W)"
CHILE = {"region": "Chile"}
ONLY_2023 = "module_price Chile USD/W: 2023=0.18"


@pytest.mark.parametrize(
    ("text", "options", "stored"),
    [
        (
            "Year,Module price\n,USD/W\n,constant 2015 prices\n2023,0.18\n",
            CHILE,
            "module_price Chile USD/W 2015: 2023=0.18",
        ),
        ("Year,Module price\n,Chile\n,US cents/W\n2023,18\n", {}, ONLY_2023),
        (",Module price\n,Chile\nYear,USD/W\n2023,0.18\n", {}, ONLY_2023),
        (f"{PRICE},Notes\n2023,0.18,estimated\n2024,0.1,Forecast\n", CHILE, ONLY_2023),
        (f"{PRICE},A/F\n2023,0.18,A\n2024,0.1,F\n", CHILE, ONLY_2023),
        (f"{PRICE},OBS_STATUS\n2023,0.18,A\n2024,0.1,F\n", CHILE, ONLY_2023),
        (f"{PRICE},Data type,Contact\n2023,0.18,Actual,Ann\n", CHILE, ONLY_2023),
        (f"Country,Code,{PRICE}\nChile,X1,2023,0.18\n", {}, ONLY_2023),
        (
            "Year,Module price (USD/W),,Year,Polysilicon price (USD/kg)\n2023,0.18,,2023,9\n",
            CHILE,
            f"{ONLY_2023}; polysilicon_price Chile USD/kg: 2023=9",
        ),
        (
            "LOCATION,INDICATOR,SUBJECT,TIME,Value\nChile,CPI,TOT,2021,118.5\n",
            {},
            "cpi Chile index: 2021=118.5",
        ),
        (
            "Ticker,Report Date,Restated Date,Revenue (USD)\nA,2023-03-31,2024-05-01,5\n"
            "A,2023-06-30,2024-07-30,8\n",
            {},
            "A revenue USD: 2023Q1=5 2023Q2=8",
        ),
        ("年份,营业收入\n2023,82.58亿元\n", {"firm": "A"}, "A revenue CNY: 2023=8258000000"),
    ],
)
def test_an_ordinary_table_loads_unasked(text, options, stored):
    assert summary(text, **options) == stored


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("Year,Module price\n,USD/W\n,Forecast\n2023,0.18\n", "speaks of a projection"),
        (f"{PRICE},Estimates Start After\n2023,0.18,2022\n", "speaks of a projection"),
        (f"{PRICE},Pathway\n2023,0.18,NZE\n", "speaks of a projection"),
        ("Year,Low,Base,High\n2023,0.1,0.2,0.3\n", "one of Low; Base; High"),
        (f"{PRICE},Code\n2022,0.2,CELL\n2023,0.1,CELL\n", "Code is 'CELL'"),
        (f"{PRICE},Component\n2021,1,Cell\n2022,2,Inverter\n2023,3,Wafer\n", "Component is"),
        (f"{PRICE},,{PRICE}\n2021,0.25,,2022,0.27\n", "side by side"),
    ],
)
def test_a_table_that_would_be_misread_is_asked_about(text, problem):
    assert problem in refusal(text, series="module_price", unit="USD/W", **CHILE)


def test_a_sum_in_a_cell_with_a_shared_sign_needs_its_unit():
    assert "unit is not given" in refusal("Year,Revenue\n2023,¥82.58亿\n", firm="A")


def test_a_restated_year_beside_the_first_is_a_question():
    text = "USD,2023,2022 (restated),2022\nRevenue,600,510,500\n"
    assert "also given as restated" in refusal(text, firm="A")
    assert sorted(values(text, firm="A", columns=["2022=ignore"]).values()) == [510, 600]


BY_NATURE = """INR,FY2024,FY2023
I. Revenue from operations,900,800
(a) Cost of materials and services consumed,500,400
(b) {},40,30
(c) Finance costs,7,7
(d) Other expenses,60,50
"""


@pytest.mark.parametrize(
    "label", ["Stores and spares consumed", "(Increase)/decrease in inventories"]
)
def test_lettered_costs_by_nature_are_summed(label):
    assert "A cogs INR: 2023=430 2024=540" in summary(BY_NATURE.format(label), firm="A")


def test_an_unknown_line_amid_costs_by_nature_is_not_dropped_from_their_sum():
    text = BY_NATURE.format("Packing")
    assert "stands amid the costs" in refusal(text, firm="A")
    assert "A cogs INR: 2023=430 2024=540" in summary(text, firm="A", rows=["(b) Packing=cogs"])
