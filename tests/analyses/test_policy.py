"""FIML, its draws and the diagnostics are the estimators', on a sample that is assembled here."""

from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import linalg, stats

from pvcost.analyses.policy import tariff_effects
from pvcost.analyses.policy.equations import supported_equations
from pvcost.analyses.tables import Tables
from pvcost.models import systems
from pvcost.models.systems.effects import DRAWS
from tests.analyses.study import assert_rows
from tests.support.simulated_country import TRUTH
from warehouse.settings import Settings
from warehouse.settings.policy import PAPER_EQUATIONS


@dataclass
class Form:
    name: str
    equations: dict
    variables: pd.DataFrame
    seed: int

    @property
    def exogenous(self):
        terms = dict.fromkeys(term for terms in self.equations.values() for term in terms)
        return [term for term in terms if term not in self.equations]

    @property
    def terms(self):
        return [(y, x) for y, terms in self.equations.items() for x in (*terms, "constant")]

    @cached_property
    def levels(self):
        levels = self.variables[[*self.equations, *self.exogenous]]
        return levels.where(levels > 0).dropna()

    @cached_property
    def sample(self):
        logs = np.log(self.levels).reindex(range(self.levels.index[0], self.levels.index[-1] + 1))
        return (logs.diff() if self.name.endswith("differences") else logs).dropna()

    @cached_property
    def system(self):
        equations = [systems.Equation(name, name, terms) for name, terms in self.equations.items()]
        return systems.System(equations, dict(self.sample.items()))

    @cached_property
    def fiml(self):
        return systems.fit_fiml(self.system)

    @cached_property
    def effects(self):
        """Direct and total, by outcome and cause: the estimate, and then its draws."""
        draws, causes = self.fiml.draws(DRAWS, self.seed), [*self.equations, *self.exogenous]
        direct = np.zeros((len(draws), len(self.equations), len(causes)))
        for (outcome, cause), values in zip(self.terms, draws.T, strict=True):
            if cause != "constant":
                direct[:, causes.index(outcome), causes.index(cause)] = values
        count = len(self.equations)
        total = np.linalg.inv(np.eye(count) - direct[:, :, :count]) @ direct
        return {
            (effect, outcome, cause): values[:, row, column]
            for effect, values in {
                "direct": direct,
                "indirect": total - direct,
                "total": total,
            }.items()
            for row, outcome in enumerate(self.equations)
            for column, cause in enumerate(causes)
        }


