"""The World price under each polysilicon scenario, by de la Tour's model B.

Its elasticity dates from when a watt took far more silicon, so each row also has the bill for the
silicon that a watt takes today.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from pvcost.analyses.deployment import capacity_path, years_on_path
from pvcost.analyses.forecasts.yearly import add_probabilities
from pvcost.analyses.history import LONG_BENCHMARK, base_year, long_history
from pvcost.analyses.tables import Tables
from pvcost.models import Contender, FactorFit, ModelError, PriceForecast, Series, fit_adaptive
from pvcost.models.core.inputs import require_count
from pvcost.models.curves.factors import fit_samples, rows_with
from pvcost.models.hindcasting.contenders import Answer, Question, specification_name
from warehouse.queries import Connection, fetch_value
from warehouse.settings import Settings

_SILICON = "polysilicon_price"
_SHORTEST_PERIOD = 15
_LATEST_USE = "select arg_max(value, year) from mart.drivers where driver = 'silicon_use'"


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, history = Tables("silicon_forecasts"), long_history(connection, settings, [_SILICON])
    paths = {name: capacity_path(connection, name) for name in settings.scenarios.deployment}
    with tables.attempt("the silicon scenarios"):
        fit = _best_current_period(history)
        grams_a_watt = fetch_value(connection, _LATEST_USE) or np.nan
        latest = history.between(fit.last, fit.last).drivers[_SILICON][0]
        for scenario, name in product(paths, settings.scenarios.silicon):
            path, goal = paths[scenario], settings.scenarios.silicon[name]
            years = years_on_path(path, after=int(history.time[-1]))
            silicon = np.interp(
                years, [fit.last, fit.last + goal.years], [latest, goal.price_usd_per_kg]
            )
            future = replace(
                Series.unknown([path[year] for year in years], years), drivers={_SILICON: silicon}
            )
            forecast = _forecast(fit, history, future)
            low, high = forecast.band(0.9)
            key = {
                "scenario": scenario,
                "silicon_scenario": name,
                "base_year": base_year(connection),
            }
            columns = {
                "year": years,
                "polysilicon_real_usd_per_kg": silicon,
                "silicon_bill_real_usd_per_w": silicon * grams_a_watt / 1000,
                "median_real_usd_per_w": forecast.median,
                "low_90_real_usd_per_w": low,
                "high_90_real_usd_per_w": high,
            }
            span = {"first_year": fit.first, "last_year": fit.last}
            tables.add_columns("silicon_forecasts", columns, **key, **span)
            model = {"series": LONG_BENCHMARK, "model": specification_name([_SILICON])}
            add_probabilities(
                tables, forecast, years, settings, key | model | {"is_headline": False}
            )
    return tables


def _best_current_period(history: Series) -> FactorFit:
    """The span that fits best, of those that reach the latest polysilicon price."""
    known = rows_with(history, [_SILICON])
    require_count(int(known.sum()), _SHORTEST_PERIOD, "years with a price and every driver")
    firsts = np.flatnonzero(known)[: known.sum() - _SHORTEST_PERIOD + 1]
    fits = fit_samples(history, [_SILICON], np.arange(len(history)) >= firsts[:, None])
    if not any(fits):
        raise ModelError("polysilicon and capacity do not vary independently")
    return max(filter(None, fits), key=lambda fit: fit.r_squared)


def _forecast(fit: FactorFit, history: Series, future: Series) -> PriceForecast:
    """The line's textbook band never widens, as if a price's distance from it did not last.

    So the band is the line's error as the adaptive model sees it, on prices less silicon's part.
    """
    past, elasticity = history[rows_with(history, [_SILICON])], fit.terms[_SILICON].estimate
    plain = replace(past, price=past.price / past.drivers[_SILICON] ** elasticity)
    walk = fit_adaptive(plain).forecast(
        plain.price[-1], past.experience[-1], future.experience, future.time - past.time[-1]
    )
    line = fit.forecast(future.experience, future.drivers).log_median
    apart = line - walk.log_median - elasticity * np.log(future.drivers[_SILICON])
    moved = np.log(future.drivers[_SILICON] / past.drivers[_SILICON][-1])
    unsure = fit.terms[_SILICON].standard_error * moved
    return PriceForecast(
        line, np.sqrt(walk.log_scale**2 + apart**2 + unsure**2), walk.degrees_of_freedom
    )


def _answer(questions: Sequence[Question]) -> list[Answer]:
    answers: list[Answer] = []
    for past, future in questions:
        try:
            answers.append(_forecast(_best_current_period(past), past, future))
        except ModelError:
            answers.append(None)
    return answers


SILICON_CONTENDER = Contender("silicon_scenarios", _answer, drivers=(_SILICON,))
