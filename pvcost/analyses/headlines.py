"""The results that are followed from run to run."""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection, fetch_rows
from warehouse.settings import HEADLINE_SCENARIO, Settings

_HEADLINES = """
    select 'esp' as topic, 'industry' as subject, period, esp_usd_per_w as value,
        'USD/W' as unit, null as base_year
    from mart.asp_vs_esp
    union all
    select 'asp', 'industry', period, asp_usd_per_w, 'USD/W', null from mart.asp_vs_esp
    union all
    select 'firm_esp', firm, period, esp_usd_per_w, 'USD/W', null from mart.firm_costs
    union all
    select 'learning_rate', series, null, learning_rate, 'fraction', null
    from results.experience_curves where method = 'ols_logs'
    union all
    select 'learning_rate', 'core cost', null, learning_rate, 'fraction', null
    from results.cost_curves where is_headline
    union all
    select 'forecast', series, year::varchar, median_real_usd_per_w, 'USD/W', base_year
    from results.forecasts where is_headline and scenario = $1
    union all
    select 'esp_projection', 'industry', year::varchar, esp_real_usd_per_w, 'USD/W', base_year
    from results.esp_projections where scenario = $1
    order by all
"""


def analyse(connection: Connection, _settings: Settings) -> Tables:
    tables = Tables("headlines")
    for row in fetch_rows(connection, _HEADLINES, HEADLINE_SCENARIO):
        tables.add("headlines", **vars(row))
    return tables
