"""How good have such forecasts been?"""

from typing import Any

from reports.charts.hindcast_paths import hindcast_paths
from reports.sections.section import Section, grouped, omissions, publishers
from warehouse.queries import Connection, Row, fetch_row, fetch_rows
from warehouse.settings import HEADLINE_SCENARIO

_SCORES = "from results.hindcast_scores where series = 'World'"
_LEAGUE = f"{_SCORES} and league = 'protocol' and horizon is null order by interval_score, model"
_BY_HORIZON = f"{_SCORES} and league = 'protocol' and is_headline and horizon > 0 order by horizon"
_PATHS = "from results.hindcasts where series = 'World' and is_headline order by origin, horizon"
_PRICES = """
    from mart.experience where region = 'World' and months_covered = 12 and year >= ? order by year
"""
# Of the runs that forecast a year from one origin, the first.
_OUTCOMES = """
    from mart.forecast_outcomes where is_headline and scenario = ?
    qualify run_id = min(run_id) over (partition by series, origin, year)
    order by year desc, series, origin desc
"""
_RECORD = """
    select *, (select min(origin) from results.hindcasts where series = 'World') as first_origin
    from results.hindcast_scores
    where series = 'World' and league = 'protocol' and is_headline and horizon is null
"""


def section(connection: Connection) -> Section:
    record = headline_record(connection)
    context: dict[str, Any] = {
        "record": record,
        "league": fetch_rows(connection, _LEAGUE),
        "by_horizon": fetch_rows(connection, _BY_HORIZON),
        "outcomes": fetch_rows(connection, _OUTCOMES, HEADLINE_SCENARIO),
        "omitted": omissions(connection, "hindcasts"),
    }
    if record:
        prices = fetch_rows(connection, _PRICES, record.first_origin - 5)
        context["chart"] = hindcast_paths(
            {row.year: row.price_real_usd_per_w for row in prices},
            fetch_rows(connection, _PATHS),
            f"{prices[0].base_year} USD/W",
        )
        context["publishers"] = publishers(connection, grouped(prices, "source_id"))
    return Section("track_record", "How good have such forecasts been?", context)


def headline_record(connection: Connection) -> Row | None:
    return fetch_row(connection, _RECORD)
