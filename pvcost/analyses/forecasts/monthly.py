"""The next 24 months of every monthly price, and how such forecasts have done."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby

import numpy as np

from pvcost.analyses.benchmarks import Quote
from pvcost.analyses.deployment import capacity_path
from pvcost.analyses.export_tax import ExportTax, markup
from pvcost.analyses.knowledge import TODAY, Capacity, Knowledge, capacity_at
from pvcost.analyses.months import month_start
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, PriceForecast, interval_score, monthly_bands
from pvcost.models.core.inputs import Floats
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import HEADLINE_SCENARIO, Settings

MONTHS_AHEAD = 24
_HORIZONS = range(1, MONTHS_AHEAD + 1)
_STEPS_BEFORE_HINDCASTS = 24
_MODULES = ("module_price", "module_domestic_price")
_FOLLOW_LEARNING = (*_MODULES, "cell_price", "wafer_price")
# A year's accounts, capacity and World price are all out by the April after it.
_FIRST_INFORMED_MONTH = 4
_MONTHS = """
    select prices.*, value_real_usd / value_usd as to_real,
        net_of_tax(value_real_usd, export_tax) as net_price,
        month_number(start_date) as number,
        count(leap.period) over (partition by series, region order by start_date) as leaps
    from mart.prices
    left join staging.source_changes as leap using (series, region, period, start_date)
    where series like '%price' and grain = 'month' and value_real_usd > 0
    -- Twenty years tell all that is needed of the shocks.
    qualify number > max(number) over (partition by series, region) - 240
    order by series, region, period
"""


@dataclass(frozen=True)
class _Drift:
    """The expected change in a price's log, month by month, as it was seen at the time."""

    knowledge: Knowledge

    def __post_init__(self) -> None:
        object.__setattr__(self, "_capacity", cache(self._capacity))

    def _capacity(self, known: int) -> Capacity:
        return self.knowledge.expected_capacity(known)

    def then(self, row: Row) -> Floats:
        known = row.start_date.year - 1 - (row.start_date.month < _FIRST_INFORMED_MONTH)
        try:
            return self.given(row, known, self._capacity(known))
        except ModelError:  # Before the World's prices could tell a slope.
            return np.zeros(MONTHS_AHEAD)

    def given(self, row: Row, known: int, path: Capacity) -> Floats:
        if row.series not in _FOLLOW_LEARNING:
            return np.zeros(MONTHS_AHEAD)
        # The makers' margin is in the price of their modules, wherever those are sold.
        market = row.supplied_from if row.series in _MODULES else ""
        start = self.knowledge.start(market, known, Quote.of(row), path)
        times = start.time + np.arange(1, MONTHS_AHEAD + 1) / 12
        return self.knowledge.fit(known).log_change(start, times, capacity_at(path, times))


@dataclass(frozen=True)
class History:
    """One price by month, with the path that was expected of it from each month."""

    rows: list[Row]
    expected: list[Floats]
    surprises: list[float]
    known: list[int]

    @property
    def name(self) -> str:
        return f"{self.rows[0].series} in {self.rows[0].region}"

    def actual(self, origins: list[int]) -> Floats:
        """A month that is missing, from another source or still to come has no actual price."""
        prices = {(row.number, row.leaps): row.value_real_usd for row in self.rows}
        starts = [self.rows[at] for at in origins]
        return np.array(
            [[prices.get((row.number + n, row.leaps), np.nan) for n in _HORIZONS] for row in starts]
        )

    def unchanged(self, origins: list[int]) -> Floats:
        return np.array([[self.rows[at].value_real_usd] * MONTHS_AHEAD for at in origins])

    def median(self, origins: list[int]) -> Floats:
        """Each hindcast keeps the export tax of its origin, so a later change counts against it."""
        return np.asarray(self.unchanged(origins) * np.exp([self.expected[at] for at in origins]))


