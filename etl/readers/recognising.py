"""From a file to batches of rows, by the first reader that recognises it."""

import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from etl.context import ReadContext
from etl.errors import Ask, InputError, NoValuesError, ReadingsError
from etl.files.archives import unpack
from etl.files.opening import Document, is_pdf
from etl.files.sheet import Sheet
from etl.options import given_options
from etl.parsing.cells import slug
from etl.readers.asking import read_or_ask
from etl.readers.layouts.descriptions import read_descriptions
from etl.readers.layouts.figures import read_figures
from etl.readers.layouts.outside_figures import read_outside_figures
from etl.readers.price_records import RecordFile, find_records, holds_records
from etl.readers.publishers import PUBLISHERS
from etl.readers.purchases.columns import names_suppliers_or_orders
from etl.readers.purchases.orders import read_purchases
from etl.readers.reading import Reading
from etl.tidy.batch import FIRM_FIGURES, FIRMS, Batch
from etl.tidy.vocabulary import SERIES

_ABOUT = re.compile(r"(?i)readme|^metadata_")
METADATA_ENDING = ".metadata.json"
_MODULE_PRICES = [
    name
    for name, each in SERIES.items()
    if each.name.startswith("module_") and each.name.endswith("_price")
]
_EXPECTED = """No table that pvcost knows was found. It reads publishers' files, and these:
  series, region, period, value, unit, price_year, source_id
  firm, period, item, value, unit, source_id
  firm, name, cik, technology, diversified_from, fiscal_year_end, stock_code, parent
  source_id, publisher, title, url, quality, note
  years or quarters down the side, with headings such as "Module price (USD/W)"
  years or quarters along the top, with rows such as "Revenue, CNY million\""""


AS_PURCHASES = Ask("purchases", True, hint="they are your own orders, and not the market's prices")
_OF_PURCHASES = ("terms", "freight", "duty", "vat")
_NOT_OF_PURCHASES = ("records", "price_year", "firm", "year_end", "product")

Guard = Callable[[Reading, ReadContext], None]
"""A check that raises `InputError` if figures may not be stored. It changes nothing."""


def _no_guard(reading: Reading, context: ReadContext) -> None:
    """Pass any figures."""


@contextmanager
def unpacked(path: Path, context: ReadContext) -> Iterator[list[Path]]:
    """The files to read. A description of the columns, beside them or among them, is noted."""
    try:
        with tempfile.TemporaryDirectory(prefix="pvcost-") as folder:
            files = unpack(path, Path(folder), lambda head: holds_records(head, context))
            described = [file for file in files if file.name.endswith(METADATA_ENDING)]
            for metadata in [*described, metadata_beside(path)]:
                if metadata.is_file() and context.metadata is None:
                    context.metadata = context.open(metadata).json
            yield [file for file in files if file not in described]
    except OSError as error:
        if error.filename != str(path):
            raise
        raise InputError(str(path), None, f"Cannot be read: {error.strerror}.") from None


def metadata_beside(path: Path) -> Path:
    return path.with_name(path.stem + METADATA_ENDING)


def table_of(path: Path) -> Path:
    """The table that a description of columns belongs to, if it is beside it; else `path`."""
    table = path.with_name(path.name.removesuffix(METADATA_ENDING) + ".csv")
    return table if path.name.endswith(METADATA_ENDING) and table.is_file() else path


def read_sheets(path: Path, context: ReadContext) -> list[Sheet]:
    with unpacked(path, context) as files:
        documents = _with_chosen_sheets([context.open(file) for file in files], context)
    sheets = [sheet for document in documents for sheet in document.sheets]
    if not any(sheet.lines for sheet in sheets):
        raise InputError(path.name, None, "There is no table in it.")
    return sheets


