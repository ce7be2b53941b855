"""How good have such forecasts been?"""

from typing import Any

from reports.charts.hindcast_paths import Hindcast, hindcast_paths
from reports.edition import Edition
from reports.rows import Benchmark, Record
from reports.sections.section import Section, grouped, omissions, publishers
from warehouse.settings import HEADLINE_SCENARIO

_SCORES = "from results.hindcast_scores where league = 'protocol'"
_LEAGUES = f"{_SCORES} and horizon is null order by series desc, interval_score, model"
_BY_HORIZON = f"{_SCORES} and series = 'World' and is_headline and horizon > 0 order by horizon"
_PATHS = """
    from results.hindcasts where series = 'World' and model = 'cost_aware_unaided'
    order by origin, horizon
"""
_UNAIDED = """
    from results.track_records
    where forecast = 'cost_aware_unaided' and coalesce(horizon_months, 12) in (12, 60, 120)
    order by region desc, horizon_months nulls first
"""
_PRICES = """
    from mart.experience where region = 'World' and months_covered = 12 and year >= ? order by year
"""
# Of the runs that forecast a year from one origin, the first.
_OUTCOMES = """
    from mart.forecast_outcomes where is_headline and scenario = ?
    qualify run_id = min(run_id) over (partition by series, origin, year)
    order by year desc, series, origin desc
"""
_RECORDS = """
    select scores.*, first_origin
    from results.hindcast_scores as scores
    join (select series, min(origin) as first_origin from results.hindcasts group by 1)
        using (series)
    where horizon is null and if(
        league = 'unaided',
        model = 'cost_aware_unaided',
        is_headline and league in ('protocol', 'within_sources')
    )
"""
_RIVAL_WITHIN_SOURCES = """
    from results.hindcast_scores
    where league = 'within_sources' and model = 'wright_adaptive' and horizon is null
"""
_PUBLISHED = """
    select published_forecasts.*, publisher
    from results.published_forecasts join mart.sources using (source_id)
    where measure not like '%forward%' and published is not null
    order by unit desc, made_in, period, published
"""


class Score(Record):
    """A model's score over all of its hindcasts."""

    first_origin: int


def section(edition: Edition) -> Section:
    record = edition.row(Score, f"{_RECORDS} and series = 'World' and league = 'protocol'")
    leagues = grouped(edition.rows(Record, _LEAGUES), "series")
    order = "order by series desc, league = 'unaided', league"
    context: dict[str, Any] = {
        "record": record,
        "unaided": edition.rows(Record, _UNAIDED),
        "records": edition.rows(Record, f"{_RECORDS} {order}"),
        "rival": edition.row(Record, _RIVAL_WITHIN_SOURCES),
        "league": leagues.get("World", []),
        "leagues": leagues,
        "by_horizon": edition.rows(Record, _BY_HORIZON),
        "outcomes": edition.rows(Record, _OUTCOMES, HEADLINE_SCENARIO),
        "published": edition.rows(Record, _PUBLISHED),
        "omitted": omissions(edition, "hindcasts"),
    }
    if record:
        prices = edition.rows(Benchmark, _PRICES, record.first_origin - 5)
        context["chart"] = hindcast_paths(
            {row.year: row.price_real_usd_per_w for row in prices},
            edition.rows(Hindcast, _PATHS),
            edition.per_watt(prices[0].base_year),
        )
        context["publishers"] = publishers(edition, grouped(prices, "source_id"))
    return Section("track_record", "How good have such forecasts been?", context)
