"""How large a file may be. Each limit is many times the largest real file of its kind."""

from etl.errors import InputError

TABLE_BYTES = 200_000_000
TABLE_ROWS = 2_000_000
TABLE_COLUMNS = 20_000
"""The limit is more columns than a spreadsheet has."""
LINE_LETTERS = 2_000_000
WORKBOOK_CELLS = 50_000_000
RECORD_BYTES = 20_000_000_000
"""Price records stream through DuckDB, and are never held in memory."""
PDF_BYTES = 200_000_000
PDF_PAGES = 2_000
"""A long annual report has 400."""
ARCHIVE_MEMBERS = 100
MOST_COMPRESSION = 200
"""Beyond the size of a table, how many times its archive's size a file may unpack to."""


def require_within(file_name: str, amount: int, limit: int, what: str) -> None:
    if amount > limit:
        problem = (
            f"It is over the limit of {limit:,} {what}. Split it, or remove what is not needed."
        )
        raise InputError(file_name, None, problem)
