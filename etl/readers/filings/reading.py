"""Reading a periodic report's PDF. Importing this module imports the PDF libraries."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from etl.errors import InputError
from etl.readers.filings.accounts import notes
from etl.readers.filings.accounts.balance_sheet import Balance, read_balance_sheet
from etl.readers.filings.accounts.income_statement import Income, read_income_statement
from etl.readers.filings.accounts.key_figures import KeyLine, read_key_figures
from etl.readers.filings.business.products import read_products
from etl.readers.filings.business.sentences import read_shipment_sentences
from etl.readers.filings.business.solar_products import read_solar_products
from etl.readers.filings.business.volumes import read_volumes
from etl.readers.filings.filing import Filing, Stated
from etl.readers.filings.findings import Findings
from etl.readers.filings.identity import FINANCIAL_FIRM, has_financial_statements, identify
from etl.readers.filings.pages.document import Document, open_document


def _say_nothing(message: str) -> None:
    """Drop a message of progress."""


def read_filing(path: Path, progress: Callable[[str], None] = _say_nothing) -> Filing:
    """Read the figures of an annual, half-year or quarterly report that pass their proofs.

    Any other PDF, and a report in which no statement passes, raises `InputError`.
    """
    with open_document(path, progress) as document:
        try:
            return read_document(document, path.name, progress)
        except (LookupError, ValueError, ArithmeticError) as error:
            # One strange table must not stop a run that nobody is watching.
            problem = (
                f"The layout of this PDF could not be followed ({error!r}). "
                "Store its figures with `pvcost enter`, or in `pvcost template firms`."
            )
            raise InputError(path.name, None, problem) from error


def read_document(
    document: Document, file_name: str, progress: Callable[[str], None] = _say_nothing
) -> Filing:
    identity, found = identify(document, file_name), Findings()
    progress("Reading the statements")
    key = read_key_figures(document, identity)
    incomes = read_income_statement(document, identity, key.revenue, found)
    balances = read_balance_sheet(document, identity, key.assets, found)
    proved: list[Income | Balance] = [*incomes, *balances]
    if all(column.is_last_year for column in proved):
        raise InputError(file_name, None, _why_nothing_passed(document, found))
    if identity.months in (6, 12):
        progress("Reading the notes")
        notes.read_inventory_note(document, balances, found)
        notes.read_impairment_note(document, incomes, found)
        notes.read_supplement(document, incomes, found)
    filing = Filing(
        stock_code=identity.stock_code,
        name=identity.name,
        year=identity.year,
        months=identity.months,
        figures=tuple(found.figures),
        third_quarter_revenue=_third_quarter_revenue(key.revenue, incomes),
    )
    progress("Reading products and volumes")
    front = range(1, min(column.page for column in proved) + 1)
    filing = _with_products(filing, document, front, incomes, found)
    return replace(filing, left_out=tuple(found.left_out))


def _with_products(
    filing: Filing, document: Document, front: range, incomes: Sequence[Income], found: Findings
) -> Filing:
    products, volumes = [], []
    if filing.months in (6, 12):
        volumes = read_volumes(document, filing.year, front, found)
        if incomes and not incomes[0].is_last_year:
            products = read_products(document, incomes, found)
            products += read_solar_products(document, incomes[0], found)
        else:
            found.left_out.append("The tables by product are left out: no revenue proves them.")
    sentences = [] if volumes else read_shipment_sentences(document, filing.year, front)
    return replace(
        filing,
        products=tuple(products),
        volumes=tuple(volumes),
        shipment_sentences=tuple(sentences),
    )


def _third_quarter_revenue(key: KeyLine | None, incomes: Sequence[Income]) -> Stated | None:
    """Take the quarter's revenue from the key line that the income statement agreed with."""
    now = next((income for income in incomes if not income.is_last_year), None)
    if not (key and key.third_quarter and now and key.confirms(now.revenue, is_last_year=False)):
        return None
    if key.third_quarter.value > now.revenue.value:
        return None
    yuan = float(key.third_quarter.value)
    return Stated(item="revenue", yuan=yuan, year=now.period.year, months=3, page=key.page)


def _why_nothing_passed(document: Document, found: Findings) -> str:
    if has_financial_statements(document):
        return FINANCIAL_FIRM
    return " ".join(
        [
            "No consolidated statement in it passes its checks.",
            *found.left_out,
            "Load the full report (全文), with statements that are text and not pictures.",
        ]
    )
