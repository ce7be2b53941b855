"""Opening a PDF with PDFium, which would crash the process if two threads used it at once."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import pypdfium2

_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def open_pdf(path: Path) -> Iterator[pypdfium2.PdfDocument]:
    with _ONE_AT_A_TIME, closing(pypdfium2.PdfDocument(path)) as pdf:
        yield pdf


def pages_of_anchors(pdf: pypdfium2.PdfDocument) -> dict[str, int]:
    """Give the page, counted from 1, of each place that a link within the PDF can name."""
    pages, pdfium = {}, pypdfium2.raw
    for index in range(pdfium.FPDF_CountNamedDests(pdf)):
        size = ctypes.c_long()
        pdfium.FPDF_GetNamedDest(pdf, index, None, size)  # With no buffer, it only sets the size.
        name = ctypes.create_string_buffer(size.value)
        place = pdfium.FPDF_GetNamedDest(pdf, index, name, size)
        if (page := pdfium.FPDFDest_GetDestPageIndex(pdf, place)) >= 0:
            pages[name.raw.decode("utf-16-le").rstrip("\0")] = page + 1
    return pages
