"""World capacity in each scenario, from the latest year on record."""

from collections.abc import Mapping
from itertools import count, takewhile

import numpy as np

from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, fit_ceiling, future_additions
from pvcost.models.core.inputs import Floats
from warehouse.errors import PvcostError
from warehouse.queries import Connection
from warehouse.settings import HEADLINE_SCENARIO, Settings
from warehouse.settings.forecasting import USUAL_CEILING_TW, Deployment

_MW_PER_GW, _MW_PER_TW = 1e3, 1e6
_RECORDED = """
    select period::integer, value from mart.period_values
    where series = 'cumulative_capacity' and region = 'World' and grain = 'year'
    order by all
"""


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, known = Tables("deployment"), recorded_capacity(connection)
    last_year, ahead = max(known), np.arange(1, settings.forecast.years_ahead + 1)
    for name, scenario in settings.scenarios.deployment.items():
        columns: dict[str, object] = {"year": last_year + ahead}
        if scenario.ceiling_tw is None:
            capacity = known[last_year] + _steady_additions(scenario, known, len(ahead)).cumsum()
        else:
            ceiling = scenario.ceiling_tw * _MW_PER_TW
            _require_room(name, ceiling, known)
            fit = fit_ceiling(list(known.values()), ceiling)
            capacity = fit.capacity(ahead)
            with tables.attempt(f"the band of the scenario {name}"):
                columns["capacity_low_90_mw"], columns["capacity_high_90_mw"] = fit.band(ahead)
        columns["cumulative_capacity_mw"] = capacity
        columns["additions_mw"] = np.diff(capacity, prepend=known[last_year])
        tables.add_columns("deployment", columns, scenario=name)
    return tables


def _steady_additions(scenario: Deployment, known: Mapping[int, float], years: int) -> Floats:
    if scenario.additions_gw is None:
        return future_additions(list(known.values()), scenario.growth, years)
    return scenario.additions_gw * _MW_PER_GW * (1 + scenario.growth) ** np.arange(years)


def _require_room(name: str, ceiling_mw: float, known: Mapping[int, float]) -> None:
    if ceiling_mw <= (reached := max(known.values())):
        raise PvcostError(
            f"scenarios.deployment.{name}.ceiling_tw is {ceiling_mw / _MW_PER_TW:g}, but world "
            f"capacity is already {reached / _MW_PER_TW:.3g} TW. Raise it in pvcost.toml."
        )


def tested_ceiling_mw(settings: Settings) -> float:
    """The ceiling that hindcasts take: the central scenario's, if that has one."""
    central = settings.scenarios.deployment[HEADLINE_SCENARIO]
    return (central.ceiling_tw or USUAL_CEILING_TW) * _MW_PER_TW


def path_to_ceiling(known: Mapping[int, float], ceiling_mw: float, years: int) -> dict[int, float]:
    """World capacity in MW for the years that follow those known."""
    future = fit_ceiling(list(known.values()), ceiling_mw).capacity(np.arange(1, years + 1))
    return dict(enumerate(future, start=max(known) + 1))


def capacity_path(connection: Connection, scenario: str) -> dict[int, float]:
    """World capacity in MW by year: as recorded, then as the scenario has it."""
    query = "select year, cumulative_capacity_mw from results.deployment where scenario = ?"
    future = dict(connection.execute(query, [scenario]).fetchall())
    return recorded_capacity(connection) | future


def years_on_path(path: Mapping[int, float], after: int) -> list[int]:
    """The unbroken run of years with a capacity, from the one that follows `after`."""
    years = list(takewhile(path.__contains__, count(after)))[1:]
    if not years:
        raise ModelError(f"world capacity is not known for {after} and the year after")
    return years


def capacity_on_record(connection: Connection) -> dict[int, float]:
    """World capacity in MW in the years that have a figure, in order."""
    return dict(connection.execute(_RECORDED).fetchall())


def recorded_capacity(connection: Connection) -> dict[int, float]:
    """World capacity in MW for every year from the first on record to the last, in order."""
    return every_year(capacity_on_record(connection))


def every_year(capacity: Mapping[int, float]) -> dict[int, float]:
    """The same capacities, with each missing year on a steady path between its neighbours."""
    if not capacity:
        raise ModelError("world capacity was not yet on record")
    years = range(min(capacity), max(capacity) + 1)
    filled = np.exp(np.interp(years, list(capacity), np.log(list(capacity.values()))))
    return dict(zip(years, filled, strict=True)) | dict(capacity)
