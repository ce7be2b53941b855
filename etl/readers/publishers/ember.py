"""Chinese spot prices, from Ember's table of exports. It repeats each price for every country."""

from collections.abc import Iterator, Mapping

from etl.context import ReadContext
from etl.files.opening import Document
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


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for table in tables_headed(document, set(_FIELDS).issubset):
        at, figures = positions(table), []
        distinct = {
            tuple(line.cell(at[field]) for field in _FIELDS): line for line in reversed(table.body)
        }
        for (kind, day, price, unit), line in reversed(distinct.items()):
            if unit.lower().endswith("/pc"):
                context.note(f"{kind} are priced by the piece, not by the watt, and are left out.")
            elif kind.lower() in _SERIES:
                figures.append(
                    Figure(line, "China", _SERIES[kind.lower()], day, price, unit, grain="month")
                )
        yield from _CITATION.batches(table, figures, context)


def _downloads(sources: Sources, _firms: Mapping[str, str]) -> list[Download]:
    return [Download("ember_solar_exports.csv", sources.ember_url, 150)]


PUBLISHER = Publisher("Ember", _read, "ember", _downloads)
