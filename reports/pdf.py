"""The PDF, printed from the same HTML as the web page."""

from pathlib import Path


def write_pdf(html: str, path: Path) -> bool:
    """False where plutoprint is missing: it has no wheel for some platforms."""
    try:
        import plutoprint
    except ImportError:
        return False
    book = plutoprint.Book(plutoprint.PAGE_SIZE_A4)
    book.load_html(html, base_url="file:///report.html")  # Links within the page need a base.
    book.write_to_pdf(str(path))
    return True
