"""What has been proved so far, and what was left out."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from etl.readers.filings.filing import Stated
from etl.readers.filings.pages.amounts import Amount, UnprovedError


@dataclass(frozen=True)
class Period:
    """The year and months of a column."""

    year: int
    months: int


@dataclass
class Findings:
    """The figures of the tables that passed, and a sentence for each table that did not."""

    figures: list[Stated] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def state(self, item: str, amount: Amount | None, period: Period, page: int) -> None:
        if amount is not None:
            yuan = float(amount.value) or 0.0  # Never minus zero.
            self.figures.append(
                Stated(item=item, yuan=yuan, year=period.year, months=period.months, page=page)
            )

    def not_found(self, table: str) -> None:
        self.left_out.append(f"The {table} was not found.")

    @contextmanager
    def proving(self, table: str, page: int, period: Period | None = None) -> Iterator[None]:
        """Turn a failed proof into a sentence, and drop what the table had stated until then."""
        before = len(self.figures)
        try:
            yield
        except UnprovedError as failure:
            del self.figures[before:]
            what = f"{period.year} column of the {table}" if period else table
            self.left_out.append(f"The {what} on page {page} is left out: {failure}.")
