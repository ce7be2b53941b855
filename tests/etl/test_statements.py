"""Accounts as firms, vendors and analysts lay them out. All figures here are made up."""

import pytest
from pytest import approx

from tests.support.reading import notes, refusal, summary, workbook
from tests.support.warehouses import built, load_into, one, unbuilt

ROWS = "Item,2023,2024\nRevenue,8,9\n"


def stored(content, **options):
    return summary(content, **{"firm": "A"} | options).replace("A ", "")


@pytest.mark.parametrize(
    ("title", "unit", "currency", "scale"),
    [
        ("(In thousands of U.S. dollars, except per share data)", None, "USD", 1e3),
        ("Amounts in millions of Canadian dollars", None, "CAD", 1e6),
        ("HK$'000", None, "HKD", 1e3),
        ("RMB 10,000", None, "CNY", 1e4),
        ("CNY 100m", None, "CNY", 1e8),
        ("in hundreds of millions of yen", None, "JPY", 1e8),
        ("单位：万元 币种：人民币", None, "CNY", 1e4),
        ("单位：亿元", None, "CNY", 1e8),
        ("金额单位：人民币千元", None, "CNY", 1e3),
        ("（百万美元）", None, "USD", 1e6),
        ("TEUR", None, "EUR", 1e3),
        ("in Mio. €", None, "EUR", 1e6),
        ("₹ in lakhs", None, "INR", 1e5),
        ("Rs. crore", "INR", "INR", 1e7),
        ("$ in Millions", "CAD", "CAD", 1e6),
        ("Income - CNY (¥) shares in Millions ¥ in Thousands", None, "CNY", 1e3),
        ("All figures in billions", "KRW", "KRW", 1e9),
        ("In thousands", "EUR thousand", "EUR", 1e3),
        ("KZT million", None, "KZT", 1e6),
        ("In millones", "MXN million", "MXN", 1e6),
    ],
)
def test_a_titles_unit_is_read_whole(title, unit, currency, scale):
    expected = f"revenue {currency}: 2023={8 * scale:.10g} 2024={9 * scale:.10g}"
    assert stored(f'"{title}"\n{ROWS}', unit=unit) == expected


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (f"In myriads of yuan\n{ROWS}", None),
        (f"In millones\n{ROWS}", "MXN"),
        (f"Rupees in thousands\n{ROWS}", None),
        (f"In thousands of Singapore or US dollars and euros\n{ROWS}", None),
        (f"In thousands\n{ROWS}", "USD million"),
        ("In thousands of USD\n" + ROWS.replace("Revenue", "Revenue (USD)"), None),
        (ROWS.replace("Revenue", "Revenue (USD/share)"), "USD"),
        (ROWS.replace("Revenue", "Revenue (arab)"), None),
        (f"USD million in constant 2020 prices\n{ROWS}", None),
    ],
)
def test_words_that_could_change_the_amounts_are_asked_about(text, unit):
    assert refusal(text, firm="A", unit=unit).startswith("table.csv, line")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            ',"Three Months Ended June 30,",,"Six Months Ended June '
            '30,",\n,2024,2023,2024,2023\nRevenue,5,4,9,7',
            "2023H1=7 2023Q2=4 2024H1=9 2024Q2=5",
        ),
        (
            ',3 Months Ended,9 Months Ended\n,"Sep. 30, 2024","Sep. 30, 2024"\nRevenue,5,14',
            "2024Q3=5",
        ),
        ("Years ended March 31\n,2024,2023\nRevenue,5,4", "2023=4 2024=5"),
        ("Six months ended June 30\n,2024,2023\nRevenue,5,4", "2023H1=4 2024H1=5"),
        (",2023,,2024,\n,Q3,Q4,Q1,Q2\nRevenue,5,4,6,7", "2023Q3=5 2023Q4=4 2024Q1=6 2024Q2=7"),
        (",Q4,Q1\n,2023,2024\nRevenue,5,4", "2023Q4=5 2024Q1=4"),
        (",3M24,6M24,9M24\nRevenue,5,11,18", "2024Q1=5 2024Q2=6 2024Q3=7"),
        (",Q1 2024,Q2 2024,Q3 2024\nRevenue,5,6,7", "2024Q1=5 2024Q2=6 2024Q3=7"),
        ("Year to date\n,2024Q1,2024Q2\nRevenue,5,11", "2024Q1=5 2024Q2=6"),
        (",2023,2024,LTM Sep-25,2025F,2026 Budget\nRevenue,5,6,7,8,9", "2023=5 2024=6"),
        (",Actual,,Forecast\n,2023,2024,2025\nRevenue,5,6,7", "2023=5 2024=6"),
        (",2023,2024,2025\n,Actual,Actual,Estimate\nRevenue,5,6,7", "2023=5 2024=6"),
        (",2023 (restated),2024*,Change\nRevenue,5,6,20%", "2023=5 2024=6"),
        (",Note,2024,2023\nRevenue,4,6,5", "2023=5 2024=6"),
        (",2024\nRevenue,6", "2024=6"),
        ("Year,Revenue,Comment\n2023A,5,good\n2024A,6,\n2025E,7,", "2023=5 2024=6"),
        (",2023,2024\nProduct sales,1,2\nSales,3,4\nTotal revenues,5,6", "2023=5 2024=6"),
        (",2023,2024\nRevenue,5,6\nRevenue (% change),9,20", "2023=5 2024=6"),
        (
            "项目,2024年一季报,2024年中报,2024年三季报\n营业收入,5,11,18",
            "2024Q1=5 2024Q2=6 2024Q3=7",
        ),
        (
            "项目,2024-06-30,2024-03-31\n一、营业总收入,12,6\n其中：营业收入,11,5",
            "2024Q1=5 2024Q2=6",
        ),
        ("项目,2024年第一季度,2024年第二季度\n营业收入,5,6", "2024Q1=5 2024Q2=6"),
    ],
)
def test_periods_and_lines_are_what_they_are(text, expected):
    assert stored(text, unit="USD") == f"revenue USD: {expected}"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (",2023Q3,2023Q4,2024Q1\nRevenue,31,42,11", {}, "2023=42 2023Q1-Q3=31 2023Q4=11 2024Q1=11"),
        (",2023-06-30,2023-12-31\nRevenue,5,11", {}, "2023=11 2023H1=5"),
        (
            ",2023-06-30,2023-09-30,2023-12-31,2024-03-31\nRevenue,5,11,18,26",
            {"year_end": 3},
            "2023Q2=5 2023Q3=6 2023Q4=7 2024=26 2024Q1=8",
        ),
    ],
)
def test_running_totals_are_asked_about_and_then_separated(text, options, expected):
    assert "--year-to-date" in refusal(text, firm="A", unit="USD", **options)
    assert stored(text, unit="USD", year_to_date=True, **options) == f"revenue USD: {expected}"
    assert stored(text, unit="USD", year_to_date=False).count("=") == text.partition("\n")[0].count(
        ","
    )


