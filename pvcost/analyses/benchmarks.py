"""The prices that a benchmark's forecasts can start from, and the export tax that they bear."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from pvcost.analyses.export_tax import ExportTax, markup
from pvcost.analyses.history import LONG_BENCHMARK, read_history
from pvcost.analyses.months import month_number, month_time
from pvcost.models import PriceForecast, Series
from pvcost.models.contenders import FROM_LAST_PRICE
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import Settings

_PRICES = """
    from mart.prices
    where series = 'module_price' and region = ? and grain in ('year', 'month')
        and value_real_usd > 0
    order by start_date, grain desc
"""


@dataclass(frozen=True)
class Quote:
    """A year's or a month's real price."""

    period: str
    time: float
    months: int
    price: float
    export_tax: float | None

    @classmethod
    def of(cls, row: Row) -> Self:
        """From a row of `mart.prices`."""
        is_month = row.grain == "month"
        time = month_time(month_number(row.start_date)) if is_month else row.start_date.year
        return cls(row.period, time, row.months_covered, row.value_real_usd, row.export_tax)

    @property
    def net_price(self) -> float:
        return float(self.price / markup(self.export_tax))


@dataclass(frozen=True, eq=False)
class Benchmark:
    years: Mapping[int, Quote]
    last_months: Mapping[int, Quote]
    """By year, the last of its months that has a price."""
    history: Series | None
    """Its full years net of tax, which set its band. The World's are the fit's own."""
    tax: ExportTax

    @classmethod
    def read(cls, connection: Connection, settings: Settings, region: str) -> Self:
        rows = fetch_rows(connection, _PRICES, region)
        history = None
        if region != LONG_BENCHMARK:
            history = read_history(connection, region, settings.forecast.first_year)
        return cls(
            years={row.start_date.year: Quote.of(row) for row in rows if row.grain == "year"},
            last_months={
                row.start_date.year: Quote.of(row) for row in rows if row.grain == "month"
            },
            history=history,
            tax=ExportTax.borne_by(connection, rows[-1] if rows else None),
        )

    def latest(self, origin: int, known: int) -> Quote:
        """The latest month known, if there is one since `origin` began; else that year's mean."""
        year = max((year for year in self.last_months if origin <= year <= known), default=None)
        if year is None or self.last_months[year].time < origin:
            return self.years[origin]
        return self.last_months[year]

    def tax_known_in(self, year: int) -> ExportTax:
        return self.tax.known_in(12 * year + 11)

    def rival_forecast(
        self, model: str, world: Series, origin: int, experience: float, future: Series
    ) -> PriceForecast:
        """A simpler model's forecast net of tax, from a year's mean and on the World's slope."""
        start = Series.of(experience, self.years[origin].net_price, time=[origin])
        return FROM_LAST_PRICE[model](world, future, start)
