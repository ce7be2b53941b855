"""The body is short, and the rest stands behind it."""

import re
from typing import get_args

import pytest

import pvcost
from reports.sections import APPENDIX, BODY
from tests.support.files import write
from tests.support.report_text import body_pages, html, pdf_pages, sections
from warehouse.settings.report import SectionName

ANSWER_THEN_CHART = re.compile(r'\s*<p class="finding-line">[^<]{20,}</p>\s*<figure>')
MOST_PAGES = 12


def written_in_the_body(home):
    return {name: text for name, text in sections(html(home)).items() if name in BODY}


def test_the_settings_name_the_body_and_then_the_appendix():
    assert get_args(SectionName) == (*BODY, *APPENDIX)


def test_the_body_is_short_and_each_section_opens_with_its_answer_and_a_chart(bundled_home):
    assert len(body_pages(bundled_home)) <= MOST_PAGES
    body = written_in_the_body(bundled_home)
    assert len(body) >= 10
    assert [name for name, text in body.items() if not ANSWER_THEN_CHART.match(text)] == []


def test_a_second_report_draws_what_moved_and_is_still_short(home, bundled):
    write(home, "pvcost.toml", "esp.cost_of_capital = 0.08")
    pvcost.run(home)
    assert len(body_pages(home)) <= MOST_PAGES
    changes = written_in_the_body(home)["changes"]
    assert ANSWER_THEN_CHART.match(changes)
    query = "select esp_usd_per_w from mart.asp_vs_esp where is_headline"
    move = pvcost.sql(query, home=home).esp_usd_per_w[0] / bundled.sql(query).fetchone()[0] - 1
    assert f"ESP for 2025: {100 * move:.2f} %" in changes


def test_each_link_to_the_appendix_gives_the_page_of_its_fold(bundled_home):
    pages = pdf_pages(bundled_home)
    links = re.findall(r"More in appendix (\d+a) ?\(page (\d+)\)", " ".join(pages))
    assert len(links) == html(bundled_home).count('-more" aria-hidden') > 4
    for label, number in links:
        assert re.search(f"{label} ?More on", pages[int(number) - 1])


@pytest.mark.unread("pdf", "datasets")
def test_sections_keep_their_order_with_the_appendix_last(home):
    write(home, "pvcost.toml", "report.sections = ['sources', 'firms', 'policy', 'this_month']")
    pvcost.run(home)
    assert list(sections(html(home))) == ["firms", "this_month", "firms-more", "sources", "policy"]
