import numpy as np
from pytest import approx

from pvcost.models import fit_differences
from warehouse.queries import fetch_rows


def test_the_forecast_variance_matches_simulation():
    random, past, rho = np.random.default_rng(0), 12, 0.6
    growth = random.uniform(0.1, 0.6, past + 6)
    experience = np.exp(np.cumsum([0, *growth]))
    errors, variances = [], []
    for _ in range(4000):
        shocks = random.normal(0, 0.1, len(growth) + 1)
        price = np.exp(np.cumsum([0, *(-0.3 * growth + shocks[1:] + rho * shocks[:-1])]))
        fit = fit_differences(experience[: past + 1], price[: past + 1], rho=rho)
        forecast = fit.forecast(price[past], experience[past], experience[past + 1 :])
        errors.append(np.log(price[past + 1 :]) - forecast.log_median)
        variances.append((forecast.log_scale / fit.residual_sd) ** 2 * 0.01 * (1 + rho**2))
    assert np.var(errors, axis=0) == approx(np.mean(variances, axis=0), rel=0.06)


def test_a_step_between_sources_is_not_a_price_change():
    experience = 2.0 ** np.arange(8)
    price = 0.8 ** np.arange(8) * np.where(np.arange(8) < 4, 1, 3)
    fit = fit_differences(experience, price, comparable=np.arange(7) != 3)
    assert (fit.learning_rate, fit.n) == approx((0.2, 6))


def test_more_deployment_means_lower_prices(bundled):
    query = """
        select scenario from results.forecasts
        where series = 'China' and year = 2035 and is_headline order by median_real_usd_per_w
    """
    assert [row.scenario for row in fetch_rows(bundled, query)] == ["high", "central", "low"]
