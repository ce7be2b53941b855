"""World capacity in each scenario, from the latest year on record."""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection
from warehouse.settings import Settings

_MW_PER_GW = 1000


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("deployment")
    known = _recorded_capacity(connection)
    last_year = max(known)
    for name, scenario in settings.scenarios.deployment.items():
        capacity = known[last_year]
        for step in range(settings.forecast.years_ahead):
            additions = scenario.additions_gw * _MW_PER_GW * (1 + scenario.growth) ** step
            capacity += additions
            tables.add(
                "deployment",
                scenario=name,
                year=last_year + 1 + step,
                additions_mw=additions,
                cumulative_capacity_mw=capacity,
            )
    return tables


def capacity_path(connection: Connection, scenario: str) -> dict[int, float]:
    """World capacity in MW by year: as recorded, then as the scenario has it."""
    query = "select year, cumulative_capacity_mw from results.deployment where scenario = ?"
    future = dict(connection.execute(query, [scenario]).fetchall())
    return _recorded_capacity(connection) | future


def _recorded_capacity(connection: Connection) -> dict[int, float]:
    query = """
        select period::integer, value from mart.period_values
        where series = 'cumulative_capacity' and region = 'World' and grain = 'year'
    """
    return dict(connection.execute(query).fetchall())
