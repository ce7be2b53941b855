"""Sentences in which a firm gives the modules that it shipped or sold in the period."""

import re
from collections.abc import Iterator

from etl.readers.filings import words
from etl.readers.filings.filing import ShipmentSentence
from etl.readers.filings.pages.document import Document
from etl.readers.filings.pages.rows import plain

MOST_SENTENCES = 3
LONGEST_LEAD = 150
"""More text than this before a figure is a heading or a table that has no full stop."""


def read_shipment_sentences(document: Document, year: int, pages: range) -> list[ShipmentSentence]:
    """Quote up to three different figures. Those for all modules come before those for a part."""
    found = [
        each
        for page in pages
        if words.MODULE in document.plain_texts[page - 1]
        for sentence in _sentences(document.texts[page - 1])
        for each in _shipments(sentence, year, page)
    ]
    best: dict[float, ShipmentSentence] = {}
    for _, sentence in sorted(found, key=lambda each: each[0]):
        best.setdefault(sentence.megawatts, sentence)
    return list(best.values())[:MOST_SENTENCES]


def _sentences(text: str) -> list[str]:
    lines = [
        "\n"
        if words.NOT_PROSE.fullmatch(plain(line)) and not words.SHIPMENT.search(plain(line))
        else "".join(line.split())
        for line in text.splitlines()
        if not _is_furniture(plain(line))
    ]
    return re.split(r"(?<=。)|\n", "".join(lines))


def _is_furniture(line: str) -> bool:
    return bool(
        words.PAGE_NUMBER.fullmatch(line) or (words.TITLE.search(line) and "。" not in line)
    )


def _shipments(sentence: str, year: int, page: int) -> Iterator[tuple[int, ShipmentSentence]]:
    """Yield each figure of the firm's own, after a rank in which the lowest is the best."""
    text = plain(sentence)
    for found in words.SHIPMENT.finditer(text):
        lead = text[: found.start("amount")][-LONGEST_LEAD:]
        clause = re.split(r"[,;]", lead)[-1]
        if _is_own_figure(lead, clause, year):
            rank = 2 * bool(words.PART_OF_SHIPMENTS.search(clause)) + (
                not words.THIS_PERIOD.search(lead)
            )
            megawatts = (
                float(found["amount"].replace(",", "")) * words.MEGAWATTS_PER_UNIT[found["unit"]]
            )
            quoted = sentence[max(found.start() - LONGEST_LEAD, 0) : found.end() + LONGEST_LEAD]
            yield rank, ShipmentSentence(text=quoted, megawatts=round(megawatts, 6), page=page)


def _is_own_figure(lead: str, clause: str, year: int) -> bool:
    years = words.YEAR.findall(lead)
    is_of_period = bool(words.THIS_PERIOD.search(lead))
    is_cumulative = words.CUMULATIVE.search(clause) and (
        words.SINCE_FOUNDING.search(lead) or not is_of_period
    )
    is_of_others = words.OTHERS_FIGURE.search(clause) and not words.THE_FIRM.search(clause)
    if is_cumulative or is_of_others or words.PLAN.search(lead):
        return False
    return (not years or years[-1] == str(year)) and (
        is_of_period or bool(words.THE_FIRM.search(lead))
    )
