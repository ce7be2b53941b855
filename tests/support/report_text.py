"""What a report says."""

import re

from pypdf import PdfReader


def pdf_pages(home):
    pages = PdfReader(home / "reports/latest/report.pdf").pages
    return [" ".join(page.extract_text().split()) for page in pages]


def body_pages(home):
    """The appendix starts a page."""
    pages = pdf_pages(home)
    return pages[: [page.startswith("Appendix") for page in pages].index(True)]


def sections(page):
    """The HTML of each section and each fold of the appendix, after its heading, by its anchor."""
    return dict(
        re.findall(r'<h2 id="(?!appendix)([\w-]+)".*?</h2>(.*?)</(?:section|details)>', page, re.S)
    )


def html(home):
    return (home / "reports/latest/report.html").read_text(encoding="utf-8")
