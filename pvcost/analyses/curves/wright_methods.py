"""The ways to fit Wright's law, under the names that results and `pvcost fit` give them."""

from collections.abc import Callable

from pvcost.analyses.tables import slope_columns
from pvcost.models import (
    ExperienceSlope,
    PriceGroups,
    Series,
    fit_differences,
    fit_power_law,
    fit_wright,
)
from pvcost.models.core.inputs import Floats

Method = Callable[[], dict[str, float | None]]
"""Gives the fit's columns, or raises `ModelError`."""

_EXTRAS = ("intercept", "r_squared", "durbin_watson", "reduced_chi_squared")


def wright_methods(history: Series, errors: Floats | None) -> dict[str, Method]:
    curve = history.experience, history.price
    methods: dict[str, Method] = {
        "ols_logs": lambda: curve_columns(fit_wright(*curve)),
        "differences": lambda: curve_columns(
            fit_differences(*curve, comparable=history.comparable)
        ),
        "levels": lambda: curve_columns(fit_power_law(*curve)),
    }
    if errors is not None:
        methods["levels_weighted"] = lambda: curve_columns(fit_power_law(*curve, errors))
    return methods


def record_methods(groups: PriceGroups) -> dict[str, Method]:
    return {
        "records": lambda: curve_columns(groups.fit_records()),
        "means": lambda: curve_columns(groups.fit_means()),
        "means_weighted": lambda: curve_columns(groups.fit_weighted_means()),
    }


def curve_columns(fit: ExperienceSlope) -> dict[str, float | None]:
    return {**slope_columns(fit), **{name: getattr(fit, name, None) for name in _EXTRAS}}
