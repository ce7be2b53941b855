"""A filing's `Financial_Report.xlsx`: its three statements, and the split of its inventory.

The SEC stopped making these in May 2025. Those of earlier filings still load.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from etl.context import ReadContext
from etl.files.opening import Document
from etl.files.sheet import Sheet
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher
from etl.tidy.batch import FIRMS, Batch
from etl.tidy.statement_lines import statement_named

_CITATION = Citation(
    "sec_workbook", "SEC EDGAR", "A filing's workbook", "https://www.sec.gov/edgar/"
)
_ASIDE = re.compile(r"(?i)parenthetical|\((details|tables|policies)|parent|schedule|equity")
_INVENTORY = re.compile(r"(?i)inventories(, net)? \(details\)")


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    sheets = [sheet for sheet in document.sheets if sheet.lines]
    cover = {line.cell(0): line.filled[-1] for sheet in sheets[:1] for line in sheet.lines}
    if not (name := cover.get("Entity Registrant Name")):
        return
    cik = cover.get("Entity Central Index Key", "").lstrip("0")
    known = context.firms_by_cik.get(cik) or name
    if not context.options.firm:
        context.note(f"Stored as the firm {context.firm(known)!r}; --firm gives another code.")
    # The notes repeat these labels for segments, acquisitions and the parent company.
    statements = [sheet for sheet in sheets if _is_statement(sheet)]
    splits = [_parts_only(sheet) for sheet in sheets if _INVENTORY.match(sheet.lines[0].cell(0))]
    tables = [*map(_before_members, statements), *splits]
    month = context.options.year_end or _year_end(cover.get("Current Fiscal Year End Date", ""))
    yield from _CITATION.read(tables, context, firm=known, year_end=month)
    if month and not context.options.year_end:
        context.note(f"Its years end in month {month}, as its cover page says.")
        firm = context.firm(context.options.firm or known)
        yield Batch(FIRMS, [{"line": 0, "firm": firm, "fiscal_year_end": month}])


def _year_end(text: str) -> int | None:
    """Read the month of `--09-30`, unless it is December. A year of 52 weeks ends near its end."""
    if not (found := re.fullmatch(r"--(0[1-9]|1[0-2])-(\d\d)", text)):
        return None
    return (int(found[1]) - (int(found[2]) < 15)) % 12 or None


def _is_statement(sheet: Sheet) -> bool:
    title = sheet.lines[0].cell(0)
    return bool(statement_named(title)) and not _ASIDE.search(title)


def _before_members(sheet: Sheet) -> Sheet:
    """After the whole firm's lines, the same labels return for each product or related party."""
    seen: set[str] = set()
    lines = []
    for line in sheet.lines:
        if len(line.filled) == 1 or line.cell(0) not in seen:
            lines.append(line)
        seen.add(line.cell(0) or "-")
    return replace(sheet, lines=lines)


def _parts_only(sheet: Sheet) -> Sheet:
    """Its total may be before the allowance, or hold what is not current."""
    lines = [line for line in sheet.lines[1:] if not re.search("(?i)inventor|total", line.cell(0))]
    return _before_members(replace(sheet, lines=[sheet.lines[0], *lines]))


PUBLISHER = Publisher("SEC filing", _read)
