"""Learning rates from individual price records, in van Sark et al.'s three ways."""

import numpy as np

from pvcost.analyses.curves.wright_methods import record_methods
from pvcost.analyses.tables import Tables
from pvcost.models import PriceGroups
from warehouse.queries import Connection, fetch_rows
from warehouse.settings import Settings

# Experience is the region's own capacity where every year has it, else the world's.
_YEARS = """
    with capacity as (
        select region, period::integer as year, value from mart.period_values
        where series = 'cumulative_capacity' and grain = 'year'
    ),
    years as (
        select prices.*, own.value as own_mw, world.value as world_mw
        from mart.record_prices as prices
        left join capacity as own using (region, year)
        join capacity as world on world.region = 'World' and world.year = prices.year
        where mean_real_usd_per_w is not null
    )
    select
        series, region, source_id, min(year) as first_year, max(year) as last_year,
        if(count(own_mw) = count(*), region, 'World') as experience_region,
        list(
            [own_mw, world_mw, records, mean_real_usd_per_w, coalesce(sd_real_usd_per_w, 0)]
            order by year
        ) as years
    from years
    group by series, region, source_id
    order by all
"""
_NOT_STORED = ("intercept", "durbin_watson")


def analyse(connection: Connection, _settings: Settings) -> Tables:
    tables = Tables("record_curves")
    for row in fetch_rows(connection, _YEARS):
        own, world, *statistics = np.array(vars(row).pop("years"), float).T
        groups = PriceGroups(world if row.experience_region == "World" else own, *statistics)
        for method, fit in record_methods(groups).items():
            with tables.attempt(f"{row.series} in {row.region}, {method}"):
                columns = {name: value for name, value in fit().items() if name not in _NOT_STORED}
                tables.add("record_curves", method=method, **vars(row), **columns)
    return tables
