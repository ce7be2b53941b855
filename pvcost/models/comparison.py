"""Errors on held-out prices, and tests of whether models differ in them (Sbeih, chapter 6)."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import stats

from pvcost.models.errors import ModelError
from pvcost.models.inputs import Floats, require_count


@dataclass(frozen=True)
class Accuracy:
    """On prices, not their logs."""

    sse: float
    mae: float
    mse: float
    rmse: float
    mape: float

    @classmethod
    def of(cls, actual: Floats, predicted: Floats) -> Self:
        errors = np.abs(predicted - actual)
        mse = float(np.mean(errors**2))
        return cls(
            mse * len(errors), float(errors.mean()), mse, mse**0.5, float(np.mean(errors / actual))
        )


@dataclass(frozen=True)
class Comparison:
    test: str
    compared: str
    statistic: float
    p_value: float


def compare_errors(errors: Mapping[str, Floats], control: str, seed: int = 0) -> list[Comparison]:
    """Each model's errors on the same years. Only the paired test uses that they are the same."""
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
