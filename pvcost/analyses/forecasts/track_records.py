"""Each kind of forecast's record at each horizon, with how few of its tests are separate."""

from pvcost.analyses.tables import Tables
from pvcost.models import held_share
from warehouse.queries import Connection, fetch_rows
from warehouse.settings import Settings

# Times are in months. A hindcast that could not be made counts as a miss.
_RECORDS = """
    with tests as (
        select model as forecast, 'module_price' as series, series as region,
            12 * origin as start, 12 * horizon as horizon_months, actual, median, low_90, high_90
        from results.hindcasts
        where model in ('cost_aware', 'cost_aware_unaided', 'silicon_scenarios')
        union all
        select 'monthly', series, region, month_number(period_start(origin_period)),
            horizon_months, actual, median, low_90, high_90
        from results.monthly_hindcasts
        where actual is not null
    ),
    records as (
        select
            forecast,
            series,
            region,
            horizon_months,
            count(*) as tests,
            count(*) filter (where actual between low_90 and high_90) as tests_held,
            max(start + tests.horizon_months) - min(start) as span,
            list_avg(list(tests.horizon_months)) as mean_horizon,
            avg(abs(median / actual - 1) order by start, tests.horizon_months) as mape
        from tests
        group by forecast, series, region, rollup (horizon_months)
    )
    from records order by forecast, series, region, horizon_months
"""


def analyse(connection: Connection, _settings: Settings) -> Tables:
    tables = Tables("track_records")
    for row in fetch_rows(connection, _RECORDS):
        share = held_share(row.tests_held, row.tests, row.span, row.mean_horizon)
        kept = ("forecast", "series", "region", "horizon_months", "tests", "tests_held", "mape")
        tables.add(
            "track_records",
            **{name: getattr(row, name) for name in kept},
            years=row.span / 12,
            separate_tests=share.separate_tests,
            coverage=share.share,
            coverage_low_90=share.low_90,
            coverage_high_90=share.high_90,
        )
    return tables
