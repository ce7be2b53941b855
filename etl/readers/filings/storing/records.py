"""From what a report states to rows for the raw layer: its figures, its firm and its citation."""

from dataclasses import asdict
from datetime import date

from etl.context import ListedFirm, ReadContext
from etl.errors import CellError, InputError
from etl.parsing.periods import NINE_MONTHS, last_day_of
from etl.parsing.units import convert_unit
from etl.readers.asking import quoted
from etl.readers.filings.filing import Filing
from etl.readers.filings.storing.choosing import module_entries
from etl.readers.filings.storing.entries import Entry, period_to_date
from etl.readers.publishers.citing import Citation
from etl.tidy.batch import FIRM_FIGURES, FIRMS, SOURCES, Batch, Record
from etl.tidy.vocabulary import ITEMS

PUBLISHER = "a periodic report"
_KINDS = {3: "first-quarter", 6: "half-year", 9: "third-quarter", 12: "annual"}
_BASIS = (
    "Consolidated, under Chinese standards: cost of sales leaves out inventory write-downs, and "
    "the modules' volume is that sold. Read from the PDF; each figure keeps its page."
)


def filing_batches(filing: Filing, file_name: str, context: ReadContext) -> list[Batch]:
    code = filing.stock_code
    firm = context.listed_firms.get(code) or ListedFirm(context.firm(code), None, None)
    citation = _citation(filing)
    context.note(f"It is the {citation.title} of {filing.name}, {code}; the firm is {firm.firm}.")
    if (
        context.options.firm not in (None, code)
        and context.firm(str(context.options.firm)) != firm.firm
    ):
        problem = (
            f"A report names its own firm, and this one's is {firm.firm}. To have it load as "
            f"{context.options.firm}, give that firm the stock_code {code} in a table of firms."
        )
        raise InputError(file_name, None, problem)
    for sentence in filing.left_out:
        context.note(sentence)

    label = context.options.product or firm.product_label
    entries = [*map(Entry.of, filing.figures), *module_entries(filing, file_name, label, context)]
    if not any(each.item == "shipments_module" for each in entries):
        _quote_shipments(filing, firm.firm, citation, context)
    shared = {
        "firm": firm.firm,
        "source_id": context.options.source or citation.source_id,
        "reported_to": _last_day(filing),
    }
    figures = [shared | _record(entry, entry.period) for entry in _possible(entries, context)]
    if quarter := filing.third_quarter_revenue:
        figures.append(shared | _record(Entry.of(quarter), f"{quarter.year}Q3"))
    described = {
        "line": 0,
        "firm": firm.firm,
        # A name that the user or the bundled figures gave stays.
        "name": filing.name if firm.name in (None, filing.name) else None,
        "stock_code": code,
        "product_label": context.options.product,
    }
    batches = [Batch.of(file_name, FIRM_FIGURES, figures), Batch(FIRMS, [described])]
    # Each load brings its citation, so that withdrawing one edition leaves the other's.
    cited = [] if context.options.source else [Batch(SOURCES, [{"line": 0, **asdict(citation)}])]
    return batches + cited


def _citation(filing: Filing) -> Citation:
    source_id = f"report_{filing.stock_code}_{period_to_date(filing.year, filing.months)}"
    title = f"{filing.year} {_KINDS[filing.months]} report"
    return Citation(source_id, filing.name, title, url=None, note=_BASIS)


def _last_day(filing: Filing) -> date:
    return last_day_of(period_to_date(filing.year, filing.months))


def _possible(entries: list[Entry], context: ReadContext) -> list[Entry]:
    """A filed expense can be negative, after a reversal. The accounting has no place for one."""
    possible = []
    for entry in entries:
        try:
            ITEMS[entry.item].require_in_range(entry.value)
            possible.append(entry)
        except CellError:
            where = f"{entry.item} for {entry.period}, on page {entry.page}"
            context.leave_out("as it is negative", [where])
    return possible


def _record(entry: Entry, period: str) -> Record:
    conversion = convert_unit(entry.unit, ITEMS[entry.item].unit or "", entry.item)
    return {
        "line": entry.page,
        "period": period,
        "item": entry.item,
        "value": entry.value,
        "unit": entry.unit,
        "standard_unit": conversion.standard_unit,
        "unit_factor": conversion.factor,
        "period_end": None if period.endswith(NINE_MONTHS) else last_day_of(period),
        "filed_as": entry.label,
        "page": entry.page,
    }


def _quote_shipments(filing: Filing, firm: str, citation: Citation, context: ReadContext) -> None:
    period = period_to_date(filing.year, filing.months)
    for sentence in filing.shipment_sentences:
        source = f"{filing.stock_code} {citation.title}, page {sentence.page}"
        context.note(
            f"Page {sentence.page} says: “{sentence.text}” It was not stored. If that is the "
            f"modules sold in {period}, store it with:\n"
            f"  pvcost enter shipments_module {period} {sentence.megawatts:.10g} --unit MW "
            f"--firm {quoted(firm)} --source {quoted(source)}"
        )
    if filing.shipment_sentences:
        context.note("Shipments (出货量) can exceed the sales (销售量) that revenue is for.")