@pytest.fixture(scope="module", params=["default", "altered"])
def study(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def forms(study):
    """Which terms are chosen is read from the results, and has tests of its own below."""
    variables = study.frame("mart.policy_variables").set_index("year").sort_index()
    terms = study.frame("results.policy_coefficients", estimator="ols").query("term != 'constant'")
    assert {"logs", "differences"} <= set(terms.form)
    return [
        Form(
            name,
            rows.groupby("equation", sort=False).term.agg(list).to_dict(),
            variables,
            study.settings.forecast.seed,
        )
        for name, rows in terms.groupby("form")
    ]


def least_squares(form):
    """By estimator, the coefficients and their asymptotic errors."""
    sample, n = form.sample.assign(constant=1.0), len(form.sample)
    x = linalg.block_diag(*(sample[[*terms, "constant"]] for terms in form.equations.values()))
    y, count = sample[list(form.equations)].to_numpy().T.ravel(), len(form.equations)
    instruments = sample[[*form.exogenous, "constant"]].to_numpy()
    fitted = np.kron(np.eye(count), instruments @ np.linalg.pinv(instruments)) @ x
    for estimator, regressors in {"ols": x, "2sls": fitted}.items():
        solver = np.linalg.pinv(regressors)
        residuals = (y - x @ solver @ y).reshape(count, n)
        shocks = residuals @ residuals.T / n
        yield estimator, solver @ y, np.sqrt(solver**2 @ np.repeat(np.diag(shocks), n))
    whiten = np.kron(np.linalg.inv(np.linalg.cholesky(shocks)), np.eye(n))
    solver = np.linalg.pinv(whiten @ fitted)
    yield "3sls", solver @ whiten @ y, np.linalg.norm(solver, axis=1)


def interval(values):
    low, high = np.percentile(values[1:], [2.5, 97.5])
    return {"estimate": values[0], "low_95": low, "high_95": high}


def test_each_form_records_its_sample(study, forms):
    expected = [
        {"form": form.name, "region": study.settings.policy.region}
        | {"first_year": form.levels.index[0], "last_year": form.levels.index[-1]}
        | {"n": len(form.sample), "instruments": len(form.exogenous) + 1}
        | {"estimator": "fiml", "log_likelihood": form.fiml.log_likelihood}
        for form in forms
    ]
    assert_rows(study.results("policy_systems"), expected, "form")


def test_each_estimator_has_its_own_coefficients_and_95_intervals(study, forms):
    expected = []
    for form in forms:
        n, fiml = len(form.sample), form.fiml
        freedom = n - 1 - max(map(len, form.equations.values()))
        robust = np.sqrt(np.diag(fiml.robust_covariance))
        fits = [
            ("fiml", fiml.coefficients, np.sqrt(np.diag(fiml.covariance))),
            *least_squares(form),
        ]
        for estimator, estimates, errors in fits:
            widened = errors * np.sqrt(n / freedom)
            low, high = stats.t.interval(0.95, freedom, estimates, widened)
            p_values = 2 * stats.t.sf(np.abs(estimates) / widened, freedom)
            expected += [
                {"form": form.name, "estimator": estimator, "equation": equation, "term": term}
                | {"estimate": estimates[at], "standard_error": errors[at], "p_value": p_values[at]}
                | {"robust_error": robust[at] if estimator == "fiml" else None}
                | {"low_95": low[at], "high_95": high[at]}
                for at, (equation, term) in enumerate(form.terms)
            ]
    key = "form, estimator, equation, term"
    assert_rows(study.results("policy_coefficients"), expected, key, rel=1e-4)


def test_each_form_is_diagnosed_on_its_own_sample(study, forms):
    expected = [
        asdict(test) | {"form": form.name}
        for form in forms
        for test in systems.diagnose_system(form.system)
    ]
    assert_rows(study.results("policy_diagnostics"), expected, "form, test, equation, term")


def test_effects_solve_the_system_and_the_tariff_acts_through_pull(study, forms):
    expected = []
    for form in forms:
        effects = dict(form.effects)
        for outcome in ("demand", "cost") if "pull_ratio" in form.exogenous else ():
            effects["total", outcome, "feed_in_tariff"] = effects["total", outcome, "pull_ratio"]
        expected += [
            {"form": form.name, "cause": cause, "outcome": outcome, "effect": effect}
            | interval(values)
            for (effect, outcome, cause), values in effects.items()
            if cause != outcome and values.std() > 1e-12
        ]
    assert_rows(study.results("policy_effects"), expected, "form, cause, outcome, effect")


def path_without_tariff(form):
    def elasticity(outcome, cause):
        return form.effects.get(("total", outcome, cause), 0)

    missing = np.zeros(DRAWS + 1)
    for year, actual in form.variables.loc[form.levels.index[0] : form.levels.index[-1]].iterrows():
        premium = max(np.log(actual.pull_ratio), 0)
        lost = {
            name: np.log(1 - missing / actual[name])
            for name in ("domestic_experience", "global_experience")
        }
        push, learning = {}, {}
        for outcome in ("demand", "cost"):
            push[outcome] = elasticity(outcome, "pull_ratio") * premium
            learning[outcome] = -sum(elasticity(outcome, name) * lost[name] for name in lost)
        # A draw whose feedback explodes is held at e^±20.
        demand, cost = (
            actual[name] / np.exp(np.clip(push[name] + learning[name], -20, 20)) for name in push
        )
        missing = missing + actual.demand - demand
        capacity = actual.domestic_experience + actual.demand
        for measure, happened, values in [
            ("demand", actual.demand, demand),
            ("cost", actual.cost, cost),
            ("capacity", capacity, capacity - missing),
            ("demand_push", None, push["cost"]),
            ("learning", None, learning["cost"]),
            ("net", None, push["cost"] + learning["cost"]),
        ]:
            key = {"form": form.name, "year": year, "measure": measure}
            yield key | {"actual": happened} | interval(values)


def test_the_path_without_the_tariff_loses_the_experience_that_was_not_installed(study, forms):
    as_ratios = [form for form in forms if "pull_ratio" in form.exogenous]
    expected = [row for form in as_ratios for row in path_without_tariff(form)]
    assert_rows(study.results("policy_paths"), expected, "form, year, measure", rel=1e-5)


def test_a_complete_country_gives_back_its_simulated_elasticities(altered):
    rows = altered.results("policy_coefficients", form="logs", estimator="fiml")
    found = {(row["equation"], row["term"]): row["estimate"] for row in rows}
    assert {key: found[key] for key in found if "constant" not in key} == approx(TRUTH, abs=0.05)
    forms = {row["form"] for row in altered.results("policy_systems")}
    assert forms == {"logs", "differences", "ratio_logs", "ratio_differences"}


def test_declared_equations_replace_the_chosen_ones(altered):
    equations = {"cost": ["demand", "input_price"], "demand": ["cost", "tariff"]}
    tables = tariff_effects.analyse(altered.connection, Settings(policy={"equations": equations}))
    variables = altered.frame("mart.policy_variables").set_index("year").sort_index()
    form = Form("logs", equations, variables, Settings().forecast.seed)
    rows = [row for row in tables["policy_coefficients"] if row["form"] == "logs"]
    assert {(row["equation"], row["term"]) for row in rows} == set(form.terms)
    key = {"form": "logs", "cause": "feed_in_tariff", "outcome": "demand", "effect": "total"}
    found = [row for row in tables["policy_effects"] if key.items() <= row.items()]
    assert_rows(found, [key | interval(form.effects["total", "demand", "tariff"])], "form")


def chosen_from(years, **first_values):
    """From simulated variables that are all 1, but for these values at the start."""
    names = {name for y, terms in PAPER_EQUATIONS.items() for name in (y, *terms)}
    variables = pd.DataFrame(1.0, range(2000, 2000 + years), [*names, "return_ratio", "pull_ratio"])
    for name, values in first_values.items():
        variables.loc[variables.index[: len(values)], name] = values
    tables = Tables("policy")
    equations = supported_equations(variables, tables)
    return equations, [row["subject"] for row in tables.get("omissions", [])]


def test_each_instrument_needs_two_years():
    assert chosen_from(20) == (PAPER_EQUATIONS, [])
    assert chosen_from(19)[1] == ["market_structure"]
    equations, omitted = chosen_from(10)
    assert equations["cost"] == ["demand", "input_price", "domestic_experience"]
    assert equations["demand"] == ["cost", "return_margin", "gdp"]
    assert omitted == [
        "global_experience",
        "green_vote",
        "rd_mean",
        "production",
        "market_structure",
    ]


def test_a_variable_may_cost_a_fifth_of_the_years_and_no_more():
    assert chosen_from(30, gdp=[np.nan] * 6)[1] == []
    assert chosen_from(30, gdp=[np.nan] * 7)[1] == ["gdp"]


def test_ratios_stand_in_if_one_margin_has_no_logarithm():
    equations, omitted = chosen_from(30, pull_margin=[-0.1])
    assert equations["return_ratio"] == ["cost", "pull_ratio"]
    assert omitted == ["return and pull as margins (ratios stand in)"]


def test_a_year_without_demand_is_an_omission():
    assert chosen_from(30, demand=[1, 0])[1] == ["2001"]
