"""World capacity in each scenario, from the latest year on record."""

from itertools import count, takewhile

import numpy as np

from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, future_additions
from warehouse.queries import Connection
from warehouse.settings import Settings

_MW_PER_GW = 1000


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("deployment")
    known = recorded_capacity(connection)
    last_year, years = max(known), settings.forecast.years_ahead
    for name, scenario in settings.scenarios.deployment.items():
        if scenario.additions_gw is None:
            additions = future_additions(list(known.values()), scenario.growth, years)
        else:
            additions = (
                scenario.additions_gw * _MW_PER_GW * (1 + scenario.growth) ** np.arange(years)
            )
        columns = {
            "year": last_year + 1 + np.arange(years),
            "additions_mw": additions,
            "cumulative_capacity_mw": known[last_year] + additions.cumsum(),
        }
        tables.add_columns("deployment", columns, scenario=name)
    return tables


def capacity_path(connection: Connection, scenario: str) -> dict[int, float]:
    """World capacity in MW by year: as recorded, then as the scenario has it."""
    query = "select year, cumulative_capacity_mw from results.deployment where scenario = ?"
    future = dict(connection.execute(query, [scenario]).fetchall())
    return recorded_capacity(connection) | future


def years_on_path(path: dict[int, float], after: int) -> list[int]:
    """The unbroken run of years with a capacity, from the one that follows `after`."""
    years = list(takewhile(path.__contains__, count(after)))[1:]
    if not years:
        raise ModelError(f"world capacity is not known for {after} and the year after")
    return years


def recorded_capacity(connection: Connection) -> dict[int, float]:
    """World capacity in MW for every year from the first on record to the last, in order."""
    query = """
        select period::integer, value from mart.period_values
        where series = 'cumulative_capacity' and region = 'World' and grain = 'year'
    """
    years, capacities = zip(*sorted(connection.execute(query).fetchall()), strict=True)
    every_year = range(years[0], years[-1] + 1)
    # A missing year lies on a steady growth path between its neighbours.
    filled = np.exp(np.interp(every_year, years, np.log(capacities)))
    return dict(zip(every_year, filled, strict=True)) | dict(zip(years, capacities, strict=True))