def histories(connection: Connection, settings: Settings) -> list[History]:
    return _histories(connection, _Drift(Knowledge.read(connection, settings)))


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, drift = Tables("monthly_forecasts"), _Drift(Knowledge.read(connection, settings))
    path = capacity_path(connection, HEADLINE_SCENARIO)
    for history in _histories(connection, drift):
        last, known = history.rows[-1], history.known
        with tables.attempt(f"{history.name}, by month"):
            origins = [at for at, n in enumerate(known[:-1]) if n >= _STEPS_BEFORE_HINDCASTS]
            *past, latest = monthly_bands(history.surprises, [known[at] for at in (*origins, -1)])
            tax = ExportTax.borne_by(connection, last)
            _add_forecast(tables, last, drift.given(last, TODAY, path), latest, tax)
            _add_hindcasts(tables, history, dict(zip(origins, past, strict=True)))
    return tables


def _histories(connection: Connection, drift: _Drift) -> list[History]:
    found = []
    for _, group in groupby(fetch_rows(connection, _MONTHS), lambda row: (row.series, row.region)):
        rows = list(group)
        expected = [drift.then(row) for row in rows]
        found.append(History(rows, expected, *_surprises(rows, expected)))
    return found


def _surprises(rows: list[Row], expected: list[Floats]) -> tuple[list[float], list[int]]:
    """The surprise of each month's step within one source, and how many each row knew."""
    surprises, known = [], [0]
    for before, after, change in zip(rows, rows[1:], expected, strict=False):
        if (after.number, after.leaps) == (before.number + 1, before.leaps):
            surprises.append(np.log(after.net_price / before.net_price) - change[0])
        known.append(len(surprises))
    return surprises, known


def _add_forecast(
    tables: Tables, last: Row, change: Floats, spread: PriceForecast, tax: ExportTax
) -> None:
    ahead = np.arange(1, MONTHS_AHEAD + 1)
    rates = tax.in_months(last.number + ahead)
    median = last.net_price / last.to_real * np.exp(change) * markup(rates)
    months = [month_start(number) for number in last.number + ahead]
    columns = {
        "period": [f"{month:%Y-%m}" for month in months],
        "start_date": months,
        "export_tax": rates,
        "log_scale": spread.log_scale,
    }
    bands = {
        f"{end}_{percent}": median * factor
        for percent in (50, 90)
        for end, factor in zip(("low", "high"), spread.band(percent / 100), strict=True)
    }
    tables.add_columns(
        "monthly_forecasts",
        {**columns, "horizon_months": ahead, "median": median, **bands},
        degrees_of_freedom=spread.degrees_of_freedom,
        **{
            name: getattr(last, name)
            for name in ("series", "region", "unit", "to_real", "base_year")
        },
        origin_period=last.period,
    )


def _add_hindcasts(tables: Tables, history: History, spreads: dict[int, PriceForecast]) -> None:
    if not spreads:
        return
    origins = [history.rows[at] for at in spreads]
    key = {"series": origins[0].series, "region": origins[0].region}
    actual, median = history.actual([*spreads]), history.median([*spreads])
    low, high = median * np.swapaxes([spread.band(0.9) for spread in spreads.values()], 0, 1)
    grids = {
        "actual": actual,
        "median": median,
        "low_90": low,
        "high_90": high,
        "no_change": history.unchanged([*spreads]),
    }
    places = {
        "origin_period": [row.period for row in origins for _ in _HORIZONS],
        "horizon_months": [*_HORIZONS] * len(origins),
    }
    columns = {name: grid.ravel().tolist() for name, grid in grids.items()}
    columns["log_scale"] = np.ravel([spread.log_scale for spread in spreads.values()]).tolist()
    tables.add_columns("monthly_hindcasts", places | columns, **key)
    for horizon in _HORIZONS:
        if (known := ~np.isnan(actual[:, horizon - 1])).any():
            cases = {name: grid[known, horizon - 1] for name, grid in grids.items()}
            record = _record(**cases) | {"first_period": origins[0].period}
            tables.add("monthly_scores", **key, horizon_months=horizon, **record)


def _record(
    actual: Floats, median: Floats, low_90: Floats, high_90: Floats, no_change: Floats
) -> dict[str, object]:
    return {
        "forecasts": len(actual),
        "mape": np.mean(np.abs(median / actual - 1)),
        "no_change_mape": np.mean(np.abs(no_change / actual - 1)),
        "coverage": np.mean((low_90 <= actual) & (actual <= high_90)),
        "interval_score": interval_score(actual, low_90, high_90).mean(),
    }
