"""Each benchmark's prices, as the models take them."""

from collections.abc import Sequence

import numpy as np

from pvcost.models import ModelError, Series
from warehouse.queries import Connection, Row, fetch_row, fetch_rows, fetch_value
from warehouse.settings import Settings

LONG_BENCHMARK = "World"
BENCHMARKS = (LONG_BENCHMARK, "China")

_FULL_YEARS = """
    select *, net_of_tax(price_real_usd_per_w, export_tax) as net_price
    from mart.experience
    where region = ? and year >= ? and months_covered = 12 and cumulative_capacity_mw > 0
    order by year
"""
# Half a year of prices is a better start than a full year that is older.
_LATEST_PRICE = """
    from mart.experience where region = ? and months_covered >= 6 order by year desc limit 1
"""


def read_history(
    connection: Connection, region: str, first_year: int, drivers: Sequence[str] = ()
) -> Series:
    """The full years' real prices net of export tax, with world capacity and `drivers`."""
    rows = fetch_rows(connection, _FULL_YEARS, region, first_year)
    years, known = [row.year for row in rows], {}
    for driver in drivers:
        query = "select year, value from mart.drivers where driver = ? and value > 0"
        if by_year := dict(connection.execute(query, [driver]).fetchall()):
            known[driver] = [by_year.get(year, np.nan) for year in years]
    return Series.of(
        [row.cumulative_capacity_mw for row in rows],
        [row.net_price for row in rows],
        time=years,
        continues=[row.continues for row in rows],
        drivers=known,
    )


def long_history(connection: Connection, settings: Settings, drivers: Sequence[str] = ()) -> Series:
    return read_history(connection, LONG_BENCHMARK, settings.forecast.first_year, drivers)


def latest_price(connection: Connection, region: str) -> Row:
    if origin := fetch_row(connection, _LATEST_PRICE, region):
        return origin
    raise ModelError("there is no year with six months of real prices to start from")


def base_year(connection: Connection) -> int:
    return int(fetch_value(connection, "select any_value(base_year) from mart.deflators"))
