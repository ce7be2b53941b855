"""An open PDF. pypdfium2 gives the text of every page, and pdfplumber the rows of a few."""

import logging
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path

import pdfplumber
import pypdfium2
from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

from etl.errors import InputError
from etl.files import limits
from etl.readers.filings.pages.layout import rows_of
from etl.readers.filings.pages.rows import Row, mended, plain
from warehouse.files.pdfium import open_pdf

DAMAGED = "This PDF is cut off or damaged. Download it again."
MOST_CANDIDATES = 12
"""How many pages that mention a table are laid out in the search for it."""
PAGES_A_MESSAGE = 100


class Document:
    """The pages of a PDF, numbered from 1. A page is laid out when it is first asked for."""

    def __init__(self, texts: Sequence[str], lay_out: Callable[[int], list[Row]]) -> None:
        self.texts = texts
        self.plain_texts = [plain(text) for text in texts]
        self._lay_out = lay_out
        self.laid_out: dict[int, list[Row]] = {}

    def rows(self, first: int, last: int) -> list[Row]:
        pages = range(max(first, 1), min(last, len(self.texts)) + 1)
        for page in pages:
            if page not in self.laid_out:
                self.laid_out[page] = self._lay_out(page)
        return mended(row for page in pages for row in self.laid_out[page])

    def pages_with(self, mention: re.Pattern[str], within: range | None = None) -> list[int]:
        """List the first pages on which a pattern starts. It may end on the next page."""
        pages = within if within is not None else range(1, len(self.texts) + 1)
        found = (page for page in pages if self._starts_on(page, mention))
        return list(islice(found, MOST_CANDIDATES))

    def _starts_on(self, page: int, mention: re.Pattern[str]) -> bool:
        found = mention.search("".join(self.plain_texts[page - 1 : page + 1]))
        return found is not None and found.start() < len(self.plain_texts[page - 1])

    def sections(
        self, title: re.Pattern[str], pages: Sequence[int], more_pages: int
    ) -> Iterator[list[Row]]:
        """Yield the rows from each title on these pages to the end of some more pages."""
        for page in pages:
            if any(row.is_titled(title) for row in self.rows(page, page)):
                rows = self.rows(page, page + more_pages)
                for at, row in enumerate(rows):
                    if row.page == page and row.is_titled(title):
                        yield rows[at:]


@contextmanager
def open_document(path: Path, progress: Callable[[str], None]) -> Iterator[Document]:
    """Open a PDF, or refuse one that is too large, locked or damaged."""
    _require_whole(path)
    texts = _page_texts(path, progress)
    # pdfminer warns of each harmless flaw in a font or a colour.
    logging.getLogger("pdfminer").setLevel(logging.ERROR)
    try:
        with path.open("rb") as stream:
            pages = pdfplumber.open(stream).pages
            if len(pages) != len(texts):
                raise InputError(path.name, None, DAMAGED)

            def lay_out(number: int) -> list[Row]:
                with closing(pages[number - 1]) as page:
                    return rows_of(page)

            yield Document(texts, lay_out)
    except (PdfminerException, MalformedPDFException) as error:
        raise InputError(path.name, None, DAMAGED) from error


def _require_within(path: Path, amount: int, limit: int, what: str) -> None:
    if amount > limit:
        problem = (
            f"It is over the limit of {limit:,} {what} for a PDF. "
            "Load one report at a time, as its firm published it."
        )
        raise InputError(path.name, None, problem)


def _require_whole(path: Path) -> None:
    """Look for the end marker, since PDFium would rebuild a cut-off file from what is left."""
    size = path.stat().st_size
    _require_within(path, size, limits.PDF_BYTES, "bytes")
    with path.open("rb") as stream:
        stream.seek(-min(size, 4096), os.SEEK_END)
        if b"%%EOF" not in stream.read():
            raise InputError(path.name, None, DAMAGED)


def _page_texts(path: Path, progress: Callable[[str], None]) -> list[str]:
    try:
        with open_pdf(path) as pdf:
            _require_within(path, len(pdf), limits.PDF_PAGES, "pages")
            texts = []
            for index in range(len(pdf)):
                if index % PAGES_A_MESSAGE == 0:
                    progress(f"Searching from page {index + 1} of {len(pdf)}")
                with closing(pdf[index]) as page, closing(page.get_textpage()) as text:
                    texts.append(text.get_text_range())
            return texts
    except pypdfium2.PdfiumError as error:
        locks = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
        locked = "This PDF is locked with a password. Load the exchange's copy, which has none."
        raise InputError(path.name, None, locked if error.err_code in locks else DAMAGED) from error
