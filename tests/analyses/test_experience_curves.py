import numpy as np
from statsmodels.stats.stattools import durbin_watson

from tests.analyses import textbook
from tests.analyses.study import REGIONS, assert_rows


def methods(years, studies):
    line = textbook.log_fit(years)
    extras = {"intercept": line.params[0], "durbin_watson": durbin_watson(line.resid)}
    yield "ols_logs", textbook.line_columns(line) | extras

    slope, weights, variance, places = textbook.difference_fit(years)
    error = np.sqrt(variance * weights @ textbook.shock_correlation(places) @ weights)
    yield "differences", textbook.slope_columns(slope, error, len(places) - 1, len(places))

    age = (years.index[-1] - years.index) / (years.index[-1] - years.index[0])
    latest = studies.relative_error
    relative = latest + age.to_numpy() * ((studies.oldest_relative_error or latest) - latest)
    for method, errors in {"levels": None, "levels_weighted": relative * years.price}.items():
        intercept, columns = textbook.power_law(years.capacity, years.price, errors)
        yield method, columns | {"intercept": intercept}


def test_each_method_fits_each_benchmarks_full_years(study):
    expected = []
    for region in REGIONS:
        years = study.history(region)
        shared = dict.fromkeys(["intercept", "r_squared", "durbin_watson", "reduced_chi_squared"])
        shared |= {"series": region, "first_year": years.index[0], "last_year": years.index[-1]}
        for method, columns in methods(years, study.settings.studies):
            expected.append(shared | columns | {"method": method, "base_year": study.base_year})
    assert_rows(study.results("experience_curves"), expected, "series, method", rel=1e-4)


def test_every_unbroken_window_has_its_own_line(study):
    expected = [
        textbook.line_columns(textbook.log_fit(window))
        | {"series": region, "window_years": length}
        | {"first_year": first, "last_year": first + length - 1}
        for region, years in ((region, study.history(region)) for region in REGIONS)
        for length in (10, 15, 20)
        for first in years.index
        if len(window := years.loc[first : first + length - 1]) == length
    ]
    assert_rows(study.results("moving_windows"), expected, "series, window_years, first_year")


def test_the_noise_experiment_scatters_world_prices_from_the_seed(study):
    years, expected = study.history(), []
    _, plain = textbook.power_law(years.capacity, years.price)
    draws = np.random.default_rng(study.settings.forecast.seed).random((20, len(years))) - 0.5
    for percent in (1, 10, 25, 50, 100, 150, 200):
        noisy = years.price.to_numpy() * (1 + draws * percent / 100)
        fits = [textbook.power_law(years.capacity, prices)[1] for prices in noisy]
        ratios = np.array([fit["progress_ratio"] for fit in fits])
        expected.append(
            {
                "randomness": percent,
                "repeats": len(fits),
                "r_squared": np.mean([fit["r_squared"] for fit in fits]),
                "progress_ratio_se": np.mean([fit["progress_ratio_se"] for fit in fits]),
                "progress_ratio_shift": np.abs(ratios - plain["progress_ratio"]).mean(),
            }
        )
    assert_rows(study.results("noise_experiment"), expected, "randomness", rel=1e-3)
