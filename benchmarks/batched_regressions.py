"""Batched regressions against a loop over statsmodels, on simulated data."""

import numpy as np
from statsmodels.regression.linear_model import OLS

from benchmarks.timing import median_seconds
from pvcost.models import fit_batch

REGRESSIONS, YEARS = 2000, 49


def main() -> None:
    random = np.random.default_rng(0)
    regressors = np.column_stack([np.ones(YEARS), random.normal(size=(YEARS, 2))])
    outcome, samples = random.normal(size=YEARS), random.random((REGRESSIONS, YEARS)) < 0.5

    def batched() -> np.ndarray:
        fit = fit_batch(regressors, outcome, samples)
        return np.column_stack([fit.coefficients, fit.standard_errors, fit.r_squared])

    def looped() -> np.ndarray:
        fits = (OLS(outcome[sample], regressors[sample]).fit() for sample in samples)
        return np.array([[*fit.params, *fit.bse, fit.rsquared] for fit in fits])

    np.testing.assert_allclose(batched(), looped(), atol=1e-10)
    seconds = median_seconds({"batched": batched, "looped": looped})
    print(f"{REGRESSIONS} regressions: {seconds['looped'] / seconds['batched']:.0f} times faster")


if __name__ == "__main__":
    main()
