"""The PDF, printed from the same HTML as the web page, and checked before anyone gets it."""

import re
from html import unescape
from pathlib import Path

from reports.fonts import font_faces, uncovered
from warehouse.files.cache import Cache
from warehouse.files.pdfium import open_pdf, pages_of_anchors

_PAGE_NUMBERS = ("page numbers", "latest")
_FEWEST_LETTERS_A_PAGE = 200
_FOR_PHONES = re.compile(r'<div class="chart phone".*?</div>', re.S)
_NOT_PRINTED = re.compile(r"<(script|style|title)\b.*?</\1>|<[^>]*>", re.S)


def write_pdf(html: str, path: Path, cache: Cache | None = None) -> list[str]:
    """Return any warnings. A PDF that is unfit to read is not left at `path`."""
    try:
        import plutoprint
    except ImportError:
        return ["No PDF was written: plutoprint is not installed. Print the HTML from a browser."]

    html = _FOR_PHONES.sub("", html).replace("<details>", "<details open>")

    def print_with(style: str) -> None:
        book = plutoprint.Book(plutoprint.PAGE_SIZE_A4)
        # Links within the page need a base.
        book.load_html(html, user_style=font_faces() + style, base_url="file:///report.html")
        book.write_to_pdf(str(path))

    # plutoprint has no target-counter(), so a first printing shows where each section falls. If
    # that is where it fell in the last report, one printing is enough.
    expected = (cache and cache.get(*_PAGE_NUMBERS)) or ""
    try:
        print_with(expected)
        if (found := _page_numbers(path)) != expected:
            print_with(found)
            if cache:
                cache.put(*_PAGE_NUMBERS, found, keep=1)
    except plutoprint.Error as error:
        raise OSError(f"{path.name} could not be written: {error}") from None
    text = unescape(_NOT_PRINTED.sub("", html))
    if fault := _fault(path, len("".join(text.split()))):
        path.unlink()
        return [f"No PDF was published: {fault}. Print the HTML from a browser."]
    if lacking := uncovered(text):
        return [
            f"No font here has {lacking[:20]}, so the PDF lacks them. Install one, such as Noto "
            "Sans CJK."
        ]
    return []


def _page_numbers(path: Path) -> str:
    with open_pdf(path) as pdf:
        return "".join(
            f'nav a[href="#{name}"]::after {{ content: leader(" .") " {page}" }}'
            f'.more a[href="#{name}"]::after {{ content: " (page {page})" }}'
            for name, page in pages_of_anchors(pdf).items()
        )


def _fault(path: Path, letters: int) -> str | None:
    with open_pdf(path) as pdf:
        if len(pdf) > 3 + letters / _FEWEST_LETTERS_A_PAGE:
            return f"it ran to {len(pdf)} pages, far more than its text fills"
        if not pdf[0].get_textpage().count_chars():
            return "its first page has no text"
    return None
