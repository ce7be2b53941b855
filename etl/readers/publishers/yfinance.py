"""Statements saved from yfinance: items down, period ends across, with no firm or currency."""

import re
from collections.abc import Iterator

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.opening import Document
from etl.files.sheet import Line
from etl.parsing.cells import is_missing, words
from etl.parsing.period_headings import read_period_heading
from etl.parsing.periods import is_moment
from etl.parsing.table import Table
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher
from etl.tidy.batch import FIRM_FIGURES, Batch
from etl.tidy.figure import Figure

_CITATION = Citation(
    "yfinance",
    "Yahoo Finance",
    "Statements, through yfinance",
    "https://finance.yahoo.com/",
    "secondary",
)
# The first row that has a value wins. Yahoo's "Depreciation" repeats its total with amortisation.
_ROWS = {
    "revenue": ("total_revenue",),
    "cogs": ("cost_of_revenue",),
    "gross_profit": ("gross_profit",),
    "rd": ("research_and_development",),
    "sga": ("selling_general_and_administration",),
    "operating_income": ("operating_income",),
    "depreciation_amortization": ("depreciation_and_amortization", "reconciled_depreciation"),
    "capex": ("purchase_of_ppe", "capital_expenditure"),
    "inventory": ("inventory",),
    "inventory_raw": ("raw_materials",),
    "inventory_wip": ("work_in_process",),
    "inventory_finished": ("finished_goods",),
}
_OWN_ROWS = {
    "normalized_ebitda",
    "reconciled_cost_of_revenue",
    "ordinary_shares_number",
    "end_cash_position",
}
_TICKER = re.compile(
    r"([A-Z0-9][A-Z0-9.]*)[_ -]+(?i:(quarterly|annual|income|balance|cash|financials))"
)


def _is_header(line: Line) -> bool:
    return len(line.cells) > 1 and read_period_heading(line.cells[1]) is not None


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in filter(
        None, (Table.find(sheet, _is_header, strict=False) for sheet in document.sheets)
    ):
        # One method writes `Cost Of Revenue`, and another `CostOfRevenue`.
        rows = {words(line.cells[0]).replace(" ", "_"): line for line in table.body}
        if not _OWN_ROWS & rows.keys():
            continue
        table.refuse_overflow()
        named = _TICKER.search(document.name)
        firm = context.options.firm or (named[1] if named else "")
        if not context.options.unit:
            problem = (
                "A yfinance statement does not say its currency, which may not be USD even for a "
                "US listing."
            )
            raise table.refusal(None, problem, Ask("unit", "USD", "CURRENCY", "such as USD or CNY"))
        figures = []
        for column, end in enumerate(table.header.cells):
            if (period := read_period_heading(end)) and period.why_not:
                context.leave_out(period.why_not, [end])
            for item, names in _ROWS.items() if is_moment(end) else ():
                lines = (rows[name] for name in names if name in rows)
                if line := next(
                    (each for each in lines if not is_missing(each.cell(column))), None
                ):
                    sign = -1 if item == "capex" else 1
                    figures.append(Figure(line, firm, item, end, line.cell(column), sign=sign))
        used = {figure.line for figure in figures}
        context.leave_out(
            "as rows that pvcost does not read",
            (line.cells[0] for line in table.body if line not in used),
        )
        with context.assuming(year_to_date=False):
            batches = list(_CITATION.batches(table, figures, context, FIRM_FIGURES))
        yield from batches


PUBLISHER = Publisher("yfinance", _read)
