import os
import subprocess
import sys

import pytest
from pypdf import PdfReader

from reports.pdf import write_pdf
from tests.support.report_text import pdf_pages
from warehouse.files.cache import Cache

pytest.importorskip("plutoprint")

PRINT = """
import sys, pathlib, reports.pdf
page, pdf = map(pathlib.Path, sys.argv[1:])
assert reports.pdf.write_pdf(page.read_text(encoding="utf-8"), pdf) == []
"""


def test_a_machine_with_no_fonts_prints_the_same_pages(bundled_home, tmp_path):
    (none := tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    command = [sys.executable, "-c", PRINT, bundled_home / "reports/latest/report.html"]
    subprocess.run(
        [*command, tmp_path / "a.pdf"], env=os.environ | {"FONTCONFIG_FILE": none}, check=True
    )
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "a.pdf").pages]
    assert pages == [" ".join(page.split()) for page in pdf_pages(bundled_home)]


@pytest.mark.parametrize(
    ("body", "fault"),
    [("<p style='break-after: page'>a</p>" * 9, "far more than"), ("<hr>", "has no text")],
)
def test_a_pdf_that_is_unfit_to_read_is_not_kept(tmp_path, body, fault):
    (warning,) = write_pdf(body, tmp_path / "a.pdf")
    assert fault in warning
    assert not (tmp_path / "a.pdf").exists()


@pytest.mark.parametrize("family", ["Source Sans 3", "Source Sans Pro"])
def test_the_bundled_typeface_is_embedded_under_either_name(tmp_path, family):
    body = f"<p style='font-family: \"{family}\"'>a <b>b</b> <i>c</i></p>"
    assert write_pdf(body, tmp_path / "a.pdf") == []
    fonts = PdfReader(tmp_path / "a.pdf").pages[0]["/Resources"]["/Font"].values()
    assert {font["/BaseFont"].partition("+")[2] for font in fonts} == {
        f"SourceSans3-{face}" for face in ("Regular", "Bold", "It")
    }


def test_the_last_reports_page_numbers_save_a_printing_only_while_they_hold(tmp_path, monkeypatch):
    import plutoprint

    books, real = [], plutoprint.Book
    monkeypatch.setattr(plutoprint, "Book", lambda size: books.append(size) or real(size))

    def printed(pages_before):
        filler = "<p style='break-after: page'>filler</p>" * pages_before
        body = f'<p class="more"><a href="#end">See</a></p>{filler}<h1 id="end">End</h1>'
        books.clear()
        assert write_pdf(body, tmp_path / "a.pdf", Cache(tmp_path / "cache")) == []
        return len(books), PdfReader(tmp_path / "a.pdf").pages[0].extract_text().split("\n")[0]

    assert printed(1) == (2, "See (page 2)")
    assert printed(1) == (1, "See (page 2)")
    assert printed(2) == (2, "See (page 3)")


def test_letters_that_no_font_has_are_named(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", list)
    (warning,) = write_pdf("<p>隆基 Łódź Ω</p>", tmp_path / "a.pdf")
    assert "No font here has 基隆," in warning
    assert (tmp_path / "a.pdf").exists()
