"""Products, volumes and shipment sentences, in the makers' shapes and with simulated figures."""

from dataclasses import replace

import pytest

from etl.readers.filings.business.sentences import read_shipment_sentences
from etl.readers.filings.pages.document import Document
from etl.readers.filings.reading import read_filing
from tests.support.simulated_reports import (
    Misprint,
    Product,
    Report,
    SolarProduct,
    Table,
    Volume,
    blocks_of,
    write_blocks,
    write_report,
)

WITH_CELLS = Report(
    products=[Product("组件及电池", 8e9, 6.4e9), Product("硅片及硅棒", 1e9, 0.6e9)],
    volumes=[
        Volume("单晶硅片", "MW", 15_000.5, 4_000),
        Volume("单晶组件", "MW", 9_100.25, 9_050.75),
    ],
    solar_products=[
        SolarProduct("硅片", "单晶硅片", 7e8, 2e8, -5, 6),
        SolarProduct("组件", "单晶组件", 4e9, 3e9, -4.5, 10),
    ],
)
YEARS_ACROSS = Report(
    exchange="shenzhen",
    products=[Product("光伏组件", 8e9, 8.3e9, last_revenue=7.5e9)],
    volumes=[
        Volume("光伏组件", "MW", 9_100.25, 9_050.75, 8_200.5, 8_100.25, footnote="1"),
        Volume("光伏电池", "MW", 7_000, 300, 6_000, 500),
    ],
)
ONE_SEGMENT = Report(
    unit="万元",
    products=[Product("光伏产品", 6e9, 5e9), Product("系统解决方案（含电站）", 2e9, 1.5e9)],
    volumes=[Volume("光伏组件", "MW", 7_000, 6_500)],
)
BEFORE_ELIMINATIONS = Report(
    products=[Product("饲料", 4e9, 3e9), Product("太阳能电池、组件及相关业务", 6e9, 5e9)],
    eliminations=1e9,
    volumes=[
        Volume("饲料", "万吨", 60.5, 59.5),
        Volume("组件", "GW", 4.5, 4.25),
        Volume("光伏发电", "亿度", 4.1, 4.2),
    ],
    solar_products=[SolarProduct("电池组件", "晶体硅电池", 2e9, 1e9, 1, 2)],
)


def read(tmp_path, report):
    return read_filing(write_report(tmp_path / "a.pdf", report))


def products_of(filing):
    return {(each.label, each.year): (each.revenue, each.cost) for each in filing.products}


def volumes_of(filing):
    return {(each.label, each.year): (each.unit, each.made, each.sold) for each in filing.volumes}


def test_modules_alone_come_from_the_table_of_sales_at_home_and_abroad(tmp_path):
    filing = read(tmp_path, WITH_CELLS)
    assert products_of(filing) == {
        ("组件及电池", 2026): (8e9, 6.4e9),
        ("硅片及硅棒", 2026): (1e9, 0.6e9),
        ("单晶硅片", 2026): (9e8, 735e6 + 188e6),
        ("单晶组件", 2026): (7e9, 4.18e9 + 2.7e9),
    }
    assert volumes_of(filing)["单晶组件", 2026] == ("MW", 9_100.25, 9_050.75)
    assert filing.left_out == ()


def test_shenzhens_tables_are_merged_and_footnote_digits_dropped(tmp_path):
    filing = read(tmp_path, YEARS_ACROSS)
    assert products_of(filing) == {
        ("光伏组件", 2026): (8e9, 8.3e9),
        ("其他", 2026): (1e9, None),
        ("光伏组件", 2025): (7.5e9, None),
        ("其他", 2025): (0.5e9, None),
    }
    assert volumes_of(filing) == {
        ("光伏组件", 2026): ("MW", 9_100.25, 9_050.75),
        ("光伏组件", 2025): ("MW", 8_200.5, 8_100.25),
        ("光伏电池", 2026): ("MW", 7_000, 300),
        ("光伏电池", 2025): ("MW", 6_000, 500),
    }


def test_labels_stay_as_printed_and_amounts_come_in_yuan(tmp_path):
    filing = read(tmp_path, ONE_SEGMENT)
    assert products_of(filing) == {
        ("光伏产品", 2026): (6e9, 5e9),
        ("系统解决方案（含电站）", 2026): (2e9, 1.5e9),
    }
    assert volumes_of(filing) == {("光伏组件", 2026): ("MW", 7_000, 6_500)}


def test_rows_before_eliminations_may_exceed_revenue_and_each_volume_keeps_its_unit(tmp_path):
    filing = read(tmp_path, BEFORE_ELIMINATIONS)
    assert products_of(filing) == {
        ("饲料", 2026): (4e9, 3e9),
        ("太阳能电池、组件及相关业务", 2026): (6e9, 5e9),
        ("电池组件：晶体硅电池", 2026): (3e9, 1.98e9 + 0.98e9),
    }
    assert [each.unit for each in filing.volumes] == ["万吨", "GW", "亿度"]
    assert volumes_of(filing)["组件", 2026] == ("GW", 4.5, 4.25)


