import re
import sys

import pytest
from pypdf import PdfReader

import pvcost
from tests.support.files import accounts, firm_csv, write
from tests.support.warehouses import one


def pdf_pages(home):
    pages = PdfReader(home / "reports/latest/report.pdf").pages
    return [" ".join(page.extract_text().split()) for page in pages]


def html(home):
    return (home / "reports/latest/report.html").read_text(encoding="utf-8")


def test_page_one_gives_the_answers_with_date_and_sample(bundled_home, bundled):
    row = one(bundled, "mart.asp_vs_esp", period="2024")
    page = pdf_pages(bundled_home)[0]
    assert f"In 2024, modules sold for {row.asp_usd_per_w:.3f} USD/W" in page
    assert "one firm" in page
    assert "23.4%" in page
    assert "2035" in page


def test_the_html_fetches_nothing(bundled_home):
    page = html(bundled_home)
    assert page.count("<svg") >= 4
    assert not re.search(r"\bsrc=|@import|url\((?!#)|<link(?! rel=\"icon\" href=\"data:)", page)


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", "$\\frac{ =1+1 {{7*7}}$"])
def test_a_firms_name_stays_text(home, name):
    books = {"revenue": 130, "cogs": 100, "rd": 5, "sga": 9, "depreciation": 8, "inventory": 20}
    lines = [
        line
        for year in (2024, 2025)
        for line in accounts(name, year, **books, shipments_module=1000)
    ]
    write(home / "inbox", "simulated.csv", firm_csv(*lines))
    pvcost.run(home)
    assert "<script>alert" not in html(home)
    assert name in pdf_pages(home)[0]


def test_without_a_pdf_renderer_the_html_still_comes_out(home, monkeypatch):
    monkeypatch.setitem(sys.modules, "plutoprint", None)
    write(home, "pvcost.toml", "esp.tax_rate = 0.2")
    report = pvcost.run(home).report
    assert report.pdf is None
    assert "one firm" in report.html.read_text(encoding="utf-8")
