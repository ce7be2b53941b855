"""The PDF, printed from the same HTML as the web page."""

from pathlib import Path


def write_pdf(html: str, path: Path) -> bool:
    """False where plutoprint is missing: it has no wheel for some platforms."""
    try:
        import plutoprint
    except ImportError:
        return False

    def print_with(style: str) -> None:
        book = plutoprint.Book(plutoprint.PAGE_SIZE_A4)
        # Links within the page need a base.
        book.load_html(html, user_style=style, base_url="file:///report.html")
        book.write_to_pdf(str(path))

    try:
        # plutoprint has no target-counter(), so a first printing shows where each section falls.
        print_with("")
        print_with(_page_numbers(path))
    except plutoprint.Error as error:
        raise OSError(f"{path.name} could not be written: {error}") from None
    return True


def _page_numbers(path: Path) -> str:
    from pypdf import PdfReader

    reader = PdfReader(path)
    return "".join(
        f'nav a[href="#{name}"]::after {{ content: leader(" .") " {page + 1}" }}'
        for name, place in reader.named_destinations.items()
        if (page := reader.get_destination_page_number(place)) is not None
    )
