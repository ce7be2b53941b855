"""What a feed-in tariff did to demand and cost (Breitschopf)."""

from collections.abc import Callable
from dataclasses import asdict

import numpy as np
import pandas as pd

from pvcost.analyses.policy_equations import Equations, as_ratios, supported_equations, years_with
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, systems, without_tariff
from pvcost.models.systems import Equation, System, SystemFit
from pvcost.models.systems.effects import DRAWS, with_interval
from warehouse.queries import Connection
from warehouse.settings import Settings

# The first that succeeds gives the effects and the path.
_ESTIMATORS: dict[str, Callable[[System], SystemFit]] = {
    "fiml": systems.fit_fiml,
    "3sls": systems.fit_3sls,
    "2sls": systems.fit_2sls,
    "ols": systems.fit_ols,
}
_HISTORY = ("cost", "demand", "pull_ratio", "domestic_experience")


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, policy = Tables("policy"), settings.policy
    variables = connection.sql("from mart.policy_variables order by year").df().set_index("year")
    with tables.attempt(f"the policy model for {policy.region}"):
        declared = {str(dependent): terms for dependent, terms in policy.equations.items()}
        equations = declared or supported_equations(variables, tables)
        # No tariff means a margin of zero, which has no logarithm. Its ratio is one.
        twins = {"": equations} | (
            {"ratio_": as_ratios(equations)} if as_ratios(equations) != equations else {}
        )
        for prefix, chosen in twins.items():
            for form in ("logs", "differences"):
                with tables.attempt(f"the policy model in {(prefix + form).replace('_', ' ')}"):
                    _add_form(tables, prefix + form, chosen, variables, settings)
    return tables


def _add_form(
    tables: Tables, form: str, equations: Equations, variables: pd.DataFrame, settings: Settings
) -> None:
    names = list(
        dict.fromkeys([*equations, *(term for terms in equations.values() for term in terms)])
    )
    if absent := [name for name in names if years_with(variables, [name]).empty]:
        raise ModelError(f"no year has {' or '.join(absent)} above zero")
    levels = years_with(variables, names)
    sample = np.log(levels[names])
    if form.endswith("differences"):
        sample = (sample - sample.set_axis(sample.index + 1)).dropna()
    system = System(
        [Equation(name, name, terms) for name, terms in equations.items()], dict(sample.items())
    )
    fits = {}
    for estimator, estimate in _ESTIMATORS.items():
        with tables.attempt(f"{estimator} in {form.replace('_', ' ')}"):
            fits[estimator] = estimate(system)
            _add_coefficients(tables, fits[estimator], form=form, estimator=estimator)
    if not fits:
        raise ModelError("no estimator succeeded")
    estimator, fit = next(iter(fits.items()))
    tables.add(
        "policy_systems",
        form=form,
        region=settings.policy.region,
        first_year=levels.index[0],
        last_year=levels.index[-1],
        n=system.n,
        instruments=len(system.exogenous),
        estimator=estimator,
        log_likelihood=fit.log_likelihood,
    )
    for test in systems.diagnose_system(system):
        tables.add("policy_diagnostics", form=form, **asdict(test))
    for effect in systems.effects(fit, settings.forecast.seed):
        tables.add("policy_effects", form=form, **asdict(effect))
    if "pull_margin" not in names:
        with tables.attempt(f"the path without the tariff, in {form.replace('_', ' ')}"):
            _add_path(tables, form, fit, years_with(levels, _HISTORY), settings.forecast.seed)


def _add_coefficients(tables: Tables, fit: SystemFit, **key: str) -> None:
    robust = fit.robust_covariance
    for at, ((equation, name), term) in enumerate(fit.terms.items()):
        low, high = (float(end[at]) for end in fit.interval())
        tables.add(
            "policy_coefficients",
            **key,
            **asdict(term),
            equation=equation,
            term=name,
            robust_error=None if robust is None else np.sqrt(robust[at, at]),
            low_95=low,
            high_95=high,
        )


def _add_path(tables: Tables, form: str, fit: SystemFit, years: pd.DataFrame, seed: int) -> None:
    if years.empty:
        raise ModelError("no year has a cost, a demand, a tariff and a reference price")
    unbroken = years[years.index - years.index[0] == np.arange(len(years))]
    history = {name: unbroken[name].to_numpy() for name in (*_HISTORY, "global_experience")}
    actual = history | {"capacity": history["domestic_experience"] + history["demand"]}
    for measure, paths in without_tariff(fit.system, fit.draws(DRAWS, seed), history).items():
        estimate, low, high = np.transpose([with_interval(values) for values in paths])
        columns = {"year": unbroken.index, "estimate": estimate, "low_95": low, "high_95": high}
        columns["actual"] = actual.get(measure, [None] * len(paths))
        tables.add_columns("policy_paths", columns, form=form, measure=measure)
