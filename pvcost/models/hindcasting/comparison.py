"""Errors on held-out prices, and tests of whether models differ in them (Sbeih, chapter 6)."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from pvcost.models.core.errors import ModelError
from pvcost.models.core.inputs import Floats, require_count


@dataclass(frozen=True)
class Accuracy:
    """The size of a model's errors, on prices and not their logs."""

    sse: float
    """The sum of squared errors, in the price's unit squared."""
    mae: float
    """The mean absolute error, in the price's unit."""
    mse: float
    """The mean squared error, in the price's unit squared."""
    rmse: float
    """The root of `mse`, in the price's unit."""
    mape: float
    """The mean of absolute error / actual price, as a fraction."""

    @classmethod
    def of(cls, actual: Floats, predicted: Floats) -> Self:
        """Measure predictions against outcomes.

        Parameters
        ----------
        actual
            The prices observed, such as USD/W.
        predicted
            One prediction for each, in the same unit.

        Returns
        -------
        accuracy
            The five measures.

        References
        ----------
        Sbeih, "Experience Curve Models in Technology Cost Forecasting" (2023), equations 5.8 and
            5.12 to 5.14.
        """
        errors = np.abs(predicted - actual)
        mse = float(np.mean(errors**2))
        return cls(
            mse * len(errors), float(errors.mean()), mse, mse**0.5, float(np.mean(errors / actual))
        )


@dataclass(frozen=True)
class Comparison:
    """One test of whether models differ in their errors."""

    test: str
    """`anova`, `bartlett`, `kruskal_wallis`, `dunnett` or `paired_t`."""
    compared: str
    """`all`, or for the last two tests `MODEL against CONTROL`."""
    statistic: float
    """The test's statistic. For a pair, positive if the model's mean error is above the control's.
    """
    p_value: float
    """Small if the models differ. It may be NaN where the errors are identical."""


def compare_errors(errors: Mapping[str, Floats], control: str, seed: int = 0) -> list[Comparison]:
    """Test whether models differ in their errors on the same held-out years.

    Parameters
    ----------
    errors
        By model, one error for each year, all in one unit and one order.
    control
        The key of the model that each other one is compared with.
    seed
        For Dunnett's p values, which are computed with random numbers.

    Returns
    -------
    comparisons
        ANOVA, Bartlett's and the Kruskal-Wallis test over all models; then Dunnett's and a paired t
        test for each model against the control.

    Raises
    ------
    ModelError
        If there are fewer than two models or three years, or `control` is not among them.

    Notes
    -----
    Only the paired test uses that the years are the same.

    References
    ----------
    Sbeih, "Experience Curve Models in Technology Cost Forecasting" (2023), sections 5.7.2 and 6.5.
    """
    from scipy import stats

    require_count(len(errors), 2, "models that could be fitted")
    if control not in errors:
        raise ModelError(f"{control}, which the others are compared with, could not be fitted")
    require_count(len(errors[control]), 3, "years held out")
    rivals = {name: values for name, values in errors.items() if name != control}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Identical errors give NaN, which is stored as null.
        results = [
            (name, "all", *test(*errors.values()))
            for name, test in {
                "anova": stats.f_oneway,
                "bartlett": stats.bartlett,
                "kruskal_wallis": stats.kruskal,
            }.items()
        ]
        dunnett = stats.dunnett(*rivals.values(), control=errors[control], rng=seed)
        for position, (name, values) in enumerate(rivals.items()):
            pair = f"{name} against {control}"
            results.append(("dunnett", pair, dunnett.statistic[position], dunnett.pvalue[position]))
            results.append(("paired_t", pair, *stats.ttest_rel(values, errors[control])))
    return [Comparison(test, pair, float(value), float(p)) for test, pair, value, p in results]
