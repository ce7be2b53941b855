"""Prices, capacities and indexes as publishers lay them out. All figures here are made up."""

import pytest

from etl.errors import InputError
from tests.support.reading import notes, refusal, summary, workbook
from tests.support.warehouses import load_into, unbuilt

PRICE = {"series": "module_price", "unit": "USD/W"}
IN_INDIA = PRICE | {"region": "India"}
CAPACITY = {"series": "cumulative_capacity", "unit": "MW"}
PRICES = "module_price India USD/W: 2020=0.3 2021=0.26"
IRENA = "cumulative_capacity India MW: 2020=30 2021=40"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Year,Module price (USD/W),,Notes\n2020,0.3,,see 4\n2021,0.26,,", {"region": "India"}),
        ("Year,Module price (USD/W),\n2020,0.3,new\n2021,0.26,\n", {"region": "India"}),
        ("Year,Module price,Source\nunit,USD/W,\n2020,0.3,\n2021,0.26,", {"region": "India"}),
        ("Year,India module price (USD/W)\n2020,0.3\n2021,0.26", {}),
        ('Year,"Module price (USD/W, before tax)"\n2020,0.3\n2021,0.26', {"region": "India"}),
        ("Year,Module price (India)\n2020,0.3\n2021,0.26", {"unit": "USD/W"}),
        (",India,,\nYear,Low,High,Avg\n2020,0.2,0.4,0.3\n2021,0.2,0.4,0.26", PRICE),
        ("Year,Min,Price,Max,Change %\n2020,0.2,0.3,0.4,1\n2021,0.2,0.26,0.4,-13", IN_INDIA),
        (
            "Year,Module price low,Module price average\n2020,0.2,0.3\n2021,0.2,0.26",
            {"region": "India", "unit": "USD/W"},
        ),
        ("Year,India,Chile\n2020,0.3,9\n2021,0.26,9", IN_INDIA),
        ("Year,India,High case\n2020,0.3,9\n2021,0.26,9", PRICE),
        (",Year,Price\n0,2020,0.3\n1,2021,0.26", IN_INDIA),
        (
            "Land,Jg,Preis\nIndia,2020,0.3\nIndia,2021,0.26",
            IN_INDIA | {"columns": ("Jg=period", "Land=region")},
        ),
        ("Year,A,B\n2020,9,0.3\n2021,9,0.26", IN_INDIA | {"columns": ("B",)}),
        (
            "Year,P,P\n2020,9,0.3\n2021,9,0.26",
            {"columns": ("3=module_price",), "region": "India", "unit": "USD/W"},
        ),
        ("Year,Kind,Price\n2020,a,0.3\n2020,b,9\n2021,a,0.26", IN_INDIA | {"where": ("Kind=a",)}),
        ("Year,Status,Price\n2020,Actual,0.3\n2021,Actual,0.26\n2022,Forecast,9", IN_INDIA),
        ("In real terms\nYear,Price\n2020,0.3\n2021,0.26", IN_INDIA | {"rows": ("1=ignore",)}),
        ("Year,Price\n2020,0.3\n2021,0.26\n2021,9", IN_INDIA | {"rows": ("4=ignore",)}),
        ("Last updated,2024-05-01\nRegion,2020,2021\nIndia,0.3,0.26\nTotal,9,9", PRICE),
        (workbook(India=[["Year", "Price"], [2020, 0.3], [2021, 0.26]]), PRICE),
        (
            workbook(
                A=[["Year", "Price"], [2020, 9]], B=[["Year", "Price"], [2020, 0.3], [2021, 0.26]]
            ),
            IN_INDIA | {"sheets": ("2",)},
        ),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_many_forms_give_the_same_prices(text, options):
    assert summary(text, **options) == PRICES


