"""Chinese spot prices, from Ember's table of exports. It repeats each price for every country."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from etl.context import ReadContext
from etl.errors import CellError
from etl.files.opening import Document
from etl.files.sheet import Line
from etl.options import DecimalMark
from etl.parsing.cells import is_missing
from etl.parsing.numbers import infer_decimal_mark, parse_number
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Download, Publisher, positions, tables_headed
from etl.tidy.batch import Batch
from etl.tidy.figure import Figure
from warehouse.settings.sources import Sources

_CITATION = Citation(
    "ember",
    "Ember (prices from InfoLink)",
    "China's solar PV exports",
    "https://ember-energy.org/data/china-solar-exports-data/",
    note="Credit: Ember, CC BY 4.0.",
)
_FIELDS = ("commodity_type", "date", "commodity_price", "price_unit")
_SERIES = {"panels": "module_price", "cells": "cell_price", "wafers": "wafer_price"}
_FEWEST_MEGAWATTS = 20  # Capacity is itself rounded, to 0.01 MW.
_HALF_A_CENT = 0.0051
_ROUNDED = (
    "Some prices are as Ember rounds them, to a cent: their rows of value and capacity, which give "
    "the exact ones, are missing or do not agree."
)


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, set(_FIELDS).issubset):
        at, figures = positions(table), []
        rows: dict[tuple[str, ...], list[Line]] = defaultdict(list)
        for line in table.body:
            rows[tuple(line.cell(at[field]) for field in _FIELDS)].append(line)
        mark = context.options.decimal or infer_decimal_mark(
            (price for _, _, price, _ in rows), point_is_usual=table.sheet.point_is_usual
        )
        for (kind, day, price, unit), lines in rows.items():
            if unit.lower().endswith("/pc"):
                context.note(f"{kind} are priced by the piece, not by the watt, and are left out.")
            elif kind.lower() in _SERIES:
                exact = _exact_price(price, lines, at, mark) if unit.upper() == "USD/W" else None
                if exact is None and not is_missing(price):
                    context.note(_ROUNDED)
                series = _SERIES[kind.lower()]
                figures.append(
                    Figure(lines[0], "China", series, day, exact or price, unit, grain="month")
                )
        yield from _CITATION.batches(table, figures, context)


def _exact_price(
    rounded: str, lines: list[Line], at: dict[str, int], mark: DecimalMark | None
) -> float | None:
    """Ember turns value into capacity by the unrounded price, so the largest row gives it back."""

    def number(text: str) -> float:
        try:
            return parse_number(text, mark).value
        except CellError:
            return 0

    largest = max(lines, key=lambda line: number(line.cell(at.get("capacity_mw"))))
    megawatts = number(largest.cell(at.get("capacity_mw")))
    if megawatts < _FEWEST_MEGAWATTS:
        return None
    exact = round(number(largest.cell(at.get("amount_usd"))) / megawatts / 1e6, 4)
    return exact if abs(exact - number(rounded)) < _HALF_A_CENT else None


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> list[Download]:
    return [Download("ember_solar_exports.csv", sources.ember_url, 150)]


PUBLISHER = Publisher("Ember", _read, "ember", _downloads)
