"""Simulated reports in each form that firms print, and with each proof failing."""

from dataclasses import asdict, replace

import pytest
from reportlab.platypus import PageBreak

from etl.errors import InputError
from etl.readers.filings.reading import read_filing
from tests.support.simulated_reports import (
    Accounts,
    Misprint,
    Report,
    Table,
    blocks_of,
    write_blocks,
    write_report,
)

INCOME = {"revenue", "cogs", "selling", "general_admin", "rd"}
SPLIT = {"inventory_raw", "inventory_wip", "inventory_finished", "inventory_allowance"}
TIED_TO_INCOME = {"writedown_outside_cogs", "depreciation"}


def true_figures(report):
    figures = {}
    for year, accounts in ((report.year, report.this_year), (report.year - 1, report.last_year)):
        for item, yuan in (asdict(accounts) | {"inventory": accounts.inventory}).items():
            is_printed = report.months in (6, 12) or item in {*INCOME, "inventory"}
            is_year_end = item.startswith("inventory") and year < report.year
            if is_printed and yuan is not None and item != "interest_revenue":
                figures[item, year, 12 if is_year_end else report.months] = yuan
    return figures


def figures_of(filing):
    return {(each.item, each.year, each.months): each.yuan for each in filing.figures}


def read(tmp_path, report):
    return read_filing(write_report(tmp_path / "000001_1999.pdf", report))


FORMS = {
    "annual": Report(),
    "half-year in Shenzhen": Report(months=6, exchange="shenzhen", stock_code="002999"),
    "first quarter": Report(months=3),
    "third quarter": Report(months=9),
    "third quarter in Shenzhen": Report(months=9, exchange="shenzhen"),
    "third quarter with four columns": Report(year=2020, months=9, quarter_columns=True),
    "thousands": Report(unit="千元"),
    "ten thousands": Report(unit="万元"),
    "millions": Report(unit="百万元"),
    "key figures in another unit": Report(key_unit="万元"),
    "losses positive": Report(year=2018, losses_positive=True),
    "a reversal": Report(this_year=Accounts(writedown_outside_cogs=-30_000_000)),
    "a reversal among positive losses": Report(
        losses_positive=True, this_year=Accounts(writedown_outside_cogs=-3_000_000)
    ),
    "total revenue differs": Report(this_year=Accounts(interest_revenue=70_000_000)),
    "restated": Report(first_reported_revenue=7_900_000_000),
    "a blank line": Report(this_year=Accounts(rd=None)),
    "auditor's layout": Report(auditors_layout=True, unit="千元"),
    "auditor's layout in a third quarter": Report(auditors_layout=True, months=9),
    "open sides": Report(ruling="open"),
    "no rules": Report(ruling="none"),
    "wrapped numbers": Report(table_width=250),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_figure_of_both_years_is_read(tmp_path, form):
    report = FORMS[form]
    filing = read(tmp_path, report)
    assert figures_of(filing) == true_figures(report)
    assert [each for each in filing.left_out if "by product" not in each] == []
    identity = filing.stock_code, filing.name, filing.year, filing.months
    assert identity == (report.stock_code, report.name, report.year, report.months)


def test_a_third_quarter_gives_its_own_three_months(tmp_path):
    filing = read(tmp_path, Report(months=9, third_quarter_revenue=2_500_000_000))
    assert (filing.third_quarter_revenue.yuan, filing.third_quarter_revenue.page) == (2.5e9, 2)
    assert read(tmp_path, FORMS["third quarter with four columns"]).third_quarter_revenue is None


@pytest.mark.parametrize(
    "line",
    ["股票代码 200999、000999", "H股代码：00999 A股代码：000999", "股票代码 000999.SZ/6999.HK"],
)
def test_the_code_is_that_of_the_a_shares(tmp_path, line):
    assert read(tmp_path, Report(months=3, code_line=line)).stock_code == "000999"


@pytest.mark.parametrize(
    ("misprint", "year", "lost", "reason"),
    [
        (("income", "销售费用", 2), 2026, INCOME | TIED_TO_INCOME, "costs do not sum"),
        (("income", "管理费用", 3), 2025, INCOME | TIED_TO_INCOME, "costs do not sum"),
        (("income", "其中：营业收入", 2), 2026, INCOME | TIED_TO_INCOME, "revenues do not sum"),
        (("key figures", "营业收入", 1), 2026, INCOME | TIED_TO_INCOME, "key figures on page 2"),
        (("key figures", "总资产", 2), 2025, {"inventory", *SPLIT}, "key figures on page 2"),
        (("balance", "存货", 2), 2026, {"inventory", *SPLIT}, "current assets do not sum"),
        (("balance", "非流动资产合计", 2), 2026, {"inventory", *SPLIT}, "its assets do not sum"),
        (("inventory", "原材料", 3), 2026, SPLIT, "its lines do not sum"),
        (("inventory", "合计", 5), 2025, SPLIT, "its lines do not sum"),
        (("inventory", "合计", 3), 2026, SPLIT, "the balance sheet's inventory"),
        (("impairment", "存货", 1), 2026, {"writedown_outside_cogs"}, "its lines do not sum"),
        (("impairment", "合计", 1), 2026, {"writedown_outside_cogs"}, "statement's impairment"),
        (("income", "其他收益", 2), 2026, {"writedown_outside_cogs"}, "operating profit"),
        (("supplement", "折旧", 1), 2026, {"depreciation"}, "operating cash flow"),
        (("income", "净利润", 3), 2025, {"depreciation"}, "net profit"),
    ],
)
def test_a_failed_proof_leaves_out_its_column_and_what_rests_on_it(
    tmp_path, misprint, year, lost, reason
):
    report = Report(misprints=[Misprint(*misprint, "123,456,789.00")])
    filing = read(tmp_path, report)
    kept = {k: v for k, v in true_figures(report).items() if k[1] != year or k[0] not in lost}
    assert figures_of(filing) == kept
    assert reason in filing.left_out[0]
    assert f"The {year} column" in filing.left_out[0]
    assert " on page " in filing.left_out[0]


def test_an_auditors_statement_is_proved_by_operating_profit(tmp_path):
    misprint = Misprint("income", "销售费用", 2, "(1,000.00)")
    filing = read(tmp_path, Report(auditors_layout=True, misprints=[misprint]))
    assert ("selling", 2026, 12) not in figures_of(filing)
    assert "operating profit" in filing.left_out[0]


def test_statements_that_sum_in_a_false_unit_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"No consolidated statement.*disagrees with the key"):
        read(tmp_path, Report(declared_unit="千元"))


