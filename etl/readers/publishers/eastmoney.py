"""Chinese statements from Eastmoney, as akshare saves them: a row for each report, in yuan."""

from collections.abc import Iterator

from etl.context import ReadContext
from etl.files.opening import Document
from etl.parsing.cells import is_missing
from etl.parsing.period_headings import YEAR_TO_DATE
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import (
    Publisher,
    name_unused_columns,
    positions,
    tables_headed,
)
from etl.tidy.batch import FIRM_FIGURES, FIRMS, Batch
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import is_balance

_CITATION = Citation(
    "eastmoney",
    "Eastmoney",
    "Statements, through akshare",
    "https://www.eastmoney.com/",
    "secondary",
)
# OPERATE_INCOME is revenue. TOTAL_OPERATE_COST holds the overheads too, and is not used.
_ITEMS = {
    "operate_income": "revenue",
    "operate_cost": "cogs",
    "research_expense": "rd",
    "sale_expense": "selling",
    "manage_expense": "general_admin",
    "inventory": "inventory",
    "fa_ir_depr": "depreciation",
    "construct_long_asset": "capex",
}
_SINGLE_QUARTERS = {"一季度", "二季度", "三季度", "四季度"}
_WRITE_DOWNS = (
    "Write-downs are outside these costs, and the file's impairment also holds plant. Load the "
    "inventory's part, from the notes, as writedown_outside_cogs."
)


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, {"secucode", "report_date", "security_code"}.issubset):
        at = positions(table)
        # With the exchange after it, a code keeps its leading zeros in a spreadsheet.
        codes = {line: line.cell(at["secucode"]).partition(".")[0] for line in table.body}
        if context.options.firm and len(set(codes.values())) > 1:
            raise table.refusal(None, "It has more than one firm. Leave out --firm.")
        firms = {line: context.firm(context.options.firm or code) for line, code in codes.items()}
        is_single = any(line.cell(at.get("report_type")) in _SINGLE_QUARTERS for line in table.body)
        is_annual = all("12-31" in line.cell(at["report_date"]) for line in table.body)
        months = 3 if is_single else YEAR_TO_DATE
        figures = [
            Figure(
                line,
                firms[line],
                item,
                line.cell(at["report_date"]),
                line.cell(at[column]),
                line.cell(at.get("currency")) or "CNY",
                grain="year" if is_annual else "quarter",
                months=None if is_balance(item) else months,
            )
            for column, item in _ITEMS.items()
            for line in table.body
            if column in at
        ]
        used = [*_ITEMS, "secucode", "report_date", "report_type", "currency", "security_name_abbr"]
        name_unused_columns(table, map(at.get, used), context)
        if "operate_cost" in at:
            context.note(_WRITE_DOWNS)
        yield from _CITATION.batches(table, figures, context, FIRM_FIGURES)
        names = {firms[line]: line.cell(at.get("security_name_abbr")) for line in table.body[::-1]}
        if not context.options.firm:
            context.note(f"Stored as {', '.join(names)}; --firm gives another code.")
            described = [
                {"line": 0, "firm": firm, "name": name}
                for firm, name in names.items()
                if firm in codes.values() and not is_missing(name)
            ]
            yield Batch(FIRMS, described)


PUBLISHER = Publisher("Eastmoney", _read)
