"""League tables: each scores its models on the forecasts that all of them made."""

from collections.abc import Sequence
from dataclasses import fields

from pvcost.analyses.tables import Tables
from pvcost.models import Hindcast, score
from pvcost.models.hindcasting.contenders import specification_name, specifications

_COLUMNS = [field.name for field in fields(Hindcast)]
Leagues = dict[str, list[Hindcast]]


def hindcast_columns(row: Hindcast) -> dict[str, object]:
    return {column: getattr(row, column) for column in _COLUMNS}


def add_scores(tables: Tables, series: str, leagues: Leagues) -> None:
    for league, entries in leagues.items():
        for result in score(entries):
            tables.add("hindcast_scores", series=series, league=league, **vars(result))


def leagues_by_drivers(rows: list[Hindcast], drivers: list[str]) -> Leagues:
    """Each driver that would shorten the common sample starts a new league.

    The one called `drivers` is the fullest that keeps half of the longest one's forecasts.
    """
    by_model: dict[str, list[Hindcast]] = {}
    for row in rows:
        by_model.setdefault(row.model, []).append(row)

    def cases(chosen: Sequence[str]) -> int:
        in_order = [name for name in drivers if name in chosen]
        own = by_model.get(specification_name(in_order), [])
        return len({(row.origin, row.horizon) for row in own})

    leagues = {"protocol": [row for row in rows if not row.uses_drivers]}
    longest_first = sorted(drivers, key=lambda name: -cases([name]))
    nested = (longest_first[:count] for count in range(1, len(drivers) + 1))
    by_size = {cases(chosen): chosen for chosen in nested if cases(chosen)}
    main = min((size for size in by_size if 2 * size >= max(by_size)), default=0)
    for size, chosen in by_size.items():
        models = map(specification_name, specifications([one for one in drivers if one in chosen]))
        own = [row for model in models for row in by_model.get(model, []) if row.uses_drivers]
        leagues["drivers" if size == main else f"drivers_to_{chosen[-1]}"] = (
            leagues["protocol"] + own
        )
    return leagues
