from itertools import islice

from statsmodels.stats.outliers_influence import variance_inflation_factor

from pvcost.analyses.curves import factors
from tests.analyses import textbook
from tests.analyses.study import assert_rows
from warehouse.settings import Settings


def span(model, years):
    return {"model": model, "first_year": years.index[0], "last_year": years.index[-1]}


def expected_terms(history, drivers):
    for model, chosen in textbook.driver_choices(drivers).items():
        years = history.dropna(subset=chosen)
        fit = textbook.log_fit(years, chosen)
        for at, term in enumerate(["constant", "experience", *chosen]):
            inflation = variance_inflation_factor(fit.model.exog, at) if at else None
            yield span(model, years) | {
                "n": len(years),
                "r_squared": fit.rsquared,
                "term": term,
                "estimate": fit.params[at],
                "standard_error": fit.bse[at],
                "p_value": fit.pvalues[at],
                "variance_inflation": inflation,
                "is_collinear": bool(at and inflation > 10),
            }


def test_every_choice_of_drivers_is_fitted_on_the_years_that_have_them(study):
    drivers = study.loaded_drivers()
    assert drivers
    expected = list(expected_terms(study.history(drivers=drivers), drivers))
    assert_rows(study.results("factor_curves"), expected, "model, term")


def test_a_driver_that_follows_experience_is_flagged(altered):
    settings = Settings.model_validate({"studies": {"drivers": ["simulated"]}})
    altered.connection.begin()
    try:
        altered.connection.execute("""
            insert into mart.drivers by name
            select 'simulated' as driver, year, cumulative_capacity_mw * exp(sin(year)) as value
            from mart.experience where region = 'World'
        """)
        rows = factors.analyse(altered.connection, settings)["factor_curves"]
    finally:
        altered.connection.rollback()
    flagged = {(row["model"], row["term"]) for row in rows if row["is_collinear"]}
    assert flagged == {("wright_ols+simulated", term) for term in ("experience", "simulated")}


def test_the_five_spans_that_fit_best_are_ranked(study):
    drivers = study.loaded_drivers()
    history = study.history(drivers=drivers)
    expected = [
        span(model, years) | textbook.line_columns(textbook.log_fit(years, chosen)) | {"rank": rank}
        for model, chosen in textbook.driver_choices(drivers).items()
        for rank, years in enumerate(islice(textbook.spans_by_fit(history, chosen), 5), start=1)
    ]
    assert_rows(study.results("estimation_periods"), expected, "model, rank")


def test_a_driver_without_figures_is_an_omission(altered):
    assert altered.omitted("factor_curves") == {"curves with never_loaded"}
