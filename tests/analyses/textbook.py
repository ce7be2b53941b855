"""The estimators written out again, with statsmodels, scipy and closed forms."""

from itertools import combinations

import numpy as np
import statsmodels.api as sm
from scipy import optimize, stats

from pvcost.models.forecasting.adaptive import fit_adaptive
from tests.analyses.study import as_series

RHO, THETA = 0.19, 0.63


def slope_columns(slope, error, freedom, n):
    steepest, flattest = stats.t.interval(0.95, freedom, slope, error)
    return {
        "n": n,
        "slope": slope,
        "slope_se": error,
        "progress_ratio": 2**slope,
        "progress_ratio_se": np.log(2) * 2**slope * error,
        "learning_rate": 1 - 2**slope,
        "learning_rate_low_95": 1 - 2**flattest,
        "learning_rate_high_95": 1 - 2**steepest,
    }


def design(years, drivers=()):
    return np.column_stack(
        [np.ones(len(years)), *(np.log(years[name].to_numpy()) for name in ("capacity", *drivers))]
    )


def log_fit(years, drivers=()):
    return sm.OLS(np.log(years.price.to_numpy()), design(years, drivers)).fit()


def line_columns(fit):
    columns = slope_columns(fit.params[1], fit.bse[1], fit.df_resid, int(fit.nobs))
    return columns | {"r_squared": fit.rsquared}


def prediction(fit, regressors):
    """The median, scale and degrees of freedom of a new observation."""
    new = fit.get_prediction(regressors)
    return new.predicted_mean, new.se_obs, fit.df_resid


def band(forecast, level):
    centre, scale, freedom = forecast
    reach = stats.t.isf((1 - level) / 2, freedom) * scale
    return np.exp(centre - reach), np.exp(centre + reach)


def chance_below(forecast, price):
    centre, scale, freedom = forecast
    return stats.t.cdf(np.log(price), freedom, centre, scale)


def driver_choices(drivers):
    """Each model's name, with its drivers."""
    choices = (each for size in range(len(drivers) + 1) for each in combinations(drivers, size))
    return {"+".join(["wright_ols", *choice]): list(choice) for choice in choices}


def spans_by_fit(years, drivers):
    """Every run of fifteen observations or more, the highest R² first."""
    years = years.dropna(subset=drivers)
    x, y = design(years, drivers), np.log(years.price.to_numpy())

    def unexplained(span):
        return np.linalg.lstsq(x[span], y[span])[1][0] / (len(y[span]) * y[span].var())

    spans = [slice(start, end) for end in range(len(y) + 1) for start in range(end - 14)]
    return (years.iloc[span] for span in sorted(spans, key=unexplained))


def power_law(capacity, price, errors=None):
    """Least squares on the prices themselves: the intercept, and the other columns."""
    x, price = np.log(np.asarray(capacity, float)), np.asarray(price, float)

    def curve(x, intercept, slope):
        return np.exp(intercept + slope * x)

    (intercept, slope), covariance = optimize.curve_fit(
        curve,
        x,
        price,
        np.polyfit(x, np.log(price), 1)[::-1],
        sigma=errors,
        absolute_sigma=errors is not None,
        jac=lambda x, *b: curve(x, *b)[:, None] * np.column_stack([np.ones_like(x), x]),
        xtol=1e-13,
        ftol=1e-13,
    )
    weights = np.ones_like(x) if errors is None else np.asarray(errors) ** -2.0
    unexplained = weights @ (price - curve(x, intercept, slope)) ** 2
    total = weights @ (price - np.average(price, weights=weights)) ** 2
    return intercept, slope_columns(slope, covariance[1, 1] ** 0.5, len(x) - 2, len(x)) | {
        "r_squared": 1 - unexplained / total,
        "reduced_chi_squared": unexplained / (len(x) - 2),
    }


