import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats
from statsmodels.stats.diagnostic import acorr_breusch_godfrey

from pvcost.models import Series, chow_test, compare_errors, diagnose, search_break


def line_of(series):
    return sm.OLS(np.log(series.price), sm.add_constant(np.log(series.experience)))


def simulated(random, count=40, persistence=0.0, kink=0.0):
    x, errors = np.linspace(0, 8, count), random.normal(0, 0.05, count)
    for step in range(1, count):
        errors[step] += persistence * errors[step - 1]
    return Series.of(np.exp(x), np.exp(-0.3 * x - kink * np.maximum(x - x[24], 0) + errors))


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_residual_tests_match_statsmodels(world):
    model = line_of(world.between(1996, 2017))
    ours = diagnose(model.fit().resid, model.exog)
    assert ours.breusch_godfrey_p == approx(acorr_breusch_godfrey(model.fit(), nlags=1)[1])
    assert ours.newey_west_errors == approx(model.fit(cov_type="HAC", cov_kwds={"maxlags": 2}).bse)


def test_the_chow_test_is_the_joint_f_test_of_both_terms(world):
    model = line_of(world)
    after = model.exog * (world.time >= 1991)[:, None]
    theirs = (
        sm.OLS(model.endog, np.column_stack([model.exog, after])).fit().compare_f_test(model.fit())
    )
    ours = chow_test(world, 1991)
    assert (ours.f_statistic, ours.p_value) == approx(theirs[:2])


def test_the_search_finds_a_planted_break():
    found = search_break(simulated(np.random.default_rng(0), kink=0.3))
    assert found.time == approx(25, abs=2)
    assert (found.slope_before, found.slope_after) == approx((-0.3, -0.6), abs=0.04)


@pytest.mark.parametrize(("persistence", "most"), [(0, 0.09), (0.5, 0.16)])
def test_the_search_seldom_finds_a_break_that_is_not_there(persistence, most):
    random = np.random.default_rng(1)
    found = [search_break(simulated(random, 40, persistence), repeats=99) for _ in range(150)]
    assert 0.01 < np.mean([each.p_value <= 0.05 for each in found]) < most
    assert np.median([each.critical_value_95 for each in found]) > stats.f.ppf(0.95, 2, 36) + 1


def test_the_t_test_pairs_the_models_errors_year_by_year():
    errors = {"line": np.array([0.1, 0.5, 0.9, 0.3]), "curve": np.array([0.08, 0.47, 0.88, 0.28])}
    p_values = {each.test: each.p_value for each in compare_errors(errors, "line")}
    assert p_values["paired_t"] < 0.01
    assert p_values["anova"] == approx(stats.ttest_ind(*errors.values()).pvalue)
    assert p_values["dunnett"] == approx(p_values["anova"], abs=0.01)