def test_a_convenience_translation_is_left_out():
    text = '"Operations ¥ in Thousands, $ in Thousands",12 Months Ended,,\n'
    text += ',"Dec. 31, 2024 CNY (¥)","Dec. 31, 2024 USD ($)","Dec. 31, 2023 CNY (¥)"'
    text += "\nRevenues,70,10,60"
    assert stored(text) == "revenue CNY: 2023=60000 2024=70000"
    assert stored("In thousands\n,2023,2024,2024\n,RMB,RMB,US$\nRevenues,60,70,10") == stored(text)


@pytest.mark.parametrize("header", ["", ",2023,2024\n"])
def test_stacked_statements_each_give_their_own_lines(header):
    text = "USD million\n,2023,2024\nIncome statement\nRevenue,8,9\nDepreciation,1,1\n"
    text += f"Raw materials,5,5\nBalance sheet\n{header}Inventories,3,4\nDepreciation,7,9\n"
    text += f"Cash flow\n{header}Depreciation,2,2\nInventories,1,1\n"
    assert stored(text).replace("000000", "") == (
        "depreciation USD: 2023=2 2024=2; inventory USD: 2023=3 2024=4; revenue USD: 2023=8 2024=9"
    )


def test_a_cash_flow_statement_is_known_by_its_rows_or_its_tab():
    rows = [["USD", 2023, 2024], ["Depreciation", 2, 2], ["Inventories", 1, 1]]
    untitled = workbook(Sheet1=[*rows, ["Net cash from operating activities", 5, 6]])
    assert stored(untitled) == stored(workbook(CashFlow=rows)) == "depreciation USD: 2023=2 2024=2"


