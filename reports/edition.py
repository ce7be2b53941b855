"""What every part of one report is written from."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from reports import wording
from reports.ages import report_day
from reports.currency import shown_in
from reports.rows import Record
from warehouse.history.runs import run_settings
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import Settings

R = TypeVar("R", bound=Record)


@dataclass(frozen=True)
class Edition:
    """The latest run, as its report shows it."""

    connection: Connection
    """On it, the columns that are named for dollars hold the report's currency."""
    day: date
    """Every age and every "ahead" counts from it."""
    settings: Settings
    """The run's own, whatever `pvcost.toml` says now."""
    in_dollars: Connection
    """On it, all is as it is stored."""
    _answers: dict[str, list[Row]] = field(default_factory=dict, init=False, repr=False)

    @property
    def currency(self) -> str:
        """The code of the report's money, such as `EUR`."""
        return self.settings.report.currency

    def per_watt(self, base_year: int | None = None) -> str:
        """Name the unit of a price, after the base year if it is real."""
        return wording.per_watt(self.currency, base_year)

    def rows(self, kind: type[R], query: str, *parameters: object) -> list[R]:
        """Fetch a query's rows, which must have the columns that `kind` declares."""
        return [kind(**vars(row)) for row in self._answer(query, parameters)]

    def row(self, kind: type[R], query: str, *parameters: object) -> R | None:
        """Fetch a query's first row, if it has one."""
        return next(iter(self.rows(kind, query, *parameters)), None)

    def values(self, query: str, *parameters: object) -> list[Any]:
        """Fetch a query's first column."""
        return [next(iter(vars(row).values())) for row in self._answer(query, parameters)]

    def value(self, query: str, *parameters: object) -> Any:
        """Fetch the first value of a query's first row, if it has one."""
        return next(iter(self.values(query, *parameters)), None)

    def _answer(self, query: str, parameters: tuple[object, ...]) -> list[Row]:
        """Ask each question once, though several sections need its answer."""
        if (question := repr([query, parameters])) not in self._answers:
            self._answers[question] = fetch_rows(self.connection, query, *parameters)
        return self._answers[question]


@contextmanager
def latest_edition(connection: Connection) -> Iterator[Edition]:
    """Open the latest run in the currency that its settings ask for."""
    settings = run_settings(connection)
    with shown_in(connection, settings.report.currency) as shown:
        yield Edition(shown, report_day(connection), settings, connection)