@pytest.mark.parametrize(
    "text",
    [
        '"Capacity by area"\n"Country/area","Technology","Data Type","Grid '
        'connection","2020","2021"\n'
        + "".join(
            f"India,{technology},{kind},{grid},{values}\n"
            for technology, kind, grid, values in [
                ("Solar photovoltaic", "Electrical Installed Capacity (MW)", "All", "30,40"),
                ("Solar photovoltaic", "Electrical Installed Capacity (MW)", "Off-grid", "1,2"),
                ("Solar photovoltaic", "Electricity Generation (GWh)", "All", "50,60"),
                ("Onshore wind energy", "Electrical Installed Capacity (MW)", "All", "7,8"),
            ]
        ),
        "Region/country/area,Technology,Year,Installed electricity capacity (MW)\n"
        "India,Solar photovoltaic,2020,30\nIndia,Wind,2020,7\nIndia,Solar photovoltaic,2021,40",
        "Installed capacity (MW)\n,,2020,2021\nIndia,Wind,7,8\n,Installed capacity,30,40",
    ],
)
def test_irenas_tables_give_solar_capacity(text):
    assert summary(text) == IRENA


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            '"Data Source","World Development Indicators",\n\n"Last Updated Date","2025-01-28",\n\n'
            '"Country Name","Country Code","Indicator Name","Indicator Code","2020","2021",\n'
            '"Korea, Rep.","KOR","Consumer price index (2010 = 100)","FP.CPI.TOTL","115","118",',
            "cpi Korea, Rep. index: 2020=115 2021=118",
        ),
        (
            "Country Name,Country Code,Series Name,Series Code,2020 [YR2020],2021 [YR2021]\n"
            "Germany,DEU,Consumer price index (2010 = 100),FP,113,..\nData from database: WDI,,,,,",
            "cpi Germany index: 2020=113",
        ),
        (
            "freq,unit,coicop,geo\\TIME_PERIOD\t2020 \t2021 \t2022 \nA,INX_A_AVG,CP00,DE\t105.8 "
            "\t109.2 d\t: c\nA,INX_A_AVG,CP01,DE\t9 \t9 \t9\nA,RCH_A_AVG,CP00,DE\t0.4 \t3.2 \t8.7",
            "cpi Germany index: 2020=105.8 2021=109.2",
        ),
        (
            "Series Id:,CUUR0000SA0\nBase "
            "Period:,1982-84=100\nYear,Jan,Feb,Annual,HALF1\n2020,257,258,259,257",
            "cpi United States index: 2020-01=257 2020-02=258 2020=259",
        ),
        (
            "observation_date,DEXJPUS\n2020-01-02,108\n2020-01-03,110",
            "exchange_rate Japan JPY/USD: 2020-01=109",
        ),
        (
            "observation_date,UNRATE\n2020-01-01,3.6\n2020-02-01,3.5",
            "fred_unrate Unstated as published: 2020-01=3.6 2020-02=3.5",
        ),
    ],
    ids=["World Bank", "DataBank", "Eurostat", "BLS", "FRED's rates", "any FRED series"],
)
def test_a_statistical_offices_table_needs_no_options(text, expected):
    assert summary(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Month,2020,2021\nJan,1,3\nFeb,2,4",
        "Year,Month,Price\n2020,1,1\n2020,2,2\n2021,1,3\n2021,2,4",
        "年份,1月,2月\n2020年,1,2\n2021年,3,4",
    ],
)
def test_years_and_months_on_two_axes_are_one_series(text):
    assert summary(text, **IN_INDIA).endswith(": 2020-01=1 2020-02=2 2021-01=3 2021-02=4")


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Module price ($2019/W)", "USD/W 2019"),
        ("Module price (USD2010/W)", "USD/W 2010"),
        ('"Module price, HK$/W"', "HKD/W"),
        ("Module price (Australian dollars per watt)", "AUD/W"),
        ("组件价格（元/瓦）", "CNY/W"),
    ],
)
def test_a_heading_gives_its_currency_and_price_year(heading, expected):
    assert (
        summary(f"Year,{heading}\n2020,3", region="India")
        == f"module_price India {expected}: 2020=3"
    )


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Year,STEPS,NZE\n2020,1,2", PRICE, "--column NZE"),
        ("Year,Low,High\n2020,1,2", IN_INDIA, "one of Low; High"),
        ("Scenario,2020,2021\nSunny,1,2\nCloudy,3,4", PRICE, "--until PERIOD"),
        (",2020,2021\nConservative,1,2\nModerate,3,4", PRICE, "--row Moderate"),
        ("Year,Product,Price\n2020,PERC,1\n2020,TOPCon,2", IN_INDIA, "--where Product=TOPCon"),
        ("Year,Real module price (USD/W)\n2020,1", {"region": "India"}, "--price-year YEAR"),
        ("Adjusted for inflation\nYear,Price\n2020,1", IN_INDIA, "--price-year YEAR"),
        ("Prices in EUR\nYear,Price\n2020,1", IN_INDIA, "does not agree"),
        ("Year,Module price (USD/piece)\n2020,1", IN_INDIA, "not a unit"),
        ("Year,Capacity thousands (MW)\n2020,1", CAPACITY | {"region": "India"}, "does not agree"),
        ("Year,Annual additions\n2020,1", CAPACITY | {"region": "India"}, "yearly additions"),
        ("Country,Technology,2020,2021\nIndia,Wind,1,2", CAPACITY, "not solar PV"),
        (
            "observation_date,CPIAUCNS_PC1\n2020-01-01,2\n2020-02-01,2",
            {"series": "cpi", "region": "US"},
            "a change",
        ),
        ("CPI (previous year=100)\nYear,CPI\n2020,102", {"region": "China"}, "speaks of a change"),
        ("Year,Price\n2020,1", IN_INDIA | {"columns": ("Prize",)}, "matches 'Prize'"),
        ("Year,Price\n2020,1", IN_INDIA | {"sheets": ("Data",)}, "no sheet 'Data'"),
    ],
)
def test_what_could_be_something_else_is_asked_about(text, options, words):
    assert words in refusal(text, **options)


def test_a_refusal_shows_what_was_understood_and_every_missing_option():
    message = refusal('Date,Spot\n01/02/2024,"1,234"\n01/03/2024,"1,200"\n')
    assert (
        "Understood: table.csv: market figures, header on line 1, periods down the side" in message
    )
    assert "--series SERIES --region REGION --unit UNIT" in message
    assert "--decimal" in message
    assert "--date-order" in message


def test_every_column_is_used_or_named():
    text = "Year,Module price (USD/W),Volume,Comment,Spare,\n2020,0.3,5,fine,,x\nTotal,9,9,,,"
    said = notes(text, region="India")
    assert all(name in said for name in ("Volume", "Comment", "Spare", "column 6", "line 3"))


@pytest.mark.parametrize(
    ("levels", "factor"),
    [
        ([50, 51, 53], 2),
        ([0.1, 0.102, 0.106], 1000),
        ([100, 102, 140], 1),  # A correction.
        ([2, 2, 2], None),
        ([2, 2.1, 2.6], None),
        ([50, 56, 53], None),
    ],
)
def test_an_index_is_linked_only_if_its_ratio_is_steady(levels, factor):
    def index(values):
        return "Year,CPI\n" + "".join(f"{2020 + at},{value}\n" for at, value in enumerate(values))

    load_into(connection := unbuilt(), index([100, 102, 106]), region="India")
    if factor is None:
        with pytest.raises(InputError, match="rate of change"):
            load_into(connection, index(levels), region="India")
        return
    load_into(connection, index(levels), region="India")
    query = "select distinct unit_factor from raw.observations where load_id = 2"
    assert connection.execute(query).fetchall() == [(factor,)]