def test_a_loss_with_no_sign_is_not_taken_for_a_profit():
    text = ROWS + "Loss from operations,(2),3\n"
    assert stored(text, unit="USD").startswith("operating_income USD: 2023=-2; revenue")
    assert "sign is not clear" in notes(text, firm="A", unit="USD")


def test_yfinance_loads_in_both_spellings():
    spaced = (
        ",2023-12-31,2022-12-31\nNormalized EBITDA,1,1\nCost Of Revenue,7,6\nTotal Revenue,9,8\n"
    )
    expected = "cogs USD: 2022=6 2023=7; revenue USD: 2022=8 2023=9"
    assert stored(spaced, unit="USD") == stored(spaced.replace(" ", ""), unit="USD") == expected


def test_a_filings_workbook_gives_the_whole_firms_statements_alone():
    ends = ["", "Dec. 31, 2023", "Dec. 31, 2022"]
    operations = [["Statements of Operations - USD ($) $ in Thousands", "12 Months Ended"], ends]
    filing = workbook(
        Cover=[["Cover page", "12 Months Ended"], ["Entity Registrant Name", "Alder Inc"]],
        Operations=[*operations, ["Revenue", 9, 8], ["Product"], ["Revenue", 5, 4]],
        Segments=[["Segments (Details) - USD ($)", *ends[1:]], ["Revenue", 2, 1]],
    )
    assert summary(filing) == "Alder Inc revenue USD: 2022=8000 2023=9000"


def eastmoney(columns, *rows):
    lines = [f"002459.SZ,2459,晶某,{day} 00:00:00,CNY,{values}" for day, values in rows]
    return "\n".join(
        [f"SECUCODE,SECURITY_CODE,SECURITY_NAME_ABBR,REPORT_DATE,CURRENCY,{columns}", *lines]
    )


NETEASE = """报告日期,2024-12-31,2024-06-30,2023-12-31,
营业总收入(万元),90500,40000,80000,
营业收入(万元),90000,40000,80000,
营业总成本(万元),85000,39000,77000,
营业成本(万元),70000,30000,60000,
销售费用(万元),1000,500,900,
管理费用(万元),2000,900,1800,
研发费用(万元),3000,1400,2800,
存货(万元),9000,9500,9000,
 固定资产折旧、油气资产折耗、生产性物资折旧(万元),5000,2400,4000,
 存货的减少(万元),0,-500,300,
"""
TYPED = """单位：亿元
项目,2023年,2024年
营业收入,8,9
减：营业成本,6,7
销售费用,0.09,0.1
管理费用,0.18,0.2
研发费用,0.28,0.3
折旧,0.4,0.5
存货,0.9,0.9
"""
EASTMONEY = [
    eastmoney(
        "OPERATE_INCOME,TOTAL_OPERATE_COST,OPERATE_COST,SALE_EXPENSE,MANAGE_EXPENSE,RESEARCH_EXPENSE",
        ("2024-12-31", "9e8,8.5e8,7e8,1e7,2e7,3e7"),
        ("2024-09-30", "6e8,5.5e8,5e8,8e6,1.5e7,2e7"),
    ),
    eastmoney("INVENTORY", ("2024-12-31", 9e7), ("2024-09-30", 8e7), ("2023-12-31", 9e7)),
    eastmoney("FA_IR_DEPR,INVENTORY_REDUCE", ("2024-12-31", "5e7,3"), ("2024-06-30", "2e7,4")),
]


@pytest.mark.parametrize(
    ("files", "options"),
    [
        (EASTMONEY, {}),
        ([NETEASE.encode("gb18030")], {"name": "lrb002459.csv"}),
        ([TYPED], {"firm": "002459"}),
        ([TYPED.encode("gb18030")], {"firm": "002459"}),
    ],
    ids=["Eastmoney", "NetEase", "typed", "typed in GB18030"],
)
def test_a_chinese_maker_needs_only_its_downloads_and_a_row_of_shipments(files, options):
    connection = unbuilt(bundled=True)
    for content in files:
        load_into(connection, content, **options)
    load_into(connection, "项目,2024年\n组件出货量（GW）,1\n", firm="002459")
    row = one(built(connection), "mart.firm_costs", firm="002459", period="2024")
    yuan = one(connection, "mart.exchange_rates", currency="CNY", period="2024").usd_per_unit
    found = row.asp_usd_per_w, row.core_cost_usd_per_w, row.period_cost_usd_per_w
    assert found == approx((0.9 * yuan, 0.65 * yuan, 0.06 * yuan))
