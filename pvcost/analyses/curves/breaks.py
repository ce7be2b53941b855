"""Whether the World experience curve has a break."""

from dataclasses import asdict
from functools import partial

from pvcost.analyses.history import long_history
from pvcost.analyses.tables import Tables
from pvcost.models import chow_test, search_break
from warehouse.queries import Connection
from warehouse.settings import Settings


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, history = Tables("breaks"), long_history(connection, settings)
    search = partial(search_break, history, seed=settings.forecast.seed)
    tests = {
        "chow": partial(chow_test, history, settings.studies.chow_year),
        "search_independent_errors": partial(search, persistent_errors=False),
        "search_persistent_errors": search,
    }
    for name, test in tests.items():
        with tables.attempt(name):
            found = asdict(test())
            tables.add("breaks", test=name, year=found.pop("time"), **found)
    return tables
