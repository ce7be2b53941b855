"""FRED's price indexes and exchange rates."""

from collections.abc import Iterator, Mapping

from etl.context import ReadContext
from etl.files.opening import Document
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Download, Publisher, positions, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure
from warehouse.settings.sources import Sources

_CPI = "cpi", "United States", "index", "bls_cpi", "US BLS via FRED"
_EURO = "exchange_rate", "Euro area", "USD/EUR", "fed_eur", "Federal Reserve via FRED"
_YUAN = "exchange_rate", "China", "CNY/USD", "fed_cny", "Federal Reserve via FRED"
_SERIES = {
    "cpiaucns": _CPI,
    "gdpdef": ("gdp_deflator", "United States", "index", "bea_defl", "US BEA via FRED"),
    **dict.fromkeys(["exuseu", "aexuseu", "dexuseu"], _EURO),
    **dict.fromkeys(["exchus", "aexchus", "dexchus"], _YUAN),
}


def _is_header(header: list[str]) -> bool:
    return bool({"date", "observation_date"} & set(header) and _SERIES.keys() & set(header))


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, _is_header):
        at = positions(table)
        day = at.get("observation_date", at.get("date"))
        for code in sorted(_SERIES.keys() & at.keys()):
            series, region, unit, source_id, publisher = _SERIES[code]
            figures = [
                Figure(line, region, series, line.cell(day), line.cell(at[code]), unit)
                for line in table.body
            ]
            url = f"https://fred.stlouisfed.org/series/{code.upper()}"
            yield from Citation(source_id, publisher, code.upper(), url).batches(
                table, figures, context
            )


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> Iterator[Download]:
    for code in sources.fred_series:
        yield Download(
            f"{code}.csv", f"{sources.fred_url}?id={code}", 240 if code == "GDPDEF" else 120
        )


PUBLISHER = Publisher("FRED", _read, "fred", _downloads)
