"""What a feed-in tariff did to demand and cost (Breitschopf)."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial

import numpy as np
import pandas as pd

from pvcost.analyses.policy.equations import Equations, as_ratios, supported_equations, years_with
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, systems, tariff_elasticities, without_tariff
from pvcost.models.systems import Equation, System, SystemFit
from pvcost.models.systems.effects import DRAWS, with_interval
from warehouse.queries import Connection
from warehouse.settings import Settings
from warehouse.settings.policy import Policy

# The first that succeeds gives the effects and the path.
_ESTIMATORS: dict[str, Callable[[System], SystemFit]] = {
    "fiml": systems.fit_fiml,
    "3sls": systems.fit_3sls,
    "2sls": systems.fit_2sls,
    "ols": systems.fit_ols,
}
_EXPERIENCE = ("domestic_experience", "global_experience")


def analyse(connection: Connection, settings: Settings) -> Tables:
    return prepare(connection, settings)()


def prepare(connection: Connection, settings: Settings) -> Callable[[], Tables]:
    """Read the inputs, and give the rest of the work, which another process can do."""
    variables = connection.execute("from mart.policy_variables order by year").df()
    return partial(_fit_forms, variables.set_index("year"), settings.policy, settings.forecast.seed)


def _fit_forms(variables: pd.DataFrame, policy: Policy, seed: int) -> Tables:
    tables = Tables("policy")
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
                    _add_form(tables, prefix + form, chosen, variables, policy.region, seed)
    return tables


def _add_form(
    tables: Tables, form: str, equations: Equations, variables: pd.DataFrame, region: str, seed: int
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
        region=region,
        first_year=levels.index[0],
        last_year=levels.index[-1],
        n=system.n,
        instruments=len(system.exogenous),
        estimator=estimator,
        log_likelihood=fit.log_likelihood,
    )
    for test in systems.diagnose_system(system):
        tables.add("policy_diagnostics", form=form, **asdict(test))
    for effect in systems.effects(fit, seed):
        tables.add("policy_effects", form=form, **asdict(effect))
    if "pull_margin" not in names:
        with tables.attempt(f"the path without the tariff, in {form.replace('_', ' ')}"):
            span = variables.loc[levels.index[0] : levels.index[-1]]
            _add_tariff(tables, form, fit, span, seed)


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


def _add_tariff(tables: Tables, form: str, fit: SystemFit, span: pd.DataFrame, seed: int) -> None:
    draws = fit.draws(DRAWS, seed)
    for outcome, values in tariff_elasticities(fit.system, draws).items():
        effect = systems.Effect("feed_in_tariff", outcome, "total", *with_interval(values))
        tables.add("policy_effects", form=form, **asdict(effect))

    # A year without a cost does not break the chain, which runs through capacity.
    experience = [name for name in _EXPERIENCE if name in fit.system.exogenous]
    known = years_with(span.dropna(subset="pull_ratio"), ["demand", *experience])
    years = known[known.index - span.index[0] == np.arange(len(known))]
    if len(years) < 2:
        raise ModelError("its first years lack a rise in capacity, a tariff or a reference price")
    if (last := years.index[-1]) < span.index[-1]:
        tables.omit(
            f"the path after {last}", f"{last + 1} lacks demand, a tariff or a reference price"
        )
    history = {
        name: years[name].to_numpy() for name in ("cost", "demand", "pull_ratio", *_EXPERIENCE)
    }
    actual = history | {"capacity": history["domestic_experience"] + history["demand"]}
    for measure, paths in without_tariff(fit.system, draws, history).items():
        for at in np.flatnonzero(np.isfinite(paths[:, 0])):
            estimate, low, high = with_interval(paths[at])
            tables.add(
                "policy_paths",
                form=form,
                year=years.index[at],
                measure=measure,
                actual=actual[measure][at] if measure in actual else None,
                estimate=estimate,
                low_95=low,
                high_95=high,
            )
