"""Simultaneous equations, against published estimates and other libraries."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from linearmodels.iv import IV2SLS
from linearmodels.system import IV3SLS
from scipy import stats
from statsmodels.base.model import GenericLikelihoodModel
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import adfuller

from pvcost.models import ModelError, NotIdentifiedError, systems, without_tariff
from pvcost.models.systems import Equation, System
from tests.support.reference import klein_data, kmenta_data

MARKET = [Equation("q", "q", ["p", "income"]), Equation("p", "p", ["q", "wage", "rain"])]
TRUTH = np.array([-0.8, 0.5, 1, 0.4, 0.7, -0.6, 2])

# Estimates and standard errors from Henningsen and Hamann's R package systemfit, with the residual
# covariance divided by T: its tests/KleinI.Rout.save and tests/test_3sls.Rout.save.
KLEIN_3SLS = {
    ("consump", "constant"): (16.4408, 1.3045),
    ("consump", "corpProf"): (0.1249, 0.1081),
    ("consump", "corpProfLag"): (0.1631, 0.1004),
    ("consump", "wages"): (0.7901, 0.0379),
    ("invest", "constant"): (28.1778, 6.7938),
    ("invest", "corpProf"): (-0.0131, 0.1619),
    ("invest", "corpProfLag"): (0.7557, 0.1529),
    ("invest", "capitalLag"): (-0.1948, 0.0325),
    ("privWage", "constant"): (1.7972, 1.1159),
    ("privWage", "gnp"): (0.4005, 0.0318),
    ("privWage", "gnpLag"): (0.1813, 0.0342),
    ("privWage", "trend"): (0.1497, 0.0279),
}
KMENTA_3SLS = {
    ("demand", "constant"): (94.6333, 7.3027),
    ("demand", "price"): (-0.2436, 0.0890),
    ("demand", "income"): (0.3140, 0.0433),
    ("supply", "constant"): (52.1176, 10.6378),
    ("supply", "price"): (0.2289, 0.0892),
    ("supply", "farmPrice"): (0.2290, 0.0393),
    ("supply", "trend"): (0.3579, 0.0652),
}
# Calzolari and Panattoni, Econometrica, 1988, p. 702, as TSP's example 10e8.tsp quotes them.
KLEIN_FIML = {
    ("consump", "constant"): 18.34,
    ("consump", "corpProf"): -0.2324,
    ("consump", "corpProfLag"): 0.3857,
    ("consump", "wages"): 0.8018,
    ("invest", "constant"): 27.26,
    ("invest", "corpProf"): -0.801,
    ("invest", "corpProfLag"): 1.052,
    ("invest", "capitalLag"): -0.1481,
    ("privWage", "constant"): 5.794,
    ("privWage", "gnp"): 0.2341,
    ("privWage", "gnpLag"): 0.2847,
    ("privWage", "trend"): 0.2348,
}
KLEIN_LOG_LIKELIHOOD = -83.3238


def simulated_market(n=60, seed=0):
    random = np.random.default_rng(seed)
    income, wage, rain, first, second = random.normal(size=(5, n))
    shifts = [0.5 * income + 1 + 0.3 * first, 0.7 * wage - 0.6 * rain + 2 + 0.2 * (first + second)]
    q, p = np.linalg.solve([[1, 0.8], [-0.4, 1]], shifts)
    return System(MARKET, {"q": q, "p": p, "income": income, "wage": wage, "rain": rain})


def klein():
    equations = [
        Equation("consump", "consump", ["corpProf", "corpProfLag", "wages"]),
        Equation("invest", "invest", ["corpProf", "corpProfLag", "capitalLag"]),
        Equation("privWage", "privWage", ["gnp", "gnpLag", "trend"]),
    ]
    identities = {
        "gnp": {"consump": 1, "invest": 1, "govExp": 1},
        "corpProf": {"gnp": 1, "taxes": -1, "privWage": -1},
        "wages": {"privWage": 1, "govWage": 1},
    }
    data = klein_data()
    return System(equations, dict(data.items()), identities)


def kmenta():
    equations = [
        Equation("demand", "consump", ["price", "income"]),
        Equation("supply", "consump", ["price", "farmPrice", "trend"]),
    ]
    data = kmenta_data()
    return System(equations, dict(data.items()), also_endogenous=["price"])


@pytest.mark.parametrize(
    ("published", "system"), [(KLEIN_3SLS, klein), (KMENTA_3SLS, kmenta)], ids=["Klein", "Kmenta"]
)
def test_3sls_matches_the_published_estimates(published, system):
    fit = systems.fit_3sls(system())
    estimates, errors = np.transpose([published[term] for term in fit.terms])
    assert fit.coefficients == pytest.approx(estimates, abs=6e-5)
    assert np.sqrt(np.diag(fit.covariance)) == pytest.approx(errors, abs=6e-5)


def test_fiml_matches_the_published_estimates():
    fit = systems.fit_fiml(klein())
    assert fit.coefficients == pytest.approx([KLEIN_FIML[term] for term in fit.terms], rel=5e-4)
    assert fit.log_likelihood == pytest.approx(KLEIN_LOG_LIKELIHOOD, abs=1e-4)


@pytest.mark.filterwarnings("ignore:adfuller")
def test_least_squares_and_the_diagnostics_match_other_libraries():
    system = simulated_market()
    data = pd.DataFrame(system.data)
    formulas = {
        "q": "q ~ 1 + income + [p ~ wage + rain]",
        "p": "p ~ 1 + wage + rain + [q ~ income]",
    }
    theirs = IV3SLS.from_formula(formulas, data).fit(cov_type="unadjusted")
    for (equation, name), term in systems.fit_3sls(system).terms.items():
        key = f"{equation}_{name.replace('constant', 'Intercept')}"
        expected = theirs.params[key], theirs.std_errors[key]
        assert (term.estimate, term.standard_error) == pytest.approx(expected)

    alone = IV2SLS.from_formula(formulas["q"], data).fit(cov_type="unadjusted")
    assert systems.fit_2sls(system).terms["q", "p"].standard_error == pytest.approx(
        alone.std_errors.p
    )
    plain = IV2SLS.from_formula("q ~ 1 + income + p", data).fit()
    assert systems.fit_ols(system).terms["q", "p"].estimate == pytest.approx(plain.params.p)
    tests = {
        (each.test, each.equation or each.term): each for each in systems.diagnose_system(system)
    }
    first_stage = alone.first_stage.diagnostics["f.stat"].p * (60 - 4) / 60
    assert tests["weak_instruments", "q"].statistic == pytest.approx(first_stage)
    assert tests["sargan", "q"].p_value == pytest.approx(alone.sargan.pval)
    ljung_box = acorr_ljungbox(alone.resids, 1).lb_pvalue.item()
    assert tests["autocorrelation", "q"].p_value == pytest.approx(ljung_box)
    unit_root = adfuller(data.q, maxlag=1, autolag=None)[0]
    assert tests["unit_root", "q"].statistic == pytest.approx(unit_root)


def test_fimls_two_errors_match_numerical_derivatives_of_the_full_likelihood():
    system = simulated_market()
    q, p, income, wage, rain = system.data.values()

    class Full(GenericLikelihoodModel):
        def loglikeobs(self, b):
            errors = [
                q - b[0] * p - b[1] * income - b[2],
                p - b[3] * q - b[4] * wage - b[5] * rain - b[6],
            ]
            normal = stats.multivariate_normal(cov=[[b[7], b[8]], [b[8], b[9]]])
            return normal.logpdf(np.transpose(errors)) + np.log(abs(1 - b[0] * b[3]))

    fit, model = systems.fit_fiml(system), Full(q)
    covariance = np.cov(system.residuals(fit.coefficients).T, ddof=0)
    point = np.append(fit.coefficients, covariance[np.triu_indices(2)])
    inverse, scores = np.linalg.inv(-model.hessian(point)), model.score_obs(point)
    assert model.loglike(point) == pytest.approx(fit.log_likelihood)
    assert np.diag(fit.covariance) == pytest.approx(np.diag(inverse)[:7], rel=1e-3)
    sandwich = inverse @ scores.T @ scores @ inverse
    assert np.diag(fit.robust_covariance) == pytest.approx(np.diag(sandwich)[:7], rel=1e-3)


def test_intervals_from_13_observations_hold_about_as_often_as_they_claim():
    ends = [systems.fit_fiml(simulated_market(13, seed)).interval() for seed in range(150)]
    assert 0.9 < np.mean([(low < TRUTH) & (high > TRUTH) for low, high in ends]) < 0.98


def test_effects_follow_the_feedback_loop():
    fit = replace(systems.fit_3sls(simulated_market()), coefficients=TRUTH)
    found = {(each.cause, each.outcome, each.effect): each for each in systems.effects(fit)}
    loop = 1 / (1 + 0.8 * 0.4)
    assert found["wage", "q", "total"].estimate == pytest.approx(0.7 * -0.8 * loop)
    assert found["income", "q", "indirect"].estimate == pytest.approx(0.5 * loop - 0.5)
    direct = found["p", "q", "direct"]
    assert (direct.low_95, direct.high_95) == pytest.approx(
        [end[0] for end in fit.interval()], rel=0.01
    )
    assert ("wage", "q", "direct") not in found


def test_a_system_that_the_sample_does_not_identify_is_refused():
    data = simulated_market().data
    with pytest.raises(NotIdentifiedError, match="equation for p is not identified"):
        System([MARKET[0], Equation("p", "p", ["q", "wage", "income"])], data)
    with pytest.raises(NotIdentifiedError, match="follows exactly"):
        System(MARKET, data | {"rain": 2 * data["wage"]})
    with pytest.raises(NotIdentifiedError, match="exact identity"):
        System(MARKET, data | {"q": data["p"] - data["income"]})
    with pytest.raises(ModelError, match="more than 6 observations, and there are 6"):
        simulated_market(6)


def test_the_path_without_the_tariff_is_what_the_economy_does_without_it():
    def economy(pull):
        """Simulated, with the same shocks each time."""
        random, capacity, years = np.random.default_rng(1), 100.0, []
        for year, premium in enumerate(pull):
            abroad = 500 * 1.3**year
            shifts = [
                -0.2 * np.log(capacity) - 0.1 * np.log(capacity + abroad) + random.normal(0, 0.05),
                1.5 * np.log(premium) + 1 + random.normal(0, 0.1),
            ]
            cost, demand = np.exp(np.linalg.solve([[1, -0.1], [2, 1]], shifts))
            years.append((cost, demand, premium, capacity, capacity + abroad))
            capacity += demand
        names = "cost", "demand", "pull_ratio", "domestic_experience", "global_experience"
        return dict(zip(names, np.transpose(years), strict=True))

    pull = np.linspace(4, 0.7, 14)
    history, expected = economy(pull), economy(np.minimum(pull, 1))
    equations = [
        Equation("cost", "cost", ["demand", "domestic_experience", "global_experience"]),
        Equation("demand", "demand", ["cost", "pull_ratio"]),
    ]
    system = System(equations, {name: np.log(values) for name, values in history.items()})
    path = without_tariff(system, np.array([[0.1, -0.2, -0.1, 0, -2, 1.5, 1]]), history)
    for measure in ("cost", "demand"):
        assert path[measure][:, 0] == pytest.approx(expected[measure])
    assert path["demand_push"][0] > 0 == path["learning"][0]
    assert path["learning"][-1] < 0 == path["demand_push"][-1]
