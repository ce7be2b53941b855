"""Whose report a PDF is and for what period, or why it is no report that pvcost reads."""

import re
import unicodedata
from dataclasses import dataclass

from etl.errors import InputError
from etl.readers.filings import words
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import plain

COVER_PAGES = 8
"""A cover may be a picture, so that the title first appears in a running head."""
FRONT_PAGES = 30
HEADING_LENGTH = 200
WANTED = "pvcost reads the annual, half-year and quarterly reports of Shanghai and Shenzhen firms."
FINANCIAL_FIRM = (
    "This is the report of a bank, insurer or broker, whose statements have no cost of sales "
    "or inventory. pvcost reads the reports of manufacturers."
)


@dataclass(frozen=True)
class Identity:
    """A report's firm and period."""

    stock_code: str
    name: str
    year: int
    months: int


def identify(document: Document, file_name: str) -> Identity:
    """Read the firm and the period from the front pages, or refuse the file."""
    if problem := _problem_with_language(document) or _problem_with_kind(document):
        raise InputError(file_name, None, problem)
    title, name, code = _title(document), _name(document), _stock_code(document)
    if name and words.FINANCIAL_NAME.search(plain(name)):
        raise InputError(file_name, None, FINANCIAL_FIRM)
    if not (title and name and code):
        missing = "Shanghai or Shenzhen A-share code" if name else "firm's name"
        raise InputError(file_name, None, f"Its front pages give no {missing}. {WANTED}")
    year = int(title["year"].translate(words.DIGITS))
    return Identity(code, name, year, words.MONTHS[title["period"].lstrip("第")[0]])


def has_financial_statements(document: Document) -> bool:
    """Say whether the statements take the form for banks, whatever the firm is called."""
    is_industrial = document.pages_with(words.CURRENT_ASSETS)
    return not is_industrial and bool(document.pages_with(words.FINANCIAL_STATEMENT))


def _problem_with_language(document: Document) -> str | None:
    with_text = sum(len(text) > 20 for text in document.plain_texts)
    if with_text <= len(document.texts) / 10:
        return (
            "This PDF has no text: it is a scan or a set of pictures, and pvcost does no OCR. "
            "Load the exchange's copy."
        )
    front = "".join(document.plain_texts[:FRONT_PAGES])
    if len(words.CHINESE.findall(front)) > len(front) / 20:
        return None
    cover = "".join(document.plain_texts[:2])
    if form := words.SEC_FORM.search(cover[: 3 * HEADING_LENGTH]):
        return (
            f"This is a Form {form[1].upper()}, filed with the SEC. Load the firm's XBRL "
            f"company facts instead. {WANTED}"
        )
    if any(words.ENGLISH_TITLE.search(text[:HEADING_LENGTH]) for text in document.plain_texts[:3]):
        return f"This report is in English. Load its Chinese edition. {WANTED}"
    return f"This PDF is not a periodic report. {WANTED}"


def _problem_with_kind(document: Document) -> str | None:
    heading = words.END_OF_HEADING.split(document.plain_texts[0][:HEADING_LENGTH])[0]
    if words.ANNOUNCEMENT.search(heading):
        return "This is an announcement, not a periodic report. Load the report itself."
    title = _title(document)
    if title is None:
        return f"This PDF is not a periodic report. {WANTED}"
    if any(each["edition"] for each in (title, *words.TITLE.finditer(heading))):
        return "This is a report's summary (摘要), which has no statements. Load the full report."
    return None


def _title(document: Document) -> re.Match[str] | None:
    for text in document.texts[:COVER_PAGES]:
        short_lines = [line for line in map(plain, text.splitlines()) if len(line) < 40]
        ends = "".join(short_lines[:6]), *short_lines[-2:]
        for candidate in ends:
            if found := words.TITLE.search(candidate):
                return found
    return None


def _name(document: Document) -> str | None:
    labelled = (words.NAME_LABEL.search(text) for text in document.plain_texts[:FRONT_PAGES])
    lines = (plain(line) for text in document.texts[:COVER_PAGES] for line in text.splitlines())
    found = next(filter(None, labelled), None) or next(filter(None, map(_as_name, lines)), None)
    return found["name"].replace("(", "（").replace(")", "）") if found else None


def _as_name(line: str) -> re.Match[str] | None:
    return words.NAME.fullmatch(words.TITLE.split(line)[0])


def _stock_code(document: Document) -> str | None:
    """Look on the cover and in the firm's profile. Other pages give the codes of other firms."""
    profile = document.pages_with(words.PROFILE, range(1, min(FRONT_PAGES, len(document.texts))))
    for page in (1, *profile, 2):
        text = unicodedata.normalize("NFKC", "".join(document.texts[page - 1 : page]))
        text = " ".join(line for line in text.splitlines() if not words.DEFINITION.search(line))
        for label in words.CODE_LABEL.finditer(text):
            if code := words.A_SHARE_CODE.search(text[label.end() :][:120]):
                return code[0]
    return None
