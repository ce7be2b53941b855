"""The search for a curve's parameters is the estimator's. All that follows is worked out here."""

from contextlib import suppress

import numpy as np
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats.stattools import durbin_watson
from statsmodels.tools.numdiff import approx_fprime

from pvcost.models import ModelError, fit_flattening
from tests.analyses.study import assert_rows

CURVES = {
    "wright_ols": lambda b, x: b[0] + b[1] * x,
    "gompertz": lambda b, x: b[0] + b[1] * np.exp(-np.exp(-b[2] * (x - b[3]))),
    "logistic": lambda b, x: b[0] + b[1] / (1 + np.exp(-b[2] * (x - b[3]))),
    "floor_cost": lambda b, x: np.log(b[0] + np.exp(b[1] + b[2] * x)),
}


def years_of(study, sample):
    studies = study.settings.studies
    spans = {"training": studies.training_years, "validation": studies.validation_years}
    return study.history().loc[slice(*spans.get(sample, [None]))]


def fits(study, sample):
    years, found = years_of(study, sample), {}
    for model in CURVES:
        with suppress(ModelError):
            found[model] = fit_flattening(model, years.capacity, years.price)
    return found


def span(years):
    return {"first_year": years.index[0], "last_year": years.index[-1]}


def held_out_errors(study):
    years = years_of(study, "validation")
    return years, {
        model: np.abs(
            np.exp(CURVES[model](curve.fit.parameters, np.log(years.capacity))) - years.price
        )
        for model, curve in fits(study, "training").items()
    }


def test_fits_and_parameters_describe_their_own_sample(study):
    curves, parameters = [], []
    for sample in ("all", "training"):
        years = years_of(study, sample)
        x, y, n = np.log(years.capacity.to_numpy()), np.log(years.price.to_numpy()), len(years)
        for model, curve in fits(study, sample).items():
            b, key = curve.fit.parameters, {"model": model, "sample": sample}
            residuals = y - CURVES[model](b, x)
            gradient = approx_fprime(b, CURVES[model], args=(x,), centered=True)
            linear = sm.OLS(residuals, gradient)
            robust = linear.fit(cov_type="HAC", cov_kwds={"maxlags": int(4 * (n / 100) ** (2 / 9))})
            lagged = sm.OLS(residuals, np.c_[gradient, np.r_[0, residuals[:-1]]]).fit()
            curves.append(
                key
                | span(years)
                | {
                    "n": n,
                    "sum_of_squares": residuals @ residuals,
                    "floor_real_usd_per_w": curve.floor,
                    "durbin_watson": durbin_watson(residuals),
                    "breusch_godfrey_p": stats.chi2.sf(n * lagged.rsquared, 1),
                    "shapiro_wilk_p": stats.shapiro(residuals).pvalue,
                    "base_year": study.base_year,
                }
            )
            parameters += [
                key
                | {"term": f"b{at}", "estimate": b[at]}
                | {"standard_error": error, "newey_west_error": robust.bse[at]}
                for at, error in enumerate(linear.fit().bse)
            ]
    assert any(curve["floor_real_usd_per_w"] for curve in curves)
    assert_rows(study.results("curve_fits"), curves, "model, sample", rel=1e-4)
    assert_rows(study.results("curve_parameters"), parameters, "model, sample, term", rel=1e-4)


def test_a_curve_that_cannot_be_fitted_is_an_omission(study):
    assert study.omitted("curve_fits") == {
        f"{model} on {words} years"
        for sample, words in {"all": "all", "training": "the training"}.items()
        for model in CURVES.keys() - fits(study, sample).keys()
    }


def test_validation_errors_are_on_the_held_out_prices(study):
    years, errors = held_out_errors(study)
    expected = [
        span(years)
        | {"model": model, "sse": error @ error, "mae": error.mean(), "mse": np.mean(error**2)}
        | {"rmse": np.sqrt(np.mean(error**2)), "mape": np.mean(error / years.price)}
        for model, error in errors.items()
    ]
    assert_rows(study.results("validation"), expected, "model")


def test_curves_are_compared_with_the_line_on_relative_errors(study):
    years, errors = held_out_errors(study)
    errors = {model: (error / years.price).to_numpy() for model, error in errors.items()}
    tests = [
        ("anova", "all", *stats.f_oneway(*errors.values())),
        ("bartlett", "all", *stats.bartlett(*errors.values())),
        ("kruskal_wallis", "all", *stats.kruskal(*errors.values())),
    ]
    line = errors.pop("wright_ols")
    dunnett = stats.dunnett(*errors.values(), control=line, rng=study.settings.forecast.seed)
    for at, (model, error) in enumerate(errors.items()):
        pair = f"{model} against wright_ols"
        tests.append(("dunnett", pair, dunnett.statistic[at], dunnett.pvalue[at]))
        tests.append(("paired_t", pair, *stats.ttest_1samp(error - line, 0)))
    names = "test", "compared", "statistic", "p_value"
    expected = [dict(zip(names, test, strict=True)) for test in tests]
    assert_rows(study.results("model_comparisons"), expected, "test, compared")
