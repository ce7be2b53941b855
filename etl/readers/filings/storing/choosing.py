"""Choosing the rows of a report's product and volume tables that hold the firm's modules."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import TypeVar

from etl.context import ReadContext
from etl.errors import CellError, InputError
from etl.parsing.units import convert_unit
from etl.readers.filings.filing import Filing, ProductRow, VolumeRow
from etl.readers.filings.storing.entries import Entry

Row = TypeVar("Row", ProductRow, VolumeRow)


def module_entries(
    filing: Filing, file_name: str, label: str | None, context: ReadContext
) -> list[Entry]:
    """The modules' revenue, cost and volumes. A note says what could not be taken, and why."""
    if not (filing.products or filing.volumes):
        return []
    labels = [each.strip() for each in (label or "").replace("；", ";").split(";") if each.strip()]
    products = _first_listed(filing.products, labels, filing.year)
    volumes = _first_listed(filing.volumes, labels, filing.year)
    if not (products or volumes):
        _say_how_to_choose(filing, file_name, labels, context)
        return []
    if filing.products and not products:
        context.note(f"No row of revenue is {label}. {_rows_found(filing)} {_TWO_LABELS}")
    if filing.volumes and not volumes:
        context.note(f"No row of volumes is {label}. {_rows_found(filing)} {_TWO_LABELS}")
    if products:
        _say_which_row(products[0], context)
    return [*_money(products, filing.months), *_watts(volumes, filing.months, context)]


_TWO_LABELS = 'Where the tables name it differently, give both: --product "LABEL; OTHER".'


def _first_listed(rows: Sequence[Row], labels: list[str], year: int) -> list[Row]:
    """The rows of each year under the first label that the report's own year has."""
    for label in labels:
        found = [row for row in rows if _plain(row.label) == _plain(label)]
        if any(row.year == year for row in found):
            return sorted(found, key=lambda row: -row.year)
    return []


def _plain(label: str) -> str:
    return "".join(unicodedata.normalize("NFKC", label).casefold().split())


def _say_how_to_choose(
    filing: Filing, file_name: str, labels: list[str], context: ReadContext
) -> None:
    unmatched = f"No row is {' or '.join(labels)}. " if labels else ""
    if context.options.product:
        raise InputError(file_name, None, f"{unmatched}{_rows_found(filing)} Pass one of them.")
    context.note(
        f"{unmatched}No product's figures were loaded. {_rows_found(filing)} Load the file again "
        "with --product LABEL to name the modules' row; it is kept for the firm's next report."
    )


def _rows_found(filing: Filing) -> str:
    tables: dict[str, Sequence[ProductRow | VolumeRow]] = {
        "Rows with revenue": filing.products,
        "Rows with volumes": filing.volumes,
    }
    return " ".join(
        f"{name}: {'; '.join(dict.fromkeys(row.label for row in rows))}."
        for name, rows in tables.items()
        if rows
    )


def _say_which_row(row: ProductRow, context: ReadContext) -> None:
    said = f"The modules' revenue is the row {row.label}, on page {row.page}."
    if "电池" in row.label and "组件" in row.label and "电池组件" not in row.label:
        said += (
            " That row holds cells too, so the price and cost per watt of modules come out too "
            "high. If you have the modules' own, enter module_revenue and module_cogs."
        )
    context.note(said)


def _money(rows: list[ProductRow], months: int) -> Iterator[Entry]:
    for row in rows:
        for item, value in (("module_revenue", row.revenue), ("module_cogs", row.cost)):
            if value is not None:
                yield Entry(item, value, "CNY", row.year, months, row.page, row.label)


def _watts(rows: list[VolumeRow], months: int, context: ReadContext) -> Iterator[Entry]:
    for row in rows:
        try:
            convert_unit(row.unit, "MW", row.label)
        except CellError:
            context.note(
                f"The volumes of {row.label} on page {row.page} are in {row.unit or 'no unit'}, "
                "which is no unit of power, so they were not loaded."
            )
            return
        for item, value in (("shipments_module", row.sold), ("production", row.made)):
            if value is not None:
                yield Entry(item, value, row.unit, row.year, months, row.page, row.label)
