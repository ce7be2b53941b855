"""A run's inputs, read apart from the analyses, and the comparison of its tables with them."""

import math
from dataclasses import dataclass, field

import duckdb
import numpy as np
import pandas as pd

from pvcost.models import Series
from warehouse.queries import Connection, fetch_rows, fetch_value
from warehouse.schema.build import create_macros
from warehouse.settings import Settings

REGIONS = ("World", "China")


@dataclass
class Study:
    connection: Connection
    settings: Settings
    _taxes: dict = field(default_factory=dict)

    def frame(self, relation, **key):
        return self.connection.execute(_select(relation, key), list(key.values())).df()

    def results(self, table, **key):
        rows = fetch_rows(self.connection, _select(f"results.{table}", key), *key.values())
        return [
            {name: cell for name, cell in vars(row).items() if name not in ("run_id", "row_key")}
            for row in rows
        ]

    def omitted(self, analysis):
        return {row["subject"] for row in self.results("omissions", analysis=analysis)}

    @property
    def base_year(self):
        latest = fetch_value(self.connection, "select max(base_year) from mart.prices")
        return self.settings.money.base_year or latest

    def prices(self, region):
        names = {"price_real_usd_per_w": "price", "cumulative_capacity_mw": "capacity"}
        prices = self.frame("mart.experience", region=region).rename(columns=names)
        prices = prices.set_index("year").sort_index()
        return prices.assign(net=prices.price * (1 - self.taxed_shares(region, prices.index)))

    def tax(self, region, month):
        """The bundled export tax in a month such as 2024-12, from its own figures."""
        key = {"series": "export_tax", "region": region}
        if region not in self._taxes:
            self._taxes[region] = self.frame("mart.observations", **key).set_index("period").value
        begun = self._taxes[region].sort_index().loc[:month]
        return begun.iloc[-1] / 100 if len(begun) else 0.0

    def taxed_shares(self, region, years):
        """Of each year's mean price."""
        months = self.frame("mart.observations", series="module_price", region=region)
        months = months[months.grain == "month"]
        months["tax"] = months.value * [self.tax(region, month) for month in months.period]
        sums = months.groupby(months.period.str[:4].astype(int))[["tax", "value"]].sum()
        return (sums.tax / sums.value).reindex(years, fill_value=0.0)

    def history(self, region="World", drivers=()):
        """The full years that models are fitted on, net of tax, with a column for each driver."""
        years = self.prices(region).loc[self.settings.forecast.first_year :]
        years = years[years.months_covered == 12].dropna(subset="capacity")
        return years.assign(price=years.net, **{name: self.driver(name) for name in drivers})

    def driver(self, name):
        return self.frame("mart.drivers", driver=name).set_index("year").value

    def loaded_drivers(self):
        return [name for name in self.settings.studies.drivers if len(self.driver(name))]

    def origin(self, region):
        """The year that forecasts start from, and its row."""
        prices = self.prices(region)
        year = prices.index[prices.months_covered >= 6].max()
        return year, prices.loc[year]

    def recorded_capacity(self):
        key = {"series": "cumulative_capacity", "region": "World", "grain": "year"}
        rows = self.frame("mart.period_values", **key)
        return pd.Series(rows.value.to_numpy(), rows.period.astype(int)).sort_index()

    def capacity(self, scenario):
        """World MW by year. Steady growth gives the sum of a geometric series."""
        recorded, plan = self.recorded_capacity(), self.settings.scenarios.deployment[scenario]
        if plan.ceiling_tw:
            return slowing(recorded, plan.ceiling_tw * 1e6, self.settings.forecast.years_ahead)
        future, grown = {}, recorded.diff().iloc[-1] * (1 + plan.growth)
        first = plan.additions_gw * 1e3 if plan.additions_gw else grown
        for ahead in range(1, self.settings.forecast.years_ahead + 1):
            multiple = ((1 + plan.growth) ** ahead - 1) / plan.growth if plan.growth else ahead
            future[recorded.index[-1] + ahead] = recorded.iloc[-1] + first * multiple
        return pd.concat([recorded, pd.Series(future)])


def slowing(recorded, ceiling, years):
    """Year by year, the log distance to the ceiling shrinks as it did in the last on record."""
    distance, path = np.log(ceiling / recorded), recorded.copy()
    ratio = distance.iloc[-1] / distance.iloc[-2]
    for year in recorded.index[-1] + np.arange(1, years + 1):
        path[year] = ceiling * (path[year - 1] / ceiling) ** ratio
    return path


def slowing_band(recorded, ceiling, ahead):
    """The 90% band of that path, some years ahead, from its speed's misses so far."""
    distance = np.log(ceiling / recorded)
    speed, steps = -np.log(distance).diff(), int(np.clip(ahead, 1, min(10, len(recorded) - 2)))
    misses = np.log(np.log(distance).diff(-steps) / steps / speed).dropna()
    reach = np.exp(1.6448536 * np.sqrt((misses**2).mean()))
    speeds = speed.iloc[-1] * np.array([1 / reach, reach])
    return ceiling * np.exp(-distance.iloc[-1] * np.exp(-speeds * ahead))


def as_series(history):
    return Series.of(
        history.capacity, history.price, time=history.index, continues=history.continues
    )


def records(columns):
    """Rows from columns. A single value is repeated."""
    return pd.DataFrame(columns).to_dict("records")


def warehouse_of(**tables):
    """A stand-in warehouse: `mart__drivers=("driver, year", rows)` makes `mart.drivers`."""
    connection = duckdb.connect()
    create_macros(connection)
    for name, (columns, rows) in tables.items():
        schema, table = name.split("__")
        connection.register("given", pd.DataFrame(rows, columns=columns.split(", "), dtype=object))
        connection.execute(
            f"create schema if not exists {schema}; create table {schema}.{table} as from given"
        )
    return connection


def assert_rows(stored, expected, key, rel=1e-6):
    """The same rows, matched by the `key` columns. No stored column may go unchecked."""

    def by_key(rows):
        keyed = {tuple(row[name] for name in key.split(", ")): row for row in rows}
        assert len(keyed) == len(rows), f"{key} do not tell the rows apart"
        return keyed

    stored, expected = by_key(stored), by_key(expected)
    assert expected, "there is nothing to compare"
    assert stored.keys() == expected.keys(), f"on one side only: {stored.keys() ^ expected.keys()}"
    for label, row in expected.items():
        found = stored[label]
        assert found.keys() == row.keys(), f"on one side only: {found.keys() ^ row.keys()}"
        for name, value in row.items():
            assert _same(found[name], value, rel), f"{name} of {label}: {found[name]}, not {value}"


def _same(found, wanted, rel):
    if pd.isna(found) or pd.isna(wanted):
        return pd.isna(found) and pd.isna(wanted)
    if isinstance(wanted, float):
        return math.isclose(found, wanted, rel_tol=rel, abs_tol=1e-11)
    return found == wanted


def _select(relation, key):
    return f"from {relation} where {' and '.join(f'{name} = ?' for name in key) or 'true'}"
