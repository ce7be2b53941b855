"""The prices that a benchmark's forecasts can start from, and the export tax that they bear."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from pvcost.analyses.export_tax import ExportTax, markup
from pvcost.analyses.history import LONG_BENCHMARK, read_history
from pvcost.analyses.months import month_number, month_time
from pvcost.models import PriceForecast, Series
from pvcost.models.hindcasting.contenders import FROM_LAST_PRICE
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import Settings

_PRICES = """
    from mart.prices
    where series = 'module_price' and region = ? and value_real_usd > 0
        and (grain = 'year' or months_covered = period_months(period))
    order by start_date + to_months(period_months(period)), period_months(period) desc
"""

_MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}


@dataclass(frozen=True)
class Quote:
    """The real price of a year, a quarter or a month."""

    period: str
    time: float
    months: int
    price: float
    export_tax: float | None

    @classmethod
    def of(cls, row: Row) -> Self:
        """From a row of `mart.prices`."""
        length = _MONTHS_IN[row.grain]
        time = month_time(month_number(row.start_date) + (length - 1) / 2)
        return cls(row.period, time, row.months_covered, row.value_real_usd, row.export_tax)

    @property
    def net_price(self) -> float:
        return float(self.price / markup(self.export_tax))


@dataclass(frozen=True, eq=False)
class Benchmark:
    years: Mapping[int, Quote]
    last_parts: Mapping[int, Quote]
    """By year, the last of its months or quarters that has a price."""
    history: Series | None
    """Its full years net of tax, which set its band. The World's are the fit's own."""
    tax: ExportTax

    @classmethod
    def read(cls, connection: Connection, settings: Settings, region: str) -> Self:
        rows = fetch_rows(connection, _PRICES, region)
        parts = [row for row in rows if row.grain != "year"]
        history = None
        if region != LONG_BENCHMARK:
            history = read_history(connection, region, settings.forecast.first_year)
        return cls(
            years={row.start_date.year: Quote.of(row) for row in rows if row.grain == "year"},
            last_parts={row.start_date.year: Quote.of(row) for row in parts},
            history=history,
            tax=ExportTax.borne_by(connection, rows[-1] if rows else None),
        )

    def latest(self, origin: int, known: int) -> Quote:
        """The latest price known since the year `origin` began.

        A whole year's mean stands at its middle, so it is later than a month in its first half.
        The mean of an unfinished year is never later than its own last month.
        """
        mean = self.years[origin]
        parts = [part for year, part in self.last_parts.items() if origin <= year <= known]
        whole = [mean] if mean.months == 12 else []
        return max([*parts, *whole], key=lambda quote: quote.time, default=mean)

    def tax_known_in(self, year: int) -> ExportTax:
        return self.tax.known_in(12 * year + 11)

    def rival_forecast(
        self, model: str, world: Series, origin: int, experience: float, future: Series
    ) -> PriceForecast:
        """A simpler model's forecast net of tax, from a year's mean and on the World's slope."""
        start = Series.of(experience, self.years[origin].net_price, time=[origin])
        return FROM_LAST_PRICE[model](world, future, start)