def test_a_report_whose_title_has_another_year_than_its_columns_is_refused(tmp_path):
    with pytest.raises(InputError, match="No consolidated statement"):
        read(tmp_path, Report(title="2027年年度报告"))


def table_at(blocks, name):
    return next(at for at, each in enumerate(blocks) if getattr(each, "name", "") == name)


def test_the_parents_statement_never_stands_in_for_the_groups(tmp_path):
    blocks = blocks_of(Report(months=3))
    del blocks[table_at(blocks, "income")]
    filing = read_filing(write_blocks(tmp_path / "a.pdf", blocks))
    assert {each.item for each in filing.figures} == {"inventory"}


def test_a_table_of_adjustments_is_not_the_balance_sheet(tmp_path):
    report = Report(months=3)
    blocks = blocks_of(report)
    at = table_at(blocks, "balance")
    rows = [[row[0], row[3], row[3], "1.00"] for row in blocks[at].rows]
    rows[0] = ["项目", "2025年12月31日", "2026年1月1日", "调整数"]
    blocks[at - 2 : at - 2] = ["合并资产负债表", "单位：元", Table("adjustments", rows)]
    assert figures_of(read_filing(write_blocks(tmp_path / "a.pdf", blocks))) == true_figures(report)


def test_a_third_column_of_opening_balances_is_passed_over(tmp_path):
    report = Report(months=3)
    blocks = blocks_of(report)
    parent = blocks[table_at(blocks, "parent's balance")]
    for row, other in zip(blocks[table_at(blocks, "balance")].rows, parent.rows, strict=True):
        row.append(other[3])
    assert figures_of(read_filing(write_blocks(tmp_path / "a.pdf", blocks))) == true_figures(report)


@pytest.mark.parametrize(("name", "at"), [("inventory", 2), ("supplement", 4)])
def test_a_row_that_a_page_break_cuts_through_is_joined(tmp_path, name, at):
    blocks = blocks_of(Report())
    where = table_at(blocks, name)
    table = blocks[where]
    upper = replace(table, rows=[*table.rows[:at], [cell[:8] for cell in table.rows[at]]])
    lower = Table(name, [[cell[8:] for cell in table.rows[at]], *table.rows[at + 1 :]])
    blocks[where : where + 1] = [upper, PageBreak(), lower]
    filing = read_filing(write_blocks(tmp_path / "a.pdf", blocks))
    assert figures_of(filing) == true_figures(Report())


def test_progress_is_told(tmp_path):
    said = []
    read_filing(write_report(tmp_path / "a.pdf", Report()), said.append)
    assert said[:2] == ["Searching from page 1 of 5", "Reading the statements"]