@contextmanager
def read_file(path: Path, context: ReadContext, guard: Guard = _no_guard) -> Iterator[Reading]:
    """Read a file's figures, and have `guard` pass them. Advice is tried on both.

    Price records are only located here; they can be read while the block is open.
    """
    with unpacked(path, context) as files:
        _require_fitting_options(path, context)
        if context.options.purchases:
            read: Callable[[ReadContext], Reading]
            read = partial(_read_orders, path, [context.open(file) for file in files])
        elif any(map(is_pdf, files)):
            read = _reader_of_report(path, files, context)
        else:
            found = {file: find_records(file, context) for file in files}
            documents = [context.open(file) for file, records in found.items() if not records]
            read = partial(_read_or_offer, path, documents, list(filter(None, found.values())))

        def guarded(context: ReadContext) -> Reading:
            reading = read(context)
            guard(reading, context)
            return reading

        yield read_or_ask(path, context, guarded)


def _reader_of_report(
    path: Path, files: list[Path], context: ReadContext
) -> Callable[[ReadContext], Reading]:
    from etl.readers.filings.reading import read_filing
    from etl.readers.filings.storing import records  # These two import the PDF libraries.

    if len(files) > 1:
        raise InputError(path.name, None, "It holds a PDF among other files. Load each on its own.")
    filing = read_filing(files[0], context.progress)
    return lambda trial: Reading(
        records.filing_batches(filing, path.name, trial), [], records.PUBLISHER
    )


def _require_fitting_options(path: Path, context: ReadContext) -> None:
    are_orders = context.options.purchases
    given = given_options(context.options)
    for name in given.keys() & set(_NOT_OF_PURCHASES if are_orders else _OF_PURCHASES):
        verdict = "does not go" if are_orders else "goes only"
        raise InputError(path.name, None, f"--{name.replace('_', '-')} {verdict} with --purchases.")


def _read_orders(path: Path, documents: list[Document], context: ReadContext) -> Reading:
    if slug(context.options.series or "module_price") not in _MODULE_PRICES:
        raise InputError(path.name, None, "Purchases are of modules. Leave out --series.")
    sheets = [sheet for each in _with_chosen_sheets(documents, context) for sheet in each.sheets]
    batch = read_purchases(path.name, sheets, context)
    unread = (each for each in sheets if each.lines and each.name not in context.sheets_read)
    context.leave_out("as sheets with no orders", (each.tab or each.name for each in unread))
    require_answers_used(path, context)
    return Reading([batch], [], None)


def _read_or_offer(
    path: Path, documents: list[Document], record_files: list[RecordFile], context: ReadContext
) -> Reading:
    """Read figures. If that fails for what looks like an order book, offer to read it as one."""
    if context.options.purchases:  # The offer is being tried.
        return _read_orders(path, documents, context)
    try:
        return _read(path, documents, record_files, context)
    except InputError as error:
        sheets = (sheet for document in documents for sheet in document.sheets)
        is_book = any(names_suppliers_or_orders(sheet, ReadContext()) for sheet in sheets)
        if is_book and not isinstance(error, ReadingsError):
            error.asks = (AS_PURCHASES, *error.asks)
        raise


def _read(
    path: Path, documents: list[Document], record_files: list[RecordFile], context: ReadContext
) -> Reading:
    documents = _with_chosen_sheets(documents, context)
    batches, publisher = _read_documents(documents, context)
    if record_files:
        publisher = record_files[0].publisher
        batches += filter(None, [record_files[0].citation(context)])
    elif not any(batch.records for batch in batches):
        raise NoValuesError(path.name, None, _why_nothing(documents, batches, context))
    sheets = (sheet for document in documents for sheet in document.sheets if sheet.lines)
    unread = (sheet for sheet in sheets if sheet.name not in context.sheets_read)
    context.leave_out(
        "as sheets with no figures that pvcost reads", (each.tab or each.name for each in unread)
    )
    if not record_files:
        require_answers_used(path, context)
    batches = _with_year_end(Batch.merged(path.name, batches), path.name, context)
    return Reading(batches, record_files, publisher)


