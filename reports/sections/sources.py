"""The sources behind the figures in the report."""

from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, grouped

_SOURCES = """
    with cited as (
        select source_id, 'Prices, capacity and price indexes' as topic, 0 as rank
        from mart.observations
        where series in (
                'module_price', 'module_domestic_price', 'cell_price', 'wafer_price', 'export_tax',
                'module_efficiency', 'polysilicon_price', 'silver_price', 'silicon_use',
                'silver_use', 'polysilicon_building_cost'
            )
            or series in (select term from results.factor_curves)
            or series like '%equipment_cost'
            or (series = 'cumulative_capacity' and region = 'World')
            or (series = (select deflator from staging.assumptions) and region = 'United States')
        union
        select source_id, 'Prices, capacity and price indexes', 0 from results.record_curves
        union
        select unnest(source_ids), 'Prices, capacity and price indexes', 0
        from staging.period_rates
        union
        select source_id, 'The feed-in tariff', 2 from staging.policy_series
        where year in (select unnest(range(first_year, last_year + 1)) from results.policy_systems)
        union
        select source_id, 'Figures that others state', 3 from mart.outside_comparisons
        union
        select source_id, name, 1 from mart.firm_figures join mart.firms using (firm)
    ),
    placed as (
        -- A source that serves many firms is listed once.
        select
            source_id,
            if(count(*) > 1 and min(rank) = 1, 'Several firms', arg_min(topic, rank)) as topic,
            min(rank) as rank
        from cited
        group by source_id
    )
    select
        sources.* replace (if(regexp_matches(url, '^https?://'), url, null) as url),
        topic,
        rank = 1 as is_of_firms,
        trim(regexp_replace(publisher, '^Derived from |\\s*\\(.*|, copy in .*', '', 'g')) as house
    from placed
    join mart.sources using (source_id)
    order by rank, topic = 'Several firms', topic, figures desc, source_id
"""


def section(edition: Edition) -> Section:
    topics = grouped(edition.rows(Record, _SOURCES), "topic")
    return Section("sources", "Sources", {"topics": topics})
