"""Our World in Data's charts. Prices are in constant dollars, of the metadata's year."""

import re
from collections.abc import Iterator, Mapping
from statistics import median

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.opening import Document
from etl.parsing.cells import slug
from etl.parsing.headings import split_heading
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.vocabulary import is_known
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

_CITATION = Citation(
    "owid",
    "Our World in Data",
    "Solar prices and capacity, from IRENA, Nemet, and Farmer and Lafond",
    "https://ourworldindata.org/grapher/solar-pv-prices",
    note="Credit: Our World in Data, CC BY.",
)
# Headings vary by release, and have a short form. Each gives a series and its usual unit.
_COLUMNS = {
    r"(solar_)?(pv_|photovoltaic_)?module_(price|cost).*|cost": ("module_price", "constant USD/W"),
    r"solar_(pv_|photovoltaic_)?cumulative_capacity|cumulative_capacity": (
        "cumulative_capacity",
        "MW",
    ),
    r"solar_(energy_)?capacity(_total)?(_gw)?|solar_total_gw": ("cumulative_capacity", "GW"),
    r"solar_photovoltaic(_levelized_cost_of_energy)?": ("utility_lcoe", "constant USD/kWh"),
}
# Other charts have these short headings too. Each gives the most that is usual for its price.
_VAGUE = {"solar_photovoltaic": 1, "cost": 150}
_QUERY = "?v=1&csvType=full&useColumnShortNames=true"


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, lambda header: {"entity", "year"} <= set(header)):
        at = positions(table)
        if not (columns := _known_columns(table, context)):
            if context.options.series or any(map(is_known, table.header.cells)):
                return  # The user or its headings say what it is, and the general reader takes it.
            names = ", ".join(
                cell for cell in table.header.filled if slug(cell) not in ("entity", "code", "year")
            )
            problem = (
                "This file from Our World in Data names no solar price or capacity, only: "
                f"{names}. For another technology's curve, use `pvcost fit`."
            )
            hint = "what the figures are, such as cumulative_capacity"
            raise table.refusal(None, problem, Ask("series", "other", "SERIES", hint))
        name_unused_columns(table, [at["entity"], at["year"], at.get("code"), *columns], context)
        figures = [
            Figure(
                line,
                line.cell(at["entity"]),
                series,
                line.cell(at["year"]),
                line.cell(column),
                unit,
            )
            for column, (series, unit) in columns.items()
            for line in table.body
            # A country with no capacity yet has none to take the log of.
            if not (
                series == "cumulative_capacity" and re.fullmatch(r"0([.,]0*)?", line.cell(column))
            )
        ]
        yield from _CITATION.batches(table, figures, context)


def _known_columns(table: Table, context: ReadContext) -> dict[int, tuple[str, str]]:
    columns = {}
    for column, heading in enumerate(table.header.cells):
        for pattern, (series, usual) in _COLUMNS.items():
            if re.fullmatch(pattern, slug(heading)) and not _is_another_chart(
                table, column, context
            ):
                own = split_heading(heading)[1]
                unit = (own if parse_unit(own) else _unit_in_metadata(heading, context)) or usual
                if parse_unit(own) and "solar" not in slug(heading):
                    return {}  # A table of the user's own, with these headings.
                parsed = parse_unit(unit)
                if (
                    "constant" in usual
                    and parsed
                    and not (parsed.price_year or context.options.price_year)
                ):
                    problem = (
                        "Our World in Data's prices are in constant dollars of a year that changes "
                        "with each release, and its .metadata.json is not beside it."
                    )
                    ask = Ask("price_year", 2020, "YEAR", "the year of the constant money")
                    raise table.refusal(None, problem, ask)
                columns[column] = series, unit
    return columns


def _is_another_chart(table: Table, column: int, context: ReadContext) -> bool:
    """Say whether a vague heading is no price, by its stated unit or else by its figures."""
    heading = table.header.cells[column]
    if (most := _VAGUE.get(slug(heading))) is None:
        return False
    if stated := _unit_in_metadata(heading, context):
        unit = parse_unit(stated)
        return unit is not None and not unit.currencies
    cells = (line.cell(column) for line in table.body)
    values = [float(cell) for cell in cells if re.fullmatch(r"\d+(\.\d+)?", cell)]
    return bool(values) and median(values) > most


def _unit_in_metadata(heading: str, context: ReadContext) -> str | None:
    columns = context.metadata.get("columns") if isinstance(context.metadata, dict) else None
    for name, about in columns.items() if isinstance(columns, dict) else ():
        if isinstance(about, dict) and slug(heading) in map(
            slug, (name, str(about.get("shortName")))
        ):
            return str(about.get("unit") or "") or None
    return None


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> Iterator[Download]:
    for chart in sources.owid_charts:
        address = f"{sources.owid_url}/{chart}"
        yield Download(
            f"{chart}.csv", f"{address}.csv{_QUERY}", 730, f"{address}.metadata.json{_QUERY}"
        )


PUBLISHER = Publisher("Our World in Data", _read, "owid", _downloads)
