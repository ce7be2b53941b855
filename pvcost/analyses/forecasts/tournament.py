"""Every model's hindcasts of each benchmark, and the league tables."""

from dataclasses import fields

from pvcost.analyses.history import BENCHMARKS, read_history
from pvcost.analyses.tables import Tables
from pvcost.models import Hindcast, Series, hindcast, score
from warehouse.queries import Connection
from warehouse.settings import Settings

_COLUMNS = [field.name for field in fields(Hindcast)]


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("hindcasts")
    for region in BENCHMARKS:
        history = read_history(
            connection, region, settings.forecast.first_year, settings.studies.drivers
        )
        with tables.attempt(f"hindcasts for {region}"):
            hold_tournament(tables, region, history)
    return tables


def hold_tournament(tables: Tables, name: str, history: Series) -> None:
    rows = hindcast(history)
    for row in rows:
        tables.add(
            "hindcasts", series=name, **{column: getattr(row, column) for column in _COLUMNS}
        )
    leagues = {"protocol": [row for row in rows if not row.uses_drivers]}
    if len(leagues["protocol"]) < len(rows):
        leagues["drivers"] = rows
    for league, entries in leagues.items():
        for result in score(entries):
            tables.add("hindcast_scores", series=name, league=league, **vars(result))
