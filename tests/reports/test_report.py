import re
import sys

import pytest

import pvcost
from tests.support.files import accounts, firm_csv, write
from tests.support.report_text import html, pdf_pages, sections


def test_the_html_fetches_nothing(bundled_home):
    page = html(bundled_home)
    assert page.count("<svg") >= 4
    assert not re.search(r"\bsrc=|@import|url\((?!#)|<link(?! rel=\"icon\" href=\"data:)", page)


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", "$\\frac{ =1+1 {{7*7}}$"])
@pytest.mark.unread("datasets")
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
    assert name in " ".join(pdf_pages(home))


@pytest.mark.unread("datasets")
def test_without_a_pdf_renderer_the_html_still_comes_out(home, monkeypatch):
    monkeypatch.setitem(sys.modules, "plutoprint", None)
    report = pvcost.run(home, force=True).report
    assert report.pdf is None
    assert "six makers" in report.html.read_text(encoding="utf-8")


def test_the_contents_give_each_sections_page_and_no_heading_ends_a_page(bundled_home):
    pages = pdf_pages(bundled_home)
    entries = re.findall(
        r"([A-Z][a-z]\D+?) ?(?:\. ?){3,}(\d+)", re.sub("Contents|Appendix", "", pages[1])
    )
    assert len(entries) == len([name for name in sections(html(bundled_home)) if "-" not in name])
    for title, number in entries:
        after = pages[int(number) - 1].rpartition(". . .")[2].partition(title)
        assert after[1], title
        assert len(after[2]) > 300, title
    assert all(f"{number} of {len(pages)}" in page for number, page in enumerate(pages, start=1))


@pytest.mark.unread("datasets")
def test_sections_title_and_templates_can_be_changed(home):
    title = 'Q4 "outlook" </style> & more'
    write(home, "pvcost.toml", f"[report]\ntitle = '{title}'\nsections = ['forecast', 'caveats']")
    (home / "templates/sections").mkdir(parents=True)
    write(
        home / "templates/sections", "caveats.html", "<p>{{ data.sample.firms }} firms, sadly.</p>"
    )
    page = '{% extends "pvcost/report.html" %}{% block footer %}For the board{% endblock %}'
    write(home / "templates", "report.html", page)
    report = pvcost.run(home).report
    assert [finding.question for finding in report.findings] == ["What will modules cost?"]
    pages = pdf_pages(home)
    assert all(title in page for page in pages)
    assert "7 firms, sadly." in " ".join(pages)
    assert "Forecasts by deployment scenario" in pages[-1]
    assert "For the board" in pages[-1]
    assert "makers compare" not in html(home)

    write(home / "templates/sections", "caveats.html", "\n{{ nothing.here }}")
    with pytest.raises(pvcost.PvcostError, match=r"caveats.html, line 2: 'nothing' is undefined"):
        pvcost.run(home)