@pytest.mark.parametrize(
    ("report", "misprint", "label", "reason"),
    [
        (WITH_CELLS, ("margins", "组件及电池", 2, "6,500,000,000.00"), "组件及电池", "margin of"),
        (WITH_CELLS, ("solar", "单晶组件", 3, "310,000.00"), "单晶组件", "sum of its regions"),
        (WITH_CELLS, ("solar", "单晶组件", 2, "4,000,000.00"), "单晶组件", "out of proportion"),
        (WITH_CELLS, ("solar", "单晶组件", 4, "/"), "单晶组件", "margin of"),
        (BEFORE_ELIMINATIONS, ("margins", "饲料", 1, "4,000,000,001.00"), "饲料", "does not sum"),
        (YEARS_ACROSS, ("shares", "其他", 1, "1,000,000,001.00"), "其他", "sum to revenue"),
    ],
)
def test_a_product_table_that_fails_is_left_out(tmp_path, report, misprint, label, reason):
    filing = read(tmp_path, replace(report, misprints=[Misprint(*misprint)]))
    assert (label, 2026) not in products_of(filing)
    [sentence] = filing.left_out
    assert reason in sentence
    assert " on page " in sentence


def test_products_in_a_false_unit_are_left_out(tmp_path):
    filing = read(tmp_path, Report(products=[Product("光伏组件", 8e8, 7e8)]))
    assert filing.products == ()
    assert "out of proportion" in filing.left_out[0]


@pytest.mark.parametrize(
    ("report", "misprint", "reason"),
    [
        (YEARS_ACROSS, ("volumes", "销售量", 3, "9,150.75"), "the change in 销售量"),
        (YEARS_ACROSS, ("volumes", "生产量", 3, "9,200.251"), "the change in 生产量"),
        (ONE_SEGMENT, ("volumes", "光伏组件", 3, "6,5001"), "footnote"),
        (YEARS_ACROSS, ("volumes", "行业分类", 3, "2024年"), "other years"),
        (ONE_SEGMENT, ("volumes", "光伏组件", 3, "6,50"), "no volume"),
        (ONE_SEGMENT, ("volumes", "光伏组件", 1, ""), "no unit"),
    ],
)
def test_a_volume_table_that_fails_is_left_out(tmp_path, report, misprint, reason):
    filing = read(tmp_path, replace(report, misprints=[Misprint(*misprint)]))
    assert filing.volumes == ()
    assert reason in filing.left_out[0]


@pytest.mark.parametrize(("printed", "made"), [("9,100.251", 9_100.25), ("9,1002", 9_100)])
def test_a_footnotes_digit_at_full_size_is_dropped_where_the_change_proves_it(
    tmp_path, printed, made
):
    report = replace(YEARS_ACROSS, misprints=[Misprint("volumes", "生产量", 3, printed)])
    assert volumes_of(read(tmp_path, report))["光伏组件", 2026] == ("MW", made, 9_050.75)


def test_a_volume_with_no_earlier_year_is_left_out_alone(tmp_path):
    report = replace(YEARS_ACROSS, misprints=[Misprint("volumes", "光伏电池", 4, "")])
    filing = read(tmp_path, report)
    assert volumes_of(filing)["光伏电池", 2026] == ("MW", 7_000, None)
    assert "no figure of last year" in filing.left_out[0]


@pytest.mark.parametrize(("cost", "count"), [("6,000,000,000.00", 2), ("6,000,000,001.00", 0)])
def test_a_half_years_revenue_note_counts_if_it_sums_to_the_statement(tmp_path, cost, count):
    rows = [
        ["合同分类", "营业收入", "营业成本"],
        ["商品类型", "", ""],
        ["组件", "7,500,000,000.00", cost],
        ["硅片", "1,500,000,000.00", "1,000,000,000.00"],
        ["按经营地区分类", "", ""],
        ["境内", "9,000,000,000.00", "7,000,000,000.00"],
    ]
    blocks = [*blocks_of(Report(months=6)), "营业收入、营业成本的分解信息", Table("note", rows)]
    filing = read_filing(write_blocks(tmp_path / "a.pdf", blocks))
    assert [each.revenue for each in filing.products] == [7.5e9, 1.5e9][:count]


def test_a_sentence_is_quoted_only_where_there_is_no_table_of_volumes(tmp_path):
    text = "报告期内，公司实现组件出货量12.5GW，同比增长8%。"
    [sentence] = read(tmp_path, Report(months=6, sentence=text)).shipment_sentences
    assert sentence.text.endswith(text)
    assert (sentence.megawatts, sentence.page) == (12_500, 2)
    assert read(tmp_path, replace(ONE_SEGMENT, sentence=text)).shipment_sentences == ()


@pytest.mark.parametrize(
    ("text", "megawatts"),
    [
        ("上半年，公司硅片出货量20GW，组件\n销量 1,234.5 MW。", [1_234.5]),
        ("公司BC组件出货量3GW。报告期内，公司组件出货9吉瓦。", [9_000, 3_000]),
        ("报告期内，公司销售光伏组件7GW。", [7_000]),
        ("截至报告期末，公司组件累计出货量超过200GW。", []),
        ("公司全年组件出货目标为80GW。公司计划组件出货量90GW。", []),
        ("上半年，全球组件出货量300GW。", []),
        ("2025年，公司组件出货量40GW。", []),
        ("报告期内，公司储能组件出货量2GWh。", []),
        ("".join(f"公司组件销量{n}GW。" for n in (1, 1, 2, 3, 4)), [1_000, 2_000, 3_000]),
    ],
)
def test_only_the_firms_own_shipments_in_the_period_are_quoted(text, megawatts):
    sentences = read_shipment_sentences(Document([text], lay_out=None), 2026, range(1, 2))
    assert [each.megawatts for each in sentences] == megawatts
