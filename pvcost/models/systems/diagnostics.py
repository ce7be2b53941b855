"""What can make a system's estimates wrong however small their errors look."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from pvcost.models.core.inputs import Floats
from pvcost.models.systems.least_squares import fit_2sls
from pvcost.models.systems.system import System

WEAK_BELOW = 10
_LEVEL = 0.05


@dataclass(frozen=True)
class SystemTest:
    """One check of a system, from `diagnose_system`."""

    test: str
    """`weak_instruments`, `sargan`, `autocorrelation` or `unit_root`."""
    equation: str | None
    """The equation tested; None for `unit_root`."""
    term: str | None
    """The variable tested; None for `sargan` and `autocorrelation`."""
    statistic: float
    """In that order: the conditional F, χ², the residuals' correlation at one lag, or t."""
    p_value: float | None
    """None for `weak_instruments`."""
    is_concern: bool
    """True for an F below 10, a unit root not rejected at 5%, or another test that rejects at 5%.
    """


def diagnose_system(system: System) -> Iterator[SystemTest]:
    """Check what can make a system's estimates wrong however small their errors look.

    Parameters
    ----------
    system
        With its observations in time order.

    Returns
    -------
    tests
        For each equation: Sanderson and Windmeijer's F for each endogenous regressor, Sargan's test
        if it has instruments to spare, and Ljung and Box's at one lag. Then Dickey and Fuller's for
        each variable that has noise to test.

    Notes
    -----
    The residuals are each equation's own from 2SLS, so that a fault in one does not show in
    another. The unit root test has a constant, and from 20 observations one lagged change.

    References
    ----------
    Sanderson and Windmeijer, "A Weak Instrument F-Test in Linear IV Models with Multiple Endogenous
        Variables" (2016).
    """
    errors = system.residuals(fit_2sls(system).coefficients)
    for equation, own in zip(system.equations, errors.T, strict=True):
        for term in (name for name in equation.regressors if name in system.endogenous):
            others = [name for name in equation.regressors if name != term]
            strength = _conditional_f(system, term, others)
            yield SystemTest(
                "weak_instruments", equation.name, term, strength, None, strength < WEAK_BELOW
            )
        if surplus := len(system.exogenous) - len(equation.regressors) - 1:
            sargan = system.n * own @ system.projected(own) / (own @ own)
            yield _rejecting("sargan", equation.name, sargan, special.chdtrc(surplus, sargan))
        correlation = own[1:] @ own[:-1] / (own @ own)
        ljung_box = system.n * (system.n + 2) * correlation**2 / (system.n - 1)
        yield _rejecting(
            "autocorrelation", equation.name, correlation, special.chdtrc(1, ljung_box)
        )
    for name in system.variables[:-1]:
        statistic, p_value = _dickey_fuller(system.columns([name])[:, 0])
        if np.isfinite(statistic):
            yield SystemTest("unit_root", None, name, statistic, p_value, p_value >= _LEVEL)


def _conditional_f(system: System, term: str, others: list[str]) -> float:
    """Sanderson and Windmeijer (2016): do the instruments move it apart from the other terms?"""
    target, beside = system.columns([term])[:, 0], system.columns([*others, system.exogenous[-1]])
    apart = target - beside @ np.linalg.lstsq(system.projected(beside), target)[0]
    explained, instruments = system.projected(apart), len(system.exogenous)
    noise = np.sum((apart - explained) ** 2) / (system.n - instruments)
    return float(explained @ explained / (instruments - beside.shape[1]) / noise)


def _dickey_fuller(values: Floats) -> tuple[float, float]:
    """With a constant, and one lagged change where there are years enough for it."""
    from statsmodels.tsa.adfvalues import mackinnonp

    changes, lags = np.diff(values), int(len(values) >= 20)
    terms = [values[lags:-1], np.ones(len(changes) - lags), *([changes[:-1]] * lags)]
    design = np.column_stack(terms)
    coefficients, squares, *_ = np.linalg.lstsq(design, changes[lags:])
    if not squares.size or squares[0] < 1e-18 or len(design) <= len(terms):
        return np.nan, np.nan  # A step or a straight line has no noise to test.
    variance = squares[0] / (len(design) - len(terms)) * np.linalg.inv(design.T @ design)[0, 0]
    statistic = float(coefficients[0] / np.sqrt(variance))
    return statistic, float(mackinnonp(statistic))


def _rejecting(test: str, equation: str, statistic: float, p_value: float) -> SystemTest:
    return SystemTest(
        test, equation, None, float(statistic), float(p_value), bool(p_value < _LEVEL)
    )
