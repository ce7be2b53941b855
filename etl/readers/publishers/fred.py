"""FRED's CSV files and workbooks. Price indexes and exchange rates are known by their codes."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from etl.context import ReadContext
from etl.files.opening import Document
from etl.parsing.numbers import is_number
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import (
    Download,
    Publisher,
    name_unused_columns,
    positions,
    tables_headed,
)
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure
from warehouse.settings.sources import Sources

_US, _FED = "United States", "Federal Reserve via FRED"
_SERIES = {
    "cpiaucns": ("cpi", _US, "index", "bls_cpi", "US BLS via FRED"),
    "cpiaucsl": ("cpi", _US, "index", "bls_cpi_adjusted", "US BLS via FRED"),
    "gdpdef": ("gdp_deflator", _US, "index", "bea_defl", "US BEA via FRED"),
    # Monthly, annual and daily rates.
    **{
        f"{pace}ex{code}": ("exchange_rate", region, unit, f"fed_{currency.lower()}", _FED)
        for code, region, currency in (
            *(("useu", "Euro area", "EUR"), ("usuk", "United Kingdom", "GBP")),
            *(("usal", "Australia", "AUD"), ("chus", "China", "CNY"), ("jpus", "Japan", "JPY")),
            *(("inus", "India", "INR"), ("kous", "South Korea", "KRW"), ("taus", "Taiwan", "TWD")),
            *(
                ("caus", "Canada", "CAD"),
                ("szus", "Switzerland", "CHF"),
                ("maus", "Malaysia", "MYR"),
            ),
        )
        for unit in [f"USD/{currency}" if code.startswith("us") else f"{currency}/USD"]
        for pace in ("", "a", "d")
    },
}
_DATES = ("observation_date", "date")
_UNSTATED = "Unstated"


def _is_header(header: list[str]) -> bool:
    return (
        bool(set(_DATES) & set(header) and _SERIES.keys() & set(header)) or header[0] == _DATES[0]
    )


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, _is_header):
        at = positions(table)
        day = next(at[name] for name in _DATES if name in at)
        codes = [code for code in at if code and at[code] != day]
        if context.options.series and not _SERIES.keys() & set(codes):
            return  # The user says what it is, and the general reader takes it.
        cells = {code: [line.cell(at[code]) for line in table.body] for code in codes}
        known = [
            code
            for code in codes
            if code in _SERIES or (_DATES[0] in at and any(map(is_number, cells[code])))
        ]
        name_unused_columns(table, [day, *map(at.get, known)], context)
        for code in known:
            series, region, unit, source_id, publisher = _SERIES.get(code) or _as_given(
                code, document, context
            )
            if code == "cpiaucsl":
                context.note(
                    "CPIAUCSL is seasonally adjusted; the bundled index, CPIAUCNS, is not."
                )
            figures = [
                Figure(line, region, series, line.cell(day), line.cell(at[code]), unit)
                for line in table.body
            ]
            citation = Citation(
                source_id,
                publisher,
                code.upper(),
                f"https://fred.stlouisfed.org/series/{code.upper()}",
            )
            # FRED writes a decimal point, unless a spreadsheet has since changed it.
            with context.assuming(decimal=None if "," in "".join(cells[code]) else "point"):
                batches = list(citation.batches(replace(table, titles=[]), figures, context))
            yield from batches


def _as_given(code: str, document: Document, context: ReadContext) -> tuple[str, ...]:
    """A workbook describes each series as `Title, Unit, Frequency, Seasonal adjustment`."""
    lines = (line for sheet in document.sheets for line in sheet.lines[:20])
    described = next((line.cell(1) for line in lines if line.cell(0).lower() == code), "")
    unit = re.search(r", ([^,]+), (?:Annual|Quarterly|Monthly|Weekly|Daily)", described)
    options = context.options
    context.note(
        f"To make {code.upper()} one that the models read, pass --series, --region and --unit."
    )
    given = options.unit or (unit[1] if unit else "as published")
    return f"fred_{code}", options.region or _UNSTATED, given, f"fred_{code}", "FRED"


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> Iterator[Download]:
    for code in sources.fred_series:
        days = 240 if code == "GDPDEF" else 120
        yield Download(f"{code}.csv", f"{sources.fred_url}?id={code}", days, needs_usual_agent=True)


PUBLISHER = Publisher("FRED", _read, "fred", _downloads)