def require_answers_used(path: Path, context: ReadContext) -> None:
    options = context.options
    for answer in (*options.columns, *options.rows, *options.where):
        if answer not in context.answers_used:
            problem = f"No column, row or title matches {answer!r}. Check its spelling."
            raise InputError(path.name, None, problem)


def _with_chosen_sheets(documents: list[Document], context: ReadContext) -> list[Document]:
    sheets = [sheet for document in documents for sheet in document.sheets]
    names, chosen = [sheet.tab or sheet.name for sheet in sheets], set()
    for wanted in context.options.sheets:
        numbered = [int(wanted) - 1] if wanted.isdecimal() and 0 < int(wanted) <= len(names) else []
        found = [
            at for at, name in enumerate(names) if name.casefold() == wanted.casefold()
        ] or numbered
        if not found:
            problem = f"There is no sheet {wanted!r}. There are: {'; '.join(names)}."
            raise InputError(documents[0].name if documents else wanted, None, problem)
        chosen |= {sheets[at].name for at in found}
    if not chosen:
        return documents
    context.leave_out(
        "as other sheets",
        (name for name, sheet in zip(names, sheets, strict=True) if sheet.name not in chosen),
    )
    kept = (
        replace(each, sheets=[sheet for sheet in each.sheets if sheet.name in chosen])
        for each in documents
    )
    return [document for document in kept if document.sheets]


def _read_documents(
    documents: list[Document], context: ReadContext
) -> tuple[list[Batch], str | None]:
    # Publishers' readers take a row's label from its first cell.
    trimmed = [
        replace(each, sheets=[sheet.without_margin() for sheet in each.sheets])
        for each in documents
    ]
    # One who says what the columns are wants the table read as it stands.
    for publisher in () if context.options.columns else PUBLISHERS:
        read = [(each.name, list(publisher.read(each, context))) for each in trimmed]
        if batches := [batch for _, own in read for batch in own]:
            for name in (name for name, own in read if not own and not _ABOUT.search(name)):
                problem = f"It is packed with a file from {publisher.name}. Load each on its own."
                raise InputError(name, None, problem)
            return batches, publisher.name
    batches, others = [], []
    for sheet in (sheet for document in documents for sheet in document.sheets if sheet.lines):
        if batch := read_outside_figures(sheet, context) or read_descriptions(sheet, context):
            batches.append(batch)
        else:
            others.append(sheet)
    return batches + read_figures(others, context), None


def _with_year_end(batches: list[Batch], name: str, context: ReadContext) -> list[Batch]:
    """The option describes the file's firms, as a table of firms would."""
    if (month := context.options.year_end) is None:
        return batches
    rows = {batch.layout: batch.records for batch in batches}
    if FIRM_FIGURES not in rows or month not in range(1, 13):
        raise InputError(name, None, "--year-end takes a month from 1 to 12, with firm figures.")
    firms = {row["firm"]: {"line": 0, "firm": row["firm"]} for row in rows[FIRM_FIGURES]}
    firms |= {row["firm"]: row for row in rows.get(FIRMS, [])}
    rows[FIRMS] = [row | {"fiscal_year_end": month} for row in firms.values()]
    return [Batch(layout, records) for layout, records in rows.items()]


def _why_nothing(documents: list[Document], batches: list[Batch], context: ReadContext) -> str:
    if batches:
        if context.left_out:
            return " ".join(["There are no values to load.", *context.left_out])
        return "There is a header, but no values under it to load."
    if not documents:
        return "It holds no table. A description of columns is used when its table is beside it."
    if any(document.json is not None for document in documents):
        return "This JSON is not SEC companyfacts, the only kind that pvcost reads."
    is_empty = not any(sheet.lines for document in documents for sheet in document.sheets)
    return "The file is empty." if is_empty else _EXPECTED
