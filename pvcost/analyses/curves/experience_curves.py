"""How fast each benchmark's price has fallen with world capacity, and how sure that is."""

from dataclasses import asdict

import numpy as np

from pvcost.analyses.curves.wright_methods import wright_methods
from pvcost.analyses.history import BENCHMARKS, base_year, long_history, read_history
from pvcost.analyses.tables import Tables, slope_columns
from pvcost.models import Series, moving_windows, noise_effect
from pvcost.models.core.inputs import Floats
from pvcost.models.hindcasting.contenders import WINDOWS
from warehouse.queries import Connection
from warehouse.settings import Settings

_RANDOMNESS = (1, 10, 25, 50, 100, 150, 200)


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, dollars = Tables("experience_curves"), base_year(connection)
    for region in BENCHMARKS:
        history = read_history(connection, region, settings.forecast.first_year)
        errors = _relative_errors(history, settings) * history.price
        for method, fit in wright_methods(history, errors).items():
            with tables.attempt(f"{region}, {method}"):
                tables.add(
                    "experience_curves",
                    **fit(),
                    series=region,
                    method=method,
                    first_year=history.time[0],
                    last_year=history.time[-1],
                    base_year=dollars,
                )
        for window in (fit for length in WINDOWS for fit in moving_windows(history, length)):
            tables.add(
                "moving_windows",
                **slope_columns(window),
                series=region,
                window_years=window.n,
                first_year=window.first,
                last_year=window.last,
                r_squared=window.r_squared,
            )
    with tables.attempt("the noise experiment"):
        world = long_history(connection, settings)
        for level in _RANDOMNESS:
            effect = noise_effect(world.experience, world.price, level, seed=settings.forecast.seed)
            tables.add("noise_experiment", **asdict(effect))
    return tables


def _relative_errors(history: Series, settings: Settings) -> Floats:
    """Older prices may be less sure (van Sark et al., section 3.4)."""
    latest = settings.studies.relative_error
    oldest = settings.studies.oldest_relative_error or latest
    if not len(history):
        return history.price
    return np.interp(history.time, history.time[[0, -1]], [oldest, latest])
