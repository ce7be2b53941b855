"""Real reports of other industries, against their model-labelled values."""

import csv
import random
from dataclasses import replace
from functools import cache

import pytest

from etl.errors import InputError
from etl.readers.filings.pages.document import Document, open_document
from etl.readers.filings.reading import read_document, read_filing
from tests.support.files import sample

pytestmark = pytest.mark.xdist_group(__name__)

REPORTS = [
    *("688276_2024", "688276_2025Q1", "688276_2025H1", "688276_2025Q3"),
    *("603339_2019", "002821_2025H1", "301080_2022", "300329_2025Q3"),
]


@cache
def read_once(name):
    """Give a report's filing, its pages' text, and the rows of the pages that were laid out."""
    with open_document(sample(f"filings/{name}.pdf"), print) as document:
        return read_document(document, name), document.texts, document.laid_out


@pytest.mark.parametrize("name", REPORTS)
def test_values_and_pages_are_the_true_ones(name):
    with sample("filings/truth.csv").open(encoding="utf-8") as lines:
        truth = [row for row in csv.DictReader(lines) if row["file"] == f"{name}.pdf"]
    filing, *_ = read_once(name)
    unlabelled = ("inventory_wip", "inventory_finished")
    assert {
        each.item: (each.yuan, each.months, each.page)
        for each in filing.figures
        if each.year == filing.year and each.item not in unlabelled
    } == {
        row["item"]: (float(row["value_cny"]), int(row["months"]), int(row["pdf_page"]))
        for row in truth
    }
    assert filing.stock_code == truth[0]["stock_code"]
    assert f"{filing.year}-{filing.months:02}" == truth[0]["period_end"][:7]
    assert filing.left_out == ()


def test_the_summary_is_refused():
    with pytest.raises(InputError, match="Load the full report"):
        read_filing(sample("filings/688276_2024_summary.pdf"))


def figures_of(name, year):
    return {each.item: each.yuan for each in read_once(name)[0].figures if each.year == year}


def test_reports_of_one_firm_agree_with_each_other():
    closing, opening = figures_of("688276_2024", 2024), figures_of("688276_2025H1", 2024)
    stock = [item for item in closing if item.startswith("inventory")]
    assert len(stock) == 5
    assert [opening[item] for item in stock] == [closing[item] for item in stock]
    half, nine = (figures_of(name, 2025)["revenue"] for name in ("688276_2025H1", "688276_2025Q3"))
    quarter = read_once("688276_2025Q3")[0].third_quarter_revenue
    assert quarter.yuan == pytest.approx(nine - half, abs=0.005)


def test_a_reversal_of_write_downs_is_negative():
    assert figures_of("688276_2025H1", 2024)["writedown_outside_cogs"] < 0


@pytest.mark.parametrize(
    ("name", "products", "product_page", "volumes", "volume_page"),
    [("688276_2024", 3, 34, 3, 35), ("603339_2019", 2, 12, 2, 12), ("301080_2022", 8, 21, 2, 21)],
)
def test_products_and_volumes_are_found(name, products, product_page, volumes, volume_page):
    filing, *_ = read_once(name)
    assert (len(filing.products), filing.products[0].page) == (products, product_page)
    assert (len(filing.volumes), filing.volumes[0].page) == (volumes, volume_page)
    total = sum(each.revenue for each in filing.products if each.year == filing.year)
    assert total == pytest.approx(figures_of(name, filing.year)["revenue"], rel=0.04)


def with_a_digit_changed(row, index, chance):
    text = row.cells[index].printed
    at = chance.choice([at for at, char in enumerate(text) if char.isdigit()])
    digit = chance.choice([each for each in "0123456789" if each != text[at]])
    cell = replace(row.cells[index], printed=text[:at] + digit + text[at + 1 :])
    return replace(row, cells=(*row.cells[:index], cell, *row.cells[index + 1 :]))


@pytest.mark.parametrize("name", ["688276_2025Q3", "002821_2025H1", "603339_2019"])
def test_a_changed_digit_in_a_stored_figure_loses_it_and_never_makes_it_wrong(name):
    filing, texts, pages = read_once(name)
    document, chance = Document(texts, lay_out=None), random.Random(21)
    for figure in filing.figures:
        rows = pages[figure.page]
        places = [
            (at, index)
            for at, row in enumerate(rows)
            for index, cell in enumerate(row.cells)
            if cell.amount and abs(float(cell.amount.value)) == abs(figure.yuan)
        ]
        lost = set()
        for at, index in places:
            changed = [*rows[:at], with_a_digit_changed(rows[at], index, chance), *rows[at + 1 :]]
            document.laid_out = pages | {figure.page: changed}
            figures = set(read_document(document, name).figures)
            assert figures <= set(filing.figures)
            lost |= set(filing.figures) - figures
        assert figure in lost
