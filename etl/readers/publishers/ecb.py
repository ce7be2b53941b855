"""The European Central Bank's daily rates per euro, as monthly means against the dollar."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from statistics import fmean

from etl.context import ReadContext
from etl.errors import CellError
from etl.files.opening import Document
from etl.files.sheet import Line
from etl.parsing.cells import is_missing
from etl.parsing.numbers import infer_decimal_mark, parse_number
from etl.parsing.periods import infer_date_order, parse_moment, period_of
from etl.parsing.table import Table
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Download, Publisher, positions, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure
from warehouse.settings.sources import Sources

_CITATION = Citation(
    "ecb",
    "European Central Bank",
    "Euro foreign exchange reference rates",
    "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip",
    "derived",
    "Monthly means of daily cross rates against the dollar.",
)
REGIONS = {
    "USD": "Euro area",
    "AUD": "Australia",
    "BRL": "Brazil",
    "CAD": "Canada",
    "CHF": "Switzerland",
    "CNY": "China",
    "CZK": "Czechia",
    "DKK": "Denmark",
    "GBP": "United Kingdom",
    "HKD": "Hong Kong",
    "INR": "India",
    "JPY": "Japan",
    "KRW": "South Korea",
    "MXN": "Mexico",
    "MYR": "Malaysia",
    "NOK": "Norway",
    "PLN": "Poland",
    "SEK": "Sweden",
    "SGD": "Singapore",
    "THB": "Thailand",
    "TRY": "Turkey",
    "ZAR": "South Africa",
}
# Holidays can put a month's first or last rate this far from its end.
_SLACK = timedelta(days=5)


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, {"date", "usd", "jpy", "gbp"}.issubset):
        figures = []
        for (code, month), days in _daily_rates(table, context).items():
            first, last = min(days), max(days)
            if first.month in ((first - _SLACK).month, (last + _SLACK).month):
                continue  # A month in progress, or the first or last of a currency.
            unit = "USD/EUR" if code == "USD" else f"{code}/USD"
            line, mean = days[last][0], fmean(rate for _, rate in days.values())
            figures.append(Figure(line, REGIONS[code], "exchange_rate", month, mean, unit))
        context.note("Daily rates are averaged by month; an unfinished month is left out.")
        yield from _CITATION.batches(table, figures, context)


def _daily_rates(
    table: Table, context: ReadContext
) -> dict[tuple[str, str], dict[date, tuple[Line, float]]]:
    at, options = positions(table), context.options
    order = options.date_order or infer_date_order(line.cell(at["date"]) for line in table.body)
    mark = options.decimal or infer_decimal_mark(
        (line.cell(at["usd"]) for line in table.body), point_is_usual=True
    )
    rates: dict[tuple[str, str], dict[date, tuple[Line, float]]] = defaultdict(dict)
    for line in table.body:
        with table.at(line):
            day = parse_moment(line.cell(at["date"]), order)
            cells = {code: line.cell(at.get(code.lower())) for code in REGIONS}
            per_euro = {
                code: parse_number(text, mark).value
                for code, text in cells.items()
                if not is_missing(text)
            }
            if not isinstance(day, date) or min(per_euro.values(), default=1) <= 0:
                raise CellError("Each line needs a day, and rates above zero. Download it again.")
        if dollars := per_euro.get("USD"):
            for code, rate in per_euro.items():
                rates[code, period_of(day, "month")][day] = (
                    line,
                    rate if code == "USD" else rate / dollars,
                )
    return rates


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> list[Download]:
    return [Download("eurofxref-hist.zip", sources.ecb_url, 60)]


PUBLISHER = Publisher("ECB", _read, "ecb", _downloads)