def steps(years):
    """Each step's growth, change and length, and its place. A splice is no step."""
    columns = np.log(years.capacity.to_numpy()), np.log(years.price.to_numpy()), years.index
    places = np.flatnonzero(years.continues.to_numpy()[1:])
    return *(np.diff(column)[places] for column in columns), places


def shock_correlation(places):
    apart = np.abs(np.subtract.outer(places, places))
    return (apart == 0) + (apart == 1) * RHO / (1 + RHO**2)


def difference_fit(years):
    """The slope, each step's weight in it, the variance of a step, and the steps' places."""
    growth, change, _, places = steps(years)
    (slope,), (squares,), *_ = np.linalg.lstsq(growth[:, None], change)
    return slope, growth / (growth @ growth), squares / (len(places) - 1), places


def _wright_differences(past, price, capacity, future, horizons):
    slope, weights, variance, places = difference_fit(past)
    ahead, scales = np.log(future / capacity), []
    for growth, horizon in zip(ahead, horizons, strict=True):
        # The error is the coming shocks, less what past shocks did to the slope.
        loads = np.r_[-growth * weights, np.ones(horizon)]
        correlation = shock_correlation(np.r_[places, len(past) - 1 + np.arange(horizon)])
        scales.append(np.sqrt(variance * loads @ correlation @ loads))
    return np.log(price) + slope * ahead, np.array(scales), len(places) - 1


def _wright_adaptive(past, price, capacity, future, horizons):
    growth, change, *_ = steps(past)
    spread = fit_adaptive(as_series(past)).forecast(price, capacity, future, horizons)
    centre = np.log(price) + change.sum() / growth.sum() * np.log(future / capacity)
    return centre, spread.log_scale, spread.degrees_of_freedom


def _moore(past, price, _capacity, _future, horizons):
    _, change, lengths, _ = steps(past)
    fit, m = sm.WLS(change, lengths, 1 / lengths).fit(), len(change)
    a = -2 * THETA + (1 + 2 * (m - 1) * THETA / m + THETA**2) * (horizons + horizons**2 / m)
    return np.log(price) + fit.params[0] * horizons, np.sqrt(fit.scale * a / (1 + THETA**2)), m - 1


def _no_change(past, price, _capacity, _future, horizons):
    _, change, lengths, _ = steps(past)
    scale = np.sqrt(horizons * np.mean(change**2 / lengths))
    return np.log(price) + 0 * horizons, scale, len(change)


FROM_LAST_PRICE = {
    "wright_adaptive": _wright_adaptive,
    "wright_differences": _wright_differences,
    "moore": _moore,
    "no_change": _no_change,
}


def firm_effects_fit(panel, log_cost, regressors):
    """A dummy for each firm, and Driscoll and Kraay's errors for the regressors."""
    count, firms = regressors.shape[1], panel.firm.to_numpy()
    x = np.column_stack([regressors, firms[:, None] == np.unique(firms)]).astype(float)
    fit = sm.OLS(np.asarray(log_cost), x).fit()
    times, at = np.unique(period_numbers(panel), return_inverse=True)
    influence = np.eye(len(times))[at].T @ (np.linalg.pinv(x)[:count] * fit.resid).T
    lags, periods = int(4 * (len(times) / 100) ** (2 / 9)), len(times)
    kernel = np.maximum(1 - np.abs(np.subtract.outer(times, times)) / (lags + 1), 0)
    fit.firms, fit.lags = int((panel.firm.value_counts() > 1).sum()), lags
    factor = fit.firms / (fit.firms - 1) * (periods - 1) / (periods - count - 1)
    fit.errors = np.sqrt(factor * np.diag(influence.T @ kernel @ influence))
    fit.within_r_squared = 1 - fit.ssr / sm.OLS(fit.model.endog, x[:, count:]).fit().ssr
    return fit


def period_numbers(panel):
    """Neighbouring periods differ by one."""
    return np.array([4 * int(p[:4]) + int(p[5]) if "Q" in p else int(p) for p in panel.period])
