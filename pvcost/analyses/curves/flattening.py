"""Whether a curve that levels off beats Wright's line, on one validation split (Sbeih)."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial

import numpy as np

from pvcost.analyses.history import base_year, long_history
from pvcost.analyses.tables import Tables
from pvcost.models import (
    Accuracy,
    FlatteningFit,
    Series,
    compare_errors,
    diagnose,
    fit_flattening,
)
from pvcost.models.core.inputs import Floats, require_count
from pvcost.models.curves.flattening import SHAPES, Shape
from warehouse.queries import Connection
from warehouse.settings import Settings

_LINE: Shape = "wright_ols"


def analyse(connection: Connection, settings: Settings) -> Tables:
    return prepare(connection, settings)()


def prepare(connection: Connection, settings: Settings) -> Callable[[], Tables]:
    """Read the inputs, and give the rest of the work, which another process can do."""
    history = long_history(connection, settings)
    training = history.between(*settings.studies.training_years)
    held_out = history.between(*settings.studies.validation_years)
    dollars, seed = base_year(connection), settings.forecast.seed
    return partial(_compare, history, training, held_out, dollars, seed)


def _compare(
    history: Series, training: Series, held_out: Series, dollars: int, seed: int
) -> Tables:
    tables = Tables("curve_fits")
    errors: dict[str, Floats] = {}
    for shape in (_LINE, *SHAPES):
        with tables.attempt(f"{shape} on all years"):
            _add_fit(tables, shape, "all", history, dollars)
        with tables.attempt(f"{shape} on the training years"):
            curve = _add_fit(tables, shape, "training", training, dollars)
            require_count(len(held_out), 1, "price in studies.validation_years")
            predicted = curve.forecast(held_out.experience).median
            errors[shape] = np.abs(predicted / held_out.price - 1)
            accuracy = asdict(Accuracy.of(held_out.price, predicted))
            tables.add("validation", model=shape, **_years(held_out), **accuracy)
    with tables.attempt("the comparison of curves"):
        for comparison in compare_errors(errors, _LINE, seed):
            tables.add("model_comparisons", **asdict(comparison))
    return tables


def _add_fit(
    tables: Tables, shape: Shape, sample: str, data: Series, dollars: int
) -> FlatteningFit:
    curve = fit_flattening(shape, data.experience, data.price)
    fit, key = curve.fit, {"model": shape, "sample": sample}
    checks = asdict(diagnose(fit.residuals, fit.gradient(np.log(data.experience))))
    parameters = {
        "term": [f"b{index}" for index in range(len(fit.parameters))],
        "estimate": fit.parameters,
        "standard_error": fit.standard_errors,
        "newey_west_error": checks.pop("newey_west_errors"),
    }
    tables.add_columns("curve_parameters", parameters, **key)
    tables.add(
        "curve_fits",
        **key,
        **_years(data),
        **checks,
        n=len(data),
        sum_of_squares=fit.sum_of_squares,
        floor_real_usd_per_w=curve.floor,
        base_year=dollars,
    )
    return curve


def _years(data: Series) -> dict[str, int]:
    return {"first_year": data.time[0], "last_year": data.time[-1]}
