"""What a report says."""

from pypdf import PdfReader


def pdf_pages(home):
    pages = PdfReader(home / "reports/latest/report.pdf").pages
    return [" ".join(page.extract_text().split()) for page in pages]


def html(home):
    return (home / "reports/latest/report.html").read_text(encoding="utf-8")
