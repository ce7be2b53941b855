"""Wright's law on one table."""

from typing import Any

import numpy as np

from pvcost.analyses.curves.wright_methods import curve_columns, record_methods, wright_methods
from pvcost.analyses.tables import Tables, slope_columns
from pvcost.models import ExperienceSlope, ModelError, PriceGroups, fit_factors, fit_wright
from pvcost.operations.standalone.curve_file import CurveFile


def fit_curve(curve: CurveFile) -> dict[str, Any]:
    """By least squares in logs, with the other methods under `methods`."""
    points, tables = curve.table.points, Tables("fit")
    pairs = [point.experience for point in points], [point.price for point in points]
    try:
        summary = curve_columns(fit_wright(*pairs))
    except ModelError as error:
        raise curve.refusal(f"No curve can be fitted: {error}.") from None
    if curve.first_repeat():
        methods = record_methods(PriceGroups.of(*pairs))
    else:
        curve.mind_falls(refuse=False)
        errors = np.array([point.error for point in points], float)
        methods = wright_methods(curve.series(), None if np.isnan(errors).all() else errors)
    for method, fit in methods.items():
        with tables.attempt(method):
            tables.add("methods", method=method, **fit())
    with_drivers = None
    if points[0].drivers:
        with tables.attempt("the curve with drivers"):
            with_drivers = _with_drivers(curve, tables)
    span = {"first_year": points[0].year, "last_year": points[-1].year}
    lists = {name: tables.get(name, []) for name in ("methods", "factors", "omissions")}
    return summary | span | lists | {"with_drivers": with_drivers}


def _with_drivers(curve: CurveFile, tables: Tables) -> dict[str, Any]:
    """The learning rate that holds the drivers fixed."""
    drivers = list(curve.table.points[0].drivers)
    fit = fit_factors(curve.series(), drivers)
    for name, term in fit.terms.items():
        inflation = fit.variance_inflation.get(name)
        tables.add("factors", term=name, **vars(term), variance_inflation=inflation)
    term = fit.terms["experience"]
    slope = ExperienceSlope(
        slope=term.estimate,
        slope_se=term.standard_error,
        degrees_of_freedom=fit.n - len(fit.terms),
        n=fit.n,
    )
    return {"drivers": drivers, **slope_columns(slope)}
